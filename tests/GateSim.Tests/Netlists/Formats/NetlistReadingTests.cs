using System.Text;
using GateSim.Fpga.Mapping;
using GateSim.Netlists.Formats;
using GateSim.Netlists.Simulation;

namespace GateSim.Tests.Netlists.Formats;

public class NetlistReadingTests
{
    private const string Header = ".model m\n.inputs a b clk\n.outputs y\n";

    /// <summary>Rows give the inputs of each cycle, and the result the outputs.</summary>
    [TestCase(Header + ".names a b y\n1- 1\n-1 1\n.end", "00 10 01 11", "0 1 1 1", TestName = "An on-set cover")]
    [TestCase(Header + ".names a b y\n11 0\n.end", "00 10 01 11", "1 1 1 0", TestName = "An off-set cover")]
    [TestCase(Header + ".names y\n1\n.end", "00", "1", TestName = "A constant one")]
    [TestCase(Header + ".names y\n.end", "11", "0", TestName = "A constant zero")]
    [TestCase(Header + ".names a \\\n b y# and\n\n11 1\n.end", "10 11", "0 1", TestName = "Continuation lines and comments")]
    [TestCase(
        Header + ".names a \\\n\n b y\n11 1\n.outputs \\\n\n.end",
        "10 11",
        "0 1",
        TestName = "Empty lines after a continuation"
    )]
    [TestCase(Header + ".names a a a a a a b y\n1111110 0\n.end", "10 11 00", "0 1 1", TestName = "A wide off-set cover")]
    [TestCase(Header + ".latch a y re clk 1\n.end", "00 10 00", "1 0 1", TestName = "A latch that starts at 1")]
    [TestCase(Header + ".latch a y 2\n.end", "10 00", "0 1", TestName = "A latch whose start is a don't care")]
    [TestCase(
        Header
            + ".subckt inv i=a o=t\n.subckt inv i=t o=u\n.subckt inv i=u o=y\n.end\n.model inv\n.inputs i\n.outputs "
            + "o\n.names i o\n0 1\n.end",
        "00 10",
        "1 0",
        TestName = "Hierarchy"
    )]
    [TestCase(
        Header + ".subckt $_DFFE_PN_ C=clk D=a E=b Q=y\n.end",
        "11 10 01 00 00",
        "0 0 1 1 0",
        TestName = "An active-low enable"
    )]
    [TestCase(Header + ".subckt $_SDFF_PP1_ C=clk D=a R=b Q=y\n.end", "01 00 00", "0 1 0", TestName = "A synchronous set")]
    [TestCase(
        Header + ".subckt $_DFF_PP0_ C=clk D=a R=b Q=y\n.end",
        "10 10 11 10 10",
        "0 1 0 0 1",
        TestName = "An asynchronous reset"
    )]
    [TestCase(
        Header + ".subckt $_SDFFCE_PP1P_ C=clk D=$false R=a E=b Q=y\n.end",
        "10 11 00 01 00",
        "0 0 1 1 0",
        TestName = "A reset that needs the enable"
    )]
    [TestCase(
        Header + ".conn a y\n.names gone alias\n1 1\n.exdc\n.names b y\n1 1\n.end",
        "10 01",
        "1 0",
        TestName = "Aliases and external don't cares"
    )]
    [TestCase("aag 2 2 0 1 0 0 1 1 1\n2\n4\n5\n2\n2\n2\n4\n3\nj0 live\n", "00 01", "1 0", TestName = "AIGER with properties")]
    [TestCase("aag 4 2 0 1 2\n2\n4\n9\n8 7 2\n6 2 4\n", "00 10 11", "1 0 1", TestName = "AIGER gates in any order")]
    [TestCase(
        "aag 2 1 1 1 0\n2\n4 2 1\n4\ni0 a\nl0 q\no0 y\nc\nfree text",
        "0 1 0",
        "1 0 1",
        TestName = "An AIGER latch with a reset value"
    )]
    public void Reads(string text, string inputs, string outputs)
    {
        var simulator = new PlainSimulator(Read(text));
        Assert.That(string.Join(' ', inputs.Split(' ').Select(Cycle)), Is.EqualTo(outputs));

        string Cycle(string row)
        {
            string settled = simulator.Settle(row.Select(bit => bit == '1'));
            simulator.Step();
            return settled;
        }
    }

    [TestCase(Header + ".names a z y\n11 1\n.names y z\n0 1\n.end", 4, "combinational loop: 'y' -> 'z' -> 'y'")]
    [TestCase(Header + ".names a y\n1 1\n.names b y\n1 1\n.end", 6, "two drivers; the other is on line 4")]
    [TestCase(Header + ".names a ghost y\n11 1\n", 4, "cut off: it has no .end, and net 'ghost' has no driver")]
    [TestCase(".model $abstract\\top\n.inputs\n.outputs\n.end", 1, "before elaborating it")]
    [TestCase(Header + ".latch a t re NIL 0\n.latch t y fe NIL 0\n.end", 5, "on the other edge")]
    [TestCase(Header + ".subckt $mem_v2 A=a\n.subckt $mem_v2 A=b\n.end", 4, "unknown cell '$mem_v2' (2)")]
    [TestCase(Header + ".names a b y\n11 1\n0", 6, "cut off")]
    [TestCase(Header + ".names a b y\n11 1\n00 0\n.end", 6, "all end in 1 or all end in 0")]
    [TestCase(Header + ".nmaes a y\n.end", 4, "Did you mean '.names'?")]
    [TestCase(Header + ".subckt m a=a y=y\n.end", 4, "includes itself")]
    [TestCase(Header + ".subckt $_AND_ A=a Y=y\n.end", 4, "pin B")]
    [TestCase("aag 3 1 0 1 2\n2\n4\n4 6 2\n6 4 2\n", 4, "combinational loop")]
    [TestCase("aag 3 1 0 1 1\n2\n4\n4 6 2\n", 4, "literal 6 has no driver")]
    [TestCase("aag 3 2 0 1 1\n2\n4\n6\n", 4, "cut off")]
    [TestCase("aig 3 2 0 1 1\n6\n\u0002", 2, "cut off")]
    [TestCase("aag 2000000000 0 0 0 0\n", 1, "over the limit")]
    public void Refuses(string text, int line, string cause)
    {
        InputException error = Assert.Throws<InputException>(() => Read(text));
        Assert.That(error.Message, Does.Contain($"design:{line}: ").And.Contain(cause));
    }

    /// <summary>Rows give a, b and clk at each instant. A clock changes before the data of its row does.</summary>
    [TestCase(".latch a y ah clk 0", "100 101 001 101 100 000", "0 1 0 1 1 1", TestName = "A level-sensitive latch")]
    [TestCase(".subckt $_DLATCH_N_ D=a E=clk Q=y", "100 101 001 000", "1 1 1 0", TestName = "Yosys's latch")]
    [TestCase(".latch a t re clk 0\n.latch t y re b 0", "100 110 101 011 000", "0 0 0 1 1", TestName = "Two clocks")]
    [TestCase(".latch a t re clk 0\n.latch t y fe clk 0", "100 101 000 001 000", "0 0 1 1 0", TestName = "Both edges")]
    [TestCase(".names b clk g\n11 1\n.latch a y re g 0", "100 101 100 110 111", "0 0 0 0 1", TestName = "A gated clock")]
    public void Reads_clocks(string cells, string inputs, string outputs)
    {
        Netlist netlist = Read($"{Header}{cells}\n.end");
        var simulator = new Simulator(netlist);
        Assert.That(string.Join(' ', inputs.Split(' ').Select(Instant)), Is.EqualTo(outputs));

        char Instant(string row)
        {
            foreach ((Port input, char level) in netlist.Inputs.Zip(row))
            {
                simulator.Set(input.Signal.Net, level == '1');
            }

            bool shown = simulator.Get(netlist.Outputs[0].Signal);
            simulator.Step();
            return shown ? '1' : '0';
        }
    }

    [Test]
    public void An_iscas_circuit_is_read()
    {
        Netlist toggle = NetlistFile.Read(Outside.Ordinary("toggle.bench"));
        PlainSimulator.AssertSameBehaviour(
            Read(".model m\n.inputs en\n.outputs q\n.names en q d\n10 1\n01 1\n.latch d q 0\n.end"),
            toggle
        );
    }

    [Test]
    [Category(Outside.Slow)]
    public void A_chain_of_a_million_gates_is_read_mapped_written_and_simulated()
    {
        const int Gates = 1_000_000;
        var text = new StringBuilder($".model chain\n.inputs n0 b\n.outputs n{Gates}\n");
        for (int gate = Gates; gate > 0; gate--)
        {
            text.Append(System.Globalization.CultureInfo.InvariantCulture, $".names n{gate - 1} b n{gate}\n11 0\n");
        }

        using var scratch = new Scratch();
        Netlist netlist = Read(text.Append(".end\n").ToString());
        NetlistFile.Write(netlist, scratch["chain.aig"]);
        LutNetlist mapped = Mapper.Map(NetlistFile.Read(scratch["chain.aig"]), Samples.Zynq);
        mapped.Check();
        var simulator = new Simulator(netlist, new SimulatorOptions { Lanes = 4 });
        simulator.SetWord(netlist.Inputs[0].Signal.Net, 0, 0b1010);
        simulator.SetWord(netlist.Inputs[1].Signal.Net, 0, 0b1100);
        Assert.That((simulator.GetWord(netlist.Outputs[0].Signal, 0) & 0xF, mapped.LutFunctions), Is.EqualTo((0b1011UL, 1)));
    }

    private static Netlist Read(string text)
    {
        using var scratch = new Scratch();
        return NetlistFile.Read(scratch.Write("design", text));
    }
}
