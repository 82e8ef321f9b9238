namespace GateSim.Fpga.Packing;

/// <summary>A block RAM or a DSP in a tile that spans several rows.</summary>
/// <param name="Atom">The primitive.</param>
/// <param name="Bottom">The block of the tile's lowest row. The others follow it.</param>
/// <param name="Position">The first of the tile's sites that it takes.</param>
internal readonly record struct HardSite(AtomId Atom, BlockId Bottom, int Position);

/// <summary>All that a packer decides.</summary>
/// <param name="Sites">The sites of the CLBs that are in use.</param>
/// <param name="HardSites">Those of the taller tiles.</param>
/// <param name="Macros">The blocks that must stay together.</param>
/// <param name="IsDedicated">For each connection, whether it has a wire of its own, and so is not routed.</param>
internal sealed record Layout(
    ImmutableArray<Site> Sites,
    ImmutableArray<HardSite> HardSites,
    ImmutableArray<Macro> Macros,
    bool[] IsDedicated
);

/// <summary>Blocks with consecutive numbers that must stand one above another.</summary>
internal readonly record struct Macro(BlockId Bottom, int Height);
