using GateSim.Fpga.Devices;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga.Packing;

/// <summary>Deals out the global buffers that the clocks leave: to the largest resets, and then to the largest enables.</summary>
internal static class GlobalNets
{
    /// <summary>For each connection, whether it comes from a buffer, and so is not routed.</summary>
    public static bool[] Choose(TimingModel model, GlobalBuffers? buffers)
    {
        AtomGraph atoms = model.Atoms;
        var isGlobal = new bool[atoms.ConnectionCount];
        if (buffers is null)
        {
            return isGlobal;
        }

        IEnumerable<IEnumerable<ConnectionId>> resets = Largest(port => port > AtomGraph.EnablePort);
        IEnumerable<IEnumerable<ConnectionId>> enables = Largest(port => port == AtomGraph.EnablePort);
        foreach (ConnectionId connection in resets.Concat(enables).Take(buffers.Count - model.ClockNets).SelectMany(net => net))
        {
            isGlobal[connection] = true;
        }

        return isGlobal;

        IEnumerable<IEnumerable<ConnectionId>> Largest(Func<int, bool> isPin) =>
            atoms
                .Connections.Where(connection =>
                    atoms.Is(atoms.Sinks[connection], AtomKind.FlipFlop) && isPin(atoms.Ports[connection])
                )
                .GroupBy(atoms.NetOf)
                .Where(net => net.Count() >= buffers.Fanout)
                .OrderByDescending(net => net.Count())
                .Take(buffers.Count / 2);
    }
}
