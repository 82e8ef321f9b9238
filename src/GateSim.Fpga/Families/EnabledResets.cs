using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Families;

/// <summary>
/// A netlist's synchronous reset overrides its enable, and that of some flip-flops, such as iCE40's, does not. Such a flip-flop
/// is written with the AND of the two on its reset pin. That gate is a part of the flip-flop, and takes no LUT.
/// </summary>
internal static class EnabledResets
{
    /// <summary>Makes each reset raise its register's enable too, where the device needs that.</summary>
    public static IEnumerable<Substitution> Rebuild(Netlist netlist, ClbArchitecture clb)
    {
        IEnumerable<Register> registers = netlist.Registers.Where(register =>
            clb.ResetNeedsEnable && !IsEnabled(netlist, register)
        );
        foreach (IGrouping<ControlSet, Register> set in registers.GroupBy(register => ControlSet.Of(netlist, register)))
        {
            var patch = new SubstitutionBuilder(netlist.OriginOf(set.First().Output));
            foreach (Register register in set)
            {
                Signal state = patch.Body.NamedRegister(netlist.NameOf(register.Output), register.InitialValue);
                Register moved = (register with { Clock = netlist.ClockOf(register) }).Moved(state, patch.Read, patch.Read);
                patch.Body.Redefine(moved with { Enable = patch.Body.Or(moved.Enable, moved.Reset) });
                patch.Replace(new Signal(register.Output), state);
            }

            yield return patch.Build();
        }
    }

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

    /// <summary>Whether a register is plainly never reset without being enabled.</summary>
    private static bool IsEnabled(Netlist netlist, Register register) =>
        register.Reset == Signal.False
        || register.Enable == Signal.True
        || register.Enable == register.Reset
        || ResetBehind(netlist, register) is not null;

    /// <summary>The other input of a gate that makes a register's reset from its enable.</summary>
    private static Signal? ResetBehind(Netlist netlist, Register register)
    {
        NetId gate = register.Reset.Net;
        bool isAnd =
            netlist.KindOf(gate) == NetKind.And
            || (
                netlist.KindOf(gate) == NetKind.Lut && netlist.TableOf(gate) == (TruthTable.Variable(0) & TruthTable.Variable(1))
            );
        return netlist.FaninsOf(gate) switch
        {
            _ when !isAnd || register.Reset.IsInverted => null,
            [var first, var second] when first == register.Enable => second,
            [var first, var second] when second == register.Enable => first,
            _ => null,
        };
    }
}
