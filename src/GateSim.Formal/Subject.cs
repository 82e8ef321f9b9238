using GateSim.Netlists.Rewriting;

namespace GateSim.Formal;

/// <summary>A netlist in the form that induction works on: gates, and flip-flops on one clock.</summary>
/// <param name="Netlist">The netlist.</param>
/// <param name="Redundant">
/// For the registers that seem to be constant or to repeat an earlier one, what they are. The induction has to prove it.
/// </param>
internal sealed record Subject(Netlist Netlist, Dictionary<NetId, Signal> Redundant)
{
    /// <summary>Each sweep finds one more stage of two equal pipelines.</summary>
    private const int MostSweeps = 64;

    /// <summary>A netlist without cells as one whose step is a clock cycle, or null if its time is more than cycles.</summary>
    public static Subject? InCycles(Netlist gates) =>
        gates.Clocking.HasOneEdge && Lowering.WithSynchronousResets(gates) is { } cycles
            ? new Subject(cycles, RedundantIn(cycles))
            : null;

    /// <summary>A netlist without cells as one whose step is a delta cycle, and whose clocks are inputs like any other.</summary>
    public static Subject InDeltaCycles(Netlist gates)
    {
        Rewritten steps = new DeltaCycles(gates).Run();
        Dictionary<NetId, Signal> redundant = RedundantIn(gates)
            .ToDictionary(register => steps.ImageOf(new Signal(register.Key)).Net, register => steps.ImageOf(register.Value));
        return new Subject(steps.Netlist, redundant);
    }

    private static Dictionary<NetId, Signal> RedundantIn(Netlist netlist)
    {
        Signal[] images = [.. netlist.Registers.Select(register => new Signal(register.Output))];
        Netlist swept = netlist;
        for (int round = 0; round < MostSweeps && !swept.Registers.IsEmpty; round++)
        {
            var sweep = new RegisterSweep(swept, keepsUnused: true);
            if (!sweep.FindsAny)
            {
                break;
            }

            Rewritten step = sweep.Run();
            swept = step.Netlist;
            images = Array.ConvertAll(images, step.ImageOf);
        }

        Dictionary<Signal, Signal> firsts = new() { [Signal.False] = Signal.False, [Signal.True] = Signal.True };
        return netlist
            .Registers.Zip(images)
            .Where(register => !firsts.TryAdd(register.Second, new Signal(register.First.Output)))
            .ToDictionary(register => register.First.Output, register => firsts[register.Second]);
    }
}
