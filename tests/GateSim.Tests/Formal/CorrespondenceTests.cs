using GateSim.Formal;
using GateSim.Formal.Decoders;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;

namespace GateSim.Tests.Formal;

/// <summary>Designs that other tools have renamed and rebuilt.</summary>
public class CorrespondenceTests
{
    private const string Code = "regular:n=20,dv=3,dc=6";

    [OneTimeSetUp]
    public void RequireZ3() => Outside.RequireZ3();

    [Test]
    [Category(Outside.Slow)]
    public void A_decoder_with_renamed_inverted_and_replicated_registers_is_proved(
        [Values("gab", "pgab", "gdbf", "pgdbf")] string algorithm,
        [Values] bool isPipelined
    ) => Samples.ForSeeds(2, random =>
        {
            LdpcCode code = Samples.Code(random, 20, 10, 5);

            // No simulation counts so far.
            var options = new DecoderOptions
            {
                Algorithm = DecoderAlgorithm.Parse(algorithm),
                MaxIterations = 1_000_000,
                PipelinesSyndrome = isPipelined,
                RandomSource = RandomSource.Lfsr,
            };
            Assert.That(
                DecoderProof.Prove(code, options, Disguised(DecoderHardware.Build(code, options), random)).Verdict,
                Is.EqualTo(ProofVerdict.Proved)
            );
        });

    [Test]
    public void So_is_any_netlist() => Samples.ForSeeds(30, random =>
        {
            Netlist netlist = Samples.Netlist(random);
            Assert.That(Equivalence.Prove(netlist, Disguised(netlist, random)).Verdict, Is.EqualTo(ProofVerdict.Proved));
        });

    [TestCase("synth -flatten -top TOP; write_blif out", "taken as 1")]
    [TestCase("synth_xilinx -flatten -top TOP; rename -hide w:*; write_json out", "one clock")]
    [TestCase("synth_ice40 -top TOP; write_json out", "one clock")]
    [Category(Outside.Slow)]
    public void A_decoder_that_has_been_through_Yosys_is_proved_and_another_is_not(string passes, string assumed)
    {
        const string Decoder = $"{Code} --decoder pgab --switch-iteration 2";
        using var scratch = new Scratch();
        Tool.Run($"build {Decoder} --ways 2 -o", scratch["d.v"]);
        string top = GateSim.Netlists.Formats.NetlistFile.Read(scratch["d.v"]).Name;
        Outside.Run(scratch, "yosys", "-q", "-p", $"read_verilog d.v; {passes.Replace("TOP", top, StringComparison.Ordinal)}");
        var run = Tool.Run($"verify {Decoder} --json --netlist", scratch["out"]);
        Assert.That(run.Get<string>("verdict"), Is.EqualTo("proved"));
        Assert.That(run.Text("assumptions"), Does.Contain(assumed));
        Tool wrong = Tool.Run($"verify {Decoder} --max-iterations 99 --json --netlist", scratch["out"]);
        Assert.That(
            (wrong.Get<string>("verdict"), (bool)wrong.Json["counterexample"]["from_reset"]),
            Is.EqualTo(("counterexample", true))
        );
    }

    [Test]
    public void A_proof_over_no_outputs_is_refused()
    {
        using var scratch = new Scratch();
        string empty = scratch.Write("a.blif", ".model m\n.inputs a\n.end\n");
        Tool.Run("equiv", empty, empty).AssertRefused("nothing to prove");
    }

    [Test]
    public void Of_several_models_that_could_be_the_top_the_one_taken_is_named()
    {
        const string Models =
            ".model helper\n.inputs a\n.outputs y\n.names a y\n0 1\n.end\n.model top\n.inputs a b\n.outputs y\n.names a b y\n";
        using var scratch = new Scratch();
        string[] files = [scratch.Write("and.blif", $"{Models}11 1\n.end\n"), scratch.Write("or.blif", $"{Models}00 0\n.end\n")];
        Assert.That(
            Tool.Run("equiv --json", files).Text("assumptions"),
            Does.Contain("'helper' is taken as the top").And.Contain("'top'")
        );
        Assert.That(Tool.Run("equiv --json --top top", files).Get<string>("verdict"), Is.EqualTo("counterexample"));
    }

    [Test]
    public void HDL_states_its_registers_without_a_start_and_its_unknowns()
    {
        Outside.Require("yosys");
        using var scratch = new Scratch();
        string source = scratch.Write(
            "t.v",
            "module t(input c, d, output reg q, output reg p = 0, output x); always @(posedge c) {p, q} <= {q, d}; "
                + "assign x = 1'bx; endmodule"
        );
        Assert.That(
            Tool.Run("equiv --json", source, source).Text("assumptions"),
            Does.Contain("initial value of 'q' is not given").And.Contain("An x is taken as 0")
        );
    }

    /// <summary>Each register becomes two without its name, either of them perhaps inverted, and each reader takes one.</summary>
    private static Netlist Disguised(Netlist netlist, SeededRandom random)
    {
        var b = new NetlistBuilder("disguised");
        var images = new Signal[netlist.NetCount][];
        foreach (NetId net in netlist.Nets)
        {
            Signal[] fanins = Array.ConvertAll(netlist.FaninsOf(net).ToArray(), Read);
            images[net.Index] = netlist.KindOf(net) switch
            {
                NetKind.Constant => [Signal.False],
                NetKind.Input => [net == netlist.Clock ? b.Clock(netlist.NameOf(net)) : b.Input(netlist.NameOf(net))],
                NetKind.Register => [Copy(net), Copy(net)],
                NetKind.Lut => [b.Lut(fanins, netlist.TableOf(net))],
                NetKind.Xor => [b.Xor(fanins)],
                _ => [b.And(fanins)],
            };
        }

        foreach (Register register in netlist.Registers)
        {
            foreach (Signal copy in images[register.Output.Index])
            {
                b.Drive(
                    copy.Plain,
                    Read(register.Data).InvertIf(copy.IsInverted),
                    Read(register.Enable),
                    Read(register.Reset),
                    register.ResetValue != copy.IsInverted
                );
            }
        }

        foreach (Port output in netlist.Outputs)
        {
            b.Output(output.Name, Read(output.Signal));
        }

        return b.Build();

        Signal Read(Signal signal) => images[signal.Index][random.Next(images[signal.Index].Length)].InvertIf(signal.IsInverted);

        Signal Copy(NetId net)
        {
            bool inverted = random.Next(2) == 1;
            return b.Register($"f{random.Next():x}", netlist.RegisterAt(net).InitialValue != inverted).InvertIf(inverted);
        }
    }
}
