using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Kernels.Soft;

namespace GateSim.Ldpc.Models;

/// <summary>
/// Sum-product (Gallager, 1963) and min-sum with its corrections (Chen and Fossorier, 2002), flooding or layered (Hocevar, 2004).
/// A float holds each step of fixed point exactly, so one model serves both precisions. A posterior saturates after each
/// addition, in the order of its checks.
/// </summary>
internal sealed class SoftModel(LdpcCode code, DecoderOptions options) : DecoderModel(code, options)
{
    private readonly SoftArithmetic arithmetic = new(options);
    private readonly float[] replies = new float[code.EdgeCount];
    private float[] posteriors = [];

    /// <summary>A check's reply on each edge, from the messages on the others.</summary>
    internal float[] RepliesTo(float[] messages)
    {
        float[] magnitudes = Array.ConvertAll(messages, message => Math.Min(Math.Abs(message), arithmetic.LargestMessage));
        IEnumerable<float> sizes =
            !arithmetic.IsSumProduct ? magnitudes.Select((_, edge) => MinSum(magnitudes, edge))
            : arithmetic.IsFixedPoint ? magnitudes.Select((_, edge) => BoxPlus(magnitudes, edge))
            : SumProduct(magnitudes);
        bool parity = messages.Count(message => message < 0) % 2 == 1;
        return [.. sizes.Zip(messages, (size, own) => parity ^ (own < 0) ? -size : size)];
    }

    private protected override void Iterate(int iteration)
    {
        if (iteration == 1)
        {
            Array.Clear(replies);
            posteriors = [.. Inputs];
        }

        bool isLayered = Options.Schedule == Schedule.Layered;
        float[] updated = isLayered ? posteriors : [.. Inputs];
        for (int check = 0; check < Code.CheckCount; check++)
        {
            int[] variables = [.. Code.VariablesOf(check)];
            int first = Code.EdgesOfCheck(check).Start.Value;
            float[] messages = [.. variables.Select((variable, edge) => Saturate(posteriors[variable] - replies[first + edge]))];
            RepliesTo(messages).CopyTo(replies, first);
            foreach ((int edge, int variable) in variables.Index())
            {
                updated[variable] = Saturate((isLayered ? messages[edge] : updated[variable]) + replies[first + edge]);
            }
        }

        // Only a flooding decoder still has the received bit to settle a tie with.
        posteriors = updated;
        for (int variable = 0; variable < Code.Length; variable++)
        {
            Decision[variable] = posteriors[variable] != 0 ? posteriors[variable] < 0 : (isLayered ? Ties : Received)[variable];
        }
    }

    /// <summary>A reply is the log ratio of the weights of an even and an odd number of wrong signs among the rest.</summary>
    private static float[] SumProduct(float[] magnitudes)
    {
        float[] odds = Array.ConvertAll(magnitudes, magnitude => Scalar(VectorMath<Numbers128<float>>.ExpOfMinus, magnitude));
        return [.. odds.Select((_, edge) => Reply(edge))];

        float Reply(int edge)
        {
            (float Odd, float Even) before = Weights(odds.Index().Take(edge));
            (float Odd, float Even) after = Weights(odds.Index().Skip(edge + 1).Reverse());
            float even = (before.Even * after.Even) + (before.Odd * after.Odd);
            float odd = (before.Odd * after.Even) + (before.Even * after.Odd);
            return Scalar(VectorMath<Numbers128<float>>.Log, even / odd);
        }

        static (float Odd, float Even) Weights(IEnumerable<(int, float)> edges)
        {
            float odd = SoftArithmetic.LeastOdds;
            float even = 1;
            foreach ((int edge, float odds) in edges)
            {
                (odd, even) = (odd + (even * odds), even + (odd * odds));
                (odd, even) = SoftArithmetic.RescalesAt(edge) ? (odd / even, 1) : (odd, even);
            }

            return (odd, even);
        }

        static float Scalar(Func<Numbers128<float>, Numbers128<float>> function, float value) =>
            Unsafe.BitCast<Numbers128<float>, Vector128<float>>(function(Numbers128<float>.Of(value))).ToScalar();
    }

    private float MinSum(float[] magnitudes, int edge) =>
        arithmetic.Correct(magnitudes.Where((_, other) => other != edge).Append(arithmetic.LargestMessage).Min());

    /// <summary>Rounding makes the order count: messages before the edge are joined forwards, later ones backwards.</summary>
    private float BoxPlus(float[] magnitudes, int edge) =>
        new[] { magnitudes.Take(edge), magnitudes.Skip(edge + 1).Reverse() }
            .Where(side => side.Any())
            .Select(side => side.Select(magnitude => (int)magnitude).Aggregate(arithmetic.BoxPlus))
            .DefaultIfEmpty((int)arithmetic.LargestMessage)
            .Aggregate(arithmetic.BoxPlus);

    private float Saturate(float value) => Math.Clamp(value, -arithmetic.LargestPosterior, arithmetic.LargestPosterior);
}
