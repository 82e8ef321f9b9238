using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Placement;

/// <summary>Checks that every block is on a tile of its kind, and that no tile holds more than it can.</summary>
internal static class PlacementChecker
{
    public static void Check(PlacedDesign placement)
    {
        if (placement.Tiles.Length != placement.Packing.BlockCount)
        {
            CheckFailedException.Throw(
                Stage.Place,
                $"{placement.Tiles.Length} of {placement.Packing.BlockCount} blocks are placed"
            );
        }

        Dictionary<Tile, int> blocksOn = [];
        foreach ((int block, Tile tile) in placement.Tiles.Index())
        {
            (TileKind kind, int room) =
                block < placement.Packing.Clbs ? (TileKind.Clb, 1) : (TileKind.Pads, placement.Packing.Device.Grid.PadsPerTile);
            if (!placement.Grid.Bounds.Contains(tile) || placement.Grid[tile] != kind)
            {
                CheckFailedException.Throw(
                    Stage.Place,
                    $"block {block} is at ({tile.X}, {tile.Y}), which is no tile of its kind"
                );
            }

            if ((blocksOn[tile] = blocksOn.GetValueOrDefault(tile) + 1) > room)
            {
                CheckFailedException.Throw(Stage.Place, $"tile ({tile.X}, {tile.Y}) holds too many blocks");
            }
        }
    }
}
