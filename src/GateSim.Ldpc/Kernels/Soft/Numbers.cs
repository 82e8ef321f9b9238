using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GateSim.Ldpc.Kernels.Soft;

internal readonly struct Numbers128<T>(Vector128<T> lanes) : IVector<Numbers128<T>, T>
    where T : unmanaged, INumber<T>
{
    private readonly Vector128<T> lanes = lanes;

    public static int Count => Vector128<T>.Count;

    public ulong SignBits => lanes.ExtractMostSignificantBits();

    public static Numbers128<T> operator +(Numbers128<T> a, Numbers128<T> b) => new(a.lanes + b.lanes);

    public static Numbers128<T> operator -(Numbers128<T> a, Numbers128<T> b) => new(a.lanes - b.lanes);

    public static Numbers128<T> operator *(Numbers128<T> a, Numbers128<T> b) => new(a.lanes * b.lanes);

    public static Numbers128<T> operator /(Numbers128<T> a, Numbers128<T> b) => new(a.lanes / b.lanes);

    public static Numbers128<T> operator &(Numbers128<T> a, Numbers128<T> b) => new(a.lanes & b.lanes);

    public static Numbers128<T> operator |(Numbers128<T> a, Numbers128<T> b) => new(a.lanes | b.lanes);

    public static Numbers128<T> operator ^(Numbers128<T> a, Numbers128<T> b) => new(a.lanes ^ b.lanes);

    public static Numbers128<T> Of<TLane>(TLane value) => From(Vector128.Create(value));

    public static Numbers128<T> AddSaturate(Numbers128<T> a, Numbers128<T> b) => new(Vector128.AddSaturate(a.lanes, b.lanes));

    public static Numbers128<T> SubtractSaturate(Numbers128<T> a, Numbers128<T> b) =>
        new(Vector128.SubtractSaturate(a.lanes, b.lanes));

    public static Numbers128<T> Min(Numbers128<T> a, Numbers128<T> b) => new(Vector128.MinNative(a.lanes, b.lanes));

    public static Numbers128<T> Max(Numbers128<T> a, Numbers128<T> b) => new(Vector128.MaxNative(a.lanes, b.lanes));

    public static Numbers128<T> Equal(Numbers128<T> a, Numbers128<T> b) => new(Vector128.Equals(a.lanes, b.lanes));

    public static Numbers128<T> Less(Numbers128<T> a, Numbers128<T> b) => new(Vector128.LessThan(a.lanes, b.lanes));

    public static Numbers128<T> Abs(Numbers128<T> a) => new(Vector128.Abs(a.lanes));

    public static Numbers128<T> Sqrt(Numbers128<T> a) => new(Vector128.Sqrt(a.lanes));

    public static Numbers128<T> Select(Numbers128<T> mask, Numbers128<T> whereSet, Numbers128<T> whereClear) =>
        new(Vector128.ConditionalSelect(mask.lanes, whereSet.lanes, whereClear.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Numbers128<T> IfEqual(Numbers128<T> a, Numbers128<T> b, Numbers128<T> then, Numbers128<T> otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.Equals(a.lanes, b.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Numbers128<T> Negate(Numbers128<T> value, Numbers128<T> signs)
    {
        if (typeof(T) == typeof(sbyte) && Ssse3.IsSupported)
        {
            return From(Ssse3.Sign(value.lanes.AsSByte(), (signs.lanes | Vector128<T>.One).AsSByte()));
        }

        return typeof(T) == typeof(float)
            ? value ^ (signs & Of(int.MinValue))
            : Select(Less(signs, default), new(-value.lanes), value);
    }

    public static Numbers128<T> Shuffle(Numbers128<T> values, Numbers128<T> indices) =>
        From(Vector128.ShuffleNative(values.lanes.AsByte(), indices.lanes.AsByte()));

    public static Numbers128<T> ToFloats(Numbers128<T> integers) => From(Vector128.ConvertToSingle(integers.lanes.AsInt32()));

    public static Numbers128<T> Add<TLane>(Numbers128<T> a, Numbers128<T> b) =>
        From(a.lanes.As<T, TLane>() + b.lanes.As<T, TLane>());

    public static Numbers128<T> Multiply<TLane>(Numbers128<T> a, Numbers128<T> b) =>
        From(a.lanes.As<T, TLane>() * b.lanes.As<T, TLane>());

    public static Numbers128<T> ShiftLeft<TLane>(Numbers128<T> a, int bits) => From(a.lanes.As<T, TLane>() << bits);

    public static Numbers128<T> ShiftRight<TLane>(Numbers128<T> a, int bits) => From(a.lanes.As<T, TLane>() >> bits);

    private static Numbers128<T> From<TLane>(Vector128<TLane> bits) => new(bits.As<TLane, T>());
}

internal readonly struct Numbers256<T>(Vector256<T> lanes) : IVector<Numbers256<T>, T>
    where T : unmanaged, INumber<T>
{
    private readonly Vector256<T> lanes = lanes;

    public static int Count => Vector256<T>.Count;

    public ulong SignBits => lanes.ExtractMostSignificantBits();

    public static Numbers256<T> operator +(Numbers256<T> a, Numbers256<T> b) => new(a.lanes + b.lanes);

    public static Numbers256<T> operator -(Numbers256<T> a, Numbers256<T> b) => new(a.lanes - b.lanes);

    public static Numbers256<T> operator *(Numbers256<T> a, Numbers256<T> b) => new(a.lanes * b.lanes);

    public static Numbers256<T> operator /(Numbers256<T> a, Numbers256<T> b) => new(a.lanes / b.lanes);

    public static Numbers256<T> operator &(Numbers256<T> a, Numbers256<T> b) => new(a.lanes & b.lanes);

    public static Numbers256<T> operator |(Numbers256<T> a, Numbers256<T> b) => new(a.lanes | b.lanes);

    public static Numbers256<T> operator ^(Numbers256<T> a, Numbers256<T> b) => new(a.lanes ^ b.lanes);

    public static Numbers256<T> Of<TLane>(TLane value) => From(Vector256.Create(value));

    public static Numbers256<T> AddSaturate(Numbers256<T> a, Numbers256<T> b) => new(Vector256.AddSaturate(a.lanes, b.lanes));

    public static Numbers256<T> SubtractSaturate(Numbers256<T> a, Numbers256<T> b) =>
        new(Vector256.SubtractSaturate(a.lanes, b.lanes));

    public static Numbers256<T> Min(Numbers256<T> a, Numbers256<T> b) => new(Vector256.MinNative(a.lanes, b.lanes));

    public static Numbers256<T> Max(Numbers256<T> a, Numbers256<T> b) => new(Vector256.MaxNative(a.lanes, b.lanes));

    public static Numbers256<T> Equal(Numbers256<T> a, Numbers256<T> b) => new(Vector256.Equals(a.lanes, b.lanes));

    public static Numbers256<T> Less(Numbers256<T> a, Numbers256<T> b) => new(Vector256.LessThan(a.lanes, b.lanes));

    public static Numbers256<T> Abs(Numbers256<T> a) => new(Vector256.Abs(a.lanes));

    public static Numbers256<T> Sqrt(Numbers256<T> a) => new(Vector256.Sqrt(a.lanes));

    public static Numbers256<T> Select(Numbers256<T> mask, Numbers256<T> whereSet, Numbers256<T> whereClear) =>
        new(Vector256.ConditionalSelect(mask.lanes, whereSet.lanes, whereClear.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Numbers256<T> IfEqual(Numbers256<T> a, Numbers256<T> b, Numbers256<T> then, Numbers256<T> otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.Equals(a.lanes, b.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Numbers256<T> Negate(Numbers256<T> value, Numbers256<T> signs)
    {
        if (typeof(T) == typeof(sbyte) && Avx2.IsSupported)
        {
            return From(Avx2.Sign(value.lanes.AsSByte(), (signs.lanes | Vector256<T>.One).AsSByte()));
        }

        return typeof(T) == typeof(float)
            ? value ^ (signs & Of(int.MinValue))
            : Select(Less(signs, default), new(-value.lanes), value);
    }

    public static Numbers256<T> Shuffle(Numbers256<T> values, Numbers256<T> indices) =>
        From(Vector256.ShuffleNative(values.lanes.AsByte(), indices.lanes.AsByte()));

    public static Numbers256<T> ToFloats(Numbers256<T> integers) => From(Vector256.ConvertToSingle(integers.lanes.AsInt32()));

    public static Numbers256<T> Add<TLane>(Numbers256<T> a, Numbers256<T> b) =>
        From(a.lanes.As<T, TLane>() + b.lanes.As<T, TLane>());

    public static Numbers256<T> Multiply<TLane>(Numbers256<T> a, Numbers256<T> b) =>
        From(a.lanes.As<T, TLane>() * b.lanes.As<T, TLane>());

    public static Numbers256<T> ShiftLeft<TLane>(Numbers256<T> a, int bits) => From(a.lanes.As<T, TLane>() << bits);

    public static Numbers256<T> ShiftRight<TLane>(Numbers256<T> a, int bits) => From(a.lanes.As<T, TLane>() >> bits);

    private static Numbers256<T> From<TLane>(Vector256<TLane> bits) => new(bits.As<TLane, T>());
}

internal readonly struct Numbers512<T>(Vector512<T> lanes) : IVector<Numbers512<T>, T>
    where T : unmanaged, INumber<T>
{
    private readonly Vector512<T> lanes = lanes;

    public static int Count => Vector512<T>.Count;

    public ulong SignBits => lanes.ExtractMostSignificantBits();

    public static Numbers512<T> operator +(Numbers512<T> a, Numbers512<T> b) => new(a.lanes + b.lanes);

    public static Numbers512<T> operator -(Numbers512<T> a, Numbers512<T> b) => new(a.lanes - b.lanes);

    public static Numbers512<T> operator *(Numbers512<T> a, Numbers512<T> b) => new(a.lanes * b.lanes);

    public static Numbers512<T> operator /(Numbers512<T> a, Numbers512<T> b) => new(a.lanes / b.lanes);

    public static Numbers512<T> operator &(Numbers512<T> a, Numbers512<T> b) => new(a.lanes & b.lanes);

    public static Numbers512<T> operator |(Numbers512<T> a, Numbers512<T> b) => new(a.lanes | b.lanes);

    public static Numbers512<T> operator ^(Numbers512<T> a, Numbers512<T> b) => new(a.lanes ^ b.lanes);

    public static Numbers512<T> Of<TLane>(TLane value) => From(Vector512.Create(value));

    public static Numbers512<T> AddSaturate(Numbers512<T> a, Numbers512<T> b) => new(Vector512.AddSaturate(a.lanes, b.lanes));

    public static Numbers512<T> SubtractSaturate(Numbers512<T> a, Numbers512<T> b) =>
        new(Vector512.SubtractSaturate(a.lanes, b.lanes));

    public static Numbers512<T> Min(Numbers512<T> a, Numbers512<T> b) => new(Vector512.MinNative(a.lanes, b.lanes));

    public static Numbers512<T> Max(Numbers512<T> a, Numbers512<T> b) => new(Vector512.MaxNative(a.lanes, b.lanes));

    public static Numbers512<T> Equal(Numbers512<T> a, Numbers512<T> b) => new(Vector512.Equals(a.lanes, b.lanes));

    public static Numbers512<T> Less(Numbers512<T> a, Numbers512<T> b) => new(Vector512.LessThan(a.lanes, b.lanes));

    public static Numbers512<T> Abs(Numbers512<T> a) => new(Vector512.Abs(a.lanes));

    public static Numbers512<T> Sqrt(Numbers512<T> a) => new(Vector512.Sqrt(a.lanes));

    public static Numbers512<T> Select(Numbers512<T> mask, Numbers512<T> whereSet, Numbers512<T> whereClear) =>
        new(Vector512.ConditionalSelect(mask.lanes, whereSet.lanes, whereClear.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Numbers512<T> IfEqual(Numbers512<T> a, Numbers512<T> b, Numbers512<T> then, Numbers512<T> otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.Equals(a.lanes, b.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Numbers512<T> Negate(Numbers512<T> value, Numbers512<T> signs) =>
        typeof(T) == typeof(float)
            ? value ^ (signs & Of(int.MinValue))
            : new(
                Vector512.ConditionalSelect(
                    Vector512.LessThan(signs.lanes, default),
                    Vector512<T>.Zero - value.lanes,
                    value.lanes
                )
            );

    public static Numbers512<T> Shuffle(Numbers512<T> values, Numbers512<T> indices) =>
        From(Vector512.ShuffleNative(values.lanes.AsByte(), indices.lanes.AsByte()));

    public static Numbers512<T> ToFloats(Numbers512<T> integers) => From(Vector512.ConvertToSingle(integers.lanes.AsInt32()));

    public static Numbers512<T> Add<TLane>(Numbers512<T> a, Numbers512<T> b) =>
        From(a.lanes.As<T, TLane>() + b.lanes.As<T, TLane>());

    public static Numbers512<T> Multiply<TLane>(Numbers512<T> a, Numbers512<T> b) =>
        From(a.lanes.As<T, TLane>() * b.lanes.As<T, TLane>());

    public static Numbers512<T> ShiftLeft<TLane>(Numbers512<T> a, int bits) => From(a.lanes.As<T, TLane>() << bits);

    public static Numbers512<T> ShiftRight<TLane>(Numbers512<T> a, int bits) => From(a.lanes.As<T, TLane>() >> bits);

    private static Numbers512<T> From<TLane>(Vector512<TLane> bits) => new(bits.As<TLane, T>());
}
