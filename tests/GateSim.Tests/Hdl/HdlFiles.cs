namespace GateSim.Tests.Hdl;

internal static class HdlFiles
{
    /// <summary>The Yosys on the path, and the newer one that <c>GATESIM_TEST_YOSYS</c> names.</summary>
    public static string[] Readers { get; } = ["installed", "current"];

    /// <summary>The file of one of <see cref="Readers"/>. The test is skipped without it, or without the simulators.</summary>
    public static string YosysOf(string reader)
    {
        Outside.Require("iverilog");
        Outside.Require("ghdl");
        string file = reader == "installed" ? Outside.Require("yosys") : Environment.GetEnvironmentVariable("GATESIM_TEST_YOSYS");
        if (string.IsNullOrEmpty(file))
        {
            Assert.Ignore("GATESIM_TEST_YOSYS is not set.");
        }

        return file;
    }

    /// <summary>Simulates, and returns one column's values, cycle by cycle.</summary>
    public static string Play(string column, params string[] arguments)
    {
        using var scratch = new Scratch();
        var run = Tool.Run("simulate", [.. arguments, "-o", scratch["out.csv"]]);
        Assert.That(run.Exit, Is.Zero, run.Error);
        string[][] rows = [.. File.ReadLines(scratch["out.csv"]).Select(line => line.Split(','))];
        return string.Join(' ', rows[1..].Select(row => row[Array.IndexOf(rows[0], column)]));
    }
}
