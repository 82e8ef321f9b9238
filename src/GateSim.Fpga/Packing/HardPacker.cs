using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Packing;

/// <summary>Deals block RAMs and DSP blocks into tiles. A cascade takes adjacent sites, up as many tiles as it needs.</summary>
internal static class HardPacker
{
    /// <summary>Adds the tiles as blocks from <paramref name="firstBlock"/> on, each a macro of its rows.</summary>
    public static ImmutableArray<HardSite> Pack(
        AtomGraph atoms,
        Device device,
        int firstBlock,
        List<Macro> macros,
        bool[] isDedicated,
        bool addUnrelated
    )
    {
        ImmutableArray<HardSite>.Builder sites = ImmutableArray.CreateBuilder<HardSite>();
        foreach (PrimitiveKind kind in (PrimitiveKind[])[PrimitiveKind.BlockRam, PrimitiveKind.Dsp])
        {
            if (device.TileFor(kind) is not { } tile)
            {
                continue;
            }

            int tallest = Math.Max(1, (int)(device.Grid.Rows * PackingTuning.Standard.TallestChain) / tile.Height);
            int next = 0;
            foreach (AtomId[] chain in atoms.ChainsOf(kind, tallest * tile.Sites).OrderByDescending(SizeOf))
            {
                // A chain fills the last tile up if it fits there whole, and belongs with what is in it.
                bool joins =
                    next % tile.Sites > 0
                    && (next % tile.Sites) + SizeOf(chain) <= tile.Sites
                    && (addUnrelated || atoms.Inputs[chain[0]].ContainsAny(atoms.Inputs[sites[^1].Atom]));
                if (!joins)
                {
                    macros.Add(new Macro(new BlockId(firstBlock), tile.Height * ((SizeOf(chain) + tile.Sites - 1) / tile.Sites)));
                    firstBlock = firstBlock + macros[^1].Height;
                    next = 0;
                }

                foreach (AtomId atom in chain)
                {
                    sites.Add(
                        new HardSite(
                            atom,
                            new BlockId(macros[^1].Bottom + (tile.Height * (next / tile.Sites))),
                            next % tile.Sites
                        )
                    );
                    next += atoms.PrimitiveOf(atom)!.Size;
                }

                foreach (ConnectionId link in chain.Skip(1).SelectMany(atoms.CascadeInto))
                {
                    isDedicated[link] = true;
                }
            }
        }

        return sites.ToImmutable();

        int SizeOf(AtomId[] chain) => chain.Sum(atom => atoms.PrimitiveOf(atom)!.Size);
    }
}
