using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Packing;

/// <summary>Holds a packing against the netlist, and against every site, pin, control-set and chain rule of the device.</summary>
internal sealed class PackingChecker(PackedDesign packing)
{
    private readonly AtomGraph atoms = packing.Atoms;
    private readonly Netlist netlist = packing.Mapped.Netlist;
    private readonly ClbArchitecture clb = packing.Device.Clb;
    private readonly bool[] isDedicated = packing.Layout.IsDedicated;

    /// <summary>Each atom's block, its slice, and its site within that or within its tile.</summary>
    private readonly (int Block, int Slice, int Position)[] places = new (int, int, int)[packing.Atoms.AtomCount];

    private readonly HashSet<(int Block, int Slice, int Position)> passages =
    [
        .. packing.Sites.Where(site => site.PassesCarry).Select(site => ((int)site.Clb, site.Slice, site.Position)),
    ];

    public static void Check(PackedDesign packing) => new PackingChecker(packing).Check();

    private static void Require(bool holds, string fault, int block)
    {
        if (!holds)
        {
            CheckFailedException.Throw(Stage.Pack, $"block {block} {fault}");
        }
    }

    private static PackedFlipFlop[] FlipFlopsOf(Site site) =>
        Array.FindAll([site.FlipFlop, site.SecondFlipFlop], flipFlop => flipFlop.Atom.Exists);

    private void Check()
    {
        var timesPacked = new int[atoms.AtomCount];
        foreach (
            (AtomId atom, (int, int, int) place) in packing
                .Sites.SelectMany(site => site.Atoms, (site, atom) => (atom, ((int)site.Clb, site.Slice, site.Position)))
                .Concat(packing.Layout.HardSites.Select(site => (site.Atom, ((int)site.Bottom, 0, site.Position))))
        )
        {
            timesPacked[atom] = timesPacked[atom] + 1;
            places[atom] = place;
        }

        foreach (
            NetId net in netlist.Nets.Where(net =>
                netlist.KindOf(net) is NetKind.Lut or NetKind.Register or NetKind.Cell
                && !packing.Mapped.ResetGates.ContainsKey(net)
                && timesPacked[atoms.DriverOf[net.Index]] != 1
            )
        )
        {
            CheckFailedException.Throw(
                Stage.Pack,
                $"{netlist.NameOf(net)} is packed {timesPacked[atoms.DriverOf[net.Index]]} times"
            );
        }

        foreach (IGrouping<BlockId, Site> sites in packing.Sites.GroupBy(site => site.Clb))
        {
            CheckClb(sites.Key, [.. sites]);
        }

        foreach (IGrouping<BlockId, HardSite> sites in packing.Layout.HardSites.GroupBy(site => site.Bottom))
        {
            CheckHardTile(sites.Key, [.. sites]);
        }

        foreach (ConnectionId connection in atoms.Connections.Where(connection => isDedicated[connection]))
        {
            Require(
                HasOwnWire(connection),
                "uses a dedicated wire that the device does not have",
                places[atoms.Sinks[connection]].Block
            );
        }
    }

    private void CheckClb(BlockId block, Site[] sites)
    {
        HashSet<AtomId> inside = [.. sites.SelectMany(site => site.Atoms)];
        int entering = inside
            .SelectMany(atom => atoms.Inputs[atom].ToArray())
            .Where(net => !inside.Contains(atoms.DriverOf[net.Index]))
            .Distinct()
            .Count();

        // The sites of a primitive cannot be parted, whatever the fill.
        bool isRigid =
            sites.Any(site => site.Primitive.Exists)
            && sites.GroupBy(site => site.Slice).All(slice => slice.Any(site => site.Primitive.Exists));
        Require(isRigid || sites.Length <= clb.SitesAt(packing.Options.Fill), "uses too many sites", block);
        Require(isRigid || entering <= clb.InputsAt(packing.Options.Fill), "has too many inputs", block);
        foreach (IGrouping<int, Site> slice in sites.GroupBy(site => site.Slice))
        {
            Require(
                (uint)slice.Key < clb.Slices
                    && slice.All(site => (uint)site.Position < clb.SitesPerSlice)
                    && slice.DistinctBy(site => site.Position).Count() == slice.Count(),
                "has an overfull slice",
                block
            );
            CheckSlice(block, slice.Key, [.. slice]);
        }

        Array.ForEach(sites, CheckSite);
    }

    private void CheckSlice(BlockId block, int slice, Site[] sites)
    {
        AtomId[] flipFlops = [.. sites.SelectMany(FlipFlopsOf).Select(flipFlop => flipFlop.Atom)];
        Require(flipFlops.All(atom => atoms.Is(atom, AtomKind.FlipFlop)), "has a LUT in a flip-flop's place", block);
        Register[] registers = Array.ConvertAll(flipFlops, atoms.RegisterOf);
        Require(
            registers
                .DistinctBy(register =>
                    (
                        register.IsLatch,
                        register.IsAsynchronous,
                        netlist.DriverOf(register.Enable),
                        register.Pins[2..].Max(pin => netlist.DriverOf(pin).Literal)
                    )
                )
                .Count() <= 1,
            "has two control sets in a slice",
            block
        );
        Site[] memories = Array.FindAll(sites, site =>
            atoms.PrimitiveOf(site.Primitive)?.Kind is PrimitiveKind.LutRam or PrimitiveKind.ShiftRegister
        );
        Cell[] cells = Array.ConvertAll(memories, site => atoms.CellOf(site.Primitive));
        Require(
            registers
                .Select(netlist.ClockOf)
                .OfType<Signal>()
                .Concat(cells.SelectMany(cell => cell.Pins(clocks: true)))
                .DistinctBy(netlist.DriverOf)
                .Count() <= 1,
            "has two clocks in a slice",
            block
        );
        Require(memories is [] || slice == 0, "has memory in a slice that has none", block);
        Require(
            memories.Length <= 1
                || (
                    cells.All(cell => cell.Type is Primitive { Kind: PrimitiveKind.ShiftRegister })
                    && cells.DistinctBy(ElementBuilder.ShiftEnableOf).Count() == 1
                ),
            "has two write ports in a slice",
            block
        );
        Require(
            sites
                .Where(site => site.IsMemory)
                .Select(site => site.Position)
                .Order()
                .SequenceEqual(
                    memories.SelectMany(site => Enumerable.Range(site.Position, atoms.PrimitiveOf(site.Primitive)!.Size)).Order()
                ),
            "has memory on the wrong sites",
            block
        );
    }

    private void CheckSite(Site site)
    {
        PackedFlipFlop[] flipFlops = FlipFlopsOf(site);
        AtomId[] luts = Array.FindAll([site.Lut, site.SecondLut], lut => lut.Exists);
        Require(luts.All(lut => atoms.Is(lut, AtomKind.Lut)), "has a flip-flop in a LUT's place", site.Clb);
        Require(
            !site.Primitive.Exists || atoms.PrimitiveOf(site.Primitive)?.Kind < PrimitiveKind.BlockRam,
            "has something in a site that does not belong in a CLB",
            site.Clb
        );
        Require(!site.IsMemory || luts is [], "has logic in a LUT that is memory", site.Clb);
        bool isAdder = atoms.PrimitiveOf(site.Primitive) is { IsFullAdder: true };
        bool isCarry = !isAdder && atoms.PrimitiveOf(site.Primitive)?.Kind == PrimitiveKind.Carry;
        if (isAdder)
        {
            CheckAdder(site);
        }

        ConnectionId?[] direct = DataOf(Feed.Direct);
        ConnectionId?[] passedThrough =
        [
            .. DataOf(Feed.LutAsWire),
            .. isCarry
            && atoms.ConnectionInto(site.Primitive, Primitive.Propagate) is var propagate
            && !(propagate is { } own && isDedicated[own])
                ? [propagate]
                : Array.Empty<ConnectionId?>(),
        ];
        int functions = luts.Length + passedThrough.Length + (site.FeedsWideMux || site.MakesSum || site.PassesCarry ? 1 : 0);
        int inputs = luts.SelectMany(lut => atoms.Inputs[lut].ToArray())
            .Concat(passedThrough.OfType<ConnectionId>().Select(atoms.NetOf))
            .Distinct()
            .Count();
        bool primitiveBypasses =
            site.IsMemory
            || (
                site.Primitive.Exists
                && !isAdder
                && (
                    !isCarry
                    || (atoms.ConnectionInto(site.Primitive, Primitive.Generate) is { } generate && !isDedicated[generate])
                )
            );
        int outputs =
            flipFlops.Length
            + luts.Concat(site.Primitive.Exists && !site.IsMemory ? [site.Primitive] : [])
                .SelectMany(atom => atoms.Outputs[atom].ToArray())
                .Count(net => IsReadOutside(net) && !atoms.IsMajorityCarry(net));
        Require(
            functions < 2 || (functions == 2 && inputs <= clb.PairedLutInputs),
            "pairs LUTs that have too many inputs",
            site.Clb
        );
        Require(flipFlops.Length <= clb.FlipFlopsPerSite, "has too many flip-flops in a site", site.Clb);
        Require(
            direct.All(data => data is { } into && site.Atoms.Contains(atoms.SourceOf(into)) && isDedicated[into])
                && direct.DistinctBy(data => atoms.NetOf(data!.Value)).Count() == direct.Length,
            "has a flip-flop that its LUT does not feed",
            site.Clb
        );
        Require(
            DataOf(Feed.Bypass).Length + (primitiveBypasses ? 1 : 0) <= (clb.HasBypass ? 1 : 0),
            "uses a bypass pin that it does not have",
            site.Clb
        );
        Require(outputs <= Math.Max(clb.OutputsPerSite, isCarry ? 2 : 0), "has a site with too many outputs", site.Clb);
        Require(
            clb.ShowsRegisteredLut
                || (site.Primitive.Exists && !isAdder)
                || !direct.Any(data => IsReadOutside(atoms.NetOf(data!.Value))),
            "hides a LUT that others read",
            site.Clb
        );

        ConnectionId?[] DataOf(Feed feed) =>
            [
                .. flipFlops
                    .Where(flipFlop => flipFlop.Feed == feed)
                    .Select(flipFlop => atoms.ConnectionInto(flipFlop.Atom, AtomGraph.DataPort)),
            ];
    }

    private void CheckAdder(Site site)
    {
        AtomId adder = site.Primitive;
        (int, int, int) place = places[site.Primitive];
        IEnumerable<NetId> operands = atoms
            .ConnectionsInto(adder)
            .Where(input => atoms.Ports[input] != Primitive.CarryIn)
            .Select(atoms.NetOf);
        Require(site.MakesSum == atoms.OutputOf(adder, Primitive.Sum) is not null, "has a sum without a LUT", site.Clb);
        Require(
            !site.Lut.Exists || atoms.Inputs[site.Lut].ToArray().Except(operands).Count() <= clb.LutInputs - 2,
            "has a LUT that needs the pins of its carry",
            site.Clb
        );
        Require(
            atoms.ConnectionInto(adder, Primitive.CarryIn) is not { } carryIn
                || isDedicated[carryIn]
                || passages.Any(passage => Above(passage) == place),
            "has a carry that cannot enter its chain",
            site.Clb
        );
        Require(
            atoms.OutputOf(adder, Primitive.CarryOut) is not { } carry
                || !IsReadOutside(carry)
                || passages.Contains(Above(place)),
            "has a carry that cannot leave its chain",
            site.Clb
        );
    }

    /// <summary>The next site up a carry chain.</summary>
    private (int Block, int Slice, int Position) Above((int Block, int Slice, int Position) site) =>
        site.Position + 1 < clb.SitesPerSlice ? site with { Position = site.Position + 1 } : (site.Block + 1, site.Slice, 0);

    private void CheckHardTile(BlockId bottom, HardSite[] sites)
    {
        Primitive?[] primitives = Array.ConvertAll(sites, site => atoms.PrimitiveOf(site.Atom));
        HardTile? tile = primitives.DistinctBy(primitive => primitive?.Kind).ToArray() is [{ } one]
            ? packing.Device.TileFor(one.Kind)
            : null;
        Require(tile is not null, "has something that does not belong in its tile", bottom);
        int[] taken = [.. sites.Zip(primitives).SelectMany(site => Enumerable.Range(site.First.Position, site.Second!.Size))];
        Require(
            taken.Distinct().Count(position => (uint)position < tile!.Sites) == taken.Length,
            "has more in a tile than it has sites",
            bottom
        );
        Require(InOneMacro(bottom, bottom + tile!.Height - 1), "has rows that could be parted", bottom);
    }

    private bool IsReadOutside(NetId net)
    {
        bool isRead = atoms.LeavesDesign[net.Index];
        foreach (ConnectionId connection in atoms.Fanout[net.Index])
        {
            isRead |= !isDedicated[connection];
        }

        return isRead;
    }

    private bool InOneMacro(int low, int high) =>
        low == high || packing.Layout.Macros.Any(macro => macro.Bottom <= low && high < macro.Bottom + macro.Height);

    private bool HasOwnWire(ConnectionId connection)
    {
        AtomId source = atoms.SourceOf(connection);
        AtomId sink = atoms.Sinks[connection];
        (int Block, int Slice, int Position) from = source.Exists ? places[source] : (-1, 0, 0);
        (int Block, int Slice, int Position) to = places[sink];
        Primitive? reader = atoms.PrimitiveOf(sink);
        if (atoms.IsMajorityCarry(atoms.NetOf(connection)))
        {
            return (
                    atoms.Is(sink, AtomKind.Lut)
                    || (reader == Primitive.FullAdder && atoms.Ports[connection] == Primitive.CarryIn)
                )
                && to == (passages.Contains(Above(from)) ? Above(Above(from)) : Above(from))
                && InOneMacro(from.Block, to.Block);
        }

        if (reader?.Inputs[atoms.Ports[connection]].IsCascade == true)
        {
            (int sites, int height) = packing.Device.TileFor(reader.Kind) is { } tile
                ? (tile.Sites, tile.Height)
                : (clb.SitesPerSlice, 1);
            (int, int, int) above =
                from.Position + 1 < sites ? (from.Block, from.Slice, from.Position + 1) : (from.Block + height, from.Slice, 0);
            return atoms.PrimitiveOf(source)?.Kind == reader.Kind && to == above && InOneMacro(from.Block, to.Block);
        }

        return reader?.Kind == PrimitiveKind.WideMux
            ? (from.Block, from.Slice) == (to.Block, to.Slice)
                && from.Position / (reader.Size / 2) == (to.Position / (reader.Size / 2)) + atoms.Ports[connection]
                && from.Position / reader.Size == to.Position / reader.Size
            : from == to;
    }
}
