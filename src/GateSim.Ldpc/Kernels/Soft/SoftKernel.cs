using System.Numerics;
using System.Runtime.CompilerServices;
using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Kernels.Soft;

/// <summary>
/// Belief propagation with a frame in each lane, check by check. A lane can take a new frame while the others go on: its old
/// replies are not cleared, only masked when the next iteration reads them.
/// </summary>
internal sealed class SoftKernel<TVector, T, TRule>(LdpcCode code, SoftArithmetic arithmetic, Schedule schedule, TRule checkRule)
    where TVector : unmanaged, IVector<TVector, T>
    where T : unmanaged, INumber<T>
    where TRule : struct, ICheckRule<TVector>
{
    private readonly int[] degrees = [.. code.Rows().Select(row => row.Length)];

    /// <summary>For each edge, where its variable's posterior lies, in bytes.</summary>
    private readonly uint[] places = Plane<TVector>.PlacesOf(code.Checks.Items);
    private readonly Plane<TVector> replies = new(code.EdgeCount);
    private readonly Plane<TVector> received = new(schedule == Schedule.Flooding ? code.Length : 0);
    private readonly TVector ceiling = TVector.Of(T.CreateChecked(arithmetic.LargestPosterior));
    private readonly bool fillsLane = T.CreateChecked(arithmetic.LargestPosterior) == T.CreateSaturating(float.MaxValue);
    private Plane<TVector> posteriors = new(code.Length);
    private Plane<TVector> sums = new(schedule == Schedule.Flooding ? code.Length : 0);

    /// <summary>All ones in the lanes whose replies are of the frame that they hold.</summary>
    private TVector current;

    public Span<TVector> Posteriors => posteriors.Span;

    /// <summary>The values received. A layered decoder does not keep them, and has none here.</summary>
    public Span<TVector> Received => received.Span;

    /// <summary>Begins new frames in the lanes of a mask, each from the lane of the staged values that its bytes name.</summary>
    public void Load(Span<TVector> staged, TVector sources, TVector lanes)
    {
        Blend(staged, sources, lanes, Posteriors);
        Blend(staged, sources, lanes, Received);
        current = TVector.Select(lanes, default, current);
    }

    public void Iterate()
    {
        if (schedule == Schedule.Layered)
        {
            Update<InLayers>(Posteriors, Posteriors);
        }
        else
        {
            Received.CopyTo(sums.Span);
            Update<AllAtOnce>(Posteriors, sums.Span);
            (posteriors, sums) = (sums, posteriors);
        }

        current = TVector.Of(-1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Blend(Span<TVector> staged, TVector sources, TVector lanes, Span<TVector> values)
    {
        for (int variable = 0; variable < values.Length; variable++)
        {
            values[variable] = TVector.Select(lanes, TVector.Shuffle(staged.At(variable), sources), values[variable]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Add<TRange>(TVector a, TVector b, TVector floor, TVector ceiling) =>
        typeof(T) == typeof(float) ? a + b : Clamp<TRange>(TVector.AddSaturate(a, b), floor, ceiling);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Subtract<TRange>(TVector a, TVector b, TVector floor, TVector ceiling) =>
        typeof(T) == typeof(float) ? a - b : Clamp<TRange>(TVector.SubtractSaturate(a, b), floor, ceiling);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Clamp<TRange>(TVector value, TVector floor, TVector ceiling) =>
        TVector.Max(floor, typeof(TRange) == typeof(WholeLane) ? value : TVector.Min(ceiling, value));

    private void Update<TSchedule>(Span<TVector> from, Span<TVector> to)
        where TSchedule : struct
    {
        if (fillsLane)
        {
            Update<TSchedule, WholeLane>(from, to);
        }
        else
        {
            Update<TSchedule, PartOfLane>(from, to);
        }
    }

    /// <summary>
    /// Goes through the checks. A layered decoder puts each new posterior in place, and a flooding one adds the replies to sums
    /// beside the old posteriors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update<TSchedule, TRange>(Span<TVector> from, Span<TVector> to)
        where TSchedule : struct
        where TRange : struct
    {
        TRule rule = checkRule;
        TVector kept = current;
        TVector most = ceiling;
        TVector least = default(TVector) - ceiling;
        ref TVector own = ref replies.Span.At(0);
        ref uint place = ref places.At(0);
        foreach (int degree in degrees)
        {
            rule.Begin();
            for (nint edge = 0; edge < degree; edge++, own = ref Unsafe.Add(ref own, 1))
            {
                TVector message = Subtract<TRange>(from.At(ref place, edge), own & kept, least, most);
                own = message;
                rule.Take((int)edge, message);
            }

            rule.Turn();
            ref TVector back = ref own;
            for (nint edge = degree - 1; edge >= 0; edge--)
            {
                back = ref Unsafe.Subtract(ref back, 1);
                TVector message = back;
                TVector reply = rule.Reply((int)edge, message);
                back = reply;
                ref TVector posterior = ref to.At(ref place, edge);
                posterior = Add<TRange>(typeof(TSchedule) == typeof(InLayers) ? message : posterior, reply, least, most);
            }

            place = ref Unsafe.Add(ref place, degree);
        }
    }

    // As types, the schedules and the ranges of a posterior each get a loop of their own from the compiler.
    private readonly struct InLayers;

    private readonly struct AllAtOnce;

    private readonly struct WholeLane;

    private readonly struct PartOfLane;
}
