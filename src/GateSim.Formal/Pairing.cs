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
        Inputs = byName
            ? ByName("input", DataInputs(Reference, Tested), DataInputs(Tested, Reference))
            : ByOrder("input", InputsInOrder(Reference, Tested), InputsInOrder(Tested, Reference));
        Outputs = byName
            ? ByName("output", [.. Reference.Outputs], [.. Tested.Outputs])
            : ByOrder("output", [.. Reference.Outputs], [.. Tested.Outputs]);
        if (Outputs is [])
        {
            throw new InputException(
                "neither netlist has an output, so there is nothing to prove. Is the top module the right one?"
            );
        }

        if (
            Reference.Clock is { } own
            && Tested.Clock is { } other
            && (
                Reference.ClocksOnFallingEdge != Tested.ClocksOnFallingEdge
                || (byName && Reference.NameOf(own) != Tested.NameOf(other))
            )
        )
        {
            throw new InputException(
                $"the clocks do not correspond: {sides.ReferenceName} has {ClockOf(Reference)}, and {sides.TestedName} has {ClockOf(Tested)}."
            );
        }

        static string ClockOf(Netlist netlist) =>
            $"the {(netlist.ClocksOnFallingEdge ? "falling" : "rising")} edge of {Spelling.Quote(netlist.NameOf(netlist.Clock!.Value))}";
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

    private Pair[] ByName(string kind, Port[] expected, Port[] actual)
    {
        Dictionary<string, Signal> byName = actual.ToDictionary(port => port.Name, port => port.Signal);
        string[] names = [.. expected.Select(port => port.Name)];
        string[] differences =
        [
            .. Only([.. names.Except(byName.Keys)], sides.ReferenceName),
            .. Only([.. byName.Keys.Except(names)], sides.TestedName),
        ];
        return differences is []
            ? Array.ConvertAll(expected, port => new Pair(port.Name, port.Signal, byName[port.Name]))
            : throw new InputException(
                $"the {kind}s do not correspond: {string.Join("; ", differences)}.{(expected.Length == actual.Length ? " --match order pairs ports by position." : "")}"
            );

        static string[] Only(string[] names, string owner) => names is [] ? [] : [$"only {owner} has {Spelling.Names(names)}"];
    }

    private Pair[] ByOrder(string kind, Port[] expected, Port[] actual) =>
        expected.Length == actual.Length
            ? [.. expected.Zip(actual, (port, twin) => new Pair(port.Name, port.Signal, twin.Signal))]
            : throw new InputException(
                $"the {kind}s do not correspond: {sides.ReferenceName} has {expected.Length}, and {sides.TestedName} has {actual.Length}."
            );
}
