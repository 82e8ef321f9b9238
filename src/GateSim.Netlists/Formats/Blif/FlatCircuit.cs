namespace GateSim.Netlists.Formats.Blif;

/// <summary>A register over the nets of a <see cref="FlatCircuit"/>, with the net on each of its kind's input pins.</summary>
internal sealed record FlatFlipFlop(
    int Line,
    int Output,
    FlipFlopCell Kind,
    Dictionary<string, int> Pins,
    bool? InitialValue = null,
    bool? UnnamedClockFalls = null
);

/// <summary>Named nets with at most one driver each, in the file's order. It may still have loops and undriven nets.</summary>
internal sealed class FlatCircuit(string name, string path, int expectedNets)
{
    /// <summary>VTR's name for a pin that is left open.</summary>
    public const string Unconnected = "unconn";

    private readonly List<(string Name, int Mentioned, int? Driven, BlifCover? Cover)> nets = new(expectedNets);

    public string Name => name;

    public int NetCount => nets.Count;

    public List<int> Inputs { get; } = [];

    public List<int> Outputs { get; } = [];

    public List<FlatFlipFlop> FlipFlops { get; } = [];

    public HashSet<int> Kept { get; } = [];

    public string NameOf(int net) => nets[net].Name;

    public BlifCover? CoverOf(int net) => nets[net].Cover;

    public bool IsDriven(int net) => nets[net].Driven is not null;

    /// <summary>The line that drives a net, or else the first that mentions it.</summary>
    public int LineOf(int net) => nets[net].Driven ?? nets[net].Mentioned;

    public int AddNet(string netName, int line)
    {
        nets.Add((netName, line, null, null));
        return nets.Count - 1;
    }

    public void AddInput(int net)
    {
        Drive(net, nets[net].Mentioned, null);
        Inputs.Add(net);
    }

    public void AddCover(BlifCover cover) => Drive(cover.Nets[^1], cover.Line, cover);

    public void AddFlipFlop(FlatFlipFlop flipFlop)
    {
        Drive(flipFlop.Output, flipFlop.Line, null);
        FlipFlops.Add(flipFlop);
    }

    public InputException Fault(int line, string cause) => new(path, line, cause);

    private void Drive(int net, int line, BlifCover? cover)
    {
        if (nets[net].Driven is { } first)
        {
            throw Fault(line, $"net {Spelling.Quote(NameOf(net))} has two drivers; the other is on line {first}.");
        }

        nets[net] = nets[net] with { Driven = line, Cover = cover };
    }
}
