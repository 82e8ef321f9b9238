using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;
using GateSim.Ldpc.Models;

namespace GateSim.Tests.Ldpc;

public class SoftDecoderTests
{
    private static readonly string[] Algorithms = ["spa", "ms", "nms", "oms"];

    /// <summary>0 stands for floating point.</summary>
    private static readonly int[] MessageBits = [0, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16];

    [Test]
    [Category(Outside.Slow)]
    public void Every_vector_width_gives_the_counts_of_the_model(
        [ValueSource(nameof(Algorithms))] string algorithm,
        [Values] Schedule schedule,
        [ValueSource(nameof(MessageBits))] int bits
    ) => Samples.ForSeeds(4, random =>
        {
            random = new SeededRandom(random.Next() + (ulong)bits);
            LdpcCode code =
                random.Next(2) == 0
                    ? CodeCatalog.Load("nr-bg2-z2")
                    : Samples.Code(random, 21 + random.Next(70), 12 + random.Next(8), 1 + random.Next(12));
            code = code.WithSends([.. code.Sends().Select(sends => random.Next(12) == 0 ? random.Next(3) : sends)]);
            var options = new DecoderOptions
            {
                Algorithm = DecoderAlgorithm.Parse(algorithm),
                Schedule = schedule,
                MaxIterations = random.Next(9),
                Precision = bits == 0 ? Precision.FloatingPoint : Precision.FixedPoint,
                MinSum =
                    bits == 0
                        ? new()
                        : new MinSumOptions
                        {
                            MessageBits = bits,
                            LlrGain = Math.Min(40, 1 << random.Next(bits - 1)),
                            PosteriorBits = Math.Min(16, bits + random.Next(3)),
                            Scale = 0.4 + (0.6 * random.NextDouble()),
                            ChannelGain = 1,
                        },
            };
            Encoder words = random.Next(2) == 0 ? null : new Encoder(code);
            var information = new InformationBits(
                Samples.WithNoise(new bool[code.Length], 0.5, random),
                AloneCount: random.Next(2) == 0
            );
            Channel channel =
                random.Next(4) == 0
                    ? new Channel(code.Length, 0.03, random.Next(), words) { Information = information }
                    : new GaussianChannel(code, 0.3 + (2 * random.NextDouble()), random.Next(), words)
                    {
                        Information = information,
                    };
            DecodedFrames expected = Engine.Create(EngineKind.Model, code, options).Run(channel, 77, 150, default);
            foreach (int width in Samples.VectorWidths[1..])
            {
                DecodedFrames actual = Engine.Create(EngineKind.Fast, code, options, width).Run(channel, 77, 150, default);
                Assert.That(actual.Tally, Is.EqualTo(expected.Tally), $"{width} bits");
                Assert.That(actual.Failed, Is.EqualTo(expected.Failed), $"{width} bits");
            }
        });

    [Test]
    public void The_netlist_gives_the_same_counts([ValueSource(nameof(Algorithms))] string algorithm, [Values(3, 5)] int bits)
    {
        // With 5 bits, the channel saturates short of what its port holds.
        LdpcCode code = CodeCatalog.Load("nr-bg2-z2");
        var options = new DecoderOptions
        {
            Algorithm = DecoderAlgorithm.Parse(algorithm),
            Precision = Precision.FixedPoint,
            MinSum = new()
            {
                MessageBits = bits,
                ChannelBits = 4,
                ChannelLimit = bits == 5 ? 5 : null,
            },
            Ways = 2,
        };
        var channel = new GaussianChannel(code, 0.7, 5, new Encoder(code));
        FrameTally fast = Engine.Create(EngineKind.Fast, code, options).Run(channel, 0, 500, default).Tally;
        Assert.That(fast.Failures, Is.InRange(1, 499));
        Assert.That(Engine.Create(EngineKind.Netlist, code, options).Run(channel, 0, 500, default).Tally, Is.EqualTo(fast));
    }

    [Test]
    public void A_check_of_sum_product_follows_the_tanh_rule(
        [Values(2, 7, 32, 300)] int degree,
        [Values(1, 8, 30)] double largest
    )
    {
        var random = new SeededRandom(1);
        float[] messages =
        [
            .. Enumerable
                .Range(0, degree)
                .Select(_ => (float)(largest * (0.3 + (0.7 * random.NextDouble())) * ((2 * random.Next(2)) - 1))),
        ];

        // This is the rule in the form that keeps its digits: phi(x) = -ln tanh(x / 2) is its own inverse.
        double[] expected =
        [
            .. messages
                .Select((_, edge) => messages.Where((_, other) => other != edge).ToArray())
                .Select(others =>
                    others.Aggregate(1, (sign, value) => sign * Math.Sign(value)) * Phi(others.Sum(value => Phi(Math.Abs(value))))
                ),
        ];
        Assert.That(RepliesTo(messages, new() { Algorithm = DecoderAlgorithm.SumProduct }), Is.EqualTo(expected).Within(2e-4));

        static double Phi(double x) => 2 * Math.Atanh(Math.Exp(-x));
    }

    [Test]
    public void A_check_with_hundreds_of_edges_decodes_as_in_the_model()
    {
        LdpcCode code = CodeCatalog.Load("regular:n=400,dv=2,dc=200");
        var options = new DecoderOptions { Algorithm = DecoderAlgorithm.SumProduct, MaxIterations = 2 };
        var channel = new GaussianChannel(code, 4, 1, null);
        FrameTally expected = Engine.Create(EngineKind.Model, code, options).Run(channel, 0, 30, default).Tally;
        Assert.That(expected.Failures, Is.InRange(1, 29));
        Assert.That(Engine.Create(EngineKind.Fast, code, options).Run(channel, 0, 30, default).Tally, Is.EqualTo(expected));
    }

    [TestCase("ms", Precision.FloatingPoint, new float[] { 2, -3, -2 })]
    [TestCase("nms", Precision.FloatingPoint, new[] { 1.5f, -2.25f, -1.5f })]
    [TestCase("oms", Precision.FloatingPoint, new[] { 1.5f, -2.5f, -1.5f })]
    [TestCase("nms", Precision.FixedPoint, new float[] { 1, -2, -1 })]
    [TestCase("oms", Precision.FixedPoint, new float[] { 1, -2, -1 })]
    [TestCase("spa", Precision.FixedPoint, new float[] { 2, -3, -2 })]
    public void A_check_replies_as_the_manual_says(string algorithm, Precision precision, float[] replies) =>
        Assert.That(
            RepliesTo(
                [-3, 2, 9],
                new()
                {
                    Algorithm = DecoderAlgorithm.Parse(algorithm),
                    Precision = precision,
                    MinSum = new() { MessageBits = 4 },
                }
            ),
            Is.EqualTo(replies)
        );

    [Test]
    public void Wide_fixed_point_decodes_as_floating_point_does(
        [ValueSource(nameof(Algorithms))] string algorithm,
        [Values] Schedule schedule
    )
    {
        LdpcCode code = CodeCatalog.Load("tanner-155");
        var options = new DecoderOptions
        {
            Algorithm = DecoderAlgorithm.Parse(algorithm),
            Schedule = schedule,
            MinSum = new() { MessageBits = 12 },
        };
        long Failures(Precision precision) =>
            Engine
                .Create(EngineKind.Fast, code, options with { Precision = precision })
                .Run(new GaussianChannel(code, 0.6, 1, null), 0, 5000, default)
                .Tally.Failures;
        Assert.That(
            Failures(Precision.FixedPoint),
            Is.GreaterThan(300).And.EqualTo(Failures(Precision.FloatingPoint)).Within(4).Percent
        );
    }

    [Test]
    public void The_zero_word_does_not_flatter_a_decoder_with_ties(
        [Values] Schedule schedule,
        [Values("tanner-155", "nr-bg2-z3")] string name
    )
    {
        LdpcCode code = CodeCatalog.Load(name);
        var options = new DecoderOptions
        {
            Algorithm = DecoderAlgorithm.OffsetMinSum,
            Schedule = schedule,
            MinSum = new() { MessageBits = 3 },
        };
        FrameTally Tally(Encoder words) =>
            Engine.Create(EngineKind.Fast, code, options).Run(new GaussianChannel(code, 0.7, 1, words), 0, 10_000, default).Tally;
        FrameTally zero = Tally(null);
        FrameTally random = Tally(new Encoder(code));
        Assert.That(random.Failures, Is.GreaterThan(1000));
        Assert.That(
            new[] { zero.Failures, zero.BitErrors, zero.Iterations },
            Is.EqualTo(new[] { random.Failures, random.BitErrors, random.Iterations }).Within(2).Percent
        );
    }

    [Test]
    public void A_model_takes_infinite_ratios_for_sure_bits(
        [ValueSource(nameof(Algorithms))] string algorithm,
        [Values] Precision precision
    )
    {
        float[] llrs = [.. Enumerable.Range(0, 155).Select(variable => variable % 9 == 0 ? -1 : float.PositiveInfinity)];
        DecodedFrame frame = DecoderModel
            .Create(
                CodeCatalog.Load("tanner-155"),
                new() { Algorithm = DecoderAlgorithm.Parse(algorithm), Precision = precision }
            )
            .DecodeSoft(llrs);
        Assert.That(frame.Decision, Has.None.True);
    }

    private static float[] RepliesTo(float[] messages, DecoderOptions options) =>
        new SoftModel(CodeCatalog.Load("tanner-155"), options).RepliesTo(messages);
}
