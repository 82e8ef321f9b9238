using System.Globalization;
using System.Text.Json.Nodes;

namespace GateSim.Tests.Studies;

public class GaussianRateTests
{
    /// <summary>Deeper points take minutes, and are left to the benchmark.</summary>
    private const double LeastRate = 1e-3;

    [Category(Outside.Category)]
    [Test]
    [Category(Outside.Slow)]
    public void The_curves_of_AFF3CT_are_reproduced()
    {
        string[][] rows =
        [
            .. File.ReadLines(Outside.Data("reference/awgn.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .Where(row => Rate(row) > LeastRate),
        ];
        Assert.That(rows, Has.Length.GreaterThan(20));
        foreach (string[] row in rows)
        {
            string options =
                $"--schedule {row[4]} --decoder {row[5]}{(row[6] is "" ? "" : $" --scale {row[6]}")} --max-iterations "
                + $"{row[7]} --ebn0 {row[9]}";
            Assert.That(
                (double)Points($"{options} --min-failures 200", Outside.Data($"codes/{row[1]}"))[0]["fer"] / Rate(row),
                Is.InRange(1 / 1.5, 1.5),
                options
            );
        }

        static double Rate(string[] row) => double.Parse(row[^1], CultureInfo.InvariantCulture);
    }

    [Test]
    public void Without_iterations_every_decoder_has_the_uncoded_bit_error_rate_at_the_codes_rate()
    {
        // Q(sqrt(2 R Eb/N0)) is Q(1) at the rate 1/2 and 0 dB.
        JsonNode[] points = Points(
            "ccsds-tc-128 --decoder gab,gdbf,spa,nms --precision float,fixed --ebn0 0 --max-iterations 0 "
                + "--min-failures 0 --max-frames 4000"
        );
        Assert.That(points.Select(point => (double)point["alpha"]), Has.All.EqualTo(0.158655).Within(1e-6));
        Assert.That(
            points.Where(point => (string)point["precision"] != "fixed").Select(point => (double)point["ber"]),
            Has.Exactly(4).EqualTo(0.158655).Within(1.5).Percent
        );
    }

    [Test]
    public void Puncturing_and_shortening_count_in_the_rate_and_in_decoding()
    {
        JsonObject result = Tool.Run(
            "fer nr-bg2-z8 --shorten 16 --transmitted 128 --decoder spa --ebn0 3 --count information --json"
        ).Json;
        Assert.That(((int)result["k"], (int)result["transmitted"], (double)result["rate"]), Is.EqualTo((64, 128, 0.5)));

        // A good code of this size and rate fails some frames in a hundred there.
        Assert.That((double)result["points"][0]["fer"], Is.InRange(0.01, 0.15));
    }

    [Test]
    public void Sending_each_bit_twice_at_half_the_energy_changes_nothing()
    {
        const string Command = "tanner-155 --decoder spa --ebn0 2";
        Assert.That((long)Points($"{Command} --transmitted 310")[0]["frames"], Is.EqualTo((long)Points(Command)[0]["frames"]));
    }

    [Test]
    public void A_target_ends_each_curve_and_brackets_its_crossing()
    {
        JsonObject result = Tool.Run(
            "fer tanner-155 --decoder nms,gab --ebn0 9,1:8:1 --target-fer 1e-2 --min-failures 400 --json"
        ).Json;
        foreach (JsonNode crossing in result["crossings"].AsArray())
        {
            JsonNode[] curve =
            [
                .. result["points"]
                    .AsArray()
                    .Where(point => (string)point["decoder"] == (string)crossing["decoder"])
                    .OrderBy(point => (double)point["ebn0_db"]),
            ];
            Assert.That(
                curve.Select(point => (double)point["fer"] > 0.01),
                Is.EqualTo(curve.Select(point => point != curve[^1]))
            );
            JsonNode[] limits = Points(
                $"tanner-155 --decoder {crossing["decoder"]} --ebn0 "
                    + $"{crossing["ebn0_db_low"]},{crossing["ebn0_db_high"]} --min-failures 3000 --seed 2"
            );
            Assert.That(limits.Select(point => (double)point["fer"] > 0.01), Is.EqualTo([true, false]));
            Assert.That(
                (double)crossing["ebn0_db"],
                Is.InRange((double)crossing["ebn0_db_low"], (double)crossing["ebn0_db_high"])
            );
        }

        Assert.That(result["crossings"].AsArray(), Has.Count.EqualTo(2));
    }

    [TestCase("--ebn0 0,1", true, false)]
    [TestCase("--ebn0 9,10", false, true)]
    [TestCase("--ebn0 1,9", true, true)]
    [TestCase("--alpha 0.2,0.3", false, true)]
    public void A_crossing_that_the_points_do_not_show_is_only_bounded(string channel, bool hasLow, bool hasHigh)
    {
        Tool run = Tool.Run($"fer tanner-155 --decoder spa {channel} --target-fer 1e-2 --json");
        JsonNode crossing = run.Json["crossings"][0];
        string key = channel.Contains("alpha", StringComparison.Ordinal) ? "alpha" : "ebn0_db";
        Assert.That(
            (crossing[key] is not null, crossing[$"{key}_low"] is not null, crossing[$"{key}_high"] is not null),
            Is.EqualTo((false, hasLow, hasHigh))
        );
        Assert.That(run.Warnings, Does.Contain("no estimate at the target"));
    }

    [Test]
    public void Lists_make_each_decoder_once()
    {
        JsonNode[] points = Points(
            "tanner-155 --decoder gab,ms,nms --message-bits 4,6 --scale 0.5,0.75 --ebn0 1 --min-failures 5"
        );
        Assert.That(
            string.Join(
                ';',
                points.Select(point => $"{point["decoder"]} {point["message_bits"]}/{point["posterior_bits"]} {point["scale"]}")
            ),
            Is.EqualTo("gab / ;ms 4/6 ;ms 6/8 ;nms 4/6 0.5;nms 4/6 0.75;nms 6/8 0.5;nms 6/8 0.75")
        );
    }

    [TestCase("--ebn0 1 --decoder ms", "float")]
    [TestCase("--ebn0 1 --decoder ms --engine netlist", "fixed")]
    [TestCase("--alpha 0.1 --decoder nms", "fixed")]
    [TestCase("--alpha 0.1 --decoder spa", "float")]
    public void The_precision_follows_the_channel(string options, string precision) =>
        Assert.That((string)Points($"ccsds-tc-128 {options} --min-failures 1")[0]["precision"], Is.EqualTo(precision));

    [Test]
    public void A_range_may_pass_through_zero() =>
        Assert.That(
            Points("tanner-155 --ebn0 -1:1:1 --min-failures 1").Select(point => $"{point["ebn0_db"]}"),
            Is.EqualTo(["-1", "0", "1"])
        );

    [Test]
    public void The_released_numbers_can_still_be_asked_for()
    {
        string stored = Path.Join(Outside.Repository, "tests/GateSim.Tests/Studies/Format2/symmetric");
        const string Numbers = "--message-bits 4 --posterior-bits 6 --channel-gain 2 --offset 1 --scale 0.75";
        JsonNode now = Tool.Run($"{File.ReadAllText($"{stored}-command.txt").Trim()} {Numbers} --json").Json;
        Assert.That(Counts(now), Is.EqualTo(Counts(JsonNode.Parse(File.ReadAllText($"{stored}-result.json")))));

        static string[] Counts(JsonNode result) =>
            [.. result["points"].AsArray().Select(point => $"{point["frames"]} {point["bit_errors"]}")];
    }

    [Test]
    public void Failures_in_parity_bits_alone_are_told_of_and_can_be_left_out()
    {
        const string Command =
            "fer wimax-576-r12 --decoder nms --max-iterations 6 --ebn0 3.5 --min-failures 0 --max-frames 20000 --json";
        Tool word = Tool.Run(Command);
        Tool information = Tool.Run($"{Command} --count information");
        Assert.That(word.Warnings, Does.Contain("only parity bits"));
        Assert.That(information.Warnings, Is.Empty);
        Assert.That(
            (long)information.Json["points"][0]["failures"],
            Is.Positive.And.EqualTo((long)word.Json["points"][0]["information_failures"])
        );
    }

    [Test]
    public void The_plot_has_the_uncoded_curve_and_the_limits()
    {
        using var scratch = new Scratch();
        Tool.Run("fer tanner-155 --decoder gab,spa --ebn0 1:3:1 --report", scratch.Folder);
        Assert.That(
            File.ReadAllText(scratch["fer-rates.svg"]),
            Does.Contain("uncoded").And.Contain("Shannon limit").And.Contain("hard decisions").And.Contain("Eb/N0")
        );
        Assert.That(scratch["fer-bits.svg"], Does.Exist);
    }

    [Test]
    public void A_checkpoint_knows_which_bits_were_sent()
    {
        using var scratch = new Scratch();
        const string Command = "fer tanner-155 --decoder spa --ebn0 1 --puncture";
        Tool.Run($"{Command} 1,2 --checkpoint", scratch["run"]);
        Tool.Run($"{Command} 1,3 --checkpoint", scratch["run"]).AssertRefused("punctures or repeats other bits");
    }

    [TestCase("", "give either --alpha LIST or --ebn0 LIST")]
    [TestCase("--alpha 0.1 --ebn0 1", "give either")]
    [TestCase("--ebn0 31", "ebn0 must be from -20 to 30 dB")]
    [TestCase("--ebn0 1 --target-fer 1", "target-fer must be above 0 and below 1")]
    [TestCase("--alpha 0.1 --transmitted 100", "--transmitted needs --ebn0")]
    [TestCase("--ebn0 1 --decoder nms --scale 1.5", "scale must be above 0 and at most 1")]
    [TestCase("--ebn0 1 --decoder oms --message-bits 5 --offset 0.5", "counts whole steps")]
    [TestCase("--ebn0 1 --decoder ms --message-bits 17", "message-bits must be from 2 to 16")]
    [TestCase("--ebn0 1 --decoder ms --message-bits 6 --posterior-bits 5", "posterior-bits must be from 6 to 16")]
    [TestCase("--ebn0 1 --decoder ms --engine netlist --precision float", "floating point is for error rates alone")]
    [TestCase("--ebn0 1 --decoder pgab --random-share 0", "random-share must be at least 1")]
    public void Bad_input_is_refused(string options, string cause) =>
        Tool.Run($"fer tanner-155 {options}".Trim()).AssertRefused(cause);

    private static JsonNode[] Points(string options, params string[] more) =>
        [.. Tool.Run($"fer --json {options}", more).Json["points"].AsArray()];
}
