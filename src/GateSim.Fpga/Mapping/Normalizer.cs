using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping;

/// <summary>
/// Prepares gates and flip-flops for the cut mapper. It drops unused logic, turns tables that are really ANDs or XORs into
/// those gates, splits tables that are wider than the device's LUT, and makes logic of the enables and resets that
/// flip-flops cannot have, or that too few of them share.
/// </summary>
internal sealed class Normalizer : Rewriter
{
    private readonly ClbArchitecture clb;
    private readonly bool keepLuts;

    /// <summary>The control sets that are large enough to stay, or null if all do.</summary>
    private readonly HashSet<ControlSet>? sharedSets;

    public Normalizer(Netlist source, ClbArchitecture clb, bool keepLuts, int? smallestControlSet)
        : base(source)
    {
        this.clb = clb;
        this.keepLuts = keepLuts;
        if (smallestControlSet is not null)
        {
            Register[] live = [.. source.Registers.Where(register => IsLive[register.Output.Index])];
            sharedSets = [.. Large(live)];
            sharedSets.UnionWith(Large([.. live.Select(WithoutRareEnable)]));
        }

        Register WithoutRareEnable(Register register) =>
            sharedSets.Contains(ControlSet.Of(source, register)) ? register : register with { Enable = Signal.True };

        IEnumerable<ControlSet> Large(IEnumerable<Register> registers) =>
            registers
                .CountBy(register => ControlSet.Of(source, register))
                .Where(set => set.Value >= smallestControlSet)
                .Select(set => set.Key);
    }

    protected override Signal? RewriteGate(NetId net)
    {
        if (Source.KindOf(net) != NetKind.Lut || keepLuts)
        {
            return Copy(net);
        }

        Signal[] inputs = ImagesOf(Source.FaninsOf(net));
        return Builder.PlainGate(inputs, Source.TableOf(net)) ?? Split(inputs, Source.TableOf(net));
    }

    protected override Register Rewire(Register register, Signal image)
    {
        Register moved = base.Rewire(register, image);
        if (!register.HasControls || MayStay(register))
        {
            return moved;
        }

        Signal reset = MayStay(register with { Enable = Signal.True }) ? moved.Reset : Signal.False;
        Signal folded = reset == Signal.False ? moved.Reset : Signal.False;
        return moved with
        {
            Data = Split([moved.Data, moved.Enable, folded, image], register.NextStateTable),
            Enable = Signal.True,
            Reset = reset,
        };
    }

    /// <summary>A flip-flop has one pin for setting or resetting it, which is synchronous or not.</summary>
    private bool MayStay(Register register) =>
        clb.HasControlPins
        && !(register.IsAsynchronous && register.Reset != Signal.False)
        && (sharedSets?.Contains(ControlSet.Of(Source, register)) ?? true);

    /// <summary>Shannon expansion on the last input, until what is left fits a LUT.</summary>
    private Signal Split(ReadOnlySpan<Signal> inputs, ulong table) =>
        inputs.Length <= clb.LutInputs
            ? Builder.Lut(inputs, table)
            : Builder.Mux(
                inputs[^1],
                Split(inputs[..^1], TruthTable.Cofactor(table, inputs.Length - 1, true)),
                Split(inputs[..^1], TruthTable.Cofactor(table, inputs.Length - 1, false))
            );
}
