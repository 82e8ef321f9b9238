using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GateSim.Ldpc.Kernels;

/// <summary>For each lane, the random bits that a model would draw if it were started afresh with that frame's seed.</summary>
internal abstract class LaneRandom<T>
    where T : struct, ILanes<T>
{
    private Action<ulong[]> fetchSeeds = _ => { };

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
    public void Start(Action<ulong[]> fetch)
    {
        fetchSeeds = fetch;
        Rounds = 0;
    }

    /// <summary>Moves on to the bits of the next iteration.</summary>
    public virtual void Advance()
    {
        Rounds++;
        if (Rounds == 1)
        {
            fetchSeeds(Seeds);
        }
    }

    /// <summary>Which of some lanes have a random bit of 1 at a variable.</summary>
    public abstract T Draw(int variable, T lanes);

    /// <summary>Keeps, of each variable's lanes, those that have a random bit of 1 there.</summary>
    public virtual void Thin(Span<T> lanesOfVariable)
    {
        for (int variable = 0; variable < lanesOfVariable.Length; variable++)
        {
            lanesOfVariable[variable] = Draw(variable, lanesOfVariable[variable]);
        }
    }

    /// <summary>The generator can jump to any position, so only the bits that matter are ever computed.</summary>
    private sealed class Ideal(int length, int[] bitOf, double probability) : LaneRandom<T>
    {
        /// <summary>For each byte, the numbers of its bits that are set.</summary>
        private static readonly Vector256<int>[] SetBits =
        [
            .. from bits in Enumerable.Range(0, 256)
            select Vector256.Create([.. Enumerable.Range(0, 8).OrderByDescending(bit => bits >> bit & 1)]),
        ];

        /// <summary>A draw's top 53 bits are below this exactly if its fraction is below the probability.</summary>
        private readonly ulong threshold = (ulong)Math.Ceiling(Math.ScaleB(probability, 53));

        private readonly int[] occupied = new int[(bitOf.Length * WordsPerVector) + Vector256<int>.Count];
        private readonly ulong[] left = new ulong[bitOf.Length * WordsPerVector];

        private readonly ulong[] drawn = new ulong[(bitOf.Length * WordsPerVector) + Vector<ulong>.Count];

        /// <summary>What takes a stream's state from the start of an iteration to each variable's bit.</summary>
        private readonly ulong[] steps = Array.ConvertAll(bitOf, bit =>
            SeededRandom.StepsTo(new((ulong)bit))[0] - SeededRandom.StepsTo(default)[0]
        );

        /// <summary>The position of this iteration's first bit.</summary>
        private ulong First => (ulong)((Rounds - 1L) * length);

        private static int WordsPerVector => Unsafe.SizeOf<T>() / sizeof(ulong);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override T Draw(int variable, T lanes)
        {
            ulong position = First + (ulong)bitOf[variable];
            Span<ulong> words = lanes.Words();
            for (uint some = lanes.OccupiedWords; some != 0; some &= some - 1)
            {
                int word = BitOperations.TrailingZeroCount(some);
                for (ulong rest = words[word]; rest != 0; rest &= rest - 1)
                {
                    int bit = BitOperations.TrailingZeroCount(rest);
                    words[word] ^= (SeededRandom.At(Seeds[(64 * word) + bit], position) >> 11 >= threshold ? 1UL : 0) << bit;
                }
            }

            return lanes;
        }

        /// <summary>The lanes are sparse, so their words are listed, and each gives up a lane at a time, branch-free.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Thin(Span<T> lanesOfVariable)
        {
            Span<ulong> words = MemoryMarshal.Cast<T, ulong>(lanesOfVariable);
            Span<int> list = ListOccupied(lanesOfVariable);
            for (int index = 0; index < list.Length; index++)
            {
                left[index] = words.At(list[index]);
            }

            while (!list.IsEmpty)
            {
                DrawLowest(list);
                list = list[..DropLowest(words, list)];
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private Span<int> ListOccupied(Span<T> lanesOfVariable)
        {
            Span<int> list = occupied;
            Span<Vector256<int>> setBits = SetBits;
            int count = 0;
            for (int variable = 0; variable < lanesOfVariable.Length; variable++)
            {
                byte some = lanesOfVariable[variable].OccupiedWords;
                (setBits.At(some) + Vector256.Create(variable * WordsPerVector)).StoreUnsafe(ref list.At(count));
                count += BitOperations.PopCount(some);
            }

            return list[..count];
        }

        /// <summary>Draws for the lowest lane that each listed word has left. A bit of 0 comes out as all ones.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void DrawLowest(Span<int> list)
        {
            ulong[] seeds = Seeds;
            ulong[] lanes = left;
            ulong[] stepOf = steps;
            ulong[] states = drawn;
            for (int index = 0; index < list.Length; index++)
            {
                (uint variable, uint word) = Math.DivRem((uint)list[index], (uint)WordsPerVector);
                states.At(index) =
                    seeds.At((64 * (int)word) + BitOperations.TrailingZeroCount(lanes.At(index))) + stepOf.At((int)variable);
            }

            Vector<ulong> start = SeededRandom.StepsTo(new(First));
            Vector<long> below = new((long)threshold);
            Span<ulong> padded = states.AsSpan(0, list.Length + Vector<ulong>.Count - 1);
            foreach (ref Vector<ulong> some in MemoryMarshal.Cast<ulong, Vector<ulong>>(padded))
            {
                some = Vector.AsVectorUInt64(~Vector.LessThan(Vector.AsVectorInt64(SeededRandom.Mix(some + start) >> 11), below));
            }
        }

        /// <summary>Clears each lowest lane that drew a 0, and returns how many words have more and stay in the list.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int DropLowest(Span<ulong> words, Span<int> list)
        {
            ulong[] lanes = left;
            ulong[] drops = drawn;
            int count = 0;
            for (int index = 0; index < list.Length; index++)
            {
                int word = list[index];
                ulong before = lanes.At(index);
                ulong after = before & (before - 1);
                words.At(word) ^= (before ^ after) & drops.At(index);
                list.At(count) = word;
                lanes.At(count) = after;
                count += after != 0 ? 1 : 0;
            }

            return count;
        }
    }

    /// <summary>The hardware's LFSR, bit-sliced, and its shift register as a ring.</summary>
    private sealed class ShiftRegister(int length, int[] bitOf, double probability) : LaneRandom<T>
    {
        private readonly long threshold = Lfsr.Threshold(probability);
        private readonly Plane<T> ring = new(length);

        /// <summary>The LFSR's bits as it made them: the state from its top bit down, and then the next state.</summary>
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
