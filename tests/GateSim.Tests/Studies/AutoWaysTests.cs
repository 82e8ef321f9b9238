using System.Numerics;
using GateSim.Fpga.Mapping;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;

namespace GateSim.Tests.Studies;

public class AutoWaysTests
{
    private const string Code = "regular:n=280,dv=4,dc=28";

    [Test]
    public void A_check_node_is_a_tree_of_no_more_luts_than_a_parity_must_have(
        [Values(1, 2, 6, 7, 8, 11, 12, 28, 45)] int degree,
        [Values(4, 6)] int lutInputs
    )
    {
        ParityTree tree = CheckPartition
            .InOrder(
                new LdpcCode(
                    "one",
                    degree,
                    [
                        [.. Enumerable.Range(0, degree)],
                    ]
                ),
                lutInputs
            )
            .TreeOf(0);
        var b = new NetlistBuilder("cnu");
        b.Output("parity", new CheckNode(b, tree).Parity(b.Input("x", degree), "p"));
        LutNetlist mapped = Mapper.Map(
            b.Build(),
            Samples.Academic with
            {
                Clb = Samples.Academic.Clb with { LutInputs = lutInputs, PairedLutInputs = 0 },
            },
            MappingOptions.AsWritten
        );
        Assert.That(mapped.LutFunctions, Is.EqualTo((int)Math.Ceiling((degree - 1.0) / (lutInputs - 1))));
        Assert.That(mapped.Depth, Is.AtMost(degree <= 28 ? 4 : 5));
        Assert.That(
            mapped.Netlist.CountReaders().Where((_, net) => mapped.Netlist.KindOf(new NetId(net)) == NetKind.Input),
            Has.All.EqualTo(1)
        );
    }

    [Test]
    public void Inputs_that_lie_among_another_part_are_traded_to_it()
    {
        CheckPartition partition = CheckPartition.InOrder(
            new LdpcCode(
                "one",
                16,
                [
                    [.. Enumerable.Range(0, 16)],
                ]
            ),
            6
        );
        int[] parts = [.. partition.TreeOf(0).OfInput];
        (parts[0], parts[^1]) = (parts[^1], parts[0]);
        Assert.That(parts, Is.Not.EqualTo(partition.TreeOf(0).OfInput));
        Assert.That(
            partition.Regrouped([.. parts.Select((part, input) => new Vector2(20 * (part + 1), input % 3))]).TreeOf(0).OfInput,
            Is.EqualTo(parts)
        );
    }

    [Test]
    public void It_needs_less_wire_than_any_fixed_number_of_ways()
    {
        Tool sweep = Tool.Run($"sweep {Code} --ways 0,2,4,5,6,auto --json");
        Assert.That($"{sweep.Json["rows"].AsArray().MinBy(row => (long)row["wirelength"])["ways"]}", Is.EqualTo("auto"));
    }

    [Test]
    public void What_is_built_is_what_was_estimated_and_is_proved()
    {
        Outside.RequireZ3();
        using var scratch = new Scratch();
        const string Decoder = $"{Code} --ways auto --pipeline-syndrome --seed 5 --json";
        Assert.That(Tool.Run($"build {Decoder} --map -o", scratch["auto.blif"]).Exit, Is.Zero);
        Assert.That(Tool.Run($"verify {Decoder} --netlist", scratch["auto.blif"]).Get<string>("verdict"), Is.EqualTo("proved"));
        Assert.That(
            Tool.Run("estimate --no-map --seed 5 --json", scratch["auto.blif"]).Get<double>("wirelength"),
            Is.EqualTo(Tool.Run($"estimate {Decoder}").Get<double>("wirelength")).Within(5).Percent
        );
    }

    [Test]
    public void A_sweep_of_it_alone_has_a_report_and_resumes()
    {
        using var scratch = new Scratch();
        Tool first = Tool.Run(
            "sweep regular:n=56,dv=4,dc=14 --ways auto --json --checkpoint",
            scratch["run"],
            "--report",
            scratch["page"]
        );
        Assert.That($"{first.Json["best"]["build_command"]}", Does.Contain("--ways auto"));
        Assert.That($"{Tool.Run("merge --json", scratch["run"]).Repeatable["rows"]}", Is.EqualTo($"{first.Repeatable["rows"]}"));
    }
}
