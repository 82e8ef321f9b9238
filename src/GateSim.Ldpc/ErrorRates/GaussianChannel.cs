using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Kernels;
using GateSim.Ldpc.Kernels.Soft;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>
/// BPSK in white Gaussian noise. The ratio 2 y / variance of a bit that is sent n times is normal, with the mean 4 n Es/N0 and
/// twice that as its variance, so a punctured bit's is 0. To a decoder that takes only signs this is a binary symmetric channel,
/// and its errors are drawn as that channel's, which is many times faster.
/// </summary>
internal sealed class GaussianChannel : Channel
{
    private readonly float[] means;
    private readonly float[] deviations;

    /// <summary>The chance of each variable's sign being wrong, or null if it is the same for all.</summary>
    private readonly double[]? crossovers;

    public GaussianChannel(LdpcCode code, double esN0, ulong seed, Encoder? encoder)
        : base(code.Length, Bpsk.Crossover(esN0), seed, encoder)
    {
        int[] sends = code.Sends();
        means = [.. sends.Select(count => (float)(4 * count * esN0))];
        deviations = Array.ConvertAll(means, mean => MathF.Sqrt(2 * mean));
        crossovers = sends.All(count => count == 1) ? null : Array.ConvertAll(sends, count => Bpsk.Crossover(count * esN0));
    }

    public override float? BitLlr => null;

    public override void MarkErrors(ReadOnlySpan<long> frames, LaneMatrix errors)
    {
        if (crossovers is null)
        {
            base.MarkErrors(frames, errors);
            return;
        }

        for (int lane = 0; lane < frames.Length; lane++)
        {
            var random = new SeededRandom(KeyOf(frames[lane]));
            for (int variable = 0; variable < crossovers.Length; variable++)
            {
                if (random.NextDouble() < crossovers[variable])
                {
                    errors.Flip(variable, lane);
                }
            }
        }
    }

    public override void Receive<T>(ReadOnlySpan<long> frames, Quantizer quantizer, Span<T> inputs)
    {
        if (Vector512.IsHardwareAccelerated && frames.Length % Vector512<float>.Count == 0)
        {
            Receive<Numbers512<float>, T>(frames, quantizer, inputs);
        }
        else if (Vector256.IsHardwareAccelerated && frames.Length % Vector256<float>.Count == 0)
        {
            Receive<Numbers256<float>, T>(frames, quantizer, inputs);
        }
        else
        {
            Receive<Numbers128<float>, T>(frames, quantizer, inputs);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Receive<TVector, T>(ReadOnlySpan<long> frames, Quantizer quantizer, Span<T> inputs)
        where TVector : unmanaged, IVector<TVector, float>
        where T : unmanaged, System.Numerics.INumber<T>
    {
        int lanes = frames.Length;
        int groups = frames.Length / TVector.Count;
        int length = means.Length;
        Span<ulong> keys = stackalloc ulong[lanes];
        for (int lane = 0; lane < lanes; lane++)
        {
            keys[lane] = KeyOf(frames[lane]);
        }

        Span<GaussianNoise<TVector>> sources = stackalloc GaussianNoise<TVector>[groups];
        for (int group = 0; group < groups; group++)
        {
            sources[group] = new(keys.Slice(group * TVector.Count, TVector.Count));
        }

        const int Rows = GaussianNoise<TVector>.Block;
        Span<TVector> noise = stackalloc TVector[Rows];
        Span<TVector> chunk = stackalloc TVector[Rows * groups];
        for (int first = 0; first < length; first += Rows)
        {
            Span<float> mean = means.AsSpan(first, Math.Min(Rows, length - first));
            Span<float> deviation = deviations.AsSpan(first);
            for (int group = 0; group < groups; group++)
            {
                sources[group].Fill(noise, keys[(group * TVector.Count)..]);
                for (int row = 0, place = group; row < mean.Length; row++, place += groups)
                {
                    chunk.At(place) = TVector.Of(mean[row]) + (TVector.Of(deviation.At(row)) * noise.At(row));
                }
            }

            quantizer.Apply(MemoryMarshal.Cast<TVector, float>(chunk[..(mean.Length * groups)]), inputs[(first * lanes)..]);
        }
    }
}
