using GateSim.Formal;
using GateSim.Formal.Decoders;
using GateSim.Fpga.Mapping;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Models;
using GateSim.Netlists.Formats;
using GateSim.Netlists.Simulation;

namespace GateSim.Tests.Formal;

public class DecoderProofTests
{
    private static readonly LdpcCode Small = CodeCatalog.Load("regular:n=8,dv=4,dc=4");

    [OneTimeSetUp]
    public void RequireZ3() => Outside.RequireZ3();

    [Test]
    public void The_specification_decodes_as_the_model_does(
        [Values("gab", "pgab", "gdbf", "pgdbf")] string algorithm,
        [Values] bool isPipelined
    ) => Samples.ForSeeds(10, random =>
        {
            LdpcCode code = Samples.Code(random, 30, 10 + random.Next(15), 8);
            DecoderOptions options = Options(algorithm) with
            {
                MaxIterations = random.Next(12),
                PipelinesSyndrome = isPipelined,
                SwitchIteration = random.Next(5),
                Seed = random.Next(),
            };
            var model = DecoderModel.Create(code, options);
            var stated = new NetlistDecoder(new Simulator(new Specification(code, options).Netlist));
            foreach (double alpha in new[] { 0.03, 0.3, 0, 0.1, 0.05 })
            {
                bool[] received = Samples.WithNoise(Samples.Codeword(code, random), alpha, random);
                DecodedFrame expected = model.Decode(received);
                DecodedFrame actual = stated.Decode(received);
                Assert.That((actual.Converged, actual.Iterations), Is.EqualTo((expected.Converged, expected.Iterations)));
                Assert.That(actual.Decision, Is.EqualTo(expected.Decision));
            }
        });

    [Test]
    public void Mapped_decoders_of_irregular_codes_are_proved(
        [Values("gab", "pgab", "gdbf", "pgdbf")] string algorithm,
        [Values(0, 1, 4)] int ways,
        [Values] bool isPipelined
    ) => Samples.ForSeeds(2, random =>
        {
            LdpcCode code = Samples.Code(random, 24, 8 + random.Next(12), 7);
            DecoderOptions options = Options(algorithm) with { Ways = ways, PipelinesSyndrome = isPipelined };
            Netlist mapped = Mapper
                .Map(DecoderHardware.Build(code, options), ways == 1 ? Samples.Academic : Samples.Zynq)
                .Netlist;
            Assert.That(DecoderProof.Prove(code, options, mapped).Verdict, Is.EqualTo(ProofVerdict.Proved));
        });

    /// <summary>ABC, by simulation and bounded model checking, decides which mutants change what the ports show.</summary>
    [Test]
    [Category(Outside.Slow)]
    public void No_mutant_that_changes_behaviour_is_proved(
        [Values("gab", "gdbf")] string algorithm,
        [Values("lut bit", "swapped edges", "dropped input", "limit", "reset value", "initial value")] string kind
    )
    {
        DecoderOptions options = Options(algorithm) with { Ways = 2, MaxIterations = 2 };
        Netlist original = Mapped(Small, options);
        int changed = 0;
        Samples.ForSeeds(4, random =>
        {
            using var scratch = new Scratch();
            Netlist mutant = Mutate(kind, original, options, random);
            NetlistFile.Write(original, scratch["original.aig"]);
            NetlistFile.Write(mutant, scratch["mutant.aig"]);
            string referee = Outside.Run(
                scratch,
                "berkeley-abc",
                "-c",
                "miter original.aig mutant.aig; sim -F 64 -W 256 -m; scorr; bmc3 -F 12 -C 50000"
            );
            if (
                referee.Contains("asserted output", StringComparison.Ordinal)
                || referee.Contains("was asserted", StringComparison.Ordinal)
            )
            {
                changed++;
                Assert.That(DecoderProof.Prove(Small, options, mutant).Verdict, Is.EqualTo(ProofVerdict.Counterexample));
            }
        });
        Assert.That(changed, Is.Positive);
    }

    [TestCase("syndrome")]
    [TestCase("control")]
    public void Each_wrong_gate_of_a_pipelined_syndrome_or_its_controller_is_refuted(string unit)
    {
        DecoderOptions options = Options("pgab") with { PipelinesSyndrome = true };
        Netlist mapped = Mapped(Small, options);
        NetId[] luts =
        [
            .. mapped
                .Registers.Select(register => register.Data.Net)
                .Where(net => mapped.KindOf(net) == NetKind.Lut && mapped.ScopeOf(net) == unit),
        ];
        Assert.That(luts, Is.Not.Empty);
        foreach (NetId lut in luts)
        {
            Netlist inverted = Enumerable
                .Range(0, 1 << mapped.FaninsOf(lut).Length)
                .Aggregate(mapped, (netlist, row) => Mutations.FlipBit(netlist, lut, row));
            Assert.That(DecoderProof.Prove(Small, options, inverted).Verdict, Is.EqualTo(ProofVerdict.Counterexample));
        }
    }

    [Test]
    public void A_wrong_tie_rule_is_refuted_from_reset_in_its_unit()
    {
        // A message's table reads r and then three replies. Rows 0b0110 and 0b0011 are ties.
        DecoderOptions options = Options("gab");
        Netlist gates = DecoderHardware.Build(Small, options);
        NetId vote = gates.Nets.First(net => gates.ScopeOf(net) == "vnu5" && gates.FaninsOf(net).Length == 4);
        Counterexample run = DecoderProof
            .Prove(Small, options, Mutations.FlipBit(Mutations.FlipBit(gates, vote, 0b0110), vote, 0b0011))
            .Counterexample;
        Assert.That(
            (run.Unit, run.FirstDifference?.Register, run.FromReset, run.Expected == run.Actual),
            Is.EqualTo(("vnu5", "vnu5/m[0]", true, false))
        );
    }

    /// <summary>No run is long enough to show a probability that is wrong in its seventh digit.</summary>
    [TestCase(3, 0.2, 1UL, ProofVerdict.Counterexample)]
    [TestCase(2, 0.3, 1UL, ProofVerdict.Counterexample)]
    [TestCase(2, 0.2000001, 1UL, ProofVerdict.Unknown)]
    [TestCase(2, 0.2, 2UL, ProofVerdict.Counterexample)]
    [Category(Outside.Slow)]
    public void Another_switch_iteration_probability_or_seed_is_not_proved(
        int switchIteration,
        double probability,
        ulong seed,
        ProofVerdict verdict
    )
    {
        Netlist other = Mapped(
            Small,
            Options("pgab") with
            {
                SwitchIteration = switchIteration,
                Probability = probability,
                Seed = seed,
            }
        );
        Assert.That(DecoderProof.Prove(Small, Options("pgab"), other).Verdict, Is.EqualTo(verdict));
    }

    [Test]
    public void A_fault_that_simulation_would_never_meet_is_found_by_the_solver()
    {
        // The syndrome's OR ignores one check of 93, which shows only if that check alone is unsatisfied.
        var code = new LdpcCode(
            "diagonal",
            93,
            Enumerable.Range(0, 93).Select(row => new[] { row, (row + 1) % 93 }[..(row < 92 ? 2 : 1)])
        );
        Netlist gates = DecoderHardware.Build(code, Options("gab"));
        NetId syndrome = gates.Nets.First(net => gates.FaninsOf(net).Length == 93);
        Assert.That(
            DecoderProof.Prove(code, Options("gab"), Mutations.Rewire(gates, (syndrome, 40, Signal.True))).Counterexample.Unit,
            Is.EqualTo("control")
        );
    }

    private static DecoderOptions Options(string algorithm) =>
        new()
        {
            Algorithm = DecoderAlgorithm.Parse(algorithm),
            MaxIterations = 5,
            SwitchIteration = 2,
            RandomSource = RandomSource.Lfsr,
        };

    private static Netlist Mapped(LdpcCode code, DecoderOptions options) =>
        Mapper.Map(DecoderHardware.Build(code, options), Samples.Zynq, MappingOptions.AsWritten).Netlist;

    private static Netlist Mutate(string kind, Netlist netlist, DecoderOptions options, SeededRandom random)
    {
        NetId[] luts = [.. netlist.Nets.Where(net => netlist.KindOf(net) == NetKind.Lut)];
        NetId[] parts =
        [
            .. netlist
                .Nets.Where(net => netlist.NameOf(net).Contains("_part", StringComparison.Ordinal))
                .Select(net => netlist.FaninsOf(net)[0].Net),
        ];
        NetId lut = luts[random.Next(luts.Length)];
        NetId first = parts[^(1 + random.Next(4))];
        NetId second = parts[^(5 + random.Next(8))];
        string control = $"control/{new[] { "busy", "done", "converged", "check" }[random.Next(4)]}";
        return kind switch
        {
            "lut bit" => Mutations.FlipBit(netlist, lut, random.Next(1 << netlist.FaninsOf(lut).Length)),
            "swapped edges" => Mutations.Rewire(
                netlist,
                (first, 0, netlist.FaninsOf(second)[0]),
                (second, 0, netlist.FaninsOf(first)[0])
            ),
            "dropped input" => Mutations.Rewire(netlist, (second, 1, Signal.False)),
            "limit" => Mapped(Small, options with { MaxIterations = options.MaxIterations + 1 }),
            "reset value" => Mutations.ChangeRegister(netlist, control, register => register with { ResetValue = true }),
            _ => Mutations.ChangeRegister(netlist, control, register => register with { InitialValue = true }),
        };
    }
}
