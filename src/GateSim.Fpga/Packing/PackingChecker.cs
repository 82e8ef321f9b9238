using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Packing;

/// <summary>A block, one of its slices, and a site within that or within its tile.</summary>
internal readonly record struct SitePlace(int Block, int Slice, int Position);

/// <summary>What a primitive uses of its site, as <see cref="PackingChecker"/> counts it.</summary>
/// <param name="Outputs">The nets that take an output of the site if anything outside reads them.</param>
internal sealed record SiteUse(NetId[] Outputs)
{
    /// <summary>The inputs that reach it through a LUT that does nothing else. Null stands for a constant.</summary>
    public ConnectionId?[] PassedThrough { get; init; } = [];

    public bool TakesBypass { get; init; }

    /// <summary>The outputs that the site has with this primitive, even if a site without it has fewer.</summary>
    public int LeastOutputs { get; init; }
}

/// <summary>
/// Holds a packing against the netlist, and against every site, pin, control-set and chain rule of the device. Each
/// <see cref="SlicePrimitive"/> adds its own rules, by the public members here.
/// </summary>
internal sealed class PackingChecker(PackedDesign packing)
{
    private static readonly SiteUse Unused = new([]);

    private readonly Netlist netlist = packing.Mapped.Netlist;
    private readonly SlicePrimitive[] models = [.. packing.Device.Primitives.OfType<SlicePrimitive>()];
    private readonly SitePlace[] places = new SitePlace[packing.Atoms.AtomCount];
    private ILookup<SitePlace, Site>? sitesByPlace;

    public AtomGraph Atoms { get; } = packing.Atoms;

    public ClbArchitecture Clb => packing.Device.Clb;

    public static void Check(PackedDesign packing) => new PackingChecker(packing).Check();

    public static void Require(bool holds, string fault, int block)
    {
        if (!holds)
        {
            CheckFailedException.Throw(Stage.Pack, $"block {block} {fault}");
        }
    }

    public SitePlace PlaceOf(AtomId atom) => atom.Exists ? places[atom] : new SitePlace(-1, 0, 0);

    public Site SiteAt(SitePlace place)
    {
        sitesByPlace ??= packing.Sites.ToLookup(PlaceOf);
        return sitesByPlace[place].FirstOrDefault();
    }

    /// <summary>The place that lies so many sites up a chain through slices, or down it.</summary>
    public SitePlace Along(SitePlace place, int sites)
    {
        (int block, int position) = Math.DivRem((place.Block * Clb.SitesPerSlice) + place.Position + sites, Clb.SitesPerSlice);
        return new SitePlace(block, place.Slice, position);
    }

    public bool IsDedicated(ConnectionId? connection) => connection is { } given && packing.Layout.IsDedicated[given];

    public bool IsReadOutside(NetId net)
    {
        bool isRead = Atoms.LeavesDesign[net.Index];
        foreach (ConnectionId connection in Atoms.Fanout[net.Index])
        {
            isRead |= !IsDedicated(connection);
        }

        return isRead;
    }

    public bool InOneMacro(int low, int high) =>
        low == high || packing.Layout.Macros.Any(macro => macro.Bottom <= low && high < macro.Bottom + macro.Height);

    private static SitePlace PlaceOf(Site site) => new(site.Clb, site.Slice, site.Position);

    private static PackedFlipFlop[] FlipFlopsOf(Site site) =>
        Array.FindAll([site.FlipFlop, site.SecondFlipFlop], flipFlop => flipFlop.Atom.Exists);

    private void Check()
    {
        FindPlaces();
        foreach (IGrouping<BlockId, Site> sites in packing.Sites.GroupBy(site => site.Clb))
        {
            CheckClb(sites.Key, [.. sites]);
        }

        foreach (IGrouping<BlockId, HardSite> sites in packing.Layout.HardSites.GroupBy(site => site.Bottom))
        {
            CheckHardTile(sites.Key, [.. sites]);
        }

        foreach (ConnectionId connection in Atoms.Connections.Where(connection => IsDedicated(connection)))
        {
            Require(
                HasOwnWire(connection),
                "uses a dedicated wire that the device does not have",
                places[Atoms.Sinks[connection]].Block
            );
        }
    }

    /// <summary>Notes where each atom is, and checks that each is in just one place.</summary>
    private void FindPlaces()
    {
        var timesPacked = new int[Atoms.AtomCount];
        IEnumerable<(AtomId, SitePlace)> packed = packing
            .Sites.SelectMany(site => site.Atoms, (site, atom) => (atom, PlaceOf(site)))
            .Concat(packing.Layout.HardSites.Select(site => (site.Atom, new SitePlace(site.Bottom, 0, site.Position))));
        foreach ((AtomId atom, SitePlace place) in packed)
        {
            timesPacked[atom]++;
            places[atom] = place;
        }

        foreach (NetId net in netlist.Nets.Where(net => netlist.KindOf(net) is NetKind.Lut or NetKind.Register or NetKind.Cell))
        {
            AtomId driver = Atoms.DriverOf[net.Index];
            if (!packing.Mapped.ResetGates.ContainsKey(net) && timesPacked[driver] != 1)
            {
                CheckFailedException.Throw(Stage.Pack, $"{netlist.NameOf(net)} is packed {timesPacked[driver]} times");
            }
        }
    }

    private void CheckClb(BlockId block, Site[] sites)
    {
        HashSet<AtomId> inside = [.. sites.SelectMany(site => site.Atoms)];
        int entering = inside
            .SelectMany(atom => Atoms.Inputs[atom].ToArray())
            .Distinct()
            .Count(net => !inside.Contains(Atoms.DriverOf[net.Index]));

        // The sites of a primitive cannot be parted, whatever the fill.
        Site[][] slices = [.. sites.GroupBy(site => site.Slice, (_, slice) => slice.ToArray())];
        bool isRigid = slices.All(slice => slice.Any(site => site.Primitive.Exists));
        Require(isRigid || sites.Length <= Clb.SitesAt(packing.Options.Fill), "uses too many sites", block);
        Require(isRigid || entering <= Clb.InputsAt(packing.Options.Fill), "has too many inputs", block);
        foreach (Site[] slice in slices)
        {
            CheckSlice(block, slice);
        }

        foreach (Site site in sites)
        {
            CheckSite(site);
        }
    }

    private void CheckSlice(BlockId block, Site[] sites)
    {
        int places = sites.Select(site => site.Position).Distinct().Count(position => (uint)position < Clb.SitesPerSlice);
        Require((uint)sites[0].Slice < Clb.Slices && places == sites.Length, "has an overfull slice", block);

        AtomId[] flipFlops = [.. sites.SelectMany(FlipFlopsOf).Select(flipFlop => flipFlop.Atom)];
        Require(flipFlops.All(atom => Atoms.Is(atom, AtomKind.FlipFlop)), "has a LUT in a flip-flop's place", block);
        Register[] registers = Array.ConvertAll(flipFlops, Atoms.RegisterOf);
        Require(registers.DistinctBy(ControlsOf).Count() <= 1, "has two control sets in a slice", block);

        IEnumerable<AtomId> primitives = sites.Select(site => site.Primitive).Where(atom => Atoms.Is(atom, AtomKind.Primitive));
        IEnumerable<Signal> clocks = registers
            .Select(netlist.ClockOf)
            .OfType<Signal>()
            .Concat(primitives.SelectMany(atom => Atoms.CellOf(atom).Pins(clocks: true)));
        Require(clocks.DistinctBy(netlist.DriverOf).Count() <= 1, "has two clocks in a slice", block);
        foreach (SlicePrimitive model in models)
        {
            model.CheckSlice(this, sites);
        }

        (bool, bool, Signal, int) ControlsOf(Register register) =>
            (
                register.IsLatch,
                register.IsAsynchronous,
                netlist.DriverOf(register.Enable),
                register.Pins[2..].Max(pin => netlist.DriverOf(pin).Literal)
            );
    }

    private void CheckSite(Site site)
    {
        PackedFlipFlop[] flipFlops = FlipFlopsOf(site);
        AtomId[] luts = Array.FindAll([site.Lut, site.SecondLut], lut => lut.Exists);
        var model = Atoms.ModelOf(site.Primitive) as SlicePrimitive;
        Require(luts.All(lut => Atoms.Is(lut, AtomKind.Lut)), "has a flip-flop in a LUT's place", site.Clb);
        Require(!site.Primitive.Exists || model is not null, "has something in a site that does not belong in a CLB", site.Clb);
        Require(!site.IsMemory || luts is [], "has logic in a LUT that is memory", site.Clb);
        SiteUse use = model?.CheckSite(this, site) ?? Unused;

        ConnectionId?[] passedThrough = [.. DataOf(Feed.LutAsWire), .. use.PassedThrough];
        int functions = luts.Length + passedThrough.Length + (site.LutServesPrimitive ? 1 : 0);
        int inputs = luts.SelectMany(lut => Atoms.Inputs[lut].ToArray())
            .Union(passedThrough.OfType<ConnectionId>().Select(Atoms.NetOf))
            .Count();
        Require(
            functions < 2 || (functions == 2 && inputs <= Clb.PairedLutInputs),
            "pairs LUTs that have too many inputs",
            site.Clb
        );
        Require(flipFlops.Length <= Clb.FlipFlopsPerSite, "has too many flip-flops in a site", site.Clb);

        ConnectionId?[] direct = DataOf(Feed.Direct);
        NetId[] registered = [.. direct.Where(IsFromThisSite).Select(data => Atoms.NetOf(data!.Value)).Distinct()];
        Require(registered.Length == direct.Length, "has a flip-flop that its LUT does not feed", site.Clb);

        int bypasses = DataOf(Feed.Bypass).Length + (site.IsMemory || use.TakesBypass ? 1 : 0);
        Require(bypasses <= (Clb.HasBypass ? 1 : 0), "uses a bypass pin that it does not have", site.Clb);

        int outputs = flipFlops.Length + luts.Select(lut => Atoms.Outputs[lut][0]).Concat(use.Outputs).Count(IsReadOutside);
        Require(outputs <= Math.Max(Clb.OutputsPerSite, use.LeastOutputs), "has a site with too many outputs", site.Clb);

        // A primitive's output is not the LUT's, unless the site has only the one way out.
        bool showsRegistered = Clb.ShowsRegisteredLut || (site.Primitive.Exists && !Clb.HasLogicCells);
        Require(showsRegistered || !registered.Any(IsReadOutside), "hides a LUT that others read", site.Clb);

        bool IsFromThisSite(ConnectionId? data) => IsDedicated(data) && site.Atoms.Contains(Atoms.SourceOf(data!.Value));

        ConnectionId?[] DataOf(Feed feed) =>
            [
                .. flipFlops
                    .Where(flipFlop => flipFlop.Feed == feed)
                    .Select(flipFlop => Atoms.ConnectionInto(flipFlop.Atom, AtomGraph.DataPort)),
            ];
    }

    private void CheckHardTile(BlockId bottom, HardSite[] sites)
    {
        var tile = Atoms.ModelOf(sites[0].Atom) as HardTile;
        Require(
            tile is not null && sites.All(site => Atoms.ModelOf(site.Atom) == tile),
            "has something that does not belong in its tile",
            bottom
        );
        int[] taken = [.. sites.SelectMany(site => Enumerable.Range(site.Position, Atoms.PrimitiveOf(site.Atom)!.Size))];
        Require(
            taken.Distinct().Count(position => (uint)position < tile!.Sites) == taken.Length,
            "has more in a tile than it has sites",
            bottom
        );
        Require(InOneMacro(bottom, bottom + tile!.Height - 1), "has rows that could be parted", bottom);
    }

    /// <summary>Unless a primitive says otherwise, a cascade leads one site up, and any other wire stays in its site.</summary>
    private bool HasOwnWire(ConnectionId connection)
    {
        foreach (SlicePrimitive model in models)
        {
            if (model.HasOwnWire(this, connection) is { } has)
            {
                return has;
            }
        }

        AtomId source = Atoms.SourceOf(connection);
        AtomId sink = Atoms.Sinks[connection];
        SitePlace start = PlaceOf(source);
        if (Atoms.PrimitiveOf(sink) is not { } reader || !reader.Inputs[Atoms.Ports[connection]].IsCascade)
        {
            return start == places[sink];
        }

        SitePlace above = Atoms.ModelOf(sink) switch
        {
            HardTile tile when start.Position + 1 < tile.Sites => start with { Position = start.Position + 1 },
            HardTile tile => new SitePlace(start.Block + tile.Height, 0, 0),
            _ => Along(start, 1),
        };
        return Atoms.PrimitiveOf(source)?.Kind == reader.Kind && places[sink] == above && InOneMacro(start.Block, above.Block);
    }
}
