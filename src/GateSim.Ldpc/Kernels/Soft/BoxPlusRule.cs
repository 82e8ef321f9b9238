using System.Numerics;
using System.Runtime.CompilerServices;

namespace GateSim.Ldpc.Kernels.Soft;

/// <summary>
/// Sum-product in fixed point: each reply is the box-plus of the messages before its edge and of those after it. The table of
/// corrections falls in steps of one, so looking a value up is counting the steps that lie above it.
/// </summary>
internal struct BoxPlusRule<TVector, T>(SoftArithmetic arithmetic, int mostEdges) : ICheckRule<TVector>
    where TVector : unmanaged, IVector<TVector, T>
    where T : unmanaged, INumber<T>
{
    private readonly TVector largest = TVector.Of(T.CreateChecked(arithmetic.LargestMessage));
    private readonly TVector[] before = new TVector[mostEdges];
    private readonly TVector[] steps = [.. arithmetic.CorrectionSteps().Select(step => TVector.Of(T.CreateChecked(step)))];
    private TVector joined;
    private TVector signs;
    private bool isEmpty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin()
    {
        Turn();
        signs = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(int edge, TVector message)
    {
        before[edge] = joined;
        Join(message);
        signs ^= message;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Turn()
    {
        joined = largest;
        isEmpty = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TVector Reply(int edge, TVector message)
    {
        TVector magnitude =
            edge == 0 ? joined
            : isEmpty ? before[edge]
            : BoxPlus(before[edge], joined);
        Join(message);
        return TVector.Negate(magnitude, signs ^ message);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Join(TVector message)
    {
        TVector magnitude = TVector.Min(TVector.Abs(message), largest);
        joined = isEmpty ? magnitude : BoxPlus(joined, magnitude);
        isEmpty = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly TVector BoxPlus(TVector a, TVector b)
    {
        TVector result = TVector.Min(a, b);
        TVector sum = TVector.AddSaturate(a, b);
        TVector difference = TVector.Abs(a - b);
        foreach (TVector step in steps)
        {
            // A comparison that holds is -1.
            result += TVector.Less(difference, step) - TVector.Less(sum, step);
        }

        return TVector.Max(result, default);
    }
}
