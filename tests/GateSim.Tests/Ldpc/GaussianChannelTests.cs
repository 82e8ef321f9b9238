using System.Runtime.InteropServices;
using System.Security.Cryptography;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;
using GateSim.Ldpc.Kernels.Soft;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Noise = GateSim.Ldpc.ErrorRates.GaussianNoise<GateSim.Ldpc.Kernels.Soft.Numbers128<float>>;

namespace GateSim.Tests.Ldpc;

public class GaussianChannelTests
{
    private static readonly LdpcCode Tanner = CodeCatalog.Load("tanner-155");

    [Test]
    public void The_noise_is_normal_out_to_five_deviations()
    {
        const int Blocks = 800_000;
        const int PerDeviation = 4;
        const int Bins = 12 * PerDeviation;
        ulong[] keys = [1, 2, 3, 4];
        var noise = new Noise(keys);
        var values = new Numbers128<float>[Noise.Block];
        long[] counts = new long[Bins];
        for (int block = 0; block < Blocks; block++)
        {
            noise.Fill(values, keys);
            foreach (float value in MemoryMarshal.Cast<Numbers128<float>, float>(values))
            {
                counts[Math.Clamp((int)((value * PerDeviation) + (Bins / 2)), 0, Bins - 1)]++;
            }
        }

        foreach ((int bin, long count) in counts.Index())
        {
            double from = (bin - (Bins / 2.0)) / PerDeviation;
            double expected = counts.Sum() * (Normal.CDF(0, 1, from + (1.0 / PerDeviation)) - Normal.CDF(0, 1, from));
            Assert.That(count, Is.EqualTo(expected).Within((4 * Math.Sqrt(expected)) + 1), $"from {from}");
        }
    }

    [Test]
    public void The_tail_goes_on_where_a_random_word_would_end_it()
    {
        // Of all pairs, one in 2^31 has this word for its radius. Their squared radii exceed 2 ln 2^31 by an exponential number.
        List<double> excess = [];
        for (ulong key = 0; key < 2000; key += 4)
        {
            var values = new Numbers128<float>[Noise.Block];
            Noise.Transform(values, [key, key + 1, key + 2, key + 3], 0);
            float[] pairs = MemoryMarshal.Cast<Numbers128<float>, float>(values).ToArray();
            excess.AddRange(pairs.Zip(pairs.Skip(pairs.Length / 2), (x, y) => (((x * x) + (y * y)) / 2) - (31 * Math.Log(2))));
        }

        foreach (double beyond in new[] { 0.1, 1, 4, 7 })
        {
            double expected = excess.Count * Math.Exp(-beyond);
            Assert.That(excess.Count(value => value > beyond), Is.EqualTo(expected).Within(4 * Math.Sqrt(expected)));
        }
    }

    [Test]
    public void A_ratio_counts_how_often_its_bit_is_sent_and_is_independent_of_the_others()
    {
        const int Frames = 20_000;
        LdpcCode code = Tanner.WithSends([.. Enumerable.Range(0, 155).Select(variable => variable < 3 ? variable : 1)]);
        double[][] rows = [.. Llrs(new GaussianChannel(code, 0.5, 1, null), Frames).Select(value => (double)value).Chunk(Frames)];
        Assert.That(rows[0], Has.All.Zero);
        Assert.That(
            new[] { rows[1].Mean(), rows[1].Variance(), rows[2].Mean(), rows[2].Variance() },
            Is.EqualTo(new[] { 2.0, 4, 4, 8 }).Within(4).Percent
        );
        Assert.That(
            rows[2..]
                .SelectMany(row =>
                    new[]
                    {
                        Correlation.Pearson(rows[1], row),
                        Correlation.Pearson(row[1..], row[..^1]),
                        Correlation.Pearson(rows[1].Select(x => Math.Abs(x - 2)), row.Select(x => Math.Abs(x - 2))),
                    }
                ),
            Has.All.EqualTo(0).Within(4.5 / Math.Sqrt(Frames))
        );
    }

    [Test]
    public void A_seed_gives_the_same_noise_at_every_width_and_in_every_release()
    {
        var channel = new GaussianChannel(Tanner, Bpsk.EsN0(2, 0.5), 7, null);
        long[] frames = [.. Enumerable.Range(0, 16).Select(frame => frame * 1_000_000_007L)];
        Assert.That(
            new[] { Hash<Numbers128<float>>(), Hash<Numbers256<float>>(), Hash<Numbers512<float>>() },
            Has.All.EqualTo("26ABF61A12ED03F3")
        );

        string Hash<TVector>()
            where TVector : unmanaged, IVector<TVector, float>
        {
            float[] llrs = new float[155 * frames.Length];
            channel.Receive<TVector, float>(frames, Quantizer.None, llrs);
            return Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(llrs.AsSpan())))[..16];
        }
    }

    [Test]
    public void A_processor_without_vectors_gives_the_same_counts(
        [Values("DOTNET_EnableAVX2", "DOTNET_EnableHWIntrinsic")] string feature
    )
    {
        const string Command = "fer ccsds-tc-128 --decoder spa,nms --precision float,fixed --ebn0 2 --min-failures 20 --json";
        using var scratch = new Scratch();
        string output = Outside.Run(scratch, "env", [$"{feature}=0", Tool.Program, .. Command.Split(' ')]);
        Assert.That(
            Tool.WithoutTimes(System.Text.Json.Nodes.JsonNode.Parse(output)).ToString(),
            Is.EqualTo(Tool.Run(Command).Repeatable.ToString())
        );
    }

    [Test]
    public void A_hard_decoder_gets_errors_as_often_as_signs_are_wrong([Values(0, 1, 2)] int sends)
    {
        const int Frames = 2000;
        var channel = new GaussianChannel(Tanner.WithSends([.. Enumerable.Repeat(sends, 155)]), 0.5, 1, null);
        byte[] errors = new byte[155 * Frames];
        channel.MarkErrors([.. Enumerable.Sequence(0L, Frames - 1, 1)], new LaneMatrix(errors, Frames, 8));
        Assert.That(
            errors.Count(error => error != 0),
            Is.EqualTo(Llrs(channel, Frames).Sum(llr => (1 - Math.Sign(llr)) / 2.0)).Within(3).Percent
        );
    }

    [Test]
    public void The_limits_and_the_uncoded_curve_are_the_known_ones()
    {
        Assert.That(
            new[] { Bpsk.ShannonLimitDb(0.5), Bpsk.ShannonLimitDb(1 / 3.0), Bpsk.HardDecisionLimitDb(0.5) }.Select(limit =>
                limit.Value
            ),
            Is.EqualTo(new[] { 0.187, -0.495, 1.772 }).Within(0.002)
        );
        Assert.That(Bpsk.UncodedEbN0Db(1e-5, 1).Value, Is.EqualTo(9.588).Within(0.002));
        Assert.That(Bpsk.UncodedFrameErrorRate(9.588, 1000), Is.EqualTo(0.00995).Within(0.5).Percent);
    }

    private static float[] Llrs(GaussianChannel channel, int frames)
    {
        const int Batch = 16;
        float[] all = new float[155 * frames];
        float[] some = new float[155 * Batch];
        for (int first = 0; first < frames; first += Batch)
        {
            channel.Receive([.. Enumerable.Sequence<long>(first, first + Batch - 1, 1)], Quantizer.None, some.AsSpan());
            for (int variable = 0; variable < 155; variable++)
            {
                Array.Copy(some, variable * Batch, all, (variable * frames) + first, Batch);
            }
        }

        return all;
    }
}
