using System.Text.RegularExpressions;
using GateSim.Netlists.Formats;
using GateSim.Tests.Hdl.Differential;

namespace GateSim.Tests.Hdl;

/// <summary>Sources in Icarus Verilog or GHDL's simulator beside their netlists, before and after mapping.</summary>
public partial class DifferentialTests
{
    private const int DesignsAtOnce = 8;

    private static readonly string Folder = Path.Join(Bench.Folder, "Misread");

    /// <summary>Each design that Yosys, GHDL, Icarus or GateSim has once misread.</summary>
    private static IEnumerable<string> Misread =>
        Directory
            .GetFiles(Folder)
            .Order()
            .SelectMany(file =>
                Unit().Matches(File.ReadAllText(file)).Select(unit => $"{Path.GetFileName(file)} {unit.Groups[1].Value}")
            );

    [Test]
    public void A_design_that_was_misread_is_read_right(
        [ValueSource(nameof(Misread))] string design,
        [ValueSource(typeof(HdlFiles), nameof(HdlFiles.Readers))] string reader
    )
    {
        string[] parts = design.Split(' ');
        var options = new HdlOptions { Top = parts[1], Yosys = HdlFiles.YosysOf(reader) };
        var result = SideBySide.Run([Path.Join(Folder, parts[0])], options, Samples.Zynq, rows: 600);
        Assert.That(result.Agreement, Is.EqualTo(Agreement.Agrees), result.Detail);
        Assert.That(result.ComparedBits, Is.GreaterThan(result.Bits / 3));
    }

    [Test]
    public void Generated_designs_are_read_right(
        [Values] bool isVhdl,
        [Range(0, 3)] int group,
        [ValueSource(typeof(HdlFiles), nameof(HdlFiles.Readers))] string reader
    ) => Compare(isVhdl, 3 * group, reader);

    [Test, Category(Outside.Slow)]
    public void More_generated_designs_are_read_right(
        [Values] bool isVhdl,
        [Range(10, 25)] int group,
        [ValueSource(typeof(HdlFiles), nameof(HdlFiles.Readers))] string reader
    ) => Compare(isVhdl, group, reader);

    private static void Compare(bool isVhdl, int group, string reader)
    {
        SideBySide result = RandomDesign.Compare(
            isVhdl,
            [.. Enumerable.Range(group * DesignsAtOnce, DesignsAtOnce)],
            HdlFiles.YosysOf(reader)
        );
        Assert.That(result.Agreement, Is.EqualTo(Agreement.Agrees), result.Detail);
        Assert.That(result.ComparedBits, Is.GreaterThan(0.8 * result.Bits));
    }

    [GeneratedRegex(@"^(?:module|entity) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Unit();
}
