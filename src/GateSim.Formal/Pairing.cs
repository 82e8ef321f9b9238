namespace GateSim.Formal;

/// <summary>A signal of the reference, and the one of the netlist under test that should equal it.</summary>
internal readonly record struct Pair(string Name, Signal Reference, Signal Tested);

/// <summary>Two netlists with their ports matched.</summary>
internal sealed class Pairing
{
    private readonly Sides sides;

    public Pairing(Sides sides, PortMatch match)
    {
        this.sides = sides;
        bool byName = match == PortMatch.Name;
        RequireSameBlackBoxes();
        Inputs = byName
            ? ByName("input", DataInputs(Reference, Tested), DataInputs(Tested, Reference))
            : ByOrder("input", InputsInOrder(Reference, Tested), InputsInOrder(Tested, Reference));
        Outputs = byName
            ? ByName("output", OutputsAndEnables(Reference, Tested), OutputsAndEnables(Tested, Reference))
            : ByOrder("output", [.. Reference.Outputs], [.. Tested.Outputs]);
        if (Outputs is [])
        {
            throw new InputException(
                "neither netlist has an output, so there is nothing to prove. Is the top module the right one?"
            );
        }

        if (Reference.Clock is { } own && Tested.Clock is { } other)
        {
            bool haveOtherNames = byName && Reference.NameOf(own) != Tested.NameOf(other);
            if (haveOtherNames || Reference.ClocksOnFallingEdge != Tested.ClocksOnFallingEdge)
            {
                throw Mismatch("clock", ClockOf(Reference), ClockOf(Tested));
            }
        }

        static string ClockOf(Netlist netlist) =>
            $"the {(netlist.ClocksOnFallingEdge ? "falling" : "rising")} edge of "
            + $"{Spelling.Quote(netlist.NameOf(netlist.Clock!.Value))}";
    }

    public Netlist Reference => sides.Reference;

    public Netlist Tested => sides.Tested;

    public Pair[] Inputs { get; private set; }

    public Pair[] Outputs { get; }

    /// <summary>Leaves the clocks to the simulator if it would tick them on either side, whatever it is told.</summary>
    public Pairing WithoutTickingClocks()
    {
        if (Reference.Clocking.HasOneEdge || Tested.Clocking.HasOneEdge)
        {
            Inputs = Array.FindAll(Inputs, input =>
                !Reference.ClockInputs.Contains(input.Reference.Net) && !Tested.ClockInputs.Contains(input.Tested.Net)
            );
        }

        return this;
    }

    /// <summary>A format with an implied clock has no port for it, so the other side's is left out.</summary>
    private static Port[] DataInputs(Netlist netlist, Netlist other) =>
        [.. netlist.Inputs.Where(port => !IsClockAlone(netlist, port) || other.Inputs.Any(twin => twin.Name == port.Name))];

    /// <summary>Two clocks are paired with each other wherever they stand.</summary>
    private static Port[] InputsInOrder(Netlist netlist, Netlist other) =>
        netlist.Clock is not null && other.Clock is not null
            ? [.. netlist.Inputs.OrderBy(port => port.Signal.Net != netlist.Clock)]
        : netlist.Inputs.Length > other.Inputs.Length ? [.. netlist.Inputs.Where(port => !IsClockAlone(netlist, port))]
        : [.. netlist.Inputs];

    private static bool IsClockAlone(Netlist netlist, Port port) =>
        port.Signal.Net == netlist.Clock && netlist.CountReaders()[port.Signal.Index] == 0;

    /// <summary>An output that only the other netlist can release is always enabled in this one.</summary>
    private static Port[] OutputsAndEnables(Netlist netlist, Netlist other)
    {
        HashSet<string> own = [.. netlist.Outputs.Select(port => port.Name)];
        IEnumerable<ReleasableBit> alwaysDriven = other
            .Provenance.Boundary.Releasable.Values.Where(bit => own.Contains(bit.Value) && !own.Contains(bit.Enable))
            .OrderBy(bit => bit.Enable, StringComparer.Ordinal);
        return [.. netlist.Outputs, .. alwaysDriven.Select(bit => new Port(bit.Enable, Signal.True))];
    }

    /// <summary>
    /// Gives the bits of buses the names that they have in another netlist. HDL connects two buses of one width by significance,
    /// however each is numbered.
    /// </summary>
    private static Port[] NumberedAs(Port[] model, Port[] ports)
    {
        Dictionary<(string, int), Bus> twins = Bus.Group(model)
            .DistinctBy(bus => bus.Name)
            .ToDictionary(bus => (bus.Name, bus.Bits.Length));
        IEnumerable<Port> Renamed(Bus bus) =>
            bus.Bits.Zip(twins.GetValueOrDefault((bus.Name, bus.Bits.Length), bus).Bits, (own, twin) =>
                new Port(twin.Name, own.Signal)
            );
        return [.. Bus.Group(ports).SelectMany(Renamed)];
    }

    /// <summary>Two black boxes can be taken to answer alike only if they are the same module.</summary>
    private void RequireSameBlackBoxes()
    {
        foreach (BlackBox box in Reference.Provenance.Boundary.BlackBoxes)
        {
            BlackBox? twin = Tested.Provenance.Boundary.BlackBoxes.FirstOrDefault(other => other.Instance == box.Instance);
            if (twin is not null && (twin.Type, twin.Parameters) != (box.Type, box.Parameters))
            {
                throw new InputException(
                    "the black boxes do not correspond: "
                        + $"{Spelling.Quote(box.Instance)} is {box.Type}{box.Parameters} in {sides.ReferenceName}, "
                        + $"and {twin.Type}{twin.Parameters} in {sides.TestedName}."
                );
            }
        }
    }

    private Pair[] ByName(string kind, Port[] expected, Port[] actual)
    {
        bool areBothHdl = !Reference.Provenance.Boundary.Ports.IsEmpty && !Tested.Provenance.Boundary.Ports.IsEmpty;
        actual = areBothHdl ? NumberedAs(expected, actual) : actual;
        Dictionary<string, Signal> byName = actual.ToDictionary(port => port.Name, port => port.Signal);
        string[] names = [.. expected.Select(port => port.Name)];
        string[] differences =
        [
            .. Only([.. names.Except(byName.Keys)], sides.ReferenceName),
            .. Only([.. byName.Keys.Except(names)], sides.TestedName),
        ];
        string advice = expected.Length == actual.Length ? $" {OptionName.Match} order pairs ports by position." : "";
        return differences is []
            ? Array.ConvertAll(expected, port => new Pair(port.Name, port.Signal, byName[port.Name]))
            : throw new InputException($"the {kind}s do not correspond: {string.Join("; ", differences)}.{advice}");

        static string[] Only(string[] names, string owner) => names is [] ? [] : [$"only {owner} has {Spelling.Names(names)}"];
    }

    private Pair[] ByOrder(string kind, Port[] expected, Port[] actual) =>
        expected.Length == actual.Length
            ? [.. expected.Zip(actual, (port, twin) => new Pair(port.Name, port.Signal, twin.Signal))]
            : throw Mismatch(kind, $"{expected.Length}", $"{actual.Length}");

    private InputException Mismatch(string kind, string expected, string actual) =>
        new($"the {kind}s do not correspond: {sides.ReferenceName} has {expected}, and {sides.TestedName} has {actual}.");
}
