using GateSim.Fpga.Routing;

namespace GateSim.Tests.Fpga;

public class RoutabilityTests
{
    [Test]
    public void The_search_finds_the_limit_from_any_guess(
        [Values(2, 4, 38, 204, 5000)] int limit,
        [Values(0, 30, 200, 1e9)] double guess
    ) => Assert.That(WidthSearch.Find(guess, widths => Array.ConvertAll(widths, width => width >= limit)), Is.EqualTo(limit));

    [Test]
    public void The_search_ends_where_nothing_routes() =>
        Assert.That(WidthSearch.Find(100, widths => new bool[widths.Length]), Is.Null);

    [TestCase(new[] { 4626, 3078, 2243, 1497, 859, 377, 365 }, ExpectedResult = false)]
    [TestCase(new[] { 1661, 916, 635, 440, 256, 207 }, ExpectedResult = false)]
    [TestCase(new[] { 7340, 3829, 1991, 1604, 1354 }, ExpectedResult = true)]
    public bool The_router_outlasts_one_poor_iteration_but_not_a_stall(int[] overuse) => Convergence.IsHopeless([.. overuse]);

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
