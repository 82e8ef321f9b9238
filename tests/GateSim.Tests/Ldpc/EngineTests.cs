using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;

namespace GateSim.Tests.Ldpc;

public class EngineTests
{
    private static readonly string[] Algorithms = [.. DecoderAlgorithm.All.Select(algorithm => algorithm.Name)];

    [Test]
    public void Every_vector_width_gives_the_counts_of_the_model([ValueSource(nameof(Algorithms))] string algorithm) =>
        Samples.ForSeeds(16, random =>
        {
            LdpcCode code =
                random.Next(3) == 0
                    ? CodeCatalog.Load($"regular:n=60,dv={3 + random.Next(2)},dc=6")
                    : Samples.Code(random, 10 + random.Next(50), 12 + random.Next(20), 1 + random.Next(12));
            var options = new DecoderOptions
            {
                Algorithm = DecoderAlgorithm.Parse(algorithm),
                MaxIterations = random.Next(14),
                SwitchIteration = random.Next(4),
                RandomSource = (RandomSource)random.Next(2),
                RandomShare = random.Next(2) == 0 ? 1 : 2 + random.Next(70),
                MinSum = new()
                {
                    MessageBits = 3 + random.Next(3),
                    ChannelGain = 1 + random.Next(3),
                    Offset = random.Next(3),
                },
            };
            var channel = new Channel(
                code.Length,
                0.005 + (0.06 * random.NextDouble()),
                random.Next(),
                random.Next(2) == 0 ? null : new Encoder(code)
            );
            DecodedFrames expected = Engine.Create(EngineKind.Model, code, options).Run(channel, 77, 1500, default);
            foreach (int bits in Samples.VectorWidths)
            {
                DecodedFrames actual = Engine.Create(EngineKind.Fast, code, options, bits).Run(channel, 77, 1500, default);
                Assert.That(actual.Tally, Is.EqualTo(expected.Tally), $"{bits} bits");
                Assert.That(actual.Failed, Is.EqualTo(expected.Failed), $"{bits} bits");
            }
        });

    [Test]
    public void Previews_give_the_counts_of_the_model(
        [Values("qc-1296-r50", "tanner-155", "qc:z=6,n=36,dv=4,dc=6")] string name,
        [Values(1, 2, 3)] int switchIteration
    )
    {
        LdpcCode code = CodeCatalog.Load(name);
        var options = new DecoderOptions
        {
            Algorithm = DecoderAlgorithm.ProbabilisticGallagerB,
            MaxIterations = 4,
            SwitchIteration = switchIteration,
        };
        var channel = new Channel(code.Length, 0.2 / Math.Sqrt(code.Length), 5, null);
        FrameTally expected = Engine.Create(EngineKind.Model, code, options).Run(channel, 0, 3000, default).Tally;
        Assert.That(Engine.Create(EngineKind.Fast, code, options).Run(channel, 0, 3000, default).Tally, Is.EqualTo(expected));
    }

    [Test]
    public void The_netlist_gives_the_same_counts(
        [Values("gab", "pgab", "gdbf", "pgdbf", "oms")] string algorithm,
        [Values(1, 7)] int share
    )
    {
        LdpcCode code = CodeCatalog.Load("regular:n=96,dv=4,dc=8");
        var options = new DecoderOptions
        {
            Algorithm = DecoderAlgorithm.Parse(algorithm),
            MaxIterations = 20,
            SwitchIteration = 3,
            RandomShare = share,
            RandomSource = RandomSource.Lfsr,
        };
        var channel = new Channel(code.Length, 0.04, 5, new Encoder(code));
        FrameTally fast = Engine.Create(EngineKind.Fast, code, options).Run(channel, 0, 1200, default).Tally;
        Assert.That(fast.Failures, Is.InRange(10, 1000));
        Assert.That(Engine.Create(EngineKind.Netlist, code, options).Run(channel, 0, 1200, default).Tally, Is.EqualTo(fast));
    }

    [Test]
    public void Random_codewords_fail_on_the_same_frames_as_the_zero_word([ValueSource(nameof(Algorithms))] string algorithm)
    {
        LdpcCode code = CodeCatalog.Load("tanner-155");
        var engine = Engine.Create(EngineKind.Fast, code, new DecoderOptions { Algorithm = DecoderAlgorithm.Parse(algorithm) });
        DecodedFrames zero = engine.Run(new Channel(155, 0.06, 1, null), 0, 3000, default);
        Assert.That(zero.Failed, Is.Not.Empty);
        Assert.That(engine.Run(new Channel(155, 0.06, 1, new Encoder(code)), 0, 3000, default).Tally, Is.EqualTo(zero.Tally));
    }

    [Test]
    public void The_encoder_is_systematic_whatever_the_rank() => Samples.ForSeeds(60, random =>
        {
            LdpcCode code = Samples.Code(random, 5 + random.Next(150), 6 + random.Next(90), 1 + random.Next(6));
            var encoder = new Encoder(code);
            bool[] message = Samples.WithNoise(new bool[code.Length - Samples.Eliminate(code).Count], 0.5, random);
            bool[] word = encoder.Encode(message);
            Assert.That(code.Syndrome(word), Has.None.True);
            Assert.That(encoder.MessagePositions.Select(position => word[position]), Is.EqualTo(message));
        });

    [TestCase(40, 0.01)]
    [TestCase(40, 0.45)]
    [TestCase(3000, 0.2)]
    public void The_channel_flips_bits_independently(int length, double alpha)
    {
        const int Frames = 5000;
        var channel = new Channel(length, alpha, 3, null);
        bool[][] errors = [.. Enumerable.Range(0, Frames).Select(_ => new bool[length])];
        for (int frame = 0; frame < Frames; frame++)
        {
            channel.MarkErrors([frame], LaneMatrix.Of(errors[frame]));
        }

        double variance = alpha * (1 - alpha);
        Assert.That(
            Enumerable.Range(0, length).Select(position => errors.Count(word => word[position])),
            Has.All.EqualTo(Frames * alpha).Within(5 * Math.Sqrt(Frames * variance))
        );
        Assert.That(
            errors.Average(word => Math.Pow(word.Count(bit => bit) - (length * alpha), 2)),
            Is.EqualTo(length * variance).Within(10).Percent
        );
    }

    // The limits for rare failures are the tabulated ones of a Poisson mean.
    [TestCase(0, 1000, false, 0, 3.682e-3)]
    [TestCase(5, 20, false, 0.08657, 0.49105)]
    [TestCase(20, 20, false, 0.83157, 1)]
    [TestCase(1, 1000, true, 2.5317e-5, 3.6858e-3)]
    [TestCase(100, 1_000_000_000_000, false, 81.364e-12, 121.627e-12)]
    [TestCase(100, 1_000_000_000_000, true, 81.364e-12, 120.529e-12)]
    [TestCase(0, 1_000_000_000_000_000, false, 0, 3.6889e-15)]
    public void Intervals_are_exact(long failures, long frames, bool stoppedAtFailure, double low, double high)
    {
        var interval = ConfidenceInterval.Of(failures, frames, stoppedAtFailure);
        Assert.That(new[] { interval.Low, interval.High }, Is.EqualTo(new[] { low, high }).Within(0.02).Percent);
    }

    [Test]
    public void The_interval_of_a_run_that_stops_at_a_failure_covers_95_percent()
    {
        var random = new SeededRandom(4);
        int covered = Enumerable
            .Range(0, 4000)
            .Count(_ =>
            {
                int frames = 0;
                for (int failures = 0; failures < 3; frames++)
                {
                    failures += random.NextDouble() < 0.01 ? 1 : 0;
                }

                return ConfidenceInterval.Of(3, frames, stoppedAtFailure: true) is { Low: <= 0.01, High: >= 0.01 };
            });
        Assert.That(covered / 4000.0, Is.EqualTo(0.95).Within(0.012));
    }
}
