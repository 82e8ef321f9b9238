using GateSim.Netlists.Rewriting;

namespace GateSim.Formal;

/// <summary>Brings a netlist into the form that induction works on: gates, and flip-flops on one clock.</summary>
internal static class Subject
{
    /// <summary>Each sweep finds one more stage of two equal pipelines.</summary>
    private const int MostSweeps = 64;

    /// <summary>A netlist without cells as one whose step is a clock cycle, or null if its time is more than cycles.</summary>
    public static Netlist? InCycles(Netlist gates) => gates.Clocking.HasOneEdge ? Lowering.WithSynchronousResets(gates) : null;

    /// <summary>The same as one whose step is a delta cycle, and whose clocks are inputs like any other.</summary>
    public static Netlist InDeltaCycles(Netlist gates) => new DeltaCycles(gates).Run().Netlist;

    /// <summary>For the registers that seem to be constant or to repeat an earlier one, what they are. The induction has to prove it.</summary>
    public static Dictionary<NetId, Signal> RedundantRegisters(Netlist netlist)
    {
        Signal[] images = [.. netlist.Registers.Select(register => new Signal(register.Output))];
        Netlist swept = netlist;
        for (int round = 0; round < MostSweeps && !swept.Registers.IsEmpty && new RegisterSweep(swept, keepsUnused: true) is { FindsAny: true } sweep; round++)
        {
            Rewritten step = sweep.Run();
            (swept, images) = (step.Netlist, Array.ConvertAll(images, step.ImageOf));
        }
        Dictionary<Signal, Signal> firsts = new() { [Signal.False] = Signal.False, [Signal.True] = Signal.True };
        return netlist.Registers.Zip(images).Where(register => !firsts.TryAdd(register.Second, new Signal(register.First.Output))).ToDictionary(register => register.First.Output, register => firsts[register.Second]);
    }
}
