using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Placement;

/// <summary>
/// Checks that every block is on a tile of its kind, that no tile holds more than it can, and that every macro is in one piece.
/// </summary>
internal static class PlacementChecker
{
    public static void Check(PlacedDesign placement)
    {
        if (placement.Tiles.Length != placement.Packing.Blocks.Count)
        {
            CheckFailedException.Throw(
                Stage.Place,
                $"{placement.Tiles.Length} of {placement.Packing.Blocks.Count} blocks are placed"
            );
        }

        Dictionary<Tile, int> blocksOn = [];
        foreach ((int block, Tile tile) in placement.Tiles.Index())
        {
            SlotKind kind = placement.Packing.Blocks.Kinds[block];
            int room = kind == SlotKind.Pad ? placement.Packing.Device.Grid.PadsPerTile : 1;
            if (!placement.Grid.Bounds.Contains(tile) || !placement.Grid[tile].Takes(kind))
            {
                CheckFailedException.Throw(
                    Stage.Place,
                    $"block {block} is at ({tile.X}, {tile.Y}), which is no tile of its kind"
                );
            }

            blocksOn[tile] = blocksOn.GetValueOrDefault(tile) + 1;
            if (blocksOn[tile] > room)
            {
                CheckFailedException.Throw(Stage.Place, $"tile ({tile.X}, {tile.Y}) holds too many blocks");
            }
        }

        foreach ((BlockId bottom, int height) in placement.Packing.Blocks.Macros)
        {
            Tile first = placement.Tiles[bottom];
            if (Enumerable.Range(0, height).Any(row => placement.Tiles[bottom + row] != first with { Y = first.Y + row }))
            {
                CheckFailedException.Throw(
                    Stage.Place,
                    $"the chain or tile that begins at ({first.X}, {first.Y}) is not in one piece"
                );
            }
        }
    }
}
