namespace GateSim.Fpga.Devices;

/// <summary>
/// Finds places for pieces that stand in one column and need certain kinds of tile: chains, tall tiles, and CLBs with memory.
/// </summary>
internal static class ColumnFit
{
    /// <summary>Places the pieces, the most demanding first.</summary>
    /// <param name="free">The places that may be used.</param>
    /// <param name="pieces">What each piece needs, from its bottom up.</param>
    /// <param name="wanted">Where each would best begin. Null fills the columns from the bottom, which wastes the least.</param>
    /// <returns>The bottom of each, or null if one found no place.</returns>
    public static Tile[]? Place(
        IEnumerable<(Tile Tile, SlotKind Kind)> free,
        IReadOnlyList<SlotKind[]> pieces,
        Tile[]? wanted = null
    )
    {
        var bottoms = new Tile[pieces.Count];
        if (pieces.Count == 0)
        {
            return bottoms;
        }

        (Tile Tile, SlotKind Kind)[] places = [.. free.OrderBy(place => (place.Kind.Tile, place.Tile.X, place.Tile.Y))];
        var isTaken = new bool[places.Length];
        IEnumerable<int> order = Enumerable
            .Range(0, pieces.Count)
            .OrderByDescending(piece => (pieces[piece].Any(kind => kind != SlotKind.Clb), pieces[piece].Length));
        foreach (int piece in order)
        {
            int best = -1;
            int least = int.MaxValue;
            for (int first = 0; first + pieces[piece].Length <= places.Length && least > 0; first++)
            {
                int distance = wanted is null ? 0 : places[first].Tile.DistanceTo(wanted[piece]);
                if (distance < least && Fits(pieces[piece], first))
                {
                    best = first;
                    least = distance;
                }
            }

            if (best < 0)
            {
                return null;
            }

            isTaken.AsSpan(best, pieces[piece].Length).Fill(true);
            bottoms[piece] = places[best].Tile;
        }

        return bottoms;

        bool Fits(SlotKind[] needs, int first)
        {
            for (int row = 0; row < needs.Length; row++)
            {
                if (
                    isTaken[first + row]
                    || !places[first + row].Kind.Takes(needs[row])
                    || places[first + row].Tile != places[first].Tile with { Y = places[first].Tile.Y + row }
                )
                {
                    return false;
                }
            }

            return true;
        }
    }
}
