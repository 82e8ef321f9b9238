namespace GateSim.Tests.Fpga;

/// <summary>Estimates of designs that are short enough to stand in their tests.</summary>
internal static class Verilog
{
    /// <summary>Estimates a module from its ports and body, and answers in JSON.</summary>
    public static Tool Estimate(string ports, string body, string options = "")
    {
        Outside.Require("yosys");
        using var scratch = new Scratch();
        return Tool.Run($"estimate --json {options}".TrimEnd(), scratch.Write("t.v", $"module t({ports});\n{body}\nendmodule\n"));
    }

    /// <summary>The delay of the critical path, however many cycles it has.</summary>
    public static double PathNs(this Tool run) => run.Get<double>("logic_delay_ns") + run.Get<double>("routing_delay_ns");

    public static double Cycles(this Tool run) => run.PathNs() / run.Get<double>("critical_path_ns");

    public static Dictionary<string, double> LongestUntimed(this Tool run) =>
        run.Json["untimed"].AsArray().ToDictionary(paths => (string)paths["kind"], paths => (double)paths["longest_ns"]);
}
