using System.Text.Json.Nodes;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using MathNet.Numerics.Distributions;

namespace GateSim.Tests.Ldpc;

/// <summary>The numbers that a soft decoder gets unasked, held against floating point on the same frames.</summary>
public class SoftDefaultTests
{
    private const double MostLossDb = 0.15;

    private static readonly string[] ShortCodes =
    [
        "wifi-648-r12",
        "wifi-648-r56",
        "wimax-576-r23a",
        "nr-bg1-z8",
        "nr-bg2-z16",
        "ccsds-tc-256",
        "regular:n=504,dv=3,dc=6",
    ];

    private static readonly string[] LongCodes =
    [
        "wifi-1944-r34",
        "wimax-2304-r12",
        "nr-bg1-z64",
        "nr-bg2-z52",
        "ccsds-ar4ja-1024-r12",
        "ccsds-ar4ja-1024-r45",
        "ccsds-c2",
        "dvbs2-16200-r14",
        "dvbs2-16200-r12",
        "dvbs2-16200-r89",
        "10gbase-t",
    ];

    [Test]
    public void Fixed_point_is_close_to_floating_point(
        [ValueSource(nameof(ShortCodes))] string code,
        [Values("oms", "nms")] string decoder
    ) => Assert.That(LossDb($"{code} --decoder {decoder} --schedule layered", step: 0.25), Is.LessThan(MostLossDb));

    [Test]
    [Category(Outside.Slow)]
    public void So_it_is_on_long_codes(
        [ValueSource(nameof(LongCodes))] string code,
        [Values("oms --schedule layered", "nms --schedule layered", "spa")] string decoder
    ) => Assert.That(LossDb($"{code} --decoder {decoder}", step: 0.125), Is.LessThan(MostLossDb));

    [TestCase("wifi-648-r12", "0.04:0.08:0.004")]
    [TestCase("wifi-648-r56", "0.003:0.012:0.001")]
    [TestCase("nr-bg2-z16", "0.14:0.2:0.005")]
    public void So_it_is_on_the_binary_symmetric_channel(string code, string alphas)
    {
        // These are the levels of the Gaussian channel whose signs have those crossover probabilities.
        double[] levels =
        [
            .. Tool.Run($"fer {code} --decoder oms,nms --precision float,fixed --alpha {alphas} --target-fer 0.03 --json")
                .Json["crossings"]
                .AsArray()
                .Select(crossing => 20 * Math.Log10(-Normal.InvCDF(0, 1, (double)crossing["alpha"]))),
        ];
        Assert.That(new[] { levels[1] - levels[0], levels[3] - levels[2] }, Has.All.LessThan(MostLossDb));
    }

    [Test]
    public void A_strong_signal_brings_no_failures(
        [Values("nr-bg2-z16", "nr-bg1-z8", "ccsds-ar4ja-1024-r12", "wifi-648-r12")] string code,
        [Values("--precision fixed", "--message-bits 5", "--message-bits 6")] string width
    ) => Assert.That(Failures($"{code} --decoder ms,oms,nms,spa --schedule layered {width} --ebn0 5.5,7,9", 300), Has.All.Zero);

    [Test]
    public void A_channel_as_wide_as_the_messages_does_bring_them() =>
        Assert.That(
            Failures("nr-bg2-z16 --decoder nms --schedule layered --message-bits 5 --channel-bits 5 --ebn0 7", 300),
            Has.All.GreaterThan(30)
        );

    [TestCase("nms --precision float")]
    [TestCase("nms --precision fixed")]
    [TestCase("oms --precision fixed")]
    public void The_chains_of_DVB_S2_survive_the_correction(string decoder) =>
        Assert.That(Failures($"dvbs2-16200-r12 --decoder {decoder} --ebn0 2", 64), Has.All.LessThan(2));

    [Test]
    public void A_code_of_heavy_columns_gets_a_scale_that_beats_the_usual_one()
    {
        const string Run = "regular:n=400,dv=8,dc=16 --decoder nms --ebn0 3.8";
        Assert.That(2 * Failures(Run, 2000)[0], Is.LessThan(Failures($"{Run} --scale 0.75", 2000)[0]));
    }

    [Test]
    public void Any_width_gets_numbers_that_stand_when_they_are_chosen_again(
        [Values("nr-bg2-z4", "wifi-648-r12", "tanner-155")] string name,
        [Values("ms", "oms", "nms", "spa")] string algorithm
    )
    {
        LdpcCode code = CodeCatalog.Load(name);
        foreach (int bits in Enumerable.Range(2, MinSumOptions.MostBits - 1))
        {
            var asked = new DecoderOptions
            {
                Algorithm = DecoderAlgorithm.Parse(algorithm),
                MinSum = new() { MessageBits = bits },
            };
            DecoderOptions suited = asked.For(code);
            Assert.That(suited.MinSum.MessageBits, Is.EqualTo(bits));
            Assert.That(suited.For(CodeCatalog.Load("ccsds-tc-128")), Is.EqualTo(suited));
        }
    }

    private static int[] Failures(string options, int frames) =>
        [
            .. Tool.Run($"fer {options} --min-failures 0 --max-frames {frames} --json")
                .Json["points"]
                .AsArray()
                .Select(point => (int)point["failures"]),
        ];

    private static double LossDb(string options, double step)
    {
        string channel = FormattableString.Invariant($"--ebn0 0.5:6:{step} --target-fer 0.03");
        JsonNode crossings = Tool.Run($"fer {options} --precision float,fixed {channel} --json").Json["crossings"];
        return (double)crossings[1]["ebn0_db"] - (double)crossings[0]["ebn0_db"];
    }
}
