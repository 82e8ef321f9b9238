using System.Runtime.CompilerServices;
using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Kernels;

/// <summary>
/// The first two decisions of Gallager B on a code whose variables all have three checks, or all four. It stores no message,
/// since those of the first iteration follow from the syndrome, and so it works within a fraction of the kernel's memory.
/// </summary>
internal sealed class GallagerPreview<T>(LdpcCode code, Plane<T> received, Plane<T> syndrome)
    where T : struct, ILanes<T>
{
    private readonly Plane<T> parities = new(code.CheckCount);

    /// <summary>For each variable in turn, where its checks lie in a plane, in bytes.</summary>
    private readonly uint[] places = Plane<T>.PlacesOf(code.Columns().SelectMany(checks => checks));
    private readonly bool hasFour = code.ChecksOf(0).Length == 4;

    /// <summary>The iterations that it can see. The second needs a code in which no three bits are a codeword.</summary>
    public int Depth { get; } = code.ChecksOf(0).Length > 2 * Overlap.MostSharedChecks(code) ? 2 : 1;

    public static GallagerPreview<T>? For(LdpcCode code, Plane<T> received, Plane<T> syndrome) =>
        code.Columns().Select(checks => checks.Length).Distinct().ToArray() is [3 or 4] ? new(code, received, syndrome) : null;

    public Previewed<T> Run(int depth) => hasFour ? Run<Four>(depth) : Run<Three>(depth);

    /// <summary>Whether enough checks object to a received bit. With three checks, the fourth stands for none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Overrules<TDegree>(T a, T b, T c, T d) =>
        typeof(TDegree) == typeof(Three) ? T.And(a, b, c) : T.Select(d, T.Majority(a, b, c), T.And(a, b, c));

    private static int DegreeOf<TDegree>() => typeof(TDegree) == typeof(Three) ? 3 : 4;

    private Previewed<T> Run<TDegree>(int depth)
    {
        if (depth == 1)
        {
            T wrong = First<TDegree>();
            return new(wrong, wrong);
        }

        (T first, T mayStop) = FirstWithMessages<TDegree>();
        return new(first, first & (mayStop | Second<TDegree>()));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T First<TDegree>()
    {
        Span<T> objections = syndrome.Span;
        ref uint place = ref places.At(0);
        T nonzero = default;
        foreach (T bit in received.Span)
        {
            T a = objections.At(ref place, 0);
            T b = objections.At(ref place, 1);
            T c = objections.At(ref place, 2);
            T d = typeof(TDegree) == typeof(Four) ? objections.At(ref place, 3) : default;
            nonzero |= bit ^ Overrules<TDegree>(a, b, c, d);
            place = ref Unsafe.Add(ref place, DegreeOf<TDegree>());
        }

        return nonzero;
    }

    /// <summary>
    /// Takes the first decision, and each check's parity for the second iteration. It also finds the lanes with so many wrong
    /// bits that they could be a codeword.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (T Nonzero, T FourOrMore) FirstWithMessages<TDegree>()
    {
        syndrome.Span.CopyTo(parities.Span);
        Span<T> objections = syndrome.Span;
        Span<T> parity = parities.Span;
        ref uint place = ref places.At(0);
        T ones = default;
        T twos = default;
        T more = default;
        foreach (T bit in received.Span)
        {
            T a = objections.At(ref place, 0);
            T b = objections.At(ref place, 1);
            T c = objections.At(ref place, 2);
            T d = typeof(TDegree) == typeof(Four) ? objections.At(ref place, 3) : ~default(T);
            T wrong = bit ^ Overrules<TDegree>(a, b, c, d);
            T carry = ones & wrong;
            more |= twos & carry;
            twos |= carry;
            ones ^= wrong;

            T first = a & b;
            T last = c & d;
            parity.At(ref place, 0) ^= b & last;
            parity.At(ref place, 1) ^= a & last;
            parity.At(ref place, 2) ^= first & d;
            if (typeof(TDegree) == typeof(Four))
            {
                parity.At(ref place, 3) ^= first & c;
            }

            place = ref Unsafe.Add(ref place, DegreeOf<TDegree>());
        }

        return (ones | twos, more);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Second<TDegree>()
    {
        Span<T> objections = syndrome.Span;
        Span<T> parity = parities.Span;
        ref uint place = ref places.At(0);
        T nonzero = default;
        foreach (T bit in received.Span)
        {
            T a = objections.At(ref place, 0);
            T b = objections.At(ref place, 1);
            T c = objections.At(ref place, 2);
            T d = typeof(TDegree) == typeof(Four) ? objections.At(ref place, 3) : ~default(T);
            T first = a & b;
            T last = c & d;
            nonzero |=
                bit
                ^ Overrules<TDegree>(
                    parity.At(ref place, 0) ^ (b & last),
                    parity.At(ref place, 1) ^ (a & last),
                    parity.At(ref place, 2) ^ (first & d),
                    typeof(TDegree) == typeof(Four) ? parity.At(ref place, 3) ^ (first & c) : default
                );
            place = ref Unsafe.Add(ref place, DegreeOf<TDegree>());
        }

        return nonzero;
    }

    // As types, the degrees each get their own loops from the compiler.
    private readonly struct Three;

    private readonly struct Four;
}
