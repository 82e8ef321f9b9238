using static GateSim.Fpga.Mapping.Checking.MappingChecker;

namespace GateSim.Fpga.Mapping.Checking;

/// <summary>Shows that what a gate was allowed to assume holds whenever anything depends on the gate.</summary>
internal static class AssumptionChecker
{
    private const string Fault = "a gate assumes what need not hold";

    public static void Check(Netlist netlist, ImmutableHashSet<Signal>[] assumptions)
    {
        foreach (NetId net in netlist.Nets)
        {
            Require(netlist.IsLogic(net) || assumptions[net.Index].IsEmpty, Fault, netlist, net);
            foreach (Signal fanin in netlist.FaninsOf(net))
            {
                Require(assumptions[fanin.Index].IsSubsetOf(assumptions[net.Index]), Fault, netlist, fanin.Net);
            }
        }

        IEnumerable<Signal> alwaysRead = netlist
            .Outputs.Select(port => port.Signal)
            .Concat(netlist.ClockPins())
            .Concat(netlist.Cells.SelectMany(cell => cell.Pins(clocks: false)))
            .Concat(netlist.Registers.SelectMany(register => register.Pins[1..]));
        foreach (Signal pin in alwaysRead)
        {
            Require(assumptions[pin.Index].IsEmpty, Fault, netlist, pin.Net);
        }

        IEnumerable<(Register, Signal)> claims = netlist
            .Registers.SelectMany(register => assumptions[register.Data.Index], (register, assumed) => (register, assumed))
            .DistinctBy(claim => (claim.register.Enable, claim.register.Reset, claim.assumed));
        foreach ((Register register, Signal assumed) in claims)
        {
            Require(StopsLoading(netlist, register, !assumed), Fault, netlist, register.Data.Net);
        }
    }

    /// <summary>Simulates the enable and the reset in three values, with one signal at 1 and all else unknown.</summary>
    private static bool StopsLoading(Netlist netlist, Register register, Signal high)
    {
        Dictionary<NetId, bool?> values = new() { [default] = false, [high.Net] = !high.IsInverted };
        Func<Signal, bool?> valueOf = signal => values.GetValueOrDefault(signal.Net) ^ signal.IsInverted;
        HashSet<NetId> cone = netlist.ConeOf([register.Enable, register.Reset]);
        foreach (NetId net in cone.Where(net => net.Index > high.Index).OrderBy(net => net.Index))
        {
            values[net] = RegisterSweep.ValueOfGate(netlist, net, valueOf);
        }

        return valueOf(register.Enable) == false || valueOf(register.Reset) == true;
    }
}
