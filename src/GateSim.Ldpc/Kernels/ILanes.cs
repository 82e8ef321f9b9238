using System.Numerics;

namespace GateSim.Ldpc.Kernels;

/// <summary>A word or vector, as lanes of one bit or of one signed byte. Each kernel is written once over it.</summary>
internal interface ILanes<T> : IBitwiseOperators<T, T, T>
    where T : struct, ILanes<T>
{
    bool IsZero { get; }

    static virtual T Xor(T a, T b, T c) => a ^ b ^ c;

    static virtual T And(T a, T b, T c) => a & b & c;

    static virtual T Or(T a, T b, T c) => a | b | c;

    static virtual T Select(T mask, T whereSet, T whereClear) => whereClear ^ (mask & (whereSet ^ whereClear));

    static abstract T Bytes(int value);

    static abstract T Add(T a, T b);

    static abstract T Subtract(T a, T b);

    static abstract T Min(T a, T b);

    static abstract T Max(T a, T b);

    static abstract T Abs(T a);

    /// <summary>All ones in each byte in which the first is less.</summary>
    static abstract T Less(T a, T b);
}
