using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;

namespace GateSim.Fpga.Packing;

/// <summary>The resources that one kind of unit takes, such as all the VNUs of a decoder.</summary>
/// <param name="Name">The first level of the nets' hierarchical names, without its number. Empty for the top level.</param>
/// <param name="Luts">LUT sites. A site that two units share counts for the unit of its first LUT.</param>
/// <param name="LutFunctions">The LUTs in them.</param>
/// <param name="FlipFlops">Flip-flops.</param>
public readonly record struct UnitUsage(string Name, int Luts, int LutFunctions, int FlipFlops);

/// <summary>A design whose LUTs and flip-flops have been dealt into sites, slices and CLBs.</summary>
public sealed class PackedDesign
{
    internal PackedDesign(LutNetlist mapped, PackingOptions options, CellGraph cells, ImmutableArray<Site> sites)
    {
        (Mapped, Options, Cells, Sites) = (mapped, options, cells, sites);
        Clbs = sites.IsEmpty ? 0 : sites.Max(site => site.Clb) + 1;
        SiteOf = new int[cells.CellCount];
        BlockOf = new int[cells.CellCount];
        Array.Fill(BlockOf, -1);
        for (int index = 0; index < sites.Length; index++)
        {
            Site site = sites[index];
            foreach (int cell in (ReadOnlySpan<int>)[site.Lut, site.SecondLut, site.FlipFlop.Cell, site.SecondFlipFlop.Cell])
            {
                if (cell >= 0)
                {
                    (SiteOf[cell], BlockOf[cell]) = (index, site.Clb);
                }
            }
        }

        for (int cell = 0; cell < cells.CellCount; cell++)
        {
            if (cells.Kinds[cell] is CellKind.InputPad or CellKind.OutputPad)
            {
                BlockOf[cell] = Clbs + Pads++;
            }
        }

        Nets = new BlockNets(cells, BlockOf, BlockCount);
    }

    /// <summary>The netlist that was packed.</summary>
    public LutNetlist Mapped { get; }

    /// <summary>The device that it was packed for.</summary>
    public Device Device => Mapped.Device;

    /// <summary>The LUT sites in use, which is what vendor reports count as LUTs.</summary>
    public int Luts => Sites.Count(site => site.UsesLut);

    /// <summary>The sites that hold two LUTs.</summary>
    public int DualOutputLuts => Sites.Count(site => site.SecondLut >= 0);

    /// <summary>The slices in use.</summary>
    public int Slices => Sites.DistinctBy(site => (site.Clb, site.Slice)).Count();

    /// <summary>The CLBs in use.</summary>
    public int Clbs { get; }

    /// <summary>The ports that take a pad.</summary>
    public int Pads { get; }

    /// <summary>The connections for the router to make: one for each other CLB or pad that a net must reach.</summary>
    public int Connections => Nets.Blocks.Items.Length - Nets.Count;

    /// <summary>Whether the device has that many CLBs.</summary>
    public bool Fits => Clbs <= (Device.ClbCount ?? int.MaxValue);

    internal PackingOptions Options { get; }

    internal CellGraph Cells { get; }

    internal ImmutableArray<Site> Sites { get; }

    /// <summary>For each LUT and flip-flop, its position in <see cref="Sites"/>.</summary>
    internal int[] SiteOf { get; }

    /// <summary>For each cell, the block that it is in, or -1. The CLBs are the first blocks, and each pad is one.</summary>
    internal int[] BlockOf { get; }

    internal int BlockCount => Clbs + Pads;

    internal BlockNets Nets { get; }

    /// <summary>The resources by kind of unit, largest first.</summary>
    public ImmutableArray<UnitUsage> UsageByUnit()
    {
        Dictionary<string, UnitUsage> units = [];
        foreach (Site site in Sites)
        {
            int sites = site.UsesLut ? 1 : 0;
            foreach (int cell in site.Cells)
            {
                string name = UnitOf(cell);
                (_, int luts, int functions, int flipFlops) = units.GetValueOrDefault(name);
                int isLut = Cells.Kinds[cell] == CellKind.Lut ? 1 : 0;
                units[name] = new UnitUsage(name, luts + sites, functions + isLut, flipFlops + 1 - isLut);
                sites = 0;
            }
        }

        return [.. units.Values.OrderByDescending(unit => unit.Luts).ThenBy(unit => unit.Name, StringComparer.Ordinal)];
    }

    internal string UnitOf(int cell) => Hierarchy.UnitOf(Cells.Netlist.ScopeOf(new NetId(cell)));
}
