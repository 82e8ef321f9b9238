using GateSim.Ldpc.Hardware;

namespace GateSim.Ldpc.Testbeds;

/// <summary>
/// A binary symmetric channel that keeps up with the decoder. Each error bit is a 32-bit number compared with alpha, and
/// each comparator fills a short shift register.
/// </summary>
/// <remarks>
/// The numbers come in pairs from the LFSR x^64 + x^48 + x^38 + x^25 + 1, which leaps 64 steps a cycle. One of 32 bits would
/// repeat within minutes on an FPGA. The taps are spread evenly over a number's bits, so that a small number says nothing
/// about the next ones, and are further apart than the 16 numbers that one LFSR gives a frame.
/// </remarks>
internal static class NoiseSource
{
    public const int AlphaBits = 32;

    /// <summary>The cycles that the noise of a frame takes.</summary>
    public const int Depth = 8;

    private const int StateBits = 2 * AlphaBits;

    public static ImmutableArray<int> Taps { get; } = [StateBits, 48, 38, 25];

    public static Signal[] Build(NetlistBuilder b, int length, Signal[] alpha, Signal enable, SeededRandom seeds)
    {
        using IDisposable unit = b.Enter("noise");
        Signal[] errors = b.Registers("e", length);
        foreach ((int index, Signal[][] chains) in errors.Chunk(Depth).Chunk(2).Index())
        {
            Signal[] state = LeapingLfsr(b, $"lfsr{index}", Math.Max(1, seeds.Next()), enable);
            foreach ((Signal[] chain, Signal[] number) in chains.Zip(state.Chunk(AlphaBits)))
            {
                foreach ((Signal stage, Signal before) in chain.Zip(chain.Prepend(b.Less(number, alpha))))
                {
                    b.Drive(stage, before, enable);
                }
            }
        }

        return errors;
    }

    private static Signal[] LeapingLfsr(NetlistBuilder b, string name, ulong initial, Signal enable)
    {
        Signal[] state = b.Registers(name, StateBits, (long)initial);
        List<Signal> sequence = [.. state];
        foreach (Signal bit in state)
        {
            sequence.Add(b.Xor([.. Taps.Select(lag => sequence[^lag])]));
            b.Drive(bit, sequence[^1], enable);
        }

        return state;
    }
}
