using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GateSim.Ldpc.Kernels;

/// <summary>A plain word. Its bytes are worked on in software, for processors without vectors.</summary>
internal readonly struct Lanes64(ulong bits) : ILanes<Lanes64>
{
    private readonly ulong bits = bits;

    private Lanes64(Vector64<sbyte> bytes)
        : this(bytes.AsUInt64().ToScalar()) { }

    public bool IsZero => bits == 0;

    private Vector64<sbyte> AsBytes => Vector64.Create(bits).AsSByte();

    public static Lanes64 operator &(Lanes64 a, Lanes64 b) => new(a.bits & b.bits);

    public static Lanes64 operator |(Lanes64 a, Lanes64 b) => new(a.bits | b.bits);

    public static Lanes64 operator ^(Lanes64 a, Lanes64 b) => new(a.bits ^ b.bits);

    public static Lanes64 operator ~(Lanes64 a) => new(~a.bits);

    public static Lanes64 Bytes(int value) => new(Vector64.Create((sbyte)value));

    public static Lanes64 Add(Lanes64 a, Lanes64 b) => new(a.AsBytes + b.AsBytes);

    public static Lanes64 Subtract(Lanes64 a, Lanes64 b) => new(a.AsBytes - b.AsBytes);

    public static Lanes64 Min(Lanes64 a, Lanes64 b) => new(Vector64.Min(a.AsBytes, b.AsBytes));

    public static Lanes64 Max(Lanes64 a, Lanes64 b) => new(Vector64.Max(a.AsBytes, b.AsBytes));

    public static Lanes64 Abs(Lanes64 a) => new(Vector64.Abs(a.AsBytes));

    public static Lanes64 Less(Lanes64 a, Lanes64 b) => new(Vector64.LessThan(a.AsBytes, b.AsBytes));
}

internal readonly struct Lanes128(Vector128<sbyte> bits) : ILanes<Lanes128>
{
    private readonly Vector128<sbyte> bits = bits;

    public bool IsZero => bits == Vector128<sbyte>.Zero;

    public static Lanes128 operator &(Lanes128 a, Lanes128 b) => new(a.bits & b.bits);

    public static Lanes128 operator |(Lanes128 a, Lanes128 b) => new(a.bits | b.bits);

    public static Lanes128 operator ^(Lanes128 a, Lanes128 b) => new(a.bits ^ b.bits);

    public static Lanes128 operator ~(Lanes128 a) => new(~a.bits);

    public static Lanes128 Select(Lanes128 mask, Lanes128 whereSet, Lanes128 whereClear) =>
        new(Vector128.ConditionalSelect(mask.bits, whereSet.bits, whereClear.bits));

    public static Lanes128 Bytes(int value) => new(Vector128.Create((sbyte)value));

    public static Lanes128 Add(Lanes128 a, Lanes128 b) => new(a.bits + b.bits);

    public static Lanes128 Subtract(Lanes128 a, Lanes128 b) => new(a.bits - b.bits);

    public static Lanes128 Min(Lanes128 a, Lanes128 b) => new(Vector128.Min(a.bits, b.bits));

    public static Lanes128 Max(Lanes128 a, Lanes128 b) => new(Vector128.Max(a.bits, b.bits));

    public static Lanes128 Abs(Lanes128 a) => new(Vector128.Abs(a.bits));

    public static Lanes128 Less(Lanes128 a, Lanes128 b) => new(Vector128.LessThan(a.bits, b.bits));
}

internal readonly struct Lanes256(Vector256<sbyte> bits) : ILanes<Lanes256>
{
    private readonly Vector256<sbyte> bits = bits;

    public bool IsZero => bits == Vector256<sbyte>.Zero;

    public static Lanes256 operator &(Lanes256 a, Lanes256 b) => new(a.bits & b.bits);

    public static Lanes256 operator |(Lanes256 a, Lanes256 b) => new(a.bits | b.bits);

    public static Lanes256 operator ^(Lanes256 a, Lanes256 b) => new(a.bits ^ b.bits);

    public static Lanes256 operator ~(Lanes256 a) => new(~a.bits);

    public static Lanes256 Select(Lanes256 mask, Lanes256 whereSet, Lanes256 whereClear) =>
        new(Vector256.ConditionalSelect(mask.bits, whereSet.bits, whereClear.bits));

    public static Lanes256 Bytes(int value) => new(Vector256.Create((sbyte)value));

    public static Lanes256 Add(Lanes256 a, Lanes256 b) => new(a.bits + b.bits);

    public static Lanes256 Subtract(Lanes256 a, Lanes256 b) => new(a.bits - b.bits);

    public static Lanes256 Min(Lanes256 a, Lanes256 b) => new(Vector256.Min(a.bits, b.bits));

    public static Lanes256 Max(Lanes256 a, Lanes256 b) => new(Vector256.Max(a.bits, b.bits));

    public static Lanes256 Abs(Lanes256 a) => new(Vector256.Abs(a.bits));

    public static Lanes256 Less(Lanes256 a, Lanes256 b) => new(Vector256.LessThan(a.bits, b.bits));
}

internal readonly struct Lanes512(Vector512<sbyte> bits) : ILanes<Lanes512>
{
    private readonly Vector512<sbyte> bits = bits;

    public bool IsZero => bits == Vector512<sbyte>.Zero;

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

    public static Lanes512 Select(Lanes512 mask, Lanes512 whereSet, Lanes512 whereClear) =>
        new(Vector512.ConditionalSelect(mask.bits, whereSet.bits, whereClear.bits));

    public static Lanes512 Bytes(int value) => new(Vector512.Create((sbyte)value));

    public static Lanes512 Add(Lanes512 a, Lanes512 b) => new(a.bits + b.bits);

    public static Lanes512 Subtract(Lanes512 a, Lanes512 b) => new(a.bits - b.bits);

    public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.Min(a.bits, b.bits));

    public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.Max(a.bits, b.bits));

    public static Lanes512 Abs(Lanes512 a) => new(Vector512.Abs(a.bits));

    public static Lanes512 Less(Lanes512 a, Lanes512 b) => new(Vector512.LessThan(a.bits, b.bits));
}
