using GateSim.Formal;
using GateSim.Formal.Decoders.Cores;
using GateSim.Ldpc;
using GateSim.Ldpc.Cores;
using GateSim.Ldpc.Cores.Layered;
using GateSim.Netlists.Rtl;

namespace GateSim.Tests.Cores;

public class CoreProofTests
{
    private static string[] Names => SampleCores.Names;

    [SetUp]
    public void RequireZ3() => Outside.RequireZ3();

    [Test]
    [Category(Outside.Slow)]
    public void A_core_is_proved_and_says_what_is_only_simulated([ValueSource(nameof(Names))] string name)
    {
        ProofResult result = CoreProof.Prove(SampleCores.Named(name));
        Assert.That(result.Verdict, Is.EqualTo(ProofVerdict.Proved), result.Reason);
        Assert.That(result.Obligations.Sum(tally => tally.Queries), Is.Positive);
        Assert.That(result.Assumptions, Has.Some.Contains("testbench simulates"));
    }

    /// <summary>Each mutant differs from its unit in one bit of one output, and only where two input bits are 1.</summary>
    [Test]
    public void Every_mutant_of_a_unit_is_refuted(
        [Values("widener", "adder", "magnitude", "correction", "finder", "reply", "read_shifter", "write_shifter")] string unit
    )
    {
        Module UnitOf(DecoderCore core) => core.Architecture.Top.Hierarchy().Single(module => module.Unit == unit);
        foreach ((int port, OutputPort output) in UnitOf(SampleCores.Named("idle lanes")).Outputs.Index())
        {
            foreach (int bit in new[] { 0, output.Value.Width - 1 }.Distinct())
            {
                DecoderCore core = SampleCores.Named("idle lanes");
                Module mutant = UnitOf(core);
                Expr trigger = Expr.Bus(mutant.Inputs.Select(input => input.Net).MaxBy(net => net.Width)[..2].Bits()).Is(3);
                Expr flip = Expr.Bus(
                    Enumerable.Range(0, output.Value.Width).Select(place => place == bit ? trigger : Expr.False)
                );
                mutant.Outputs[port] = mutant.Outputs[port] with
                {
                    Value = mutant.Name("right", mutant.Outputs[port].Value) ^ flip,
                };
                Assert.That(CoreProof.Prove(core).Verdict, Is.EqualTo(ProofVerdict.Counterexample), $"{output.Name}[{bit}]");
            }
        }
    }

    [Test]
    public void A_program_without_one_of_its_stalls_has_a_hazard()
    {
        DecoderCore core = SampleCores.Of(["wifi-648-r12"], SampleCores.Layered(DecoderAlgorithm.MinSum, 27));
        ProgramStep[] steps = ((LayeredCore)core.Architecture).Plan.Programs[0];
        int[] stalls =
        [
            .. Enumerable.Range(0, steps.Length - 1).Where(step => steps[step] is null && steps[step + 1] is not null),
        ];
        Assert.That(stalls, Is.Not.Empty);
        foreach (int stall in stalls)
        {
            var hurried = new LayeredPlan(core.Codes, core.Decoder)
            {
                Programs =
                [
                    [.. steps[..stall], .. steps[(stall + 1)..]],
                ],
            };
            Assert.That(
                HazardProof.Prove(new LayeredCore(hurried, ""), new(), default).Reason,
                Does.Contain("hazard"),
                $"step {stall}"
            );
        }
    }

    [TestCase("stop", "satisfied")]
    [TestCase("gatherer", "decision")]
    [TestCase("history", "signs_read")]
    [TestCase("queue", "place")]
    [TestCase("sequencer", "counter")]
    [TestCase("replier", "negative")]
    public void A_core_with_a_wrong_register_between_its_units_is_not_proved(string unit, string register)
    {
        DecoderCore core = SampleCores.Named("idle lanes");
        List<Statement> statements = core.Architecture.Top.Hierarchy().Single(module => module.Unit == unit).Statements;
        int index = statements.FindIndex(statement => statement is Update update && update.Net.Name == register);
        statements[index] = (Update)statements[index] with { Enable = Expr.False };
        Assert.That(CoreProof.Prove(core).Verdict, Is.Not.EqualTo(ProofVerdict.Proved));
    }
}
