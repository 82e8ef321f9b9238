namespace GateSim.Ldpc.Hardware;

/// <summary>An LFSR and a comparator that feed a shift register with one stage per VNU, or per group of VNUs that share one.</summary>
/// <remarks>
/// The algorithm shifts before each disturbed iteration. Whether there will be one depends on the syndrome, which
/// comes too late in the cycle to reach N enables. So the register runs one shift ahead: it fills for N + 1 cycles
/// after reset, and shifts as each disturbed iteration ends. The VNUs see the same bits.
/// </remarks>
internal static class RandomBitSource
{
    public static (Signal[] Bits, Signal Filled) Build(
        NetlistBuilder b,
        int length,
        double probability,
        ulong seed,
        Signal reset,
        Signal used
    )
    {
        Signal filled = b.Register("filled");
        Signal[] count = b.Registers("fill_count", Words.WidthOf(length));
        b.Drive(filled, b.Or(filled, b.AtLeast(count, length)), reset: reset);
        foreach ((Signal bit, Signal next) in count.Zip(b.Increment(count)))
        {
            b.Drive(bit, next, !filled, reset);
        }

        Signal shift = b.Or(!filled, used);
        Signal fresh = !b.AtLeast(LeapingLfsr(b, Lfsr.InitialState(seed), shift, reset), Lfsr.Threshold(probability));
        Signal[] bits = b.Registers("p", length);
        for (int stage = 0; stage < length; stage++)
        {
            b.Drive(bits[stage], stage == 0 ? fresh : bits[stage - 1], enable: shift);
        }

        return (bits, filled);
    }

    /// <summary>The LFSR's registers in a decoder's netlist, least significant first. None if it has no random bits.</summary>
    public static NetId[] StateIn(Netlist decoder) =>
        [
            .. decoder
                .Registers.Select(register => register.Output)
                .Where(net => decoder.NameOf(net).StartsWith("random/lfsr[", StringComparison.Ordinal)),
        ];

    private static Signal[] LeapingLfsr(NetlistBuilder b, uint initial, Signal enable, Signal reset)
    {
        Signal[] state = b.Registers("lfsr", Lfsr.Width, initial);
        for (int bit = 0; bit < state.Length; bit++)
        {
            Signal next = b.Xor([.. Lfsr.TermsOf(bit, state)]);
            b.Drive(state[bit], next, enable, reset, resetValue: (initial >> bit & 1) != 0);
        }

        return state;
    }
}
