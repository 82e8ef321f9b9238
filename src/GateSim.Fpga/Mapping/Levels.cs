namespace GateSim.Fpga.Mapping;

/// <summary>
/// Delay as the mapper sees it, in LUTs with their wires. If cells counted for nothing, the few LUTs between two adders
/// would set the depth that all other logic is held to, at a cost in area and for no gain.
/// </summary>
internal static class Levels
{
    /// <summary>A DSP block without its registers, and the reading of a block RAM, take about as long as so many.</summary>
    private const int Dsp = 5,
        BlockRam = 3;

    /// <summary>What a net's driver adds to the latest of its fanins.</summary>
    public static int Of(Netlist netlist, NetId net) =>
        netlist.CellAt(net)?.Type switch
        {
            null => netlist.IsLogic(net) ? 1 : 0,
            Primitive { Kind: PrimitiveKind.Carry } => netlist.PinAt(net).Port == Primitive.Sum ? 1 : 0,
            Primitive { Kind: PrimitiveKind.Dsp } => netlist.FaninsOf(net).IsEmpty ? 0 : Dsp,
            Primitive { Kind: PrimitiveKind.BlockRam } => BlockRam,
            Primitive { Kind: PrimitiveKind.WideMux } => 0,
            _ => 1,
        };

    /// <summary>The most on any path.</summary>
    public static int Deepest(Netlist netlist, Func<Netlist, NetId, int> levelsOf)
    {
        var levels = new int[netlist.NetCount];
        for (int index = 0; index < levels.Length; index++)
        {
            var net = new NetId(index);
            foreach (Signal fanin in netlist.FaninsOf(net))
            {
                levels[index] = Math.Max(levels[index], levels[fanin.Index]);
            }

            levels[index] += levelsOf(netlist, net);
        }

        return levels.Max();
    }
}
