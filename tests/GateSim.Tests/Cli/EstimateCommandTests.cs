using System.Text.Json.Nodes;
using GateSim.Fpga.Devices;

namespace GateSim.Tests.Cli;

public class EstimateCommandTests
{
    [Test]
    [Category(Outside.Category)]
    [Category(Outside.Slow)]
    public void The_dissertation_decoder_takes_the_published_resources()
    {
        var run = Tool.Run("estimate --device xc6vlx240t --json", Outside.Data("codes/IRISC_dv4_R050_L54_N1296_Dform"));
        Assert.Multiple(() =>
        {
            Assert.That(run.Get<string>("verdict"), Is.EqualTo("routed"));
            Assert.That(run.Get<int>("flip_flops"), Is.EqualTo(7812).Within(2).Percent);
            Assert.That(run.Get<int>("luts"), Is.EqualTo(11784).Within(20).Percent);
        });
    }

    [Test]
    public void The_json_has_its_keys_and_they_agree()
    {
        var run = Tool.Run("estimate tanner-155 --min-channel-width --json");
        Assert.Multiple(() =>
        {
            Assert.That(
                run.Json.Select(pair => pair.Key),
                Is.SupersetOf(
                    (
                        "format_version gatesim_version options verdict luts lut_functions dual_output_luts flip_flops "
                        + "clbs slices depth wirelength "
                        + "peak_channel_utilization critical_path_ns fmax_mhz min_channel_width throughput_mbps"
                    ).Split(' ')
                )
            );
            Assert.That(run.Get<int>("luts") + run.Get<int>("dual_output_luts"), Is.EqualTo(run.Get<int>("lut_functions")));
            Assert.That(
                run.Get<double>("fmax_mhz"),
                Is.EqualTo(1e6 / run.Json["critical_path"].AsArray().Sum(step => (int)step["routing_ps"] + (int)step["logic_ps"]))
                    .Within(0.01)
            );
            Assert.That(run.Get<double>("throughput_mbps"), Is.EqualTo(155 * run.Get<double>("fmax_mhz") / 5).Within(0.1));
            Assert.That(
                run.Json["units"].AsArray().Select(unit => (string)unit["name"]),
                Is.EquivalentTo(new[] { "vnu", "cnu", "syndrome", "control" })
            );
        });
    }

    [TestCase("regular:n=400,dv=4,dc=8 --device k6-frac-n10 --channel-width 130")]
    [TestCase("regular:n=400,dv=4,dc=8 --device xc6vlx240t")]
    [Category(Outside.Slow)]
    public void The_result_depends_on_the_seed_and_not_on_the_threads(string design)
    {
        Assert.That(Figures("--threads 1"), Is.EqualTo(Figures("--threads 2")).And.Not.EqualTo(Figures("--seed 2")));

        string Figures(string option) =>
            string.Join(
                '\n',
                Tool.Run($"estimate {design} {option} --json")
                    .Json.Where(pair => pair.Key != "options" && !pair.Key.EndsWith("seconds", StringComparison.Ordinal))
            );
    }

    [Test]
    public void An_unroutable_design_says_where()
    {
        const string Command = "estimate tanner-155 --device k6-frac-n10 --channel-width 8";
        Tool text = Tool.Run(Command);
        Tool json = Tool.Run(Command + " --json");
        JsonNode worst = json.Json["congestion"]["hot_spots"][0];
        Assert.Multiple(() =>
        {
            Assert.That((text.Exit, json.Exit), Is.EqualTo((1, 1)));
            Assert.That(
                text.Out,
                Does.Contain("unroutable").And.Contain($"({worst["tile"]["x"]}, {worst["tile"]["y"]})").And.Contain("What to try")
            );
            Assert.That((int)worst["demand"], Is.GreaterThan((int)worst["capacity"]));
            Assert.That(worst["nets"].AsArray(), Is.Not.Empty);
            Assert.That(json.Json["fmax_mhz"], Is.Null);
        });
    }

    [Test]
    public void A_design_that_does_not_fit_says_by_how_much()
    {
        using var scratch = new Scratch();
        JsonNode device = JsonNode.Parse(DeviceCatalog.TextOf("xc7z020"));
        device["grid"] = new JsonObject { ["columns"] = "CCBCC", ["rows"] = 10 };
        string path = scratch.Write("small.json", device.ToJsonString());
        Tool text = Tool.Run("estimate tanner-155 --device", path);
        Tool json = Tool.Run("estimate tanner-155 --json --device", path);
        Assert.That((text.Exit, json.Get<string>("verdict")), Is.EqualTo((1, "does-not-fit")));
        Assert.That(text.Out, Does.Contain($"would need {json.Get<int>("clbs") - 40} more CLBs"));
    }

    [Test]
    public void A_printed_device_is_the_same_device([Values("", " --json")] string style)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("part.json", Tool.Run($"devices k6-frac-n10{style}").Out);
        Assert.That(
            Tool.Run("estimate regular:n=20,dv=2,dc=4 --device", path),
            Is.EqualTo(Tool.Run("estimate regular:n=20,dv=2,dc=4 --device k6-frac-n10"))
        );
    }

    [Test]
    public void A_table_wider_than_a_lut_needs_mapping()
    {
        using var scratch = new Scratch();
        string path = scratch.Write(
            "wide.blif",
            ".model m\n.inputs a b c d e f g\n.outputs y\n.names a b c d e f g y\n1111--- 1\n---1111 1\n.end\n"
        );
        Assert.That(Tool.Run("estimate", path).Exit, Is.Zero);
        Tool.Run("estimate --no-map", path).AssertRefused("'y' has 7 inputs");
    }

    [TestCase("estimate tanner-155 --fill 0", "fill must be above 0 and at most 1, not 0")]
    [TestCase("estimate tanner-155 --fill 1.5", "fill must be")]
    [TestCase("estimate tanner-155 --fill NaN", "--fill takes a number")]
    [TestCase("estimate tanner-155 --fil 1", "Did you mean '--fill'?")]
    [TestCase("estimate tanner-155 --device xc7z02", "Did you mean 'xc7z020'?")]
    [TestCase("estimate tanner-155 --decoder gdfb", "Did you mean 'gdbf'?")]
    [TestCase("estimate tanner-155 --ways -1", "ways must be at least 0")]
    [TestCase("estimate tanner-155 --channel-width 0", "channel-width must be")]
    [TestCase("estimate tanner-155 --threads 0", "threads must be")]
    [TestCase("estimate taner-155", "Did you mean 'tanner-155'?")]
    [TestCase("estimate missing.alist", "missing.alist: no such file")]
    [TestCase("estimate", "DESIGN is missing")]
    [TestCase("estimat tanner-155", "Did you mean 'estimate'?")]
    public void Bad_usage_gets_one_message(string command, string cause) => Tool.Run(command).AssertRefused(cause);
}
