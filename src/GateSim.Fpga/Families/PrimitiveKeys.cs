using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Families;

/// <summary>
/// What a device's file says of primitives, for its family to choose from. The keys that all families share are read and checked
/// whether or not they are chosen. Each is optional, so a file of version 1 is a device of LUTs and flip-flops alone.
/// </summary>
internal sealed class PrimitiveKeys
{
    private readonly WideMuxes? wideMuxes;
    private readonly LutMemory? lutMemory;

    /// <summary>The key of each kind of tile that has been read, by its letter.</summary>
    private readonly Dictionary<char, string> keyOfLetter = [];

    public PrimitiveKeys(JsonFields fields, GridLayout grid, ClbArchitecture clb)
    {
        Fields = fields;
        Grid = grid;
        Clb = clb;
        BlockRam = Tile("block_ram", keys => new BlockRamTile(keys, PrimitiveKind.BlockRam));
        Dsp = Tile("dsp", keys => new DspTile(keys));
        lutMemory = fields.Optional("lut_memory", memory => new LutMemory(memory, grid.Columns ?? ""));
        Carry = fields.Optional("carry", carry => new CarryKeys(carry.Flag("majority"), CarryDelays.Read(carry)));
        wideMuxes = fields.Optional("wide_muxes", keys => new WideMuxes(keys));
    }

    /// <summary>The whole file, for the keys that only one family has.</summary>
    public JsonFields Fields { get; }

    public GridLayout Grid { get; }

    public ClbArchitecture Clb { get; }

    public CarryKeys? Carry { get; }

    public BlockRamTile? BlockRam { get; }

    public DspTile? Dsp { get; }

    public WideMuxes? WideMuxes(int levels) => wideMuxes is null ? null : wideMuxes with { Levels = levels };

    public LutMemory? LutMemory(int lutsPerRam) =>
        lutMemory is { Columns.Count: > 0 } && Clb.SitesPerSlice >= lutsPerRam
            ? lutMemory with
            {
                LutsPerRam = lutsPerRam,
            }
            : null;

    /// <summary>Reads a kind of tile. It is null if the file has no such key, or the grid has no place for one.</summary>
    public T? Tile<T>(string key, Func<JsonFields, T> read)
        where T : HardTile
    {
        if (Fields.Optional(key, read) is not { } tile)
        {
            return null;
        }

        string? other = keyOfLetter.GetValueOrDefault(tile.Letter);
        Fields.Check(other is null, key, $"has the letter of {other}, but each needs its own to mark its columns in the grid");
        keyOfLetter[tile.Letter] = key;
        return Grid.Columns?.Contains(tile.Letter) == true && tile.Height <= Grid.Rows ? tile : null;
    }

    /// <summary>Whether a file's carry chain is one of full adders, and its delays.</summary>
    public sealed record CarryKeys(bool IsMajority, CarryDelays Delays);
}
