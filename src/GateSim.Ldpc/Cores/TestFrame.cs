using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Models;
using MathNet.Numerics.Distributions;

namespace GateSim.Ldpc.Cores;

/// <summary>A noisy codeword as a core receives it, and what the model makes of it.</summary>
/// <param name="Code">The number of its code.</param>
/// <param name="Values">Its bits, or its log-likelihood ratios in steps.</param>
/// <param name="Result">The model's result, after those of its code's earlier frames.</param>
internal sealed record TestFrame(int Code, int[] Values, DecodedFrame Result)
{
    /// <summary>The frames between a hopeless and a clean one, each halving the way to the edge of what decodes.</summary>
    private const int Halvings = 5;

    /// <summary>In dB of Es/N0. No code of a useful rate decodes at the first, and no bit is wrong at the second.</summary>
    private const double HopelessDb = -8,
        CleanDb = 14;

    /// <summary>The frames of all codes, taking turns. The first is a hopeless one.</summary>
    public static TestFrame[] Choose(DecoderCore core, CancellationToken cancellation) =>
        [
            .. core
                .Codes.SelectMany((code, number) => OfCode(code, number, core.Decoder, cancellation).Index())
                .OrderBy(frame => frame.Index)
                .Select(frame => frame.Item),
        ];

    private static IEnumerable<TestFrame> OfCode(
        LdpcCode code,
        int number,
        DecoderOptions options,
        CancellationToken cancellation
    )
    {
        var model = DecoderModel.Create(code, options);
        var encoder = new Encoder(code);
        int[] sends = code.Sends();
        var random = new SeededRandom(SeededRandom.At(options.Seed, (ulong)number));
        double fails = HopelessDb;
        double decodes = CleanDb;
        yield return At(fails);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double between = (fails + decodes) / 2;
            TestFrame frame = At(between);
            fails = frame.Result.Converged ? fails : between;
            decodes = frame.Result.Converged ? between : decodes;
            yield return frame;
        }

        yield return At(CleanDb);

        TestFrame At(double esN0Db)
        {
            // A decoder of bits has no value for a punctured one, so it is sent every bit.
            bool isSoft = options.Algorithm.IsSoft;
            float[] llrs =
            [
                .. encoder
                    .Encode(random)
                    .Select((bit, variable) => Llr(bit, 4 * (isSoft ? sends[variable] : 1) * Math.Pow(10, esN0Db / 10))),
            ];
            int[] values = isSoft ? Array.ConvertAll(llrs, Steps) : Array.ConvertAll(llrs, llr => llr < 0 ? 1 : 0);
            return new(number, values, model.DecodeSoft(llrs, (_, _) => cancellation.ThrowIfCancellationRequested()));
        }

        float Llr(bool bit, double mean) =>
            (float)(
                (bit ? -mean : mean) + (Math.Sqrt(2 * mean) * Normal.InvCDF(0, 1, Math.Max(double.Epsilon, random.NextDouble())))
            );

        // A ratio that saturates is given as any number of its sign that the port holds from there on.
        // The core must clip them all.
        int Steps(float llr)
        {
            int steps = (int)options.Quantizer.Apply(llr);
            int spare = MinSumOptions.Largest(options.ChannelBits) - options.Quantizer.Largest;
            if (steps == -options.Quantizer.Largest)
            {
                return steps - random.Next(spare + 2);
            }

            return steps == options.Quantizer.Largest && spare > 0 ? steps + random.Next(spare + 1) : steps;
        }
    }
}
