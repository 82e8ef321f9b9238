using System.Runtime.CompilerServices;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;

namespace GateSim.Ldpc.Kernels;

/// <summary>
/// GDBF and its probabilistic form, bit-sliced. Energies are binary numbers with a plane for each digit. From the top
/// digit down, a variable drops out of the race for the maximum once it shows a 0 where another still in it has a 1.
/// </summary>
internal sealed class BitFlippingKernel<T>(LdpcCode code, DecoderOptions options) : Kernel<T>(code, options)
    where T : struct, ILanes<T>
{
    /// <summary>So many digits are counted in registers, which is all of them up to a degree of 6.</summary>
    private const int LowDigits = 3;

    private readonly Plane<T>[] digits =
    [
        .. Enumerable
            .Range(0, Math.Max(LowDigits, Words.WidthOf(code.Columns().Max(column => column.Length) + 1)))
            .Select(_ => new Plane<T>(code.Length)),
    ];
    private readonly Plane<T> candidates = new(code.Length);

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

        CountEnergies(active);
        T someHaveOne = default;
        for (int digit = digits.Length - 1; digit >= 0; digit--)
        {
            someHaveOne = Narrow(digits[Math.Min(digit + 1, digits.Length - 1)].Span, someHaveOne, digits[digit].Span);
        }

        Random?.Advance();
        return Flip(someHaveOne);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountEnergies(T active)
    {
        Span<T> received = Received.Span,
            decisions = Decisions.Span,
            syndrome = Syndrome.Span;
        Span<T> ones = digits[0].Span,
            twos = digits[1].Span,
            fours = digits[2].Span;
        Span<Plane<T>> higher = digits.AsSpan(LowDigits);
        foreach (Plane<T> plane in higher)
        {
            plane.Span.Clear();
        }

        candidates.Span.Fill(active);
        for (int variable = 0; variable < received.Length; variable++)
        {
            T one = received[variable] ^ decisions.At(variable),
                two = default,
                four = default;
            foreach (int check in Code.ChecksOf(variable))
            {
                T carry = syndrome.At(check);
                Carry(ref one, ref carry);
                Carry(ref two, ref carry);
                Carry(ref four, ref carry);
                foreach (Plane<T> plane in higher)
                {
                    Carry(ref plane.Span[variable], ref carry);
                }
            }

            ones.At(variable) = one;
            twos.At(variable) = two;
            fours.At(variable) = four;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Carry(ref T digit, ref T carry)
        {
            T sum = digit ^ carry;
            carry &= digit;
            digit = sum;
        }
    }

    /// <summary>Drops the candidates that lose on one digit, and returns the lanes in which one has the next digit set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Narrow(Span<T> digit, T someHaveIt, Span<T> next)
    {
        Span<T> running = candidates.Span;
        T someHaveNext = default;
        for (int variable = 0; variable < running.Length; variable++)
        {
            running[variable] &= digit.At(variable) | ~someHaveIt;
            someHaveNext |= running[variable] & next.At(variable);
        }

        return someHaveNext;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Flip(T someAreOdd)
    {
        Span<T> running = candidates.Span,
            ones = digits[0].Span,
            decisions = Decisions.Span;
        T nonzero = default;
        for (int variable = 0; variable < running.Length; variable++)
        {
            T largest = running[variable] & (ones.At(variable) | ~someAreOdd);
            nonzero |= decisions.At(variable) ^= Random is null ? largest : Random.Draw(variable, largest);
        }

        return nonzero;
    }
}
