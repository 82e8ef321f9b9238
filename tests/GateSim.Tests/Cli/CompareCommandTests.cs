using System.Text.Json.Nodes;

namespace GateSim.Tests.Cli;

public class CompareCommandTests
{
    private static readonly Lazy<string> Plain = new(() => Tool.Run("estimate regular:n=56,dv=3,dc=7 --json").Out);

    [Test]
    public void Two_decoders_differ_by_what_their_modules_do()
    {
        using var scratch = new Scratch();
        JsonObject after = Tool.Run("estimate regular:n=56,dv=3,dc=7 --decoder pgab --json --report", scratch["report"]).Json;
        Tool run = Tool.Run("compare --json", scratch.Write("a.json", Plain.Value), scratch["report"]);
        int growth = (int)after["luts"] - (int)JsonNode.Parse(Plain.Value)["luts"];
        Assert.That((run.Exit, run.Text("gate")), Is.EqualTo((0, (string)null)));
        Assert.That(run.Json["modules"].AsArray().Sum(module => (int)module["luts_change"]), Is.EqualTo(growth).And.Positive);
        Assert.That(
            run.Json["modules"]
                .AsArray()
                .Where(module => (string)module["status"] == "added")
                .Select(module => (string)module["name"]),
            Is.EqualTo((string[])["random"])
        );
        Assert.That(run.Json["changed_options"].AsArray().Select(option => (string)option["name"]), Does.Contain("decoder"));
        Assert.That((bool)Figure(run, "luts")["beyond_spread"], Is.True);
    }

    [TestCase("luts", 1.06, "5", 1)]
    [TestCase("luts", 1.04, "5%", 0)]
    [TestCase("luts", 0.5, "0", 0)]
    [TestCase("luts", 1.06, "5,luts=10", 0)]
    [TestCase("luts", 1.06, "fmax=1", 0)]
    [TestCase("clbs", 2, "5", 0)]
    [TestCase("clbs", 2, "clbs=5", 1)]
    [TestCase("fmax_mhz", 0.7, "5", 1)]
    [TestCase("fmax_mhz", 0.97, "1", 0)]
    [TestCase("fmax_mhz", 2, "0", 0)]
    public void The_gate_fails_on_a_loss_beyond_both_its_limit_and_the_spread(
        string key,
        double factor,
        string limits,
        int exit
    ) => Assert.That(Against(json => json[key] = (double)json[key] * factor, "--fail-above", limits).Exit, Is.EqualTo(exit));

    [Test]
    public void The_gate_does_not_pass_what_it_cannot_judge()
    {
        Assert.That(
            Against(json => json["block_rams"] = 0.5, "--fail-above", "50").Words,
            Does.Contain("failed: Block RAMs rose from none")
        );
        Assert.That(Against(json => json["verdict"] = "unroutable", "--fail-above", "50").Exit, Is.EqualTo(1));
        Assert.That(Against(json => json["fmax_mhz"] = null, "--fail-above", "50").Exit, Is.EqualTo(3));
        Assert.That(Against(_ => { }, "--fail-above", "logic-cells=50").Exit, Is.EqualTo(3));
        Assert.That(
            Against(json => json["fmax_mhz"] = 0.97 * (double)json["fmax_mhz"], "--fail-above", "1").Words,
            Does.Contain("seeds alone could do that").And.Contain("not measured")
        );
    }

    /// <summary>Both sides have a deviation of 2, and Student's t for four degrees of freedom is 2.776.</summary>
    [TestCase(4, false)]
    [TestCase(5, true)]
    public void The_spread_is_measured_from_the_seeds_of_both(double rise, bool isBeyond)
    {
        using var scratch = new Scratch();
        JsonNode figure = Figure(Tool.Run("compare --json", Write("a.json", 0), Write("b.json", rise)), "fmax_mhz");
        Assert.That((double)figure["spread_percent"], Is.EqualTo(2.776 * 2 * Math.Sqrt(2.0 / 3)).Within(0.01));
        Assert.That(
            ((double)figure["change_percent"], (bool)figure["spread_measured"], (bool)figure["beyond_spread"]),
            Is.EqualTo((rise, true, isBeyond))
        );

        string Write(string name, double offset)
        {
            JsonNode json = JsonNode.Parse(Plain.Value);
            json["fmax_mhz"] = 98 + offset;
            json["seeds"] = new JsonArray([
                .. Enumerable.Range(0, 3).Select(seed => new JsonObject { ["fmax_mhz"] = 98 + offset + (2 * seed) }),
            ]);
            return scratch.Write(name, json.ToString());
        }
    }

    [Test]
    public void Each_seed_of_an_estimate_is_the_estimate_with_that_seed()
    {
        JsonArray seeds = Tool.Run("estimate regular:n=56,dv=3,dc=7 --seeds 2 --json").Json["seeds"].AsArray();
        JsonNode[] alone = [JsonNode.Parse(Plain.Value), Tool.Run("estimate regular:n=56,dv=3,dc=7 --seed 2 --json").Json];
        Assert.That(seeds.Select(Of), Is.EqualTo(alone.Select(Of)).And.Unique);

        static (double, long) Of(JsonNode figures) => ((double)figures["fmax_mhz"], (long)figures["wirelength"]);
    }

    [TestCase("1.0", 0)]
    [TestCase("1e0", 0)]
    [TestCase("0.5", 1)]
    public void An_option_differs_by_its_value_and_not_by_its_spelling(string fill, int changed) =>
        Assert.That(
            Against(json => json["options"]["fill"] = JsonNode.Parse(fill), "--json").Json["changed_options"].AsArray(),
            Has.Count.EqualTo(changed)
        );

    [Test]
    public void Names_stay_text_in_Markdown()
    {
        using var scratch = new Scratch();
        Tool run = Against(json => json["units"][0]["name"] = "a|b<i>*[x](http://y)@z", "-o", scratch["changes.md"]);
        Assert.That(run.Out, Does.Contain(scratch["changes.md"]));
        Assert.That(
            File.ReadAllText(scratch["changes.md"]),
            Does.Contain(@"| a\|b\<i\>\*\[x\](http:&#8203;//y)@&#8203;z (added) |").And.Contain("| --- | ---: |")
        );
        Assert.That(Against(_ => { }, "--markdown").Out, Does.StartWith("### From"));
    }

    [Test]
    public void A_result_of_the_first_release_opens()
    {
        using var scratch = new Scratch();
        Tool run = Tool.Run(
            "compare --json --fail-above 1000",
            Path.Join(Outside.Repository, "tests/GateSim.Tests/Studies/Format1/estimate.json"),
            scratch.Write("b.json", Plain.Value)
        );
        Assert.That(
            (run.Exit, (int)Figure(run, "flip_flops")["before"]),
            Is.EqualTo((0, (int)Figure(run, "flip_flops")["after"]))
        );
        Assert.That(Figure(run, "block_rams")["before"], Is.Null);
    }

    [Test]
    public void What_is_no_estimate_or_no_limit_is_refused()
    {
        Against(json => json["command"] = "fer").AssertRefused("a result of 'fer'");
        Against(json => json["format_version"] = 2).AssertRefused("later release");
        Against(json => json["luts"] = "many").AssertRefused("luts must be a number");
        Against(_ => { }, "--fail-above", "lust=5").AssertRefused("luts");
        Against(_ => { }, "--fail-above", "2,5").AssertRefused("two limits");
        Against(_ => { }, "--fail-above", "luts=-1").AssertRefused("at least 0");
        Against(_ => { }, "--json", "--markdown").AssertRefused("both ask");
    }

    private static JsonNode Figure(Tool run, string key) =>
        run.Json["figures"].AsArray().Single(figure => (string)figure["name"] == key);

    private static Tool Against(Action<JsonNode> edit, params string[] options)
    {
        using var scratch = new Scratch();
        JsonNode json = JsonNode.Parse(Plain.Value);
        edit(json);
        return Tool.Run("compare", [scratch.Write("a.json", Plain.Value), scratch.Write("b.json", json.ToString()), .. options]);
    }
}
