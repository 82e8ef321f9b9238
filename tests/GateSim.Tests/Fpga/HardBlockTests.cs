using GateSim.Fpga.Devices;

namespace GateSim.Tests.Fpga;

/// <summary>The delays and the limits of DSP blocks and block RAMs, and the logic that they need beside them.</summary>
public class HardBlockTests
{
    private const string ProductPorts = "input clk, input signed [15:0] a, b, output signed [31:0] p";
    private const string MemoryPorts = "input clk, we, re, rst, input [12:0] wa, ra, input [7:0] d, output reg [7:0] q";

    /// <summary>
    /// The bounds are Project X-Ray's for A and B, less a tenth for the model's one figure in place of several.
    /// </summary>
    [TestCase(0, 0, "path", 3656)]
    [TestCase(1, 0, "output", 4009)]
    [TestCase(1, 0, "input", 362)]
    [TestCase(0, 1, "input", 3722)]
    [TestCase(0, 1, "output", 434)]
    [TestCase(0, 2, "input", 1928)]
    [TestCase(0, 2, "path", 2305)]
    [TestCase(2, 1, "path", 4009)]
    public void A_product_passes_the_adder_though_nothing_is_added(int before, int after, string kind, int xRayPs)
    {
        foreach (string device in new[] { "xc7a35t", "xc6vlx240t" })
        {
            Tool run = Verilog.Estimate(ProductPorts, Product(before, after), $"--device {device}");
            double ns = kind == "path" ? run.Get<double>("logic_delay_ns") : run.LongestUntimed()[kind];
            Assert.That(1000 * ns, Is.InRange(0.9 * xRayPs, xRayPs + 600), device);
        }
    }

    [TestCase(1, 0, 1928, 2305)]
    [TestCase(0, 1, 3722, 434)]
    public void An_instantiated_block_has_its_adder_between_its_two_registers(int m, int p, int inputPs, int outputPs)
    {
        Tool run = Verilog.Estimate(
            "input clk, input [29:0] a, input [17:0] b, output [47:0] p",
            $"""
            DSP48E1 #(.AREG(0), .BREG(0), .ACASCREG(0), .BCASCREG(0), .MREG({m}), .PREG({p}),
                .OPMODEREG(0), .ALUMODEREG(0), .INMODEREG(0))
              block (.CLK(clk), .A(a), .B(b), .P(p), .OPMODE(7'd5), .ALUMODE(4'd0), .INMODE(5'd0), .CARRYINSEL(3'd0),
                .CARRYIN(1'b0), .CEM(1'b1), .CEP(1'b1), .RSTM(1'b0), .RSTP(1'b0));
            """
        );
        Assert.That(1000 * run.LongestUntimed()["input"], Is.InRange(inputPs, inputPs + 600));
        Assert.That(1000 * run.LongestUntimed()["output"], Is.EqualTo(outputPs).Within(10).Percent);
    }

    [TestCase(0, 0)]
    [TestCase(0, 1)]
    [TestCase(1, 0)]
    [TestCase(1, 1)]
    [TestCase(2, 2)]
    public void No_multiplier_of_the_up5k_meets_more_than_its_data_sheet_gives(int before, int after)
    {
        Tool run = Verilog.Estimate(ProductPorts, Product(before, after), "--device ice40-up5k --target-mhz 51");
        Assert.That((run.Exit, run.Get<int>("dsps")), Is.EqualTo((1, 1)));
    }

    [TestCase("ice40-hx8k", 275)]
    [TestCase("ice40-up5k", 185)]
    [TestCase("xc6vlx240t", 700)]
    public void The_clock_buffer_limits_a_ring_of_flip_flops(string device, double mhz)
    {
        Tool run = Verilog.Estimate(
            "input clk, output reg [3:0] q",
            "always @(posedge clk) q <= {q[2:0], ~q[3]};",
            $"--device {device} --target-mhz {mhz + 1}"
        );
        Assert.That((run.Exit, run.Get<double>("fmax_mhz")), Is.EqualTo((1, mhz)));
        Assert.That(run.Get<string>("fmax_limited_by"), Is.EqualTo("clock buffer"));
    }

    [TestCase("ice40-up5k", "clk", 150)]
    [TestCase("xc6vlx240t", "clk", 450)]
    [TestCase("xc7a35t", "half", 464)]
    public void A_block_ram_limits_its_own_clock(string device, string clock, double mhz)
    {
        Tool run = Verilog.Estimate(
            $"{MemoryPorts}, output reg half",
            $$"""
            reg [7:0] m [0:511];
            always @(posedge clk) half <= ~half;
            always @(posedge {{clock}}) begin if (we) m[wa[8:0]] <= d; q <= m[ra[8:0]]; end
            """,
            $"--device {device}"
        );
        Assert.That(run.Get<double>("fmax_mhz"), Is.EqualTo(mhz));
    }

    /// <summary>The mapping's checker simulates each beside its source.</summary>
    [TestCase("always @(posedge clk) if (rst) q <= 8'h5a; else if (re) q <= m[ra];", 1)]
    [TestCase("reg [12:0] at; always @(posedge clk) at <= ra; always @* q = m[at];", 9)]
    public void What_an_ice40_block_cannot_do_is_built_beside_it(string read, int flipFlops)
    {
        foreach ((int words, int bankBits) in new[] { (512, 0), (5000, 2) })
        {
            string top = $"{int.Log2(words - 1)}:";
            string body = $"reg [7:0] m [0:{words - 1}]; always @(posedge clk) if (we) m[wa] <= d; {read}";
            Tool run = Verilog.Estimate(MemoryPorts.Replace("12:", top), body.Replace("12:", top), "--device ice40-hx8k");
            Assert.That(run.Get<int>("flip_flops"), Is.EqualTo(flipFlops + bankBits));
            Assert.That(run.Warnings, Does.Not.Contain("not counted"));
        }
    }

    [Test]
    public void Bits_of_a_memory_that_nothing_reads_take_no_room(
        [Values("ice40-hx8k", "xc7a35t")] string device,
        [Values("always @(posedge clk) word <= m[ra];", "always @(posedge clk) at <= ra; always @* word = m[at];")] string read
    )
    {
        Tool run = Verilog.Estimate(
            "input clk, we, input [9:0] wa, ra, input [63:0] d, output [3:0] q",
            $$"""
            reg [63:0] m [0:1023]; reg [63:0] word; reg [9:0] at;
            always @(posedge clk) if (we) m[wa] <= d;
            {{read}}
            assign q = {word[60], word[2:0]};
            """,
            $"--device {device}"
        );
        Assert.That(run.Exit, Is.Zero, run.Error);
        Assert.That(run.Get<double>("block_rams"), Is.EqualTo(device == "xc7a35t" ? 0.5 : 1));
    }

    [Test]
    public void Unused_bits_of_a_registered_product_leave_it_registered(
        [Values("xc7z020", "ice40-up5k")] string device,
        [Values("ra * rb", "a * b", "ra * rb + p[31:8]", "{ra, rb} * {rb, a}")] string product
    )
    {
        Tool run = Verilog.Estimate(
            "input clk, flip, input [15:0] a, b, output [15:0] y",
            $$"""
            reg [15:0] ra, rb; reg [31:0] p;
            always @(posedge clk) begin ra <= a[15] ? ~a + 1'b1 : a; rb <= b; p <= {{product}}; end
            assign y = flip ? ~p[26:12] + 1'b1 : p[26:12];
            """,
            $"--device {device}"
        );
        Assert.That(run.Exit, Is.Zero, run.Error);
        Assert.That(run.Json["untimed"].AsArray().Select(paths => (string)paths["kind"]), Is.EqualTo(["input", "output"]));
        Assert.That((string)run.Json["untimed"][1]["from"], Does.Not.Match(@"^[ab]\["));
    }

    [Test]
    public void A_design_without_logic_is_not_called_routed(
        [ValueSource(typeof(DeviceCatalog), nameof(DeviceCatalog.Names))] string device
    )
    {
        Tool run = Verilog.Estimate(
            "input clk, a, output y, z",
            "reg unread; always @(posedge clk) unread <= a; assign y = a, z = 0;",
            $"--device {device}"
        );
        Assert.That((run.Exit, run.Get<string>("verdict")), Is.EqualTo((1, "no-logic")));
        Assert.That(run.Text("advice"), Does.Contain("--top"));
    }

    private static string Product(int before, int after) =>
        $"""
            reg signed [15:0] a1, a2, b1, b2; reg signed [31:0] p1, p2;
            wire signed [15:0] a0 = a, b0 = b; wire signed [31:0] p0 = a{before} * b{before};
            always @(posedge clk) begin a1 <= a; a2 <= a1; b1 <= b; b2 <= b1; p1 <= p0; p2 <= p1; end
            assign p = p{after};
            """;
}
