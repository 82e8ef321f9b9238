using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping;

/// <summary>A mapped design: a netlist whose only gates are LUTs and kept nets, with no inversions between them.</summary>
public sealed class LutNetlist
{
    internal LutNetlist(Device device, ImmutableArray<Rewrite> steps)
    {
        (Device, Steps) = (device, steps);
        var levels = new int[Netlist.NetCount];
        for (int index = 0; index < levels.Length; index++)
        {
            var net = new NetId(index);
            foreach (Signal fanin in Netlist.FaninsOf(net))
            {
                levels[index] = Math.Max(levels[index], levels[fanin.Index]);
            }

            if (Netlist.KindOf(net) == NetKind.Lut)
            {
                LutFunctions++;
                Depth = Math.Max(Depth, ++levels[index]);
            }
        }
    }

    /// <summary>The mapped netlist.</summary>
    public Netlist Netlist => Steps[^1].Target;

    /// <summary>The device that it was mapped for.</summary>
    public Device Device { get; }

    /// <summary>The number of LUTs, before any are paired into one site.</summary>
    public int LutFunctions { get; }

    /// <summary>The number of flip-flops.</summary>
    public int FlipFlops => Netlist.Registers.Length;

    /// <summary>The most LUTs on any combinational path.</summary>
    public int Depth { get; }

    /// <summary>The way from the original netlist to this one, for the checker.</summary>
    internal ImmutableArray<Rewrite> Steps { get; }

    /// <summary>How many LUTs have each number of inputs.</summary>
    public ImmutableSortedDictionary<int, int> LutsBySize() =>
        Netlist
            .Nets.Where(net => Netlist.KindOf(net) == NetKind.Lut)
            .CountBy(net => Netlist.FaninsOf(net).Length)
            .ToImmutableSortedDictionary();

    /// <summary>Proves, with code that the mapper does not share, that the mapped netlist equals the original.</summary>
    /// <exception cref="CheckFailedException">It does not.</exception>
    public void Check() => MappingChecker.Check(this);
}
