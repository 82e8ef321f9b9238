using System.Globalization;
using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Packing;

/// <summary>
/// What the placer moves and the router joins: first the CLBs, then each row of each taller tile, and then the pads. A
/// taller tile's pins are dealt out over its rows, as on the part, so one switch box does not serve them all.
/// </summary>
internal sealed class Blocks
{
    public Blocks(AtomGraph atoms, Layout layout)
    {
        Macros = layout.Macros;
        OfAtom = new BlockId[atoms.AtomCount];
        Clbs = layout.Sites.IsEmpty ? 0 : layout.Sites.Max(site => (int)site.Clb) + 1;
        List<SlotKind> kinds = [.. Enumerable.Repeat(SlotKind.Clb, Clbs)];
        var rows = new int[atoms.AtomCount];
        foreach (Site site in layout.Sites)
        {
            if (site.IsMemory)
            {
                kinds[site.Clb] = new SlotKind(TileKind.MemoryClb);
            }
            foreach (AtomId atom in site.Atoms)
            {
                OfAtom[atom] = site.Clb;
            }
        }

        foreach ((AtomId atom, BlockId bottom, int position) in layout.HardSites)
        {
            Primitive primitive = atoms.PrimitiveOf(atom)!;
            var tile = (HardTile)atoms.ModelOf(atom)!;
            if (bottom == kinds.Count)
            {
                kinds.AddRange(Enumerable.Range(0, tile.Height).Select(row => tile.Slot with { Row = (byte)row }));
            }

            int first = position * tile.Height / tile.Sites;
            OfAtom[atom] = new BlockId(bottom + first);
            rows[atom] = ((((position + primitive.Size) * tile.Height) + tile.Sites - 1) / tile.Sites) - first;
        }

        AtomId[] pads = atoms.PortModel == PortModel.Placed ? [.. atoms.Atoms.Where(IsPad)] : [];
        Pads = pads.Length;
        foreach (AtomId pad in pads)
        {
            OfAtom[pad] = new BlockId(kinds.Count);
            kinds.Add(SlotKind.Pad);
        }

        Kinds = [.. kinds];
        OfSink = [.. atoms.Sinks.Select(RowOf)];
        OfDriver = [.. atoms.DriverOf.Select(RowOf)];

        bool IsPad(AtomId atom) => atoms.Kinds[atom] is AtomKind.InputPad or AtomKind.OutputPad;

        BlockId RowOf(AtomId atom, int pin) =>
            atom.Exists && OfAtom[atom].Exists ? new BlockId(OfAtom[atom] + (pin % Math.Max(1, rows[atom]))) : default;
    }

    public int Count => Kinds.Length;

    public int Clbs { get; }

    public int Pads { get; }

    /// <summary>The kind of place that each needs.</summary>
    public SlotKind[] Kinds { get; }

    public ImmutableArray<Macro> Macros { get; }

    /// <summary>The block of each atom, or the lowest of them.</summary>
    public BlockId[] OfAtom { get; }

    /// <summary>The block that each net starts in, if any.</summary>
    public BlockId[] OfDriver { get; }

    /// <summary>The block that each connection ends in.</summary>
    public BlockId[] OfSink { get; }

    /// <summary>What cannot stand on just any CLB tile: the macros, and the other CLBs that hold memory.</summary>
    public Macro[] Pieces =>
        field ??= [
            .. Macros,
            .. Enumerable
                .Range(0, Clbs)
                .Where(block => Kinds[block].Tile == TileKind.MemoryClb)
                .Except(Macros.SelectMany(macro => Enumerable.Range(macro.Bottom, macro.Height)))
                .Select(block => new Macro(new BlockId(block), 1)),
        ];

    public SlotKind[][] NeedsOfPieces() =>
        Array.ConvertAll(Pieces, piece => Kinds[(int)piece.Bottom..(piece.Bottom + piece.Height)]);

    /// <summary>How many need a kind of place. A CLB with memory is a CLB too.</summary>
    public int Needing(SlotKind kind) => Kinds.Count(needed => needed.Takes(kind));

    public IEnumerable<string> ShortagesOn(Device device)
    {
        var grid = TileGrid.For(device, Clbs, Pads);
        (string Name, int Excess)[] resources =
        [
            ("CLBs", Needing(SlotKind.Clb) - device.Usable(TileKind.Clb, grid)),
            ("CLBs with LUT RAM", Needing(new SlotKind(TileKind.MemoryClb)) - device.Usable(TileKind.MemoryClb, grid)),
            .. device.HardTiles.Select(tile => (tile.Plural, Needing(tile.Slot) - device.Usable(tile, grid))),
        ];
        string[] counted =
        [
            .. resources
                .Where(lack => lack.Excess > 0)
                .Select(lack => string.Create(CultureInfo.InvariantCulture, $"{lack.Excess:N0} more {lack.Name}")),
        ];
        return counted is [] && ColumnFit.Place(grid.Bounds.Tiles().Select(tile => (tile, grid[tile])), NeedsOfPieces()) is null
            ? ["longer unbroken columns for its chains"]
            : counted;
    }
}
