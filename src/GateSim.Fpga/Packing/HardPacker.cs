using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Packing;

/// <summary>Deals primitives into the taller tiles. A cascade takes adjacent sites, up as many tiles as it needs.</summary>
internal sealed class HardPacker(AtomGraph atoms, Device device, PackingTuning tuning, bool addUnrelated)
{
    /// <summary>Adds the tiles to a layout of CLBs, each as a macro of its rows, and dedicates their cascades.</summary>
    public Layout AddTo(Layout clbs)
    {
        List<HardSite> sites = [];
        List<Macro> macros = [.. clbs.Macros];
        int firstBlock = clbs.Sites is [.., var last] ? last.Clb + 1 : 0;
        foreach (HardTile tile in device.HardTiles)
        {
            int tallest = Math.Max(1, (int)(device.Grid.Rows * tuning.TallestChain) / tile.Height);
            int next = 0;
            foreach (AtomId[] chain in atoms.ChainsOf(tile.Kind, tallest * tile.Sites).OrderByDescending(SizeOf))
            {
                // A chain fills the last tile up if it fits there whole, and belongs with what is in it.
                bool joins =
                    next % tile.Sites > 0
                    && (next % tile.Sites) + SizeOf(chain) <= tile.Sites
                    && (addUnrelated || atoms.Inputs[chain[0]].ContainsAny(atoms.Inputs[sites[^1].Atom]));
                if (!joins)
                {
                    macros.Add(new Macro(new BlockId(firstBlock), tile.Height * ((SizeOf(chain) + tile.Sites - 1) / tile.Sites)));
                    firstBlock += macros[^1].Height;
                    next = 0;
                }

                foreach (AtomId atom in chain)
                {
                    var bottom = new BlockId(macros[^1].Bottom + (tile.Height * (next / tile.Sites)));
                    sites.Add(new HardSite(atom, bottom, next % tile.Sites));
                    next += atoms.PrimitiveOf(atom)!.Size;
                }

                foreach (ConnectionId link in chain.Skip(1).SelectMany(atoms.CascadeInto))
                {
                    clbs.IsDedicated[link] = true;
                }
            }
        }

        return clbs with
        {
            HardSites = [.. sites],
            Macros = [.. macros],
        };
    }

    private int SizeOf(AtomId[] chain) => chain.Sum(atom => atoms.PrimitiveOf(atom)!.Size);
}
