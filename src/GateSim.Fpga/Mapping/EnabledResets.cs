using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping;

/// <summary>
/// A netlist's synchronous reset overrides its enable, and an iCE40 flip-flop's does not. Such a flip-flop is written with the
/// AND of the two on its reset pin. That gate is a part of the flip-flop, and takes no LUT.
/// </summary>
internal static class EnabledResets
{
    /// <summary>Whether a register is plainly never reset without being enabled.</summary>
    public static bool IsEnabled(Netlist netlist, Register register) =>
        register.Reset == Signal.False
        || register.Enable == Signal.True
        || register.Enable == register.Reset
        || ResetBehind(netlist, register) is not null;

    /// <summary>The gates of a mapped netlist that lie within flip-flops, each with the signal on their reset pin.</summary>
    public static Dictionary<NetId, Signal> GatesOf(Netlist netlist, ClbArchitecture clb)
    {
        if (!clb.ResetNeedsEnable)
        {
            return [];
        }

        int[] readers = netlist.CountReaders();
        return netlist
            .Registers.Where(register => ResetBehind(netlist, register) is not null)
            .GroupBy(register => (Gate: register.Reset.Net, register.Enable))
            .Where(set => readers[set.Key.Gate.Index] == set.Count())
            .ToDictionary(set => set.Key.Gate, set => ResetBehind(netlist, set.First())!.Value);
    }

    private static Signal? ResetBehind(Netlist netlist, Register register) =>
        register.Reset is { IsInverted: false, Net: var gate }
        && (
            netlist.KindOf(gate) == NetKind.And
            || (netlist.KindOf(gate) == NetKind.Lut && netlist.TableOf(gate) == (TruthTable.Variable(0) & TruthTable.Variable(1)))
        )
        && netlist.FaninsOf(gate) is [var first, var second]
            ? first == register.Enable
                ? second
                : second == register.Enable
                    ? first
                    : null
            : null;
}
