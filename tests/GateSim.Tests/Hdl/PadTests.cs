using GateSim.Formal;
using GateSim.Netlists.Formats;

namespace GateSim.Tests.Hdl;

/// <summary>Bidirectional ports, written plainly or with a vendor's pad cells.</summary>
public class PadTests
{
    private const string Plain = "assign p = drive ? sent : 2'bz; assign got = p;";
    private const string Lattice =
        "SB_IO #(.PIN_TYPE(6'b1010_01)) pad [1:0] (.PACKAGE_PIN(p), .OUTPUT_ENABLE(drive), .D_OUT_0(sent), .D_IN_0(got));";
    private const string Amd =
        "IOBUF low (.IO(p[0]), .T(!drive), .I(sent[0]), .O(got[0])); "
        + "IOBUF high (.IO(p[1]), .T(!drive), .I(sent[1]), .O(got[1]));";

    /// <summary>What those mean, without a three-state net.</summary>
    private const string Split = """
        module pads(input [1:0] p, input drive, input [1:0] sent, output [1:0] got, p_o, p_oe);
            assign {got, p_o, p_oe} = {drive ? sent : p, sent & {2{drive}}, drive, drive};
        endmodule
        """;

    [OneTimeSetUp]
    public void RequireYosys() => Outside.Require("yosys");

    [TestCase(Plain, "blif")]
    [TestCase(Lattice, "v")]
    [TestCase(Amd, "aig")]
    public void A_pad_reads_back_what_it_drives_and_is_written_so(string body, string format)
    {
        Outside.RequireZ3();
        using var scratch = new Scratch();
        string source = Write(scratch, body);
        Netlist expected = NetlistFile.Read(scratch.Write("split.v", Split));
        Assert.That(Tool.Run("build", source, "-o", scratch[$"copy.{format}"]).Exit, Is.Zero);
        Assert.That(Tool.Run("build --map", source, "-o", scratch["mapped.blif"]).Exit, Is.Zero);
        Assert.That(
            new[] { source, scratch[$"copy.{format}"], scratch["mapped.blif"] }.Select(file =>
                Equivalence.Prove(expected, NetlistFile.Read(file)).Verdict
            ),
            Is.All.EqualTo(ProofVerdict.Proved)
        );
    }

    [TestCase(Plain, "estimate --json")]
    [TestCase(Lattice, "estimate --json --no-map --device ice40-hx8k")]
    public void The_pad_itself_joins_its_directions_so_that_takes_no_LUT(string body, string command)
    {
        using var scratch = new Scratch();
        var run = Tool.Run(command, Write(scratch, body));
        Assert.That((run.Get<string>("verdict"), run.Get<int>("luts")), Is.EqualTo(("no-logic", 0)), run.Error);
    }

    [Test]
    public void An_iCE40_pad_may_be_only_an_input_or_only_an_output()
    {
        Outside.RequireZ3();
        using var scratch = new Scratch();
        string source = scratch.Write(
            "pads.v",
            """
            module pads(input a, output y);
                wire got;
                SB_IO #(.PIN_TYPE(6'b0000_01), .PULLUP(1)) button (.PACKAGE_PIN(a), .D_IN_0(got));
                SB_IO #(.PIN_TYPE(6'b0110_00)) lamp (.PACKAGE_PIN(y), .D_OUT_0(!got));
            endmodule
            """
        );
        Assert.That(Tool.Run("equiv", source, scratch.Write("not.bench", "INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n")).Exit, Is.Zero);
    }

    [TestCase("1010_00", "its input register or latch")]
    [TestCase("1001_01", "its output registers")]
    [TestCase("1110_01", "its output registers")]
    public void An_iCE40_pad_with_its_own_registers_is_refused(string mode, string cause)
    {
        using var scratch = new Scratch();
        string source = Write(scratch, Lattice.Replace("1010_01", mode, StringComparison.Ordinal));
        Assert.That(() => NetlistFile.Read(source), Throws.TypeOf<InputException>().With.Message.Contains(cause));
    }

    private static string Write(Scratch scratch, string body) =>
        scratch.Write("pads.v", $"module pads(inout [1:0] p, input drive, input [1:0] sent, output [1:0] got); {body} endmodule");
}
