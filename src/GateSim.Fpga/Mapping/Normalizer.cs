using System.Numerics;
using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping;

/// <summary>
/// The first step of mapping. It drops unused logic, turns tables that are really ANDs or XORs into those gates,
/// splits tables that are wider than the device's LUT, and makes logic of the controls that its flip-flops lack.
/// </summary>
internal sealed class Normalizer(Netlist source, ClbArchitecture clb, bool keepLuts) : Rewriter(source)
{
    public static bool HasDeadLogic(Netlist netlist)
    {
        bool[] live = netlist.FindLiveNets();
        return netlist.Nets.Any(net => !live[net.Index] && netlist.KindOf(net) > NetKind.Input);
    }

    protected override Signal? RewriteGate(NetId net)
    {
        if (Source.KindOf(net) != NetKind.Lut || keepLuts)
        {
            return Copy(net);
        }

        Signal[] inputs = ImagesOf(Source.FaninsOf(net));
        ulong table = Source.TableOf(net);
        ulong parity = TruthTable.Parity(inputs.Length);
        if (table == parity || table == ~parity)
        {
            return Builder.Xor(inputs).InvertIf(table != parity);
        }

        bool inverted = BitOperations.PopCount(table) > 32;
        ulong rows = TruthTable.InvertIf(table, inverted);
        if (BitOperations.PopCount(rows) == 64 >> inputs.Length)
        {
            int row = BitOperations.TrailingZeroCount(rows);
            return Builder.And([.. inputs.Select((input, pin) => input.InvertIf((row >> pin & 1) == 0))]).InvertIf(inverted);
        }

        return Split(inputs, table);
    }

    protected override void Drive(Signal image, Register register)
    {
        if (clb.HasControlPins || !register.HasControls)
        {
            base.Drive(image, register);
            return;
        }

        Builder.Drive(
            image,
            Split([.. ImagesOf([register.Data, register.Enable, register.Reset]), image], register.NextStateTable)
        );
    }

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
