using System.Runtime.CompilerServices;

namespace GateSim.Ldpc.Kernels.Soft;

/// <summary>
/// Sum-product in floating point. A product of tanh(x / 2) rounds to 1 once every x is above 17, which would make an error floor
/// of its own. So this keeps the weights of an odd and of an even number of wrong signs, forwards and backwards. They are sums of
/// positive terms, and their log ratio is the same reply to six digits over the whole range.
/// </summary>
internal struct SumProductRule<TVector>(int mostEdges) : ICheckRule<TVector>
    where TVector : unmanaged, IVector<TVector, float>
{
    private readonly (TVector Odds, TVector Odd, TVector Even)[] before = new (TVector, TVector, TVector)[mostEdges];
    private TVector odd;
    private TVector even;
    private TVector signs;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin()
    {
        Turn();
        signs = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(int edge, TVector message)
    {
        ref (TVector Odds, TVector Odd, TVector Even) kept = ref before.At(edge);
        TVector magnitude = TVector.Min(TVector.Abs(message), TVector.Of(SoftArithmetic.LargestProductMessage));
        TVector odds = VectorMath<TVector>.ExpOfMinus(magnitude);
        kept.Odds = odds;
        kept.Odd = odd;
        kept.Even = even;
        Join(edge, odds);
        signs ^= message;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Turn()
    {
        odd = TVector.Of(SoftArithmetic.LeastOdds);
        even = TVector.Of(1f);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TVector Reply(int edge, TVector message)
    {
        ref (TVector Odds, TVector Odd, TVector Even) kept = ref before.At(edge);
        TVector ratio = ((kept.Even * even) + (kept.Odd * odd)) / ((kept.Odd * even) + (kept.Even * odd));
        Join(edge, kept.Odds);
        return TVector.Negate(VectorMath<TVector>.Log(ratio), signs ^ message);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Join(int edge, TVector odds)
    {
        TVector nextOdd = odd + (even * odds);
        even += odd * odds;
        odd = nextOdd;
        if (SoftArithmetic.RescalesAt(edge))
        {
            odd /= even;
            even = TVector.Of(1f);
        }
    }
}
