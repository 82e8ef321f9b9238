using System.Numerics;
using System.Runtime.CompilerServices;

namespace GateSim.Ldpc.Kernels.Soft;

/// <summary>Min-sum, normalised or offset. Each reply has the least magnitude, but the least itself gets the second.</summary>
internal struct MinSumRule<TVector, T>(SoftArithmetic arithmetic) : ICheckRule<TVector>
    where TVector : unmanaged, IVector<TVector, T>
    where T : unmanaged, INumber<T>
{
    private readonly TVector largest = TVector.Of(T.CreateChecked(arithmetic.LargestMessage));
    private readonly TVector offset = TVector.Of(T.CreateChecked(arithmetic.Offset));
    private readonly bool scales = arithmetic.Scale != 1;
    private readonly TVector scale =
        typeof(T) == typeof(float) ? TVector.Of(arithmetic.Scale)
        : typeof(T) == typeof(short) ? TVector.Of(arithmetic.ScaleSteps)
        : TVector.Of((short)arithmetic.ScaleSteps);

    private TVector least;
    private TVector second;
    private TVector signs;
    private TVector toOthers;

    /// <summary>Starting the two minima at the largest message saturates what the variables send.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin()
    {
        least = largest;
        second = largest;
        signs = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(int edge, TVector message)
    {
        TVector magnitude = TVector.Abs(message);
        second = TVector.Min(second, TVector.Max(least, magnitude));
        least = TVector.Min(least, magnitude);
        signs ^= message;
    }

    /// <summary>From here on the second is the reply to the least. Both replies are those to a positive message.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Turn()
    {
        toOthers = TVector.Negate(Correct(least), signs);
        second = TVector.Negate(Correct(second), signs);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly TVector Reply(int edge, TVector message) =>
        TVector.Negate(TVector.IfEqual(TVector.Abs(message), least, second, toOthers), message);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly TVector Correct(TVector magnitude) =>
        !scales ? TVector.Max(default, magnitude - offset)
        : typeof(T) == typeof(float) ? magnitude * scale
        : typeof(T) == typeof(short) ? Scale<uint>(magnitude, 16, ushort.MaxValue, SoftArithmetic.ScaleRounding)
        : Scale<ushort>(magnitude, 8, byte.MaxValue, SoftArithmetic.ScaleRounding);

    /// <summary>A product needs a lane of twice the size, so the even and the odd lanes take turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly TVector Scale<TPair>(TVector magnitude, int laneBits, TPair lowLane, TPair half)
    {
        TVector even = TVector.Multiply<TPair>(magnitude & TVector.Of(lowLane), scale);
        TVector odd = TVector.Multiply<TPair>(TVector.ShiftRight<TPair>(magnitude, laneBits), scale);
        even = TVector.ShiftRight<TPair>(TVector.Add<TPair>(even, TVector.Of(half)), SoftArithmetic.ScaleBits);
        odd = TVector.ShiftRight<TPair>(TVector.Add<TPair>(odd, TVector.Of(half)), SoftArithmetic.ScaleBits);
        return even | TVector.ShiftLeft<TPair>(odd, laneBits);
    }
}
