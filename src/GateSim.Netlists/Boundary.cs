namespace GateSim.Netlists;

/// <summary>Which way a port of a module carries its value.</summary>
internal enum Direction
{
    Input,
    Output,
    Inout,
}

/// <summary>A port as HDL declares it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Direction">Which way it goes.</param>
/// <param name="Bits">The names of its bits, least significant first.</param>
internal sealed record DeclaredPort(string Name, Direction Direction, ImmutableArray<string> Bits);

/// <summary>The outputs that stand for a bit of a port that the design can release.</summary>
/// <param name="Value">What the design drives, and 0 while it does not.</param>
/// <param name="Enable">Whether it drives.</param>
internal sealed record ReleasableBit(string Value, string Enable);

/// <summary>
/// An instance of a module whose logic is not given. It lies outside the netlist: what it reads are outputs, so that their
/// logic is kept and compared, and what it drives are inputs, of which nothing is known.
/// </summary>
/// <param name="Instance">Its hierarchical name.</param>
/// <param name="Type">The name of its module.</param>
/// <param name="Parameters">The values of that module's parameters.</param>
/// <param name="Reads">The netlist's outputs that go to it.</param>
/// <param name="Drives">The netlist's inputs that come from it.</param>
internal sealed record BlackBox(
    string Instance,
    string Type,
    string Parameters,
    ImmutableArray<string> Reads,
    ImmutableArray<string> Drives
);

/// <summary>What HDL says about the edge of a design, beyond the names of its netlist's ports.</summary>
internal sealed record Boundary
{
    /// <summary>The ports of the top module. A netlist that does not come from modules has none.</summary>
    public ImmutableArray<DeclaredPort> Ports { get; init; } = [];

    /// <summary>The netlist's ports whose bus is declared with its lowest index as the most significant.</summary>
    public ImmutableHashSet<string> Ascending { get; init; } = [];

    /// <summary>The bits of the top module's ports that it can release, by name.</summary>
    public ImmutableDictionary<string, ReleasableBit> Releasable { get; init; } = [];

    public ImmutableArray<BlackBox> BlackBoxes { get; init; } = [];

    /// <summary>How many black boxes there are of each type.</summary>
    public (string Type, int Count)[] BlackBoxCounts =>
        [.. BlackBoxes.CountBy(box => box.Type).Select(kind => (kind.Key, kind.Value))];

    /// <summary>The names of the netlist's ports that belong to black boxes.</summary>
    public HashSet<string> PinsOfBlackBoxes() => [.. BlackBoxes.SelectMany(box => box.Reads.Concat(box.Drives))];
}
