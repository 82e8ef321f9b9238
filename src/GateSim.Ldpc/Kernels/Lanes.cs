using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GateSim.Ldpc.Kernels;

/// <summary>A plain word, for processors without vectors.</summary>
internal readonly struct Lanes64(ulong bits) : ILanes<Lanes64>
{
    private readonly ulong bits = bits;

    public bool IsZero => bits == 0;

    public byte OccupiedWords => (byte)(bits == 0 ? 0 : 1);

    public static Lanes64 operator &(Lanes64 a, Lanes64 b) => new(a.bits & b.bits);

    public static Lanes64 operator |(Lanes64 a, Lanes64 b) => new(a.bits | b.bits);

    public static Lanes64 operator ^(Lanes64 a, Lanes64 b) => new(a.bits ^ b.bits);

    public static Lanes64 operator ~(Lanes64 a) => new(~a.bits);
}

internal readonly struct Lanes128(Vector128<sbyte> bits) : ILanes<Lanes128>
{
    private readonly Vector128<sbyte> bits = bits;

    public bool IsZero => bits == Vector128<sbyte>.Zero;

    public byte OccupiedWords => (byte)(~Vector128.Equals(bits.AsUInt64(), default)).ExtractMostSignificantBits();

    public static Lanes128 operator &(Lanes128 a, Lanes128 b) => new(a.bits & b.bits);

    public static Lanes128 operator |(Lanes128 a, Lanes128 b) => new(a.bits | b.bits);

    public static Lanes128 operator ^(Lanes128 a, Lanes128 b) => new(a.bits ^ b.bits);

    public static Lanes128 operator ~(Lanes128 a) => new(~a.bits);

    public static Lanes128 Select(Lanes128 mask, Lanes128 whereSet, Lanes128 whereClear) =>
        new(Vector128.ConditionalSelect(mask.bits, whereSet.bits, whereClear.bits));
}

internal readonly struct Lanes256(Vector256<sbyte> bits) : ILanes<Lanes256>
{
    private readonly Vector256<sbyte> bits = bits;

    public bool IsZero => bits == Vector256<sbyte>.Zero;

    public byte OccupiedWords => (byte)(~Vector256.Equals(bits.AsUInt64(), default)).ExtractMostSignificantBits();

    public static Lanes256 operator &(Lanes256 a, Lanes256 b) => new(a.bits & b.bits);

    public static Lanes256 operator |(Lanes256 a, Lanes256 b) => new(a.bits | b.bits);

    public static Lanes256 operator ^(Lanes256 a, Lanes256 b) => new(a.bits ^ b.bits);

    public static Lanes256 operator ~(Lanes256 a) => new(~a.bits);

    public static Lanes256 Select(Lanes256 mask, Lanes256 whereSet, Lanes256 whereClear) =>
        new(Vector256.ConditionalSelect(mask.bits, whereSet.bits, whereClear.bits));
}

internal readonly struct Lanes512(Vector512<sbyte> bits) : ILanes<Lanes512>
{
    private readonly Vector512<sbyte> bits = bits;

    public bool IsZero => bits == Vector512<sbyte>.Zero;

    public byte OccupiedWords => (byte)(~Vector512.Equals(bits.AsUInt64(), default)).ExtractMostSignificantBits();

    public static Lanes512 operator &(Lanes512 a, Lanes512 b) => new(a.bits & b.bits);

    public static Lanes512 operator |(Lanes512 a, Lanes512 b) => new(a.bits | b.bits);

    public static Lanes512 operator ^(Lanes512 a, Lanes512 b) => new(a.bits ^ b.bits);

    public static Lanes512 operator ~(Lanes512 a) => new(~a.bits);

    public static Lanes512 Xor(Lanes512 a, Lanes512 b, Lanes512 c) =>
        Avx512F.IsSupported ? new(Avx512F.TernaryLogic(a.bits, b.bits, c.bits, 0x96)) : a ^ b ^ c;

    public static Lanes512 And(Lanes512 a, Lanes512 b, Lanes512 c) =>
        Avx512F.IsSupported ? new(Avx512F.TernaryLogic(a.bits, b.bits, c.bits, 0x80)) : a & b & c;

    public static Lanes512 Or(Lanes512 a, Lanes512 b, Lanes512 c) =>
        Avx512F.IsSupported ? new(Avx512F.TernaryLogic(a.bits, b.bits, c.bits, 0xFE)) : a | b | c;

    public static Lanes512 Majority(Lanes512 a, Lanes512 b, Lanes512 c) =>
        Avx512F.IsSupported ? new(Avx512F.TernaryLogic(a.bits, b.bits, c.bits, 0xE8)) : (a & b) | (c & (a | b));

    public static Lanes512 Select(Lanes512 mask, Lanes512 whereSet, Lanes512 whereClear) =>
        new(Vector512.ConditionalSelect(mask.bits, whereSet.bits, whereClear.bits));
}
