namespace GateSim.Formal;

/// <summary>A signal of the reference, and the one of the netlist under test that should equal it.</summary>
internal readonly record struct Pair(string Name, Signal Reference, Signal Tested);

/// <summary>Two netlists with their ports matched by name, and what the registers under test hold in terms of the reference.</summary>
internal sealed class Pairing
{
    private const int MostShown = 6;

    public Pairing(Netlist reference, Netlist tested, string referenceName, string testedName)
    {
        (Reference, Tested) = (reference, tested);
        Inputs = Match("input", DataInputs(reference, tested), DataInputs(tested, reference));
        Outputs = Match("output", [.. reference.Outputs], [.. tested.Outputs]);
        if (
            reference.Clock is { } own
            && tested.Clock is { } other
            && (reference.NameOf(own), reference.ClocksOnFallingEdge) != (tested.NameOf(other), tested.ClocksOnFallingEdge)
        )
        {
            throw new InputException(
                $"the clocks do not correspond: {referenceName} has {ClockOf(reference)}, and {testedName} has {ClockOf(tested)}."
            );
        }

        Pair[] Match(string kind, Port[] expected, Port[] actual)
        {
            Dictionary<string, Signal> byName = actual.ToDictionary(port => port.Name, port => port.Signal);
            string differences = Differences(
                [.. expected.Select(port => port.Name)],
                referenceName,
                [.. byName.Keys],
                testedName
            );
            return differences.Length == 0
                ? Array.ConvertAll(expected, port => new Pair(port.Name, port.Signal, byName[port.Name]))
                : throw new InputException($"the {kind}s do not correspond: {differences}.");
        }

        static string ClockOf(Netlist netlist) =>
            $"the {(netlist.ClocksOnFallingEdge ? "falling" : "rising")} edge of {Spelling.Quote(netlist.NameOf(netlist.Clock!.Value))}";
    }

    public Netlist Reference { get; }

    public Netlist Tested { get; }

    public Pair[] Inputs { get; private set; }

    public Pair[] Outputs { get; }

    /// <summary>
    /// The induction's hypothesis. The reference's side depends on its registers alone. A register that is left out is free.
    /// </summary>
    public List<Pair> Registers { get; } = [];

    /// <summary>The rest of the hypothesis: the reference's own registers that are constant or repeat an earlier one.</summary>
    public Dictionary<NetId, Signal> RedundantInReference { get; set; } = [];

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

    /// <summary>The names that only one of two lists has, in words. Empty if there are none.</summary>
    public static string Differences(string[] first, string firstName, string[] second, string secondName)
    {
        return string.Join(
            "; ",
            new[] { Only([.. first.Except(second)], firstName), Only([.. second.Except(first)], secondName) }.OfType<string>()
        );

        static string? Only(string[] names, string owner) =>
            names.Length == 0 ? null : $"only {owner} has {Spelling.List([.. names.Select(Spelling.Quote)], MostShown)}";
    }

    /// <summary>A format with an implied clock has no port for it, so the other side's is left out.</summary>
    private static Port[] DataInputs(Netlist netlist, Netlist other) =>
        [
            .. netlist.Inputs.Where(port =>
                port.Signal.Net != netlist.Clock
                || other.Inputs.Any(twin => twin.Name == port.Name)
                || netlist.CountReaders()[port.Signal.Index] > 0
            ),
        ];
}
