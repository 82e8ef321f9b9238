using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping;

/// <summary>
/// Delay as the mapper sees it, in LUTs with their wires. If cells counted for nothing, the few LUTs between two adders
/// would set the depth that all other logic is held to, at a cost in area and for no gain.
/// </summary>
internal static class Levels
{
    /// <summary>What each net's driver adds to the latest of its fanins.</summary>
    public static int[] Of(Netlist netlist, Device device)
    {
        PrimitiveModel?[] models = device.ModelsOf(netlist);
        var added = new int[netlist.NetCount];
        for (int index = 0; index < added.Length; index++)
        {
            var net = new NetId(index);
            added[index] = netlist.KindOf(net) switch
            {
                NetKind.Cell => models[netlist.PinAt(net).Cell.Index]!.LevelsTo(netlist, net),
                _ => netlist.IsLogic(net) ? 1 : 0,
            };
        }

        return added;
    }

    /// <summary>The most on any path, given what each net's driver adds.</summary>
    public static int Deepest(Netlist netlist, int[] added)
    {
        var levels = new int[netlist.NetCount];
        for (int net = 0; net < levels.Length; net++)
        {
            foreach (Signal fanin in netlist.FaninsOf(new NetId(net)))
            {
                levels[net] = Math.Max(levels[net], levels[fanin.Index]);
            }

            levels[net] += added[net];
        }

        return levels.Max();
    }
}
