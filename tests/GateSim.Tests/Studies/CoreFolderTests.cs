using System.Globalization;
using GateSim.Fpga.Devices;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;
using GateSim.Reports.Cores;
using GateSim.Studies.Cores;
using GateSim.Studies.Designs;

namespace GateSim.Tests.Studies;

public class CoreFolderTests
{
    [Test]
    public void A_core_that_does_not_fit_the_part_that_was_asked_for_is_written_and_exits_with_1()
    {
        using var scratch = new Scratch();
        Tool run = Tool.Run("build regular:n=1400,dv=3,dc=6 --device ice40-up5k --json --core", scratch["core"]);
        Assert.That((run.Exit, run.Text("verdict")), Is.EqualTo((1, "does-not-fit")));
        Assert.That(run.Json["files"].AsArray().GetValues<string>(), Is.Not.Empty.And.All.Exist);
    }

    [Test]
    public void A_program_writes_a_core_with_or_without_its_data_sheet_in_any_language_of_the_user()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        using var scratch = new Scratch();
        var core = DecoderCore.Build([CodeCatalog.Load("regular:n=12,dv=3,dc=6")], new DecoderOptions(), new() { Name = "tiny" });
        var evaluation = Evaluation.OfCore(core, DeviceCatalog.Load("xc7a35t"));
        using var folder = new CoreFolder(scratch["core"], core);

        folder.Write(CoreLanguage.Verilog, evaluation, DataSheet.Of(core, CoreLanguage.Verilog, evaluation));
        Assert.That(File.ReadAllText(scratch["core/tiny.html"]), Does.Contain("AXI4-Stream"));

        ImmutableArray<string> files = folder.Write(CoreLanguage.Vhdl, evaluation);
        Assert.That(Directory.GetFiles(scratch["core"], "tiny*").Select(Path.GetFileName), Is.EquivalentTo(files));
        Assert.That(files.TakeLast(3), Is.EqualTo(new[] { "tiny_tb.vhd", "tiny.f", "tiny.xdc" }));
        Assert.That(File.ReadAllLines(scratch["core/tiny.f"]), Is.EqualTo(files.SkipLast(3)));
        Assert.That(File.ReadAllText(scratch["core/tiny.xdc"]), Does.Match(@"-period \d+\.\d{3} "));
        Assert.That(CultureInfo.CurrentCulture, Is.SameAs(commas));
    }
}
