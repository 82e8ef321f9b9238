using GateSim.Cli.Output;
using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Routing;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;

namespace GateSim.Tests.Fpga;

public class RoutabilityTests
{
    [Test]
    public void The_search_finds_the_limit_from_any_guess(
        [Values(2, 4, 38, 204, 5000)] int limit,
        [Values(0, 30, 200, 1e9)] double guess
    ) =>
        Assert.That(
            WidthSearch.Find(190 < limit ? 190 : null, 190 >= limit ? 190 : null, guess, widths =>
                Array.ConvertAll(widths, width => width >= limit)
            ),
            Is.EqualTo(limit)
        );

    [Test]
    public void The_search_ends_where_nothing_routes() =>
        Assert.That(WidthSearch.Find(190, null, 100, widths => new bool[widths.Length]), Is.Null);

    [TestCase(new[] { 4626, 3078, 2243, 1497, 859, 377, 365 }, ExpectedResult = false)]
    [TestCase(new[] { 1661, 916, 635, 440, 256, 207 }, ExpectedResult = false)]
    [TestCase(new[] { 7340, 3829, 1991, 1604, 1354 }, ExpectedResult = true)]
    public bool The_router_outlasts_one_poor_iteration_but_not_a_stall(int[] overuse) =>
        Convergence.IsHopeless([.. overuse], new RoutingTuning());

    [Test]
    public void What_routes_at_one_width_routes_at_every_wider_one([Values("xc7z020", "k6-frac-n10", "ice40-hx8k")] string device)
    {
        Netlist decoder = DecoderHardware.Build(CodeCatalog.Load("regular:n=60,dv=3,dc=6"), new());
        Estimate own = Estimator.Estimate(
            decoder,
            DeviceCatalog.Load(device),
            new EstimateOptions { FindMinChannelWidth = true }.AsWritten()
        );
        int limit = own.MinChannelWidth.Value;
        var routability = new Routability(own.Routing, threads: 2);
        foreach (int width in Enumerable.Range(limit - 9, 20).Append(1))
        {
            RoutedDesign routing = routability.At(width, null, default);
            RoutingChecker.Check(routing);
            Assert.That(
                (routing.ChannelWidth, routing.IsRouted, routing.Congestion is null),
                Is.EqualTo((width, width >= limit, width >= limit))
            );
        }

        // These stand in where a run's own luck differs from the search's.
        (RoutedDesign failing, RoutedDesign routed) = routability.Find(_ => { }, default);
        RoutingChecker.Check(routed.AtWidth(limit + 3));
        Assert.That((failing.AtWidth(limit - 5).IsRouted, routed.AtWidth(limit + 3).IsRouted), Is.EqualTo((false, true)));
    }

    [Test]
    public void Where_the_device_is_too_narrow_a_much_wider_channel_needs_no_search_and_the_verdict_still_turns_once()
    {
        Device narrow = Samples.Academic with
        {
            Wires = [.. Samples.Academic.Wires.Select(wire => wire with { HorizontalTracks = 16, VerticalTracks = 16 })],
        };
        Netlist decoder = DecoderHardware.Build(CodeCatalog.Load("regular:n=60,dv=3,dc=6"), new());
        RoutedDesign own = Estimator.Estimate(decoder, narrow, Samples.AsWritten).Routing;
        RoutedDesign wide = Router.Route(own.Placement, new() { ChannelWidth = 300 });
        Assert.That((own.IsRouted, wide.IsRouted, wide.SearchedWidth is null), Is.EqualTo((false, true, true)));
        var routability = new Routability(own, threads: 2);

        int limit = Router.FindMinChannelWidth(own).Value;
        int[] widths = [.. Enumerable.Range(4, limit).Select(pairs => 2 * pairs)];
        Assert.That(widths.Where(RoutesAt), Is.EqualTo(widths.Where(width => width >= limit)));

        bool RoutesAt(int width) => routability.At(width, null, default).IsRouted;
    }

    [Test]
    public void Tracks_needed_is_the_same_at_every_narrowed_width_and_says_when_it_is_a_guess()
    {
        int limit = Tool.Run("estimate tanner-155 --min-channel-width --json").Get<int>("min_channel_width");
        Tool[] runs =
        [
            .. new[] { limit - 20, limit - 1, limit, limit + 5 }.Select(width =>
                Tool.Run($"estimate tanner-155 --channel-width {width} --json")
            ),
        ];
        Assert.That(
            runs.Select(run => (run.Exit, run.Get<int>("tracks_needed"), run.Get<bool>("tracks_needed_is_guess"))),
            Is.EqualTo(new[] { (1, limit, false), (1, limit, false), (0, limit, false), (0, limit, false) })
        );
        Assert.That($"{runs[2].Json["warnings"]}", Does.Contain("may give the other verdict"));
        Assert.That(Tool.Run("estimate tanner-155 --json").Get<bool>("tracks_needed_is_guess"));
    }

    [Test]
    public void A_large_design_that_plainly_cannot_fit_is_not_mapped()
    {
        const string Command = "estimate array-2212 --device ice40-up5k --json";
        Tool early = Tool.Run(Command);
        Tool whole = Tool.Run($"{Command} --map-anyway");
        Assert.That(
            (early.Exit, early.Get<string>("verdict"), early.Json["luts"]),
            Is.EqualTo((1, "does-not-fit", (object)null))
        );
        Assert.That($"{early.Json["warnings"]}", Does.Contain("13,285 flip-flops, where the device has 5,280"));
        Assert.That((whole.Exit, whole.Get<int>("flip_flops")), Is.EqualTo((1, early.Get<int>("flip_flops"))));
        Assert.That(whole.Get<int>("luts"), Is.GreaterThan(5280));
    }

    [TestCase(0.2, 0)]
    [TestCase(20, 2)]
    public void Only_a_long_run_says_how_long_it_will_take(double secondsPerStep, int leastLines)
    {
        using var log = new StringWriter();
        int steps = 0;
        var lines = new ForecastLines(log, new RunForecast(searchesWidth: false), () =>
            TimeSpan.FromSeconds(steps * secondsPerStep)
        );
        foreach (Stage stage in new[] { Stage.Map, Stage.Pack, Stage.Place, Stage.Route, Stage.Time })
        {
            lines.Report(new(stage, 0));
            steps++;
            lines.Report(new(stage, 1));
        }

        Assert.That(log.ToString().Split("to go").Length - 1, leastLines == 0 ? Is.Zero : Is.InRange(leastLines, 3));
    }

    [Test]
    public void A_verdict_near_the_limit_comes_with_a_warning()
    {
        const string Command = "estimate tanner-155 --device k6-frac-n10";
        int limit = Tool.Run($"{Command} --min-channel-width --json").Get<int>("min_channel_width");
        Assert.That(
            new[] { limit / 2, limit - 2, limit, 2 * limit }.Select(width =>
                Tool.Run($"{Command} --channel-width {width}").Out.Contains("Warning", StringComparison.Ordinal)
            ),
            Is.EqualTo(new[] { false, true, true, false })
        );
    }

    [Test]
    [Category(Outside.Category)]
    [Category(Outside.Slow)]
    public void Four_ways_need_fewer_tracks_than_the_regular_check_node()
    {
        Assert.That(Tracks(4), Is.LessThan(0.85 * Tracks(0)));

        static int Tracks(int ways) =>
            Tool.Run(
                    "estimate --no-map --device k6-frac-n10 --min-channel-width --json",
                    Directory.GetFiles(Outside.Data("netlists/decoders"), $"gab_n1106_dc28_ways{ways}.*").Single()
                )
                .Get<int>("min_channel_width");
    }
}
