using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga.Inspection;

/// <summary>A cell where it lies.</summary>
/// <param name="Name">The net that it drives, or its own name.</param>
/// <param name="Kind">What it is, in words.</param>
/// <param name="Scope">The instance that it belongs to.</param>
/// <param name="Unit">Its <see cref="UnitUsage.Name"/>.</param>
/// <param name="Tile">Its tile, or the lowest of them.</param>
/// <param name="Rows">How many tiles high it is.</param>
/// <param name="SlackPs">The least slack of the timed paths through it, if there are any.</param>
internal sealed record CellView(string Name, string Kind, string Scope, string Unit, Tile Tile, int Rows, long? SlackPs);

/// <summary>A net, with its cells as positions in <see cref="RoutedView.Cells"/>. An input has no driver.</summary>
internal sealed record NetView(string Name, int? Driver, int[] Sinks, Tile[][] Route);

/// <summary>A path, with the line by which it comes to each of its steps.</summary>
internal sealed record PathView(string Clock, long PeriodPs, long SlackPs, (PathStep Step, Tile[] Line)[] Steps);

/// <summary>A routed design as a viewer needs it: by names and tiles, without the stages' ids.</summary>
internal sealed class RoutedView
{
    /// <summary>The paths that are traced, shared among the clocks, of which each gets at least one.</summary>
    private const int TracedPaths = 20;

    private readonly PackedDesign packing;
    private readonly RouteLines lines;
    private readonly TimingGraph? graph;

    public RoutedView(RoutedDesign routing, TimingReport? timing)
    {
        Routing = routing;
        packing = routing.Placement.Packing;
        lines = new RouteLines(routing);
        if (timing is not null)
        {
            graph = new TimingGraph(packing.Timing, hurriesUntimed: false);
            graph.Analyze(timing.ConnectionDelays);
            Paths = [.. Trace(timing, new PathTracer(routing.Placement, graph))];
        }

        AtomId[] placed = [.. packing.Atoms.Atoms.Where(atom => packing.Blocks.OfAtom[atom].Exists)];
        Cells = Array.ConvertAll(placed, ViewOf);
        Nets = [.. NetsAmong(placed.Index().ToDictionary(cell => cell.Item, cell => cell.Index))];
    }

    public RoutedDesign Routing { get; }

    public CellView[] Cells { get; }

    public NetView[] Nets { get; }

    /// <summary>The slowest clock's first, so that the critical path leads.</summary>
    public PathView[] Paths { get; } = [];

    private IEnumerable<PathView> Trace(TimingReport timing, PathTracer tracer) =>
        from clock in timing.Paths.Index().OrderBy(clock => clock.Item.Speed)
        from critical in tracer.Longest(clock.Index, Math.Max(1, TracedPaths / timing.Paths.Length))
        select new PathView(
            clock.Item.Name,
            critical.PeriodPs,
            clock.Item.PeriodPs - critical.PeriodPs,
            Array.ConvertAll(tracer.Trace(critical, clock.Index).Steps, step =>
                (step.Step, step.Into is { } entry ? lines.OfConnection(entry) : [])
            )
        );

    private CellView ViewOf(AtomId atom)
    {
        AtomGraph atoms = packing.Atoms;
        Primitive? primitive = atoms.PrimitiveOf(atom);
        bool isPad = atoms.Kinds[atom] is AtomKind.InputPad or AtomKind.OutputPad;
        return new CellView(
            atoms.NameOf(atom),
            primitive?.Name
                ?? (
                    isPad ? "pad"
                    : atoms.Is(atom, AtomKind.Lut) ? "LUT"
                    : "flip-flop"
                ),
            atoms.ScopeOf(atom),
            isPad ? "" : packing.UnitOf(atom),
            Routing.Placement.Tiles[packing.Blocks.OfAtom[atom]],
            primitive is not null && packing.Device.TileFor(primitive.Kind) is { } tall
                ? ((primitive.Size * tall.Height) + tall.Sites - 1) / tall.Sites
                : 1,
            SlackOf(atom)
        );
    }

    private long? SlackOf(AtomId atom) =>
        graph is null
            ? null
            : packing
                .Atoms.ConnectionsInto(atom)
                .Concat(packing.Atoms.Outputs[atom].ToArray().SelectMany(net => packing.Atoms.Fanout[net.Index].ToArray()))
                .Where(connection => graph.Criticalities[connection] > 0)
                .Min(connection => (long?)graph.Margins[connection]);

    private IEnumerable<NetView> NetsAmong(Dictionary<AtomId, int> cells)
    {
        AtomGraph atoms = packing.Atoms;
        Dictionary<NetId, int> routed = packing.Nets.Ids.Index().ToDictionary(net => net.Item, net => net.Index);
        foreach (NetId net in atoms.Netlist.Nets)
        {
            int? driver = cells.TryGetValue(atoms.DriverOf[net.Index], out int cell) ? cell : null;
            int[] sinks =
            [
                .. atoms
                    .Fanout[net.Index]
                    .ToArray()
                    .Select(connection => atoms.Sinks[connection])
                    .Where(cells.ContainsKey)
                    .Select(sink => cells[sink])
                    .Distinct()
                    .Order(),
            ];
            if (sinks.Length > 0 || (driver is not null && atoms.LeavesDesign[net.Index]))
            {
                yield return new NetView(
                    atoms.Netlist.NameOf(net),
                    driver,
                    sinks,
                    routed.TryGetValue(net, out int index) ? [.. lines.OfNet(index)] : []
                );
            }
        }
    }
}
