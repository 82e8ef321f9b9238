namespace GateSim.Netlists.Formats.Yosys;

/// <summary>Makes a netlist of the ports of a top module and the cells below it, and notes what had to be assumed.</summary>
internal sealed class FlatDesign
{
    private readonly ModuleInstance top;
    private readonly Place place;
    private readonly Tristates tristates;
    private readonly BlackBoxes blackBoxes;
    private readonly OrderedDictionary<string, (Place Place, int Count)> unknown = [];

    /// <summary>Adds the inputs, which come before all logic.</summary>
    public FlatDesign(ModuleInstance top, Place place, IReadOnlyDictionary<string, YosysModule> emptyModules)
    {
        this.top = top;
        this.place = place;
        tristates = new Tristates(Wiring);
        blackBoxes = new BlackBoxes(emptyModules, tristates);
        foreach ((string name, _, Wire wire) in BitsOf(direction => direction == Direction.Input))
        {
            Wiring.OfferName(wire, name);
            Wiring.Add(place, [], wire, () => Wiring.Builder.Input(name));
        }
    }

    private Wiring Wiring => top.Wiring;

    public Netlist Build(List<YosysCell> cells)
    {
        // The drivers of three-state nets come first, since what reads such a net is built from them.
        List<YosysCell> others = [];
        foreach (YosysCell cell in cells)
        {
            if (Tristates.OutputsOf(cell) is [] || !tristates.TryAdd(cell))
            {
                others.Add(cell);
            }
        }

        var paths = new ReleasePaths(cells, tristates);
        foreach (YosysCell cell in others.SelectMany(paths.CellsFor))
        {
            if (TryAdd(cell))
            {
                continue;
            }

            (Place first, int count) = unknown.GetValueOrDefault(cell.Type, (cell.Place, 0));
            unknown[cell.Type] = (first, count + 1);
        }

        RejectUnknownCells();
        (string Name, Direction Direction, Wire Wire)[] outputs = [.. BitsOf(direction => direction != Direction.Input)];
        tristates.Pads.UnionWith(outputs.Where(bit => bit.Direction == Direction.Inout).Select(bit => bit.Wire));
        foreach ((string name, Direction direction, Wire wire) in outputs)
        {
            tristates.AddPort(place, name, wire, direction);
        }

        tristates.DriveNets();
        Wiring.Build();
        Wiring.Builder.Provenance = ProvenanceOf(cells, outputs.Any(bit => bit.Wire == Wire.Undefined));
        return Wiring.Builder.Build();
    }

    private IEnumerable<(string Name, Direction Direction, Wire Wire)> BitsOf(Func<Direction, bool> isWanted) =>
        top
            .Module.Ports.Where(port => isWanted(port.Direction))
            .SelectMany(port => port.BitNames.Zip(port.Bits, (name, bit) => (name, port.Direction, top.WireOf(bit))));

    private bool TryAdd(YosysCell cell) =>
        tristates.TryAdd(cell)
        || Operators.TryAdd(cell)
        || Selectors.TryAdd(cell)
        || FlipFlops.TryAdd(cell)
        || YosysMemories.TryAdd(cell)
        || XilinxCells.TryAdd(cell)
        || Ice40Cells.TryAdd(cell)
        || blackBoxes.TryAdd(cell);

    private void RejectUnknownCells()
    {
        if (unknown.Count == 0)
        {
            return;
        }

        string cells = Spelling.Counted(unknown.Select(cell => (cell.Key, cell.Value.Count)));
        Place first = unknown.GetAt(0).Value.Place;
        throw first.Fault(
            unknown.Keys.All(type => type.StartsWith('$'))
                ? $"unknown cell {cells}. In Yosys, 'proc; memory_collect; techmap' leaves only cells that can be read."
                : $"unknown module {cells}: "
                    + "no file gives its logic, and it is no 7-series or iCE40 cell that GateSim has a model of."
        );
    }

    private Provenance ProvenanceOf(List<YosysCell> cells, bool showsUndefined)
    {
        Provenance provenance = new Provenance
        {
            HasModules = true,
            Boundary = BoundaryOf(top.Module),
            Uninitialised = [.. Wiring.Uninitialised],
        }
            .Warning(
                "Each port that the design can release has an output named _oe, which is 1 while it drives. "
                    + "An inout is read as an input, and driven as _o:",
                [.. top.Module.Ports.Where(port => port.BitNames.Any(tristates.Releasable.ContainsKey)).Select(port => port.Name)]
            )
            .Doubting(
                "These three-state nets are built from logic, and are 0 while nothing drives them:",
                [.. tristates.Buses.Select(Wiring.NameOf).OfType<string>()]
            )
            .Doubting(
                "These modules are empty, and so are black boxes. "
                    + "What they read are outputs, what they drive are inputs, and they are not counted:",
                [.. blackBoxes.Found.Select(box => box.Type).Distinct()]
            )
            .WithUndriven([.. Wiring.Floating]);

        // A memory has x on the clock of a port that has none.
        bool readsUndefined = cells.Exists(cell =>
            cell.Pins.Any(pin => pin.Key != "RD_CLK" && pin.Value.Contains(Wire.Undefined))
        );
        if (showsUndefined || readsUndefined)
        {
            provenance = provenance.Assuming("An x is taken as 0, or at a multiplexer as its other input.");
        }

        string[] blankMemories =
        [
            .. cells
                .Where(cell => cell.Type == "$mem_v2" && cell.Parameters.Text("INIT")?.Contains('x') != false)
                .Select(cell => cell.FullName),
        ];
        return blankMemories is []
            ? provenance
            : provenance.Assuming(
                $"Where the contents of these memories are not given, they are taken as 0: {Spelling.Names(blankMemories)}."
            );
    }

    /// <summary>The netlist's ports that stand for a bit of a module's port.</summary>
    private string[] NamesOf(string bit) =>
        tristates.Releasable.GetValueOrDefault(bit) is { } outputs ? [bit, outputs.Value, outputs.Enable] : [bit];

    private Boundary BoundaryOf(YosysModule module) =>
        new()
        {
            Ports = [.. module.Ports.Select(port => new DeclaredPort(port.Name, port.Direction, [.. port.BitNames]))],
            Ascending = [.. module.Ports.Where(port => port.IsAscending).SelectMany(port => port.BitNames).SelectMany(NamesOf)],
            Releasable = tristates.Releasable.ToImmutableDictionary(),
            BlackBoxes = [.. blackBoxes.Found],
        };
}
