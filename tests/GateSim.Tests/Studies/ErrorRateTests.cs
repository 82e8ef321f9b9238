using System.Text.Json.Nodes;
using GateSim.Ldpc.ErrorRates;

namespace GateSim.Tests.Studies;

public class ErrorRateTests
{
    private const string MainCode = "codes/IRISC_dv4_R050_L54_N1296_Dform";

    [Category(Outside.Category)]
    [TestCase(MainCode, "gab", 0.04, 0.143, 21.1)]
    [TestCase(MainCode, "gab", 0.03, 0.0393, 7.99)]
    [TestCase(MainCode, "gab", 0.02, 6.08e-3, 3.27)]
    [TestCase(MainCode, "gab", 0.01, 3.14e-4, 1.76)]
    [TestCase(MainCode, "pgab", 0.04, 0.0877, 16.3)]
    [TestCase(MainCode, "pgab", 0.03, 3.40e-3, 5.16)]
    [TestCase(MainCode, "pgab", 0.02, 1.74e-5, 2.78)]
    [TestCase(MainCode, "gdbf", 0.03, 2.1e-3, 6.82)]
    [TestCase(MainCode, "pgdbf", 0.04, 3.2e-3, 17.3)]
    [TestCase("codes/MACKAY_504_1008.alist", "gab --max-iterations 200", 0.0298, 4.41e-2, null)]
    [Category(Outside.Slow)]
    public void Error_rates_agree_with_published_ones(string code, string decoder, double alpha, double rate, double? iterations)
    {
        JsonNode point = Point($"--decoder {decoder} --alpha {alpha} --min-failures 300", Outside.Data(code));

        // A published point has at least 100 failures, and at most the sampling error of so many.
        var theirs = ConfidenceInterval.Of(100, (long)(100 / rate), stoppedAtFailure: true);
        Assert.That((double)point["fer_low"], Is.LessThan(theirs.High));
        Assert.That((double)point["fer_high"], Is.GreaterThan(theirs.Low));
        if (iterations is not null)
        {
            Assert.That((double)point["average_iterations"], Is.EqualTo(iterations).Within(7).Percent);
        }
    }

    [Test]
    public void A_point_ends_with_its_last_failure()
    {
        JsonNode point = Point("tanner-155 --alpha 0.02 --min-failures 30");
        long frames = (long)point["frames"];
        Assert.That((long)point["failures"], Is.EqualTo(30));
        Assert.That((long)Point($"tanner-155 --alpha 0.02 --max-frames {frames}")["failures"], Is.EqualTo(30));
        Assert.That((long)Point($"tanner-155 --alpha 0.02 --max-frames {frames - 1}")["failures"], Is.EqualTo(29));
    }

    [Test]
    public void A_point_without_failures_has_an_upper_limit()
    {
        JsonNode point = Point("tanner-155 --alpha 1e-5 --max-frames 1e5");
        Assert.That(((long)point["frames"], (double)point["fer"], (double)point["fer_low"]), Is.EqualTo((100_000L, 0.0, 0.0)));
        Assert.That((double)point["fer_high"], Is.EqualTo(3.689e-5).Within(0.1).Percent);
    }

    [Test]
    public void Neither_threads_nor_the_engine_change_a_count(
        [Values("--threads 1", "--threads 5", "--engine model", "--engine netlist")] string variant
    )
    {
        const string Command = "fer tanner-155 --decoder gab,pgdbf --rng lfsr --alpha 0.05,0.06 --min-failures 20 --json";
        Assert.That(
            Tool.Run($"{Command} {variant}").Repeatable["points"].ToString(),
            Is.EqualTo(Tool.Run(Command).Repeatable["points"].ToString())
        );
    }

    [TestCase("fer tanner-155 --alpha 0", "alpha must be above 0 and below 0.5, not 0")]
    [TestCase("fer tanner-155 --alpha 0.1,0.5", "below 0.5, not 0.5")]
    [TestCase("fer tanner-155 --alpha 0.2:0.1:0.1", "FROM:TO:STEP")]
    [TestCase("fer tanner-155 --alpha 0.1 --max-frames 1e30", "--max-frames takes a whole number from")]
    [TestCase("fer tanner-155 --alpha 0.1 --min-failures 0", "0 with max-frames")]
    [TestCase("fer tanner-155 --alpha 0.1 --decoder spa --precision float --engine netlist", "has no hardware")]
    [TestCase("fer tanner-155 --alpha 0.1 --shard 2/2 --json", "index must be from 0 to 1")]
    [TestCase("fer tanner-155 --alpha 0.1 --shard 0/2", "would be lost")]
    [TestCase("fer tanner-155 --alpha 0.1 --partition main", "needs --slurm")]
    [TestCase("patterns tanner-155 --weight 156", "from 1 to the code's length, 155")]
    [TestCase("patterns tanner-155 --weight 70", "overflows")]
    [TestCase("verify tanner-155 --decoder oms --precision float", "has no hardware")]
    public void Bad_input_is_refused(string command, string cause) => Tool.Run(command).AssertRefused(cause);

    private static JsonNode Point(string options, params string[] more) =>
        Tool.Run($"fer --json {options}", more).Json["points"][0];
}
