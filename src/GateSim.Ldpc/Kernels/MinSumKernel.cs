using System.Runtime.CompilerServices;
using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Kernels;

/// <summary>Min-sum with a frame in each byte. It goes check by check, and builds the new posteriors beside the old.</summary>
internal sealed class MinSumKernel<T>(LdpcCode code, DecoderOptions options) : Kernel<T>(code, options)
    where T : struct, ILanes<T>
{
    private readonly MinSumOptions format = options.MinSum;
    private readonly int offset = options.MinSumOffset;
    private readonly Plane<T> replies = new(code.EdgeCount);
    private Plane<T> posteriors = new(code.Length);
    private Plane<T> sums = new(code.Length);

    public override int BitsPerLane => 8;

    public override T Iterate(int iteration, T active)
    {
        if (iteration == 1)
        {
            replies.Span.Clear();
            LoadChannel(posteriors.Span);
        }

        LoadChannel(sums.Span);
        Reply();
        (posteriors, sums) = (sums, posteriors);
        return Decide();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadChannel(Span<T> values)
    {
        Span<T> received = Received.Span;
        T forZero = T.Bytes(format.ChannelGain),
            forOne = T.Bytes(-format.ChannelGain);
        for (int variable = 0; variable < values.Length; variable++)
        {
            values[variable] = T.Select(T.Subtract(default, received.At(variable)), forOne, forZero);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reply()
    {
        Span<T> old = posteriors.Span,
            next = sums.Span,
            messages = replies.Span;
        T largest = T.Bytes(format.LargestMessage),
            taken = T.Bytes(offset);
        T ceiling = T.Bytes(format.LargestPosterior),
            floor = T.Bytes(-format.LargestPosterior);
        Adjacency checks = Code.Checks;
        for (int check = 0; check < checks.Count; check++)
        {
            // Starting the two minima at the largest message saturates what the variables send.
            ReadOnlySpan<int> variables = checks[check];
            Span<T> own = messages[checks.StartOf(check)..];
            T least = largest,
                second = largest,
                signs = default;
            for (int edge = 0; edge < variables.Length; edge++)
            {
                T incoming = own.At(edge) = T.Subtract(old.At(variables[edge]), own.At(edge));
                T magnitude = T.Abs(incoming);
                second = T.Min(second, T.Max(least, magnitude));
                least = T.Min(least, magnitude);
                signs ^= incoming;
            }

            T toOthers = T.Max(default, T.Subtract(least, taken)),
                toLeast = T.Max(default, T.Subtract(second, taken));
            for (int edge = 0; edge < variables.Length; edge++)
            {
                T magnitude = T.Select(T.Less(least, T.Abs(own.At(edge))), toOthers, toLeast);
                T reply = own.At(edge) = T.Select(
                    T.Less(signs ^ own.At(edge), default),
                    T.Subtract(default, magnitude),
                    magnitude
                );
                ref T sum = ref next.At(variables[edge]);
                sum = T.Max(floor, T.Min(ceiling, T.Add(sum, reply)));
            }
        }
    }

    /// <summary>A posterior below the received bit is negative, or is a tie that the bit 1 wins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Decide()
    {
        Span<T> received = Received.Span,
            decisions = Decisions.Span,
            values = posteriors.Span;
        T nonzero = default,
            one = T.Bytes(1);
        for (int variable = 0; variable < values.Length; variable++)
        {
            nonzero |= decisions.At(variable) = T.Less(values[variable], received.At(variable)) & one;
        }

        return nonzero;
    }
}
