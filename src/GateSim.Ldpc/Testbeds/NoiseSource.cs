using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Rtl;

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

    public static Module Build(int length, SeededRandom seeds)
    {
        var m = new Module("noise", "Draws the errors of a binary symmetric channel.") { AvoidsCarryChains = true };
        Net alpha = m.Input("alpha", AlphaBits);
        Net enable = m.Input("enable");
        Net errors = m.Register("e", length, isBus: true);
        Module leap = Leap();
        List<Expr> shifted = [];
        foreach ((int index, Expr[][] chains) in errors.Bits().Chunk(Depth).Chunk(2).Index())
        {
            Net state = m.Register($"lfsr{index}", StateBits, initial: Math.Max(1, seeds.Next()));
            m.Drive(state, m.Place($"leap{index}", leap, scope: "").Connect(("state", state))["leapt"], enable);
            shifted.AddRange(
                chains.Zip(state.Lanes(AlphaBits), (chain, number) => Expr.Bus(chain).ShiftedUp(number.IsBelow(alpha)))
            );
        }

        m.Output("errors", m.Drive(errors, Expr.Bus(shifted), enable));
        return m;
    }

    private static Module Leap()
    {
        var m = new Module("leap", $"The state of an LFSR, {StateBits} steps on.");
        List<Expr> sequence = [.. m.Input("state", StateBits).Bits()];
        for (int step = 0; step < StateBits; step++)
        {
            sequence.Add(m.Name($"step{step}", Expr.Parity(Taps.Select(lag => sequence[^lag]))));
        }

        m.Output("leapt", Expr.Bus(sequence[StateBits..]));
        return m;
    }
}
