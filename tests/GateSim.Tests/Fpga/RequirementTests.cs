namespace GateSim.Tests.Fpga;

/// <summary>The time that a path gets between clocks and through latches, and what becomes of one that gets none.</summary>
public class RequirementTests
{
    /// <summary>An 8-bit divider takes longer than this on the default device, and nothing else in these designs does.</summary>
    private const double DividerNs = 6;

    private const string Ports = "input clk, other, en, rst, input [7:0] a, b, output reg [7:0] q";

    private const string Clocks = """
        reg half = 0, quarter = 0, late = 0, held, stored = 0, early = 0, tenth = 0, halfOfGated = 0;
        reg [3:0] count = 0, paused = 0;
        reg [2:0] five = 0;
        reg [1:0] johnson = 0;
        reg [19:0] long = 0;
        wire gated = clk & en;
        always @* if (!clk) held = stored;
        always @(posedge clk) begin
          half <= ~half; stored <= en; count <= count + 1; johnson <= {johnson[0], ~johnson[1]}; long <= long + 1;
          if (en) paused <= paused + 1;
          if (five == 4) begin five <= 0; tenth <= ~tenth; end else five <= five + 1;
        end
        always @(negedge clk) begin late <= ~late; early <= en; end
        always @(posedge half) quarter <= ~quarter;
        always @(posedge gated) halfOfGated <= ~halfOfGated;
        """;

    [TestCase("clk", "clk & en", 1)]
    [TestCase("clk & en", "clk", 1)]
    [TestCase("clk", "clk | ~stored", 1)]
    [TestCase("clk", "clk & held", 1)]
    [TestCase("clk & held", "clk & early", 1)]
    [TestCase("clk", "~(clk & en)", 0.5)]
    [TestCase("~(clk & stored)", "~(clk & stored)", 1)]
    [TestCase("~clk", "clk & held", 0.5)]
    [TestCase("clk", "clk ^ en", 0.5)]
    [TestCase("clk", "en ? clk : other", 1)]
    [TestCase("en ? clk : half", "half", 1)]
    [TestCase("clk", "half", 1)]
    [TestCase("half", "clk", 1)]
    [TestCase("half", "~clk", 0.5)]
    [TestCase("clk", "late", 0.5)]
    [TestCase("half", "half", 2)]
    [TestCase("half", "~half", 1)]
    [TestCase("half", "half & en", 2)]
    [TestCase("half", "quarter", 2)]
    [TestCase("quarter", "quarter", 4)]
    [TestCase("quarter", "clk", 1)]
    [TestCase("halfOfGated", "clk", 1)]
    [TestCase("halfOfGated", "halfOfGated", 2)]
    [TestCase("clk", "count[3]", 1)]
    [TestCase("count[1]", "count[1]", 4)]
    [TestCase("count[2]", "~count[2]", 4)]
    [TestCase("paused[1]", "paused[1]", 4)]
    [TestCase("johnson[1]", "johnson[1]", 4)]
    [TestCase("tenth", "~tenth", 5)]
    [TestCase("long[19]", "long[19]", 2)]
    [TestCase("clk", "count == 5", 1)]
    public void A_path_between_clocks_of_one_source_has_the_least_time_between_their_edges(string from, string to, double cycles)
    {
        Tool run = Verilog.Estimate(
            Ports,
            $"""
            {Clocks}
            wire from = {from}, to = {to};
            reg [7:0] x, y;
            always @(posedge from) begin x <= a; y <= b; end
            always @(posedge to) q <= x / y;
            """
        );
        Assert.That(run.PathNs(), Is.GreaterThan(DividerNs));
        Assert.That(run.Cycles(), Is.EqualTo(cycles).Within(0.01));
        Assert.That((string)run.Json["clocks"][0]["name"], Is.EqualTo("clk"));
    }

    [TestCase("always @* if (!clk) l = x / y; always @(posedge clk) q <= l;", 1)]
    [TestCase("always @* if (!clk) l = x; always @(posedge clk) q <= l / y;", 0.5)]
    [TestCase("always @* if (clk) l = x; always @(posedge clk) q <= l / y;", 1)]
    [TestCase("always @* if (clk) l = x / y; always @(posedge clk) q <= l;", 0.5)]
    [TestCase("always @* if (en) l = x / y; always @(posedge clk) q <= l;", 1)]
    [TestCase("always @* if (en) l = x / y; always @* if (rst) m = l; always @(posedge clk) q <= m;", 1)]
    [TestCase("always @* if (y[0]) l = x / y; always @(posedge clk) q <= l;", 1)]
    [TestCase("always @* if (!clk) l = x / y; always @* if (!clk) m = ~l; always @(posedge clk) q <= m;", 1)]
    [TestCase("always @* if (!clk) {l, k} = {x, y}; always @* if (clk) m = l / k; always @(posedge clk) q <= a / m;", 1.5)]
    [TestCase("always @* if (!clk) l = m / b; always @* if (clk) m = ~l; always @* q = m;", 1)]
    [TestCase("always @* if (!clk) l = (l ^ x) / y; always @(posedge clk) q <= l;", 0.5)]
    public void A_path_goes_on_through_open_latches(string latches, double cycles)
    {
        Tool run = Verilog.Estimate(Ports, $"reg [7:0] x, y, k, l, m; always @(posedge clk) begin x <= a; y <= b; end {latches}");
        Assert.That(run.PathNs(), Is.GreaterThan(DividerNs));
        Assert.That(run.Cycles(), Is.EqualTo(cycles).Within(0.01));
    }

    [TestCase("wire [7:0] d = x / y; wire gate = clk & d[0]; always @(posedge gate) q <= a;")]
    [TestCase("wire [7:0] d = x / y; always @(posedge clk or posedge d[0]) if (d[0]) q <= 0; else q <= a;")]
    public void The_logic_before_a_clock_gate_or_an_asynchronous_reset_has_one_period(string end)
    {
        Tool run = Verilog.Estimate(Ports, $"reg [7:0] x, y; always @(posedge clk) begin x <= a; y <= b; end {end}");
        Assert.That(run.Get<double>("critical_path_ns"), Is.GreaterThan(DividerNs).And.EqualTo(run.PathNs()).Within(0.001));
    }

    [TestCase("always @(posedge clk) q <= a / b;", "input")]
    [TestCase("wire [7:0] d = a / b; always @(posedge clk or posedge d[0]) if (d[0]) q <= 0; else q <= x;", "input")]
    [TestCase("always @* q = x / y;", "output")]
    [TestCase("always @* q = a / b ^ x;", "input output")]
    [TestCase("always @* if (en) q = a / b;", "input output")]
    [TestCase("always @(posedge other) q <= x / y;", "crossing")]
    public void An_untimed_path_is_listed_and_must_fit_the_target(string logic, string kinds)
    {
        string body = $"reg [7:0] x, y; always @(posedge clk) begin x <= x + a; y <= b; beat <= ~beat; end {logic}";
        Tool missed = Verilog.Estimate($"{Ports}, output reg beat", body, "--target-mhz 200 --seeds 2");
        Dictionary<string, double> longest = missed.LongestUntimed();
        Assert.That(longest.Where(kind => kind.Value > DividerNs).Select(kind => kind.Key), Is.EqualTo(kinds.Split(' ')));
        Assert.That(missed.Get<double>("fmax_mhz"), Is.GreaterThan(200));
        Assert.That(missed.Get<double>("slack_ns"), Is.EqualTo(5 - longest.Values.Max()).Within(0.001));
        Assert.That(missed.Json["seeds"].AsArray().Select(seed => (double)seed["slack_ns"]), Has.All.Negative);
        Assert.That(missed.Exit, Is.EqualTo(1));
        Assert.That(Verilog.Estimate($"{Ports}, output reg beat", body, "--target-mhz 20").Exit, Is.Zero);
    }

    [Test]
    public void A_target_is_missed_without_any_timed_path()
    {
        Assert.That(Verilog.Estimate(Ports, "always @(posedge clk) q <= a / b;", "--target-mhz 200").Exit, Is.EqualTo(1));
        Assert.That(Verilog.Estimate(Ports, "always @(posedge clk) q <= a;", "--target-mhz 500").Exit, Is.EqualTo(1));
        Assert.That(Verilog.Estimate(Ports, "always @* q = a / b;", "--target-mhz 200").Exit, Is.EqualTo(1));
    }
}
