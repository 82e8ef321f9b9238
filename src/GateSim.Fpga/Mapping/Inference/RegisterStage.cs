namespace GateSim.Fpga.Mapping.Inference;

/// <summary>The flip-flops on the bits of a word, with one clock, enable and reset, so that a block can take them in.</summary>
/// <param name="Bits">Each bit's flip-flop. A bit that is constant or unused has none.</param>
internal sealed record RegisterStage(Register?[] Bits)
{
    public Register First => Bits.OfType<Register>().First();

    public Signal Clock => First.Clock!.Value;

    /// <summary>Whether it starts at 0 and resets to 0, as a DSP block's registers do.</summary>
    public bool ClearsToZero =>
        Bits.OfType<Register>()
            .All(register => !register.InitialValue && (register.Reset == Signal.False || !register.ResetValue));

    /// <summary>The word behind it, with 0 for a bit that has no flip-flop.</summary>
    public Signal[] Outputs => Array.ConvertAll(Bits, register => new Signal(register?.Output ?? default));

    /// <summary>The stage that is all that reads a word. A bit that is 0 or unused is passed over.</summary>
    public static RegisterStage? After(NetlistView view, IEnumerable<Signal> word) =>
        Of(word.Select(bit => (!bit.IsConstant && view.IsLive(bit.Net), Loading(view, bit))));

    /// <summary>The stage that drives a word. Others may read it too, and then it stays for them.</summary>
    public static RegisterStage? Before(NetlistView view, IEnumerable<Signal> word) =>
        Of(word.Select(bit => (!bit.IsConstant, bit.IsInverted ? null : view.MovableRegisterAt(bit.Net))));

    public RegisterStage WithoutReset() =>
        new(Array.ConvertAll(Bits, bit => bit is { } register ? register with { Reset = Signal.False } : bit));

    /// <summary>
    /// Makes a copy of the stage inside a block, for some bits from <paramref name="first"/> on. An unused bit becomes 0. If it
    /// passed the stage by, its whole port would follow the block's inputs without a clock, though it stands for flip-flops.
    /// </summary>
    public Signal[] Into(PrimitiveDraft block, Netlist netlist, string name, Signal[] data, int first = 0)
    {
        Dictionary<NetId, Signal> copies = [];
        return [.. data.Select(Held)];

        Signal Held(Signal bit, int place)
        {
            if (Bits.ElementAtOrDefault(first + place) is not { } register)
            {
                return bit.IsConstant ? bit : Signal.False;
            }

            if (!copies.TryGetValue(register.Output, out Signal copy))
            {
                copy = block.Hold(netlist, register, name, bit);
                copies[register.Output] = copy;
            }

            return copy;
        }
    }

    /// <summary>The flip-flop that is all that reads a signal, and only as its data.</summary>
    private static Register? Loading(NetlistView view, Signal bit) =>
        view.MovableRegisterAt(view.SoleReaderOf(bit.Net)) is { } register
        && register.Data == bit
        && register.Enable.Net != bit.Net
        && register.Reset.Net != bit.Net
        && register.Clock?.Net != bit.Net
            ? register
            : null;

    private static RegisterStage? Of(IEnumerable<(bool IsNeeded, Register? Register)> word)
    {
        (bool IsNeeded, Register? Register)[] bits = [.. word];
        (Signal? Clock, Signal?, Signal?)[] controls =
        [
            .. bits.Where(bit => bit.IsNeeded)
                .Select(bit => (bit.Register?.Clock, bit.Register?.Enable, bit.Register?.Reset))
                .Distinct(),
        ];
        return controls is [{ Clock: not null }]
            ? new RegisterStage(Array.ConvertAll(bits, bit => bit.IsNeeded ? bit.Register : null))
            : null;
    }
}
