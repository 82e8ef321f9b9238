using System.Text.Json.Nodes;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Families;
using GateSim.Fpga.Mapping.Inference;
using GateSim.Netlists.Cells;
using GateSim.Netlists.Rewriting;

namespace GateSim.Tests.Fpga;

/// <summary>
/// A family that nothing in the product knows of: slices of eight LUTs, and so a carry of eight bits and LUT RAM of eight LUTs,
/// three levels of wide multiplexer, and a second kind of RAM in columns of its own.
/// </summary>
internal sealed class MadeUpFamily : Series7
{
    public const int DeepReadPs = 4321;

    /// <summary>A memory of so many bits would leave little of a deep RAM empty.</summary>
    private const int FewestDeepBits = 100_000;

    private static readonly string Keys = $$"""
        {
          "name": "made-up",
          "grid": { "columns": "CCCBCCUCCCDCCCCBCCUCCCDCCC", "rows": 60 },
          "deep_ram": {
            "letter": "U", "height": 15, "sites": 2, "byte_width": 9, "has_read_reset": false,
            "shapes": [{ "sites": 1, "words": 4096, "width": 72, "simple_dual_port": true }],
            "read_ps": {{DeepReadPs}}, "clock_to_output_ps": 900, "setup_ps": 700
          }
        }
        """;

    public static PrimitiveKind DeepRam { get; } = new("deep RAM");

    /// <summary>A part whose other figures are those of Artix-7.</summary>
    public static Device Part { get; } = DeviceFile.Parse(FileText(), "made-up.json", [new MadeUpFamily(), .. BuiltIn]);

    public override bool Describes(PrimitiveKeys file) => file.Fields.Has("deep_ram");

    public override Device Equip(Device device, PrimitiveKeys file) =>
        base.Equip(device, file) with
        {
            WideMuxes = file.WideMuxes(levels: 3),
            LutMemory = file.LutMemory(lutsPerRam: 8),
            OwnPrimitives = [file.Tile("deep_ram", keys => new BlockRamTile(keys, DeepRam))],
        };

    /// <summary>Even the narrowest comparator takes the carry chain.</summary>
    public override IEnumerable<Substitution> MapWords(Netlist netlist, Device device) =>
        netlist.Cells.Where(cell => cell.Type is Comparator).Select(cell => device.Carry.Compare(cell, device.Clb));

    public override IEnumerable<BlockRamTile> RamsFor(MemoryPlan memory, Device device) =>
        memory.StoredBits >= FewestDeepBits ? [(BlockRamTile)device.TileFor(DeepRam), device.BlockRam] : [device.BlockRam];

    private static string FileText()
    {
        JsonNode file = JsonNode.Parse(DeviceCatalog.TextOf("xc7z020"));
        foreach ((string key, JsonNode value) in JsonNode.Parse(Keys).AsObject())
        {
            file[key] = value.DeepClone();
        }

        file["clb"]["slices"] = 1;
        file["clb"]["sites_per_slice"] = 8;
        file["lut_memory"]["columns"] = "M-M-M--M-M-M-M--M--M-M-M-M";
        file["dsp"]["wide_operand"] = 27;
        return file.ToJsonString();
    }
}
