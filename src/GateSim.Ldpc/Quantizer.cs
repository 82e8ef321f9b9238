using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GateSim.Ldpc;

/// <summary>Turns log-likelihood ratios into a decoder's inputs. Both signs fare alike: a half rounds to even.</summary>
/// <param name="Gain">The steps in one unit, or 0 to leave the ratios as they are.</param>
/// <param name="Largest">The step at which it saturates.</param>
/// <param name="BitMagnitude">The input for a bit from the binary symmetric channel, if that is not its ratio.</param>
internal readonly record struct Quantizer(float Gain, int Largest, int? BitMagnitude)
{
    public static Quantizer None => default;

    public float Apply(float llr) => Gain == 0 ? llr : MathF.Round(Math.Clamp(llr * Gain, -Largest, Largest));

    /// <summary>Quantises many ratios, into floats, shorts or bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply<T>(ReadOnlySpan<float> llrs, Span<T> inputs)
        where T : unmanaged, INumber<T>
    {
        if (typeof(T) == typeof(float) && Gain == 0)
        {
            llrs.CopyTo(MemoryMarshal.Cast<T, float>(inputs));
            return;
        }

        ReadOnlySpan<Vector<float>> from = MemoryMarshal.Cast<float, Vector<float>>(llrs);
        Span<Vector<T>> to = MemoryMarshal.Cast<T, Vector<T>>(inputs[..(typeof(T) == typeof(float) ? 0 : llrs.Length)]);
        Vector<float> gain = new(Gain);
        Vector<float> most = new(Largest);
        for (int index = 0; index < to.Length; index++)
        {
            to[index] =
                typeof(T) == typeof(short)
                    ? Shorts(from[(2 * index)..], gain, most).As<short, T>()
                    : Vector
                        .Narrow(Shorts(from[(4 * index)..], gain, most), Shorts(from[((4 * index) + 2)..], gain, most))
                        .As<sbyte, T>();
        }

        for (int index = to.Length * Vector<T>.Count; index < llrs.Length; index++)
        {
            inputs[index] = T.CreateChecked(Apply(llrs[index]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Shorts(ReadOnlySpan<Vector<float>> llrs, Vector<float> gain, Vector<float> most) =>
        Vector.Narrow(Steps(llrs[0] * gain, most), Steps(llrs[1] * gain, most));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Steps(Vector<float> values, Vector<float> most) =>
        Vector.ConvertToInt32Native(Vector.Round(Vector.MaxNative(-most, Vector.MinNative(most, values))));
}
