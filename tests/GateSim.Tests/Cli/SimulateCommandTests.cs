namespace GateSim.Tests.Cli;

public class SimulateCommandTests
{
    [Test]
    public void A_waveform_keeps_the_name_that_an_outer_module_gives_an_inner_net()
    {
        Outside.Require("yosys");
        using var scratch = new Scratch();
        string source = scratch.Write(
            "top.v",
            """
            module gate (input a, b, output y); assign y = a ^ b; endmodule
            module top (input a, b, output y); (* keep *) wire k; gate a_long_instance_name (a, b, k); assign y = ~k; endmodule
            """
        );
        Assert.That(Tool.Run("simulate --random 4", source, "--vcd", scratch["w.vcd"]).Exit, Is.Zero);
        Assert.That(File.ReadAllText(scratch["w.vcd"]), Does.Contain(" k $end"));
    }

    /// <summary>A two-bit register with an enable, and an output whose name a spreadsheet would run.</summary>
    private const string Design = """
        .model latch2
        .inputs clk en d[0] d[1]
        .outputs q[0] q[1] =odd
        .subckt $_DFFE_PP_ C=clk D=d[0] E=en Q=q[0]
        .subckt $_DFFE_PP_ C=clk D=d[1] E=en Q=q[1]
        .names d[0] =odd
        1 1
        .end
        """;

    private const string Results = "en,d,q,\"'=odd\"\n1,2,0,0\n0,3,2,1\n1,1,2,1\n0,0,1,0\n";

    [TestCase("en,d\n1,2\n0,3\n1,1\n0,0\n")]
    [TestCase("d,en\r\n0b10,1\r\n0x3,0\r\n2'b01,1\r\n0,0")]
    [TestCase("My test\n\nen; d[0]; d[1]\nTRUE;0;1\nFALSE;1;1\n;;\n1;1;0\n0;0;0\n")]
    [TestCase(Results)]
    public void A_row_is_a_cycle(string stimulus)
    {
        using var scratch = new Scratch();
        Tool run = Simulate(scratch, stimulus, "-o", scratch["out.csv"], "--json");
        Assert.That((run.Get<int>("cycles"), File.ReadAllText(scratch["out.csv"])), Is.EqualTo((4, Results)));
    }

    [TestCase("en,dd\n1,2\n", "in.csv:1: column 'dd' matches no port. Did you mean 'd'?")]
    [TestCase("en,d\n1,2\n1,4\n", "in.csv:3: 'd' has 2 bits, too few for '4'")]
    [TestCase("en,d\n1,10\n", "for binary write 0b10")]
    [TestCase("en,d\n1,010\n", "may be binary or decimal")]
    [TestCase("en,d\n1\n", "in.csv:2: 'd' has no value")]
    [TestCase("en,d\n1,x\n", "in.csv:2: 'd' cannot be 'x'")]
    [TestCase("d,d[1]\n1,1\n", "port 'd[1]' has two columns")]
    [TestCase("en,d\n", "no rows")]
    public void A_bad_stimulus_is_refused_and_the_old_results_stay(string stimulus, string cause)
    {
        using var scratch = new Scratch();
        Simulate(scratch, stimulus, "-o", scratch.Write("out.csv", "old")).AssertRefused(cause);
        Assert.That(File.ReadAllText(scratch["out.csv"]), Is.EqualTo("old"));
    }

    [Test]
    public void Toggles_are_written_by_net()
    {
        using var scratch = new Scratch();
        Simulate(scratch, Results, "--toggles", scratch["toggles.csv"]);
        Assert.That(File.ReadLines(scratch["toggles.csv"]), Is.SupersetOf(new[] { "net,toggles", "en,3", "q[0],1", "q[1],2" }));
    }

    [Test]
    public void GtkWave_reads_the_waveform_back()
    {
        using var scratch = new Scratch();
        Simulate(scratch, Results, "--vcd", scratch["wave.vcd"]);
        Outside.Run(scratch, "vcd2fst", "wave.vcd", "wave.fst");
        string[] lines = Outside.Run(scratch, "fst2vcd", "wave.fst").Split('\n');
        string code = lines.Single(line => line.EndsWith(" q [1:0] $end", StringComparison.Ordinal)).Split(' ')[3];
        Assert.That(
            lines
                .Where(line => line.StartsWith('b') && line.EndsWith($" {code}", StringComparison.Ordinal))
                .Select(line => line[1..3]),
            Is.EqualTo(new[] { "00", "10", "01" })
        );
    }

    private static Tool Simulate(Scratch scratch, string stimulus, params string[] more) =>
        Tool.Run("simulate", [scratch.Write("design.blif", Design), "--inputs", scratch.Write("in.csv", stimulus), .. more]);
}
