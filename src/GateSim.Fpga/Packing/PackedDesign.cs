using GateSim.Fpga.Devices;
using GateSim.Fpga.Families;
using GateSim.Fpga.Mapping;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga.Packing;

/// <summary>A design whose LUTs, flip-flops and primitives have been dealt into sites, slices and tiles.</summary>
public sealed class PackedDesign
{
    private readonly Lazy<ImmutableArray<string>> shortages;

    internal PackedDesign(LutNetlist mapped, PackingOptions options, TimingModel timing, Layout layout)
    {
        Mapped = mapped;
        Options = options;
        Timing = timing;
        Layout = layout;
        Blocks = new Blocks(Atoms, layout);
        IsGlobal = GlobalNets.Choose(timing, Device.Clock.GlobalBuffers);
        Nets = new BlockNets(Atoms, Blocks, connection => layout.IsDedicated[connection] || IsGlobal[connection]);
        shortages = new(() => [.. Blocks.ShortagesOn(Device)]);
    }

    /// <summary>The netlist that was packed.</summary>
    public LutNetlist Mapped { get; }

    /// <summary>The device that it was packed for.</summary>
    public Device Device => Mapped.Device;

    /// <summary>The LUT sites in use, as logic or as memory, which is what vendor reports count as LUTs.</summary>
    public int Luts => Sites.Count(site => site.UsesLut);

    /// <summary>
    /// Where a site is one LUT, its carry and its flip-flop, as on iCE40: those of which any part is in use, and those that drive
    /// constants. Null on other devices.
    /// </summary>
    public int? LogicCells => Device.Clb.HasLogicCells ? Sites.Length + Device.Clb.ConstantCells : null;

    /// <summary>The sites that hold two LUTs.</summary>
    public int DualOutputLuts => Sites.Count(site => site.SecondLut.Exists);

    /// <summary>The carry cells as the vendor counts them: on AMD's parts each slice of a chain, and on iCE40 each bit.</summary>
    public int CarryCells => Sites.Count(site => Atoms.ModelOf(site.Primitive) is CarryChain chain && chain.BeginsCell(site));

    /// <summary>The slices in use.</summary>
    public int Slices => Sites.DistinctBy(site => (site.Clb, site.Slice)).Count();

    /// <summary>The CLBs in use.</summary>
    public int Clbs => Blocks.Clbs;

    /// <summary>The ports that take a pad.</summary>
    public int Pads => Blocks.Pads;

    /// <summary>The connections for the router to make: one for each other tile or pad that a net must reach.</summary>
    public int Connections => Nets.Blocks.Items.Length - Nets.Count;

    /// <summary>Whether the device has room for it.</summary>
    public bool Fits => Shortages.IsEmpty;

    /// <summary>What it needs more of than the device has, each as a phrase such as "12 more CLBs".</summary>
    public ImmutableArray<string> Shortages => shortages.Value;

    /// <summary>Whether it has no LUT, no flip-flop and no primitive.</summary>
    internal bool IsEmpty => Sites.IsEmpty && Layout.HardSites.IsEmpty;

    internal PackingOptions Options { get; }

    internal TimingModel Timing { get; }

    internal AtomGraph Atoms => Timing.Atoms;

    internal Layout Layout { get; }

    internal ImmutableArray<Site> Sites => Layout.Sites;

    internal Blocks Blocks { get; }

    internal BlockNets Nets { get; }

    /// <inheritdoc cref="GlobalNets.Choose"/>
    internal bool[] IsGlobal { get; }

    internal Interconnect Interconnect => field ??= new Interconnect(Device);

    /// <summary>The resources by unit, largest first.</summary>
    public ImmutableArray<UnitUsage> UsageByUnit()
    {
        IEnumerable<UnitUsage> sites = SitesByUnit().Select(site => new UnitUsage(site.Unit, site.Site.UsesLut ? 1 : 0, 0, 0));
        IEnumerable<AtomId> cells = Atoms.Atoms.Where(atom => Atoms.Kinds[atom] is not (AtomKind.InputPad or AtomKind.OutputPad));
        IEnumerable<UnitUsage> units = sites.Concat(cells.Select(UsageOf)).GroupBy(unit => unit.Name, UnitUsage.Sum);
        return [.. units.OrderByDescending(unit => unit.Luts).ThenBy(unit => unit.Name, StringComparer.Ordinal)];
    }

    internal IEnumerable<(Site Site, string Unit)> SitesByUnit() => Sites.Select((site, index) => (site, UnitOf(OwnerOf(index))));

    internal string UnitOf(AtomId atom) =>
        Atoms.Netlist.Provenance.HasModules ? Atoms.ScopeOf(atom) : Hierarchy.UnitOf(Atoms.ScopeOf(atom));

    /// <summary>A site's first atom, or else the nearest primitive, which it is a part of.</summary>
    private AtomId OwnerOf(int index)
    {
        Site own = Sites[index];
        if (own is { IsMemory: false, LutServesPrimitive: false, Atoms: [var first, ..] })
        {
            return first;
        }

        IEnumerable<int> near = Enumerable.Range(index - Device.Clb.SitesPerSlice, 2 * Device.Clb.SitesPerSlice);
        return near.Where(other => Sites.ElementAtOrDefault(other).Primitive.Exists)
            .OrderBy(other =>
                ((Sites[other].Clb, Sites[other].Slice) != (own.Clb, own.Slice), other > index, Math.Abs(other - index))
            )
            .Select(other => Sites[other].Primitive)
            .First();
    }

    private UnitUsage UsageOf(AtomId atom) =>
        new(UnitOf(atom), 0, Atoms.Is(atom, AtomKind.Lut) ? 1 : 0, Atoms.Is(atom, AtomKind.FlipFlop) ? 1 : 0)
        {
            BlockRams = BlocksOf(atom, PrimitiveKind.BlockRam),
            Dsps = (int)BlocksOf(atom, PrimitiveKind.Dsp),
        };

    private double BlocksOf(AtomId atom, PrimitiveKind kind) =>
        Atoms.ModelOf(atom) is HardTile tile && tile.Kind == kind
            ? (double)Atoms.PrimitiveOf(atom)!.Size / tile.SitesPerBlock
            : 0;
}
