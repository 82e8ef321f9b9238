using System.Text.Json.Nodes;
using GateSim.Fpga.Devices;
using GateSim.Ldpc.Codes;
using GateSim.Studies;
using GateSim.Studies.Designs;
using GateSim.Studies.Storage;

namespace GateSim.Tests.Studies;

public class StoredDeviceTests
{
    private const string Sweep = "sweep regular:n=12,dv=3,dc=6";

    /// <summary>Beside each sweep of format 2 lies the file that its device had on that day.</summary>
    [TestCase("ice40-up5k", 1)]
    [TestCase("xc7a35t", 2)]
    public void A_device_of_format_2_opens_as_its_file_does(string name, int grade)
    {
        string stored = Path.Join(Outside.Repository, "tests/GateSim.Tests/Studies/Format2", name);
        Device converted = ((SweepStudy)Study.Open($"{stored}-sweep.json")).Plan.Devices.Single().Value;
        Device original = DeviceCatalog.Load($"{stored}.json").AtSpeedGrade(grade);
        Assert.That(converted.SpeedGrade?.Grade ?? 1, Is.EqualTo(grade));
        Assert.That(StoredDevice.FiguresOf(converted), Is.EqualTo(StoredDevice.FiguresOf(original)));
    }

    [Test]
    public void A_sweep_of_format_2_goes_on_with_its_own_device_file_only_while_that_is_the_same()
    {
        using var scratch = new Scratch();
        string stored = Path.Join(Outside.Repository, "tests/GateSim.Tests/Studies/Format2/xc7a35t");
        File.Copy($"{stored}-sweep.json", scratch["run"]);
        JsonNode device = JsonNode.Parse(File.ReadAllText($"{stored}.json"));
        string[] arguments = [scratch.Write("part.json", $"{device}"), "--speed-grade", "2", "--checkpoint", scratch["run"]];
        Assert.That(Tool.Run($"{Sweep} --device", arguments).Exit, Is.Zero);

        device["delays_ps"]["lut"] = 1 + (int)device["delays_ps"]["lut"];
        scratch.Write("part.json", $"{device}");
        Tool.Run($"{Sweep} --device", arguments).AssertRefused("it has another device");
    }

    [Test]
    public void A_sweep_of_format_2_goes_on_with_the_bare_flooding_decoder_that_it_began_with()
    {
        using var scratch = new Scratch();
        File.Copy(Path.Join(Outside.Repository, "tests/GateSim.Tests/Studies/Format2/flooding-unfinished.json"), scratch["run"]);
        JsonArray rows = Tool.Run("resume --json", scratch["run"]).Json["rows"].AsArray();
        Assert.That(rows, Has.Count.EqualTo(8));
        Assert.That(rows.Select(row => (int)row["flip_flops"]).Distinct(), Has.Exactly(1).Items);
    }

    [Test]
    public void A_sweep_does_not_go_on_with_an_edited_device_but_resumes_without_its_file()
    {
        using var scratch = new Scratch();
        JsonNode device = JsonNode.Parse(DeviceCatalog.TextOf("k6-frac-n10"));
        string[] arguments = [scratch.Write("part.json", $"{device}"), "--checkpoint", scratch["run"]];
        Assert.That(Tool.RunInterrupted($"{Sweep} --device", arguments).Exit, Is.EqualTo(130));

        device["clb"]["constant_cells"] = 1;
        scratch.Write("part.json", $"{device}");
        Tool.Run($"{Sweep} --device", arguments).AssertRefused("it has another device");

        File.Delete(scratch["part.json"]);
        Assert.That(Tool.Run("resume --json", scratch["run"]).Json["rows"].AsArray(), Has.Count.EqualTo(1));
    }

    [Test]
    public void A_device_that_its_name_does_not_load_can_be_swept_but_not_saved()
    {
        using var scratch = new Scratch();
        var plan = new SweepPlan
        {
            Codes = [new("code", CodeCatalog.Load("regular:n=12,dv=3,dc=6"))],
            Devices = [new("xc7a35t", DeviceCatalog.Load("k6-frac-n10"))],
        };
        var study = new SweepStudy(plan);
        study.Run();
        Assert.That(study.Best, Is.Not.Null);
        Assert.That(
            () => new SweepStudy(plan).Run(new RunOptions { Checkpoint = scratch["run"] }),
            Throws.TypeOf<InputException>()
        );
    }
}
