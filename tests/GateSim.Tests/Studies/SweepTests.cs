using System.Text.Json.Nodes;
using GateSim.Fpga;
using GateSim.Studies.Designs;

namespace GateSim.Tests.Studies;

public class SweepTests
{
    private const string Code = "regular:n=56,dv=3,dc=14";

    [Test]
    [Category(Outside.Slow)]
    public void Each_row_is_what_estimate_gives()
    {
        const string Common = "--min-channel-width --alpha 0.01 --frames 512 --json";
        Tool sweep = Tool.Run(
            "sweep regular:n=28:56:28,dv=3,dc=14 --decoder gab,pgdbf --ways 2 --fill 1,0.5 "
                + $"--device k6-frac-n10 --channel-width 80,8 --seeds 2 {Common}"
        );
        JsonArray rows = sweep.Repeatable["rows"].AsArray();
        Assert.That(rows, Has.Count.EqualTo(32));
        Assert.That(rows.Select(row => (string)row["verdict"]).Distinct(), Is.EquivalentTo(new[] { "routed", "unroutable" }));
        Assert.That(sweep.Exit, Is.Zero);
        foreach (JsonNode row in rows)
        {
            JsonObject alone = Tool.Run(
                $"estimate {row["code"]} --decoder {row["decoder"]} --ways {row["ways"]} --fill {row["fill"]} --device "
                    + $"{row["device"]} "
                    + $"--seed {row["seed"]} --channel-width {row["channel_width"]} {Common}"
            ).Repeatable;
            foreach ((string key, JsonNode value) in alone.SkipWhile(pair => pair.Key != "verdict"))
            {
                Assert.That(row[key]?.ToString(), Is.EqualTo(value?.ToString()), key);
            }
        }
    }

    [Test]
    public void The_best_has_the_least_product_and_its_command_builds_it()
    {
        Outside.RequireZ3();
        using var scratch = new Scratch();
        JsonObject result = Tool.Run(
            $"sweep {Code} --ways 0,2,3 --decoder pgab --max-iterations 9 --device xc7z020,k6-frac-n10 --verify --json"
        ).Json;
        JsonNode best = result["best"];
        Assert.That(Product(best), Is.EqualTo(result["rows"].AsArray().Min(Product)));
        Assert.That((string)best["proof"]["verdict"], Is.EqualTo("proved"));
        string command = (string)best["build_command"];
        Tool built = Tool.Run(command["gatesim ".Length..^" decoder.v".Length], scratch["decoder.v"], "--json");
        Assert.That(
            (built.Get<int>("lut_functions"), built.Get<int>("flip_flops")),
            Is.EqualTo(((int)best["lut_functions"], (int)best["flip_flops"]))
        );

        static double Product(JsonNode row) => (int)row["luts"] * (double)row["critical_path_ns"];
    }

    [Test]
    public void The_front_and_the_lead_follow_from_means_and_deviations()
    {
        SweepPoint[] points =
        [
            Point(100, 50, 4.0, 5.0),
            Point(100, 40, 4.5, 5.5),
            Point(120, 60, 5.0, 5.0),
            Point(10, 10, 1.0, null),
            Point(90, 70, 8.0, 8.0),
        ];
        Recommendation choice = Recommendation.Among(points);
        Assert.That(points.Select(point => point.IsOnParetoFront), Is.EqualTo(new[] { true, true, false, false, true }));
        Assert.That((choice.Best, choice.RunnerUp, choice.IsLeadWithinSpread), Is.EqualTo((points[0], points[1], (bool?)true)));
        Assert.That(choice.Lead, Is.EqualTo(0.1).Within(1e-9));
        Assert.That(points[0].CriticalPathNs.Value.Deviation, Is.EqualTo(Math.Sqrt(0.5)).Within(1e-9));
        Assert.That(Recommendation.Among([points[0], points[2]]).IsLeadWithinSpread, Is.False);
        Assert.That(Recommendation.Among([Point(1, 1, 1.0), Point(2, 1, 1.0)]).IsLeadWithinSpread, Is.Null);
        Assert.That(Recommendation.Among([points[3]]), Is.Null);

        static SweepPoint Point(int luts, int tracks, params double?[] delays) =>
            new(
                delays.Select(delay => new SweepRow(
                    null,
                    1,
                    new()
                    {
                        Verdict = delay is null ? Verdict.Unroutable : Verdict.Routed,
                        Luts = luts,
                        TracksNeeded = tracks,
                        CriticalPathNs = delay,
                    }
                ))
            );
    }

    [Test]
    public void With_nothing_routable_there_are_rows_and_no_best()
    {
        Tool run = Tool.Run($"sweep {Code} --ways 0,2 --device k6-frac-n10 --channel-width 4 --json");
        Assert.That((run.Exit, run.Json["rows"].AsArray().Count, run.Json["best"]), Is.EqualTo((1, 2, (JsonNode)null)));
    }

    [TestCase("sweep regular:n=1000:9000:1,dv=4,dc=8 --ways 0,2 --seeds 5", "this sweep has 80,010 points")]
    [TestCase("sweep tanner-155 --way 2", "Did you mean '--ways'?")]
    [TestCase("sweep tanner-155 --seeds 0", "this sweep has 0 points")]
    [TestCase("sweep tanner-155 --ways ,", "--ways has 0 values")]
    [TestCase("sweep tanner-155 --fill 1,2", "fill must be")]
    [TestCase("sweep tanner-155 --decoder gab,spa --schedule layered", "has no hardware")]
    [TestCase("sweep tanner-155 --verify --testbed", "takes no --testbed")]
    [TestCase("estimate tanner-155 --alpha 0.5", "below 0.5")]
    public void Bad_input_is_refused(string command, string cause) => Tool.Run(command).AssertRefused(cause);
}
