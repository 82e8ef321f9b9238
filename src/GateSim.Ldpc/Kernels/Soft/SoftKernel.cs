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
    private readonly Plane<TVector> replies = new(code.EdgeCount);
    private readonly Plane<TVector> received = new(schedule == Schedule.Flooding ? code.Length : 0);
    private readonly TVector ceiling = TVector.Of(T.CreateChecked(arithmetic.LargestPosterior));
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
            UpdateLayers();
        }
        else
        {
            Received.CopyTo(sums.Span);
            Flood();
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
    private static TVector Add(TVector a, TVector b, TVector floor, TVector ceiling) =>
        typeof(T) == typeof(float) ? a + b : TVector.Max(floor, TVector.Min(ceiling, TVector.AddSaturate(a, b)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Subtract(TVector a, TVector b, TVector floor, TVector ceiling) =>
        typeof(T) == typeof(float) ? a - b : TVector.Max(floor, TVector.Min(ceiling, TVector.SubtractSaturate(a, b)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateLayers()
    {
        (TRule rule, TVector kept, TVector most, TVector least) = (checkRule, current, ceiling, default(TVector) - ceiling);
        Span<TVector> values = Posteriors;
        ref TVector own = ref replies.Span.At(0);
        ref int variables = ref code.Checks.Items.AsSpan().At(0);
        foreach (int degree in degrees)
        {
            rule.Begin();
            for (nint edge = 0; edge < degree; edge++)
            {
                TVector message = Subtract(
                    values.At(Unsafe.Add(ref variables, edge)),
                    Unsafe.Add(ref own, edge) & kept,
                    least,
                    most
                );
                rule.Take((int)edge, Unsafe.Add(ref own, edge) = message);
            }

            rule.Turn();
            for (nint edge = degree - 1; edge >= 0; edge--)
            {
                TVector message = Unsafe.Add(ref own, edge);
                values.At(Unsafe.Add(ref variables, edge)) = Add(
                    message,
                    Unsafe.Add(ref own, edge) = rule.Reply((int)edge, message),
                    least,
                    most
                );
            }

            own = ref Unsafe.Add(ref own, degree);
            variables = ref Unsafe.Add(ref variables, degree);
        }
    }

    /// <summary>Builds the new posteriors beside the old.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flood()
    {
        (TRule rule, TVector kept, TVector most, TVector least) = (checkRule, current, ceiling, default(TVector) - ceiling);
        Span<TVector> old = Posteriors,
            next = sums.Span;
        ref TVector own = ref replies.Span.At(0);
        ref int variables = ref code.Checks.Items.AsSpan().At(0);
        foreach (int degree in degrees)
        {
            rule.Begin();
            for (nint edge = 0; edge < degree; edge++)
            {
                TVector message = Subtract(
                    old.At(Unsafe.Add(ref variables, edge)),
                    Unsafe.Add(ref own, edge) & kept,
                    least,
                    most
                );
                rule.Take((int)edge, Unsafe.Add(ref own, edge) = message);
            }

            rule.Turn();
            for (nint edge = degree - 1; edge >= 0; edge--)
            {
                ref TVector sum = ref next.At(Unsafe.Add(ref variables, edge));
                sum = Add(sum, Unsafe.Add(ref own, edge) = rule.Reply((int)edge, Unsafe.Add(ref own, edge)), least, most);
            }

            own = ref Unsafe.Add(ref own, degree);
            variables = ref Unsafe.Add(ref variables, degree);
        }
    }
}
