using System.Runtime.CompilerServices;
using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Kernels;

/// <summary>
/// Gallager B and its probabilistic form, bit-sliced. Messages are held as flips: whether they differ from the received
/// bit. A check's reply then objects to that bit exactly where the check's parity differs from the edge's own flip, and a
/// vote is a count of objections. Before the first iteration nothing has flipped, so it reads no messages.
/// </summary>
internal sealed class GallagerKernel<T> : Kernel<T>
    where T : struct, ILanes<T>
{
    private readonly int switchIteration;

    /// <summary>Variables by degree, so that each run of equal degree gets one tight loop.</summary>
    private readonly (int Degree, int[] Variables)[] groups;

    /// <summary>The check of each edge, in the order in which those loops reach them. The flips are in that order too.</summary>
    private readonly int[] checkOfEdge;

    /// <summary>For each check in turn, where its flips lie.</summary>
    private readonly uint[] placesOfFlips;
    private readonly Plane<T> flips;
    private readonly Plane<T> parities;
    private readonly Plane<T> atLeast;
    private readonly GallagerPreview<T>? preview;

    public GallagerKernel(LdpcCode code, DecoderOptions options)
        : base(code, options)
    {
        switchIteration = Random is null ? int.MaxValue : options.SwitchIteration;
        IEnumerable<int> all = Enumerable.Range(0, code.Length);
        groups =
        [
            .. all.GroupBy(variable => code.ChecksOf(variable).Length, (degree, variables) => (degree, variables.ToArray())),
        ];
        checkOfEdge = [.. groups.SelectMany(group => group.Variables).SelectMany(variable => code.ChecksOf(variable).ToArray())];
        placesOfFlips = Plane<T>.PlacesOf(Adjacency.Group(checkOfEdge, code.CheckCount).Items);
        flips = new(code.EdgeCount);
        parities = new(code.CheckCount);
        atLeast = new(groups.Max(group => group.Degree) + 3);
        preview = GallagerPreview<T>.For(code, Received, Syndrome);
    }

    private enum Pass
    {
        Preview,
        First,
        Later,
    }

    public override int PreviewDepth => Math.Min(preview?.Depth ?? 1, Math.Max(1, switchIteration));

    public override Previewed<T> Preview(int depth)
    {
        if (preview is not null)
        {
            return preview.Run(depth);
        }

        T wrong = Vote(Pass.Preview, null);
        return new(wrong, wrong);
    }

    public override T Iterate(int iteration, T active)
    {
        if (iteration > 1)
        {
            TakeParities();
        }

        T? disturbed = iteration >= switchIteration ? active : null;
        if (disturbed is not null)
        {
            Random!.Advance();
        }

        return Vote(iteration == 1 ? Pass.First : Pass.Later, disturbed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeParities()
    {
        Span<T> flipped = flips.Span;
        Span<T> syndrome = Syndrome.Span;
        Span<T> parity = parities.Span;
        ref uint place = ref placesOfFlips.At(0);
        Span<int> degrees = CheckDegrees;
        for (int check = 0; check < parity.Length; check++)
        {
            parity[check] = syndrome.At(check) ^ flipped.Parity(ref place, degrees.At(check));
            place = ref Unsafe.Add(ref place, degrees.At(check));
        }
    }

    private T Vote(Pass pass, T? disturbed)
    {
        T nonzero = default;
        int edge = 0;
        foreach ((int degree, int[] variables) in groups)
        {
            Span<int> checks = checkOfEdge.AsSpan(edge);
            Span<T> flipped = flips.Span[edge..];
            Span<T> parity = pass == Pass.Later ? parities.Span : Syndrome.Span;
            nonzero |= (degree, disturbed) switch
            {
                (3, null) => VoteOfThree(variables, checks, flipped, parity, pass),
                (4, null) => VoteOfFour(variables, checks, flipped, parity, pass),
                _ => VoteOfAny(degree, variables, checks, flipped, parity, pass, disturbed),
            };
            edge += degree * variables.Length;
        }

        return nonzero;
    }

    /// <summary>A message flips where both other checks object, and the decision where all three do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T VoteOfThree(int[] variables, Span<int> checks, Span<T> flipped, Span<T> parity, Pass pass)
    {
        Span<T> received = Received.Span;
        Span<T> decisions = Decisions.Span;
        T nonzero = default;
        for (int index = 0; index < variables.Length; index++)
        {
            ref int check = ref checks.At(3 * index);
            ref T flip = ref flipped.At(3 * index);
            T a = parity.At(check);
            T b = parity.At(Unsafe.Add(ref check, 1));
            T c = parity.At(Unsafe.Add(ref check, 2));
            if (pass == Pass.Later)
            {
                a ^= flip;
                b ^= Unsafe.Add(ref flip, 1);
                c ^= Unsafe.Add(ref flip, 2);
            }

            T decision = received.At(variables[index]) ^ T.And(a, b, c);
            nonzero |= decision;
            if (pass != Pass.Preview)
            {
                decisions.At(variables[index]) = decision;
                flip = b & c;
                Unsafe.Add(ref flip, 1) = a & c;
                Unsafe.Add(ref flip, 2) = a & b;
            }
        }

        return nonzero;
    }

    /// <summary>A message flips where all three other checks object, and the decision where any message flips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T VoteOfFour(int[] variables, Span<int> checks, Span<T> flipped, Span<T> parity, Pass pass)
    {
        Span<T> received = Received.Span;
        Span<T> decisions = Decisions.Span;
        T nonzero = default;
        for (int index = 0; index < variables.Length; index++)
        {
            ref int check = ref checks.At(4 * index);
            ref T flip = ref flipped.At(4 * index);
            T a = parity.At(check);
            T b = parity.At(Unsafe.Add(ref check, 1));
            T c = parity.At(Unsafe.Add(ref check, 2));
            T d = parity.At(Unsafe.Add(ref check, 3));
            if (pass == Pass.Later)
            {
                a ^= flip;
                b ^= Unsafe.Add(ref flip, 1);
                c ^= Unsafe.Add(ref flip, 2);
                d ^= Unsafe.Add(ref flip, 3);
            }

            T toA = T.And(b, c, d);
            T toB = T.And(a, c, d);
            T toC = T.And(a, b, d);
            T toD = T.And(a, b, c);
            T decision = received.At(variables[index]) ^ (T.Or(toA, toB, toC) | toD);
            nonzero |= decision;
            if (pass != Pass.Preview)
            {
                decisions.At(variables[index]) = decision;
                flip = toA;
                Unsafe.Add(ref flip, 1) = toB;
                Unsafe.Add(ref flip, 2) = toC;
                Unsafe.Add(ref flip, 3) = toD;
            }
        }

        return nonzero;
    }

    /// <summary>
    /// Counts the objections in unary. A random bit of 1 is one more objection to every message, so it is drawn only in the
    /// few lanes that are at most one short.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T VoteOfAny(int degree, int[] variables, Span<int> checks, Span<T> flipped, Span<T> parity, Pass pass, T? disturbed)
    {
        Span<T> received = Received.Span;
        Span<T> decisions = Decisions.Span;
        Span<T> count = atLeast.Span;
        int needed = (degree / 2) + 1;
        T nonzero = default;
        count[0] = ~default(T);
        for (int index = 0; index < variables.Length; index++)
        {
            Span<T> own = flipped.Slice(degree * index, degree);
            for (int level = needed + 1; level > 0; level--)
            {
                count.At(level) = default;
            }

            for (int edge = 0; edge < own.Length; edge++)
            {
                T objects = parity.At(checks.At((degree * index) + edge));
                objects = pass == Pass.Later ? objects ^ own[edge] : objects;
                own[edge] = objects;
                for (int level = Math.Min(edge, needed) + 1; level > 0; level--)
                {
                    count.At(level) |= count.At(level - 1) & objects;
                }
            }

            int variable = variables[index];
            T decision = received.At(variable) ^ count.At(((degree + 1) / 2) + 1);
            decisions.At(variable) = decision;
            nonzero |= decision;

            // An edge that objects itself is in the count, which must then be one higher.
            T ifSilent = count.At(needed);
            T ifObjecting = count.At(needed + 1);
            if (disturbed is { } active)
            {
                T extra = Random!.Draw(variable, active & count.At(needed - 1) & ~ifObjecting);
                ifObjecting |= ifSilent & extra;
                ifSilent |= extra;
            }

            if (pass != Pass.Preview)
            {
                foreach (ref T flip in own)
                {
                    flip = T.Select(flip, ifObjecting, ifSilent);
                }
            }
        }

        return nonzero;
    }
}
