using GateSim.Formal;
using GateSim.Formal.Decoders;
using GateSim.Formal.Solving;
using GateSim.Fpga.Mapping;
using GateSim.Ldpc.Hardware;

namespace GateSim.Tests.Formal;

public class CheckNodeProofTests
{
    private const string Partition = """
        module mine(input [27:0] in, output [27:0] out);
          (* keep *) wire a = ^in[8:0], b = ^in[19:9], c = ^in[27:20];
          assign out = in ^ {28{a ^ b ^ c}};
        endmodule
        """;

    [OneTimeSetUp]
    public void RequireZ3() => Outside.RequireZ3();

    [Test]
    public void Z3_decides_each_output_of_a_mapped_partition([Values(3, 28, 100)] int degree, [Values(0, 1, 4)] int ways)
    {
        ProofResult result = CheckNodeProof.Prove(
            degree,
            Mapper.Map(LoneCheckNode.Build(degree, ways), Samples.Zynq, MappingOptions.AsWritten).Netlist
        );
        ObligationTally outputs = result.Obligations.Single(tally => tally.Kind == "outputs");
        Assert.That((result.Verdict, outputs.Proved, outputs.Queries), Is.EqualTo((ProofVerdict.Proved, degree, degree)));
    }

    [Test]
    public void Every_wrong_table_bit_is_refuted() => Samples.ForSeeds(20, random =>
        {
            Netlist mapped = Mapper.Map(LoneCheckNode.Build(28, 4), Samples.Zynq, MappingOptions.AsWritten).Netlist;
            NetId lut = mapped.Nets.Where(net => mapped.KindOf(net) == NetKind.Lut).MinBy(_ => random.Next());
            Netlist mutant = Mutations.FlipBit(mapped, lut, random.Next(1 << mapped.FaninsOf(lut).Length));
            Assert.That(CheckNodeProof.Prove(28, mutant).Verdict, Is.EqualTo(ProofVerdict.Counterexample));
        });

    [TestCase("19:9", "proved", 0)]
    [TestCase("19:8", "counterexample", 1)]
    public void A_users_own_partition_gets_a_certificate_that_z3_replays(string middle, string verdict, int failing)
    {
        Outside.Require("yosys");
        using var scratch = new Scratch();
        string source = scratch.Write("mine.v", Partition.Replace("19:9", middle, StringComparison.Ordinal));
        Assert.That(
            Tool.Run("verify cnu:dc=28 --json --netlist", source, "--emit-smt2", scratch["proof"]).Get<string>("verdict"),
            Is.EqualTo(verdict)
        );
        (string Script, string Answer)[] queries =
        [
            .. Directory
                .GetFiles(scratch["proof"])
                .Select(file => (File.ReadAllText(file), Outside.Run(scratch, "z3", file).Trim())),
        ];
        Assert.That(
            queries.Where(query => !query.Script.Contains($":status {query.Answer})", StringComparison.Ordinal)),
            Is.Empty
        );
        Assert.That(queries.Count(query => query.Answer == "sat"), Is.EqualTo(failing));
        Assert.That(
            queries.Count(query => query.Script.Contains("own gates, for outputs", StringComparison.Ordinal)),
            Is.EqualTo(failing == 0 ? 28 : 0)
        );
    }

    [Test]
    public void A_partition_in_ANDs_is_proved_too()
    {
        using var scratch = new Scratch();
        Tool.Run("build cnu:dc=40 --ways 3 -o", scratch["node.aig"]);
        Assert.That(
            Tool.Run("verify cnu:dc=40 --json --netlist", scratch["node.aig"]).Get<string>("verdict"),
            Is.EqualTo("proved")
        );
    }

    [Test]
    public void Z3_would_catch_a_wrong_step_of_the_normal_form()
    {
        using var solver = new Z3Solver(CancellationToken.None);
        var checker = new StepChecker(solver, null);
        Signal[] x = [.. Enumerable.Range(1, 4).Select(LogicGraph.SignalOf)];
        checker.Sum([x[..3], x[2..]], [x[0], x[1], x[3]]);
        Assert.That(checker.Parities.Proved, Is.EqualTo(1));
        Assert.Throws<InvalidOperationException>(() => checker.Sum([x[..3], x[2..]], x));
    }

    [TestCase("estimate cnu:dc=28 --decoder gdbf", "--decoder applies only to a code")]
    [TestCase("estimate cnu:dc=28 --ways auto", "Give a lone check node a number")]
    [TestCase("verify cnu:dc=1", "dc must be from 2")]
    [TestCase("fer cnu:dc=28 --alpha 0.1", "a lone check node and no code")]
    public void What_does_not_apply_to_a_lone_node_is_refused(string command, string cause) =>
        Tool.Run(command).AssertRefused(cause);

    [Test]
    public void A_lone_node_is_estimated() =>
        Assert.That(Tool.Run("estimate cnu:dc=28 --ways 4 --json").Get<int>("lut_functions"), Is.EqualTo(28 + (4 * 2) + 1));
}
