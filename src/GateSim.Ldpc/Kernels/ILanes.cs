using System.Numerics;

namespace GateSim.Ldpc.Kernels;

/// <summary>A word or vector, as lanes of one bit. Each hard-decision kernel is written once over it.</summary>
internal interface ILanes<T> : IBitwiseOperators<T, T, T>
    where T : struct, ILanes<T>
{
    bool IsZero { get; }

    /// <summary>A bit for each of its 64-bit words that is not zero.</summary>
    byte OccupiedWords { get; }

    static virtual T Xor(T a, T b, T c) => a ^ b ^ c;

    static virtual T And(T a, T b, T c) => a & b & c;

    static virtual T Or(T a, T b, T c) => a | b | c;

    static virtual T Majority(T a, T b, T c) => (a & b) | (c & (a | b));

    static virtual T Select(T mask, T whereSet, T whereClear) => whereClear ^ (mask & (whereSet ^ whereClear));
}
