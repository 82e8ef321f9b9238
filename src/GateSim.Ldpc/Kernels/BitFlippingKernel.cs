using System.Runtime.CompilerServices;
using GateSim.Ldpc.Codes;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Kernels;

/// <summary>
/// GDBF and its probabilistic form, bit-sliced. Energies are binary numbers with a plane for each digit. From the top digit down
/// to the eights, a variable drops out of the race for the maximum once it shows a 0 where another still in it has a 1. The three
/// lowest digits of the maximum are found at once.
/// </summary>
internal sealed class BitFlippingKernel<T>(LdpcCode code, DecoderOptions options) : Kernel<T>(code, options)
    where T : struct, ILanes<T>
{
    /// <summary>So many digits are counted in registers, which is all of them up to a degree of 6.</summary>
    private const int LowDigits = 3;

    private readonly Plane<T>[] digits = [.. Enumerable.Range(0, DigitsFor(code)).Select(_ => new Plane<T>(code.Length))];

    /// <summary>The variables that are still in the race after the high digits. It is empty if there are none.</summary>
    private readonly Plane<T> candidates = new(DigitsFor(code) > LowDigits ? code.Length : 0);
    private readonly int[] checkOfEdge = [.. code.Columns().SelectMany(checks => checks)];
    private readonly int[] degrees = [.. code.Columns().Select(checks => checks.Length)];

    public override T Iterate(int iteration, T active)
    {
        if (iteration == 1)
        {
            Received.Span.CopyTo(Decisions.Span);
        }
        else
        {
            TakeSyndrome(Decisions.Span);
        }

        Maximum maximum = digits.Length == LowDigits ? CountLowEnergies() : CountEnergies();
        Span<T> flips = digits[0].Span;
        MarkLargest(maximum, active, flips);
        Random?.Advance();
        Random?.Thin(flips);
        return Flip(flips);
    }

    private static int DigitsFor(LdpcCode code) =>
        Math.Max(LowDigits, Expr.BitsFor(code.Columns().Max(column => column.Length) + 1));

    /// <summary>Adds to a digit, and returns the carry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Add(ref T digit, T a, T b)
    {
        T carry = T.Majority(digit, a, b);
        digit = T.Xor(digit, a, b);
        return carry;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Add(ref T digit, T a)
    {
        T carry = digit & a;
        digit ^= a;
        return carry;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Maximum CountLowEnergies()
    {
        Span<T> received = Received.Span;
        Span<T> decisions = Decisions.Span;
        Span<T> syndrome = Syndrome.Span;
        Span<T> ones = digits[0].Span;
        Span<T> twos = digits[1].Span;
        Span<T> fours = digits[2].Span;
        ref int check = ref checkOfEdge.At(0);
        Maximum maximum = default;
        int[] edges = degrees;
        for (int variable = 0; variable < edges.Length; variable++)
        {
            T one = received.At(variable) ^ decisions.At(variable);
            T two = default;
            T four = default;
            int left = edges[variable];
            if (left >= 4)
            {
                two = Add(ref one, syndrome.At(check), syndrome.At(Unsafe.Add(ref check, 1)));
                four = Add(ref two, Add(ref one, syndrome.At(Unsafe.Add(ref check, 2)), syndrome.At(Unsafe.Add(ref check, 3))));
                left -= 4;
                check = ref Unsafe.Add(ref check, 4);
            }

            for (; left > 0; left--, check = ref Unsafe.Add(ref check, 1))
            {
                four |= Add(ref two, Add(ref one, syndrome.At(check)));
            }

            ones.At(variable) = one;
            twos.At(variable) = two;
            fours.At(variable) = four;
            maximum.Take(one, two, four);
        }

        return maximum;
    }

    /// <summary>Counts energies of more digits. The maximum is that of the candidates that the high digits leave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Maximum CountEnergies()
    {
        Span<T> received = Received.Span;
        Span<T> decisions = Decisions.Span;
        Span<T> syndrome = Syndrome.Span;
        Span<Plane<T>> higher = digits.AsSpan(LowDigits);
        Span<T> ones = digits[0].Span;
        Span<T> twos = digits[1].Span;
        Span<T> fours = digits[2].Span;
        foreach (Plane<T> plane in higher)
        {
            plane.Span.Clear();
        }

        for (int variable = 0; variable < received.Length; variable++)
        {
            T one = received[variable] ^ decisions.At(variable);
            T two = default;
            T four = default;
            foreach (int check in Code.ChecksOf(variable))
            {
                T carry = Add(ref four, Add(ref two, Add(ref one, syndrome.At(check))));
                foreach (Plane<T> plane in higher)
                {
                    carry = Add(ref plane.Span[variable], carry);
                }
            }

            ones.At(variable) = one;
            twos.At(variable) = two;
            fours.At(variable) = four;
        }

        Span<T> running = candidates.Span;
        running.Fill(~default(T));
        for (int digit = higher.Length - 1; digit >= 0; digit--)
        {
            Narrow(running, higher[digit].Span);
        }

        Maximum maximum = default;
        for (int variable = 0; variable < running.Length; variable++)
        {
            T isIn = running[variable];
            maximum.Take(isIn & ones.At(variable), isIn & twos.At(variable), isIn & fours.At(variable));
        }

        return maximum;
    }

    /// <summary>Drops the candidates that lose on one digit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Narrow(Span<T> running, Span<T> digit)
    {
        T someHaveIt = default;
        for (int variable = 0; variable < running.Length; variable++)
        {
            someHaveIt |= running[variable] & digit.At(variable);
        }

        for (int variable = 0; variable < running.Length; variable++)
        {
            running[variable] &= digit.At(variable) | ~someHaveIt;
        }
    }

    /// <summary>Turns the plane of the ones into that of the variables with the largest energy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkLargest(in Maximum maximum, T active, Span<T> ones)
    {
        Span<T> twos = digits[1].Span;
        Span<T> fours = digits[2].Span;
        Span<T> running = candidates.Span;
        T one = maximum.One;
        T two = maximum.Two;
        T four = maximum.Four;
        for (int variable = 0; variable < ones.Length; variable++)
        {
            T differs = T.Or(ones[variable] ^ one, twos.At(variable) ^ two, fours.At(variable) ^ four);
            ones[variable] = ~differs & (running.IsEmpty ? active : active & running.At(variable));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Flip(Span<T> flips)
    {
        Span<T> decisions = Decisions.Span;
        T nonzero = default;
        for (int variable = 0; variable < flips.Length; variable++)
        {
            T decision = decisions.At(variable) ^ flips[variable];
            decisions.At(variable) = decision;
            nonzero |= decision;
        }

        return nonzero;
    }

    /// <summary>The largest of many three-digit numbers. For each set of digits, it keeps whether any has them all.</summary>
    private struct Maximum
    {
        private T any1,
            any2,
            any3,
            any4,
            any5,
            any6,
            any7;

        public readonly T Four => any4;

        public readonly T Two => T.Select(any4, any6, any2);

        public readonly T One
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => T.Select(any4, T.Select(any6, any7, any5), T.Select(any2, any3, any1));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Take(T one, T two, T four)
        {
            T three = one & two;
            any1 |= one;
            any2 |= two;
            any3 |= three;
            any4 |= four;
            any5 |= four & one;
            any6 |= four & two;
            any7 |= four & three;
        }
    }
}
