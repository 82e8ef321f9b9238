using System.Numerics;

namespace GateSim.Ldpc;

/// <summary>
/// The Fibonacci LFSR x^32 + x^22 + x^2 + x + 1 behind the hardware's random bits. It leaps 32 steps for each bit:
/// after one step the state is the old one doubled, so neighbouring bits would be correlated.
/// </summary>
internal static class Lfsr
{
    public const int Width = 32;

    public const uint Taps = (1u << 31) | (1u << 21) | (1u << 1) | 1u;

    public static uint InitialState(ulong seed) => Math.Max(1, (uint)new SeededRandom(seed).Next());

    /// <summary>A bit is 1 where the state is below this.</summary>
    public static long Threshold(double probability) => (long)Math.Ceiling(probability * (1L << Width));

    /// <summary>A leap is linear, so each new bit is the XOR of the old bits that set it on their own. Those are these.</summary>
    public static IEnumerable<T> TermsOf<T>(int bit, IEnumerable<T> state) =>
        state.Where((_, source) => (Leap(1u << source) >> bit & 1) != 0);

    public static uint Leap(uint state)
    {
        for (int step = 0; step < Width; step++)
        {
            state = (state << 1) | (uint)(BitOperations.PopCount(state & Taps) & 1);
        }

        return state;
    }
}
