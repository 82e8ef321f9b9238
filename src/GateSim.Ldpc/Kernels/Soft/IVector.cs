using System.Numerics;

namespace GateSim.Ldpc.Kernels.Soft;

/// <summary>
/// A vector of signed bytes, shorts or floats. Each soft kernel is written once over it. Every operation is one that all
/// processors round alike, and none is fused with another, so a lane's result never depends on the machine.
/// </summary>
internal interface IVector<TSelf, T>
    where TSelf : unmanaged, IVector<TSelf, T>
    where T : unmanaged, INumber<T>
{
    static abstract int Count { get; }

    /// <summary>The top bit of each lane.</summary>
    ulong SignBits { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf operator |(TSelf a, TSelf b);

    static abstract TSelf operator ^(TSelf a, TSelf b);

    /// <summary>A value in every lane of its own size.</summary>
    static abstract TSelf Of<TLane>(TLane value);

    static abstract TSelf AddSaturate(TSelf a, TSelf b);

    static abstract TSelf SubtractSaturate(TSelf a, TSelf b);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract TSelf Abs(TSelf a);

    static abstract TSelf Sqrt(TSelf a);

    /// <summary>All ones in each lane in which the two are equal.</summary>
    static abstract TSelf Equal(TSelf a, TSelf b);

    /// <summary>All ones in each lane in which the first is less.</summary>
    static abstract TSelf Less(TSelf a, TSelf b);

    static abstract TSelf Select(TSelf mask, TSelf whereSet, TSelf whereClear);

    /// <summary>A comparison and a choice in one, so that the outcome can stay in a mask register.</summary>
    static abstract TSelf IfEqual(TSelf a, TSelf b, TSelf then, TSelf otherwise);

    /// <summary>A value, negated in each lane in which the other has its top bit set.</summary>
    static abstract TSelf Negate(TSelf value, TSelf signs);

    /// <summary>For each byte, the byte of the values that its index names.</summary>
    static abstract TSelf Shuffle(TSelf values, TSelf indices);

    /// <summary>The floats nearest to lanes that hold 32-bit integers.</summary>
    static abstract TSelf ToFloats(TSelf integers);

    // These take the same bits as lanes of another type.
    static abstract TSelf Add<TLane>(TSelf a, TSelf b);

    static abstract TSelf Multiply<TLane>(TSelf a, TSelf b);

    static abstract TSelf ShiftLeft<TLane>(TSelf a, int bits);

    static abstract TSelf ShiftRight<TLane>(TSelf a, int bits);
}
