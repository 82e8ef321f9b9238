using System.Numerics;
using System.Runtime.CompilerServices;

namespace GateSim.Ldpc.Kernels;

/// <summary>For each lane, the random bits that a model would draw if it were started afresh with that frame's seed.</summary>
internal abstract class LaneRandom<T>
    where T : struct, ILanes<T>
{
    private Func<int, ulong> seedOfLane = _ => 0;

    protected ulong[] Seeds { get; } = new ulong[8 * Unsafe.SizeOf<T>()];

    /// <summary>The iterations of these frames that have asked for bits.</summary>
    protected int Rounds { get; private set; }

    public static LaneRandom<T>? For(int length, DecoderOptions options)
    {
        if (options.EffectiveProbability is not { } probability)
        {
            return null;
        }

        int[] bitOf = [.. Enumerable.Range(0, length).Select(variable => variable / options.RandomShare)];
        return options.RandomSource == RandomSource.Ideal
            ? new Ideal(options.RandomBitsFor(length), bitOf, probability)
            : new ShiftRegister(options.RandomBitsFor(length), bitOf, probability);
    }

    /// <summary>Begins new frames. Most never need a random bit, so their seeds are fetched only when one does.</summary>
    public void Start(Func<int, ulong> seeds) => (seedOfLane, Rounds) = (seeds, 0);

    /// <summary>Moves on to the bits of the next iteration.</summary>
    public virtual void Advance()
    {
        for (int lane = 0; lane < Seeds.Length && Rounds == 0; lane++)
        {
            Seeds[lane] = seedOfLane(lane);
        }

        Rounds++;
    }

    /// <summary>Which of some lanes have a random bit of 1 at a variable.</summary>
    public abstract T Draw(int variable, T lanes);

    /// <summary>The generator can jump to any position, so only the bits that matter are ever computed.</summary>
    private sealed class Ideal(int length, int[] bitOf, double probability) : LaneRandom<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override T Draw(int variable, T lanes)
        {
            if (lanes.IsZero)
            {
                return lanes;
            }

            ulong position = (ulong)(((Rounds - 1L) * length) + bitOf[variable]);
            Span<ulong> words = lanes.Words();
            uint occupied = 0;
            for (int word = 0; word < words.Length; word++)
            {
                occupied |= (words[word] != 0 ? 1u : 0) << word;
            }

            for (; occupied != 0; occupied &= occupied - 1)
            {
                int word = BitOperations.TrailingZeroCount(occupied);
                for (ulong rest = words[word]; rest != 0; rest &= rest - 1)
                {
                    int bit = BitOperations.TrailingZeroCount(rest);
                    bool isZero = SeededRandom.Fraction(SeededRandom.At(Seeds[(64 * word) + bit], position)) >= probability;
                    words[word] ^= (isZero ? 1UL : 0) << bit;
                }
            }

            return lanes;
        }
    }

    /// <summary>The hardware's LFSR, bit-sliced, and its shift register as a ring.</summary>
    private sealed class ShiftRegister(int length, int[] bitOf, double probability) : LaneRandom<T>
    {
        private readonly long threshold = Lfsr.Threshold(probability);
        private readonly Plane<T> ring = new(length);

        /// <summary>The LFSR's bits in the order in which it made them: the state from its top bit down, and then the next state.</summary>
        private readonly Plane<T> sequence = new(2 * Lfsr.Width);

        public override void Advance()
        {
            base.Advance();
            if (Rounds == 1)
            {
                Fill();
            }

            ring.Span[(Rounds - 1) % length] = NextBit();
        }

        public override T Draw(int variable, T lanes) => lanes & ring.Span[(length - 1 - bitOf[variable] + Rounds) % length];

        private void Fill()
        {
            Span<T> state = sequence.Span[..Lfsr.Width];
            state.Clear();
            for (int lane = 0; lane < Seeds.Length; lane++)
            {
                ulong initial = Lfsr.InitialState(Seeds[lane]);
                for (int bit = 0; bit < state.Length; bit++)
                {
                    state[^(bit + 1)].Words()[lane / 64] |= (initial >> bit & 1) << lane;
                }
            }

            foreach (ref T stage in ring.Span)
            {
                stage = NextBit();
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private T NextBit()
        {
            Span<T> bits = sequence.Span;
            T isBelow = default;
            for (int bit = 0; bit < Lfsr.Width; bit++)
            {
                T isClear = ~bits[Lfsr.Width - 1 - bit];
                isBelow = (threshold >> bit & 1) != 0 ? isBelow | isClear : isBelow & isClear;

                T feedback = default;
                for (uint taps = Lfsr.Taps; taps != 0; taps &= taps - 1)
                {
                    feedback ^= bits.At(Lfsr.Width - 1 + bit - BitOperations.TrailingZeroCount(taps));
                }

                bits[Lfsr.Width + bit] = feedback;
            }

            bits[Lfsr.Width..].CopyTo(bits);
            return threshold >> Lfsr.Width != 0 ? ~default(T) : isBelow;
        }
    }
}
