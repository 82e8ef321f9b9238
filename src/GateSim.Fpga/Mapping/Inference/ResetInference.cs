using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>
/// Moves a gate that forces a whole word of data to 0, or to 1, onto the reset pins of its flip-flops. Behind a carry chain
/// or a block that gate would take a LUT a bit.
/// </summary>
internal static class ResetInference
{
    public static IEnumerable<Substitution> Find(NetlistView view, MappingTuning tuning)
    {
        Netlist netlist = view.Netlist;

        IEnumerable<Register> gated = netlist.Registers.Where(register => IsGated(view, register));
        HashSet<NetId> done = [];
        ILookup<(ControlSet, Signal Pass), Register> words = gated
            .SelectMany(register => netlist.FaninsOf(register.Data.Net).ToArray(), (register, pass) => (register, pass))
            .ToLookup(pin => (ControlSet.Of(netlist, pin.register), pin.pass), pin => pin.register);
        foreach (IGrouping<(ControlSet, Signal Pass), Register> word in words.OrderByDescending(word => word.Count()))
        {
            Register[] registers = [.. word.Where(register => !done.Contains(register.Output))];
            if (registers.Length >= tuning.NarrowestInferredReset)
            {
                done.UnionWith(registers.Select(register => register.Output));
                yield return WithReset(netlist, registers, word.Key.Pass);
            }
        }
    }

    /// <summary>An AND forces 0, and its complement 1. The pin has one value, so a reset that exists must agree.</summary>
    private static bool IsGated(NetlistView view, Register register) =>
        view.IsLive(register.Output)
        && register is { IsLatch: false, IsAsynchronous: false }
        && view.Netlist.KindOf(register.Data.Net) == NetKind.And
        && view.SoleReaderOf(register.Data.Net) == register.Output
        && (register.Reset == Signal.False || register.ResetValue == register.Data.IsInverted);

    private static Substitution WithReset(Netlist netlist, Register[] registers, Signal pass)
    {
        var patch = new SubstitutionBuilder(netlist.OriginOf(registers[0].Output));
        NetlistBuilder b = patch.Body;
        foreach (Register register in registers)
        {
            b.Origin = netlist.OriginOf(register.Output);
            Signal state = b.NamedRegister(netlist.NameOf(register.Output), register.InitialValue);
            b.Origin = netlist.OriginOf(register.Data.Net);
            Signal data = b.And(patch.Read(netlist.FaninsOf(register.Data.Net).ToArray().Where(fanin => fanin != pass)))
                .InvertIf(register.Data.IsInverted);
            Register controls = register with { Data = default, Clock = netlist.ClockOf(register) };
            Register moved = controls.Moved(state, patch.Read, patch.Read);
            Signal reset = b.Or(moved.Reset, b.And(moved.Enable, !patch.Read(pass)));
            b.Redefine(moved with { Data = data, Reset = reset, ResetValue = register.Data.IsInverted });
            patch.Replace(new Signal(register.Output), state);
            patch.Cover(register.Data.Net);
        }

        return patch.Build() with
        {
            HasOwnOrigins = true,
        };
    }
}
