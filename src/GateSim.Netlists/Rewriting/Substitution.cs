using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Rewriting;

/// <summary>A small netlist that is to take the place of a part of a larger one.</summary>
/// <param name="Body">The small netlist.</param>
/// <param name="Inputs">For each of its inputs, the signal of the larger one that it reads.</param>
/// <param name="Outputs">For each of its outputs, the net that it stands for, if any.</param>
/// <param name="Origin">Where its nets are said to come from.</param>
internal sealed record Substitution(Netlist Body, Signal[] Inputs, NetId?[] Outputs, Origin Origin)
{
    /// <summary>Whether the body is what defines the part, so that there is nothing to check it against.</summary>
    public bool IsDefinition { get; init; }

    /// <summary>Whether the body replaces logic from several places, and so gives each of its nets an origin itself.</summary>
    public bool HasOwnOrigins { get; init; }

    /// <summary>The nets of the part that it replaces: gates, registers and the outputs of cells.</summary>
    public ImmutableHashSet<NetId> Covered { get; init; } = [];

    public static Substitution DefinitionOf(Cell cell)
    {
        NetId?[] outputs = [.. cell.Outputs.Zip(cell.Type.Outputs, NetsOf).SelectMany(nets => nets)];
        return new(cell.Type.Definition, [.. cell.Inputs.SelectMany(pins => pins)], outputs, cell.Origin) { IsDefinition = true };

        static NetId?[] NetsOf(ImmutableArray<NetId> nets, CellPort port) => nets.IsEmpty ? new NetId?[port.Width] : [.. nets];
    }
}

/// <summary>Builds a <see cref="Substitution"/> in terms of the larger netlist's signals.</summary>
internal sealed class SubstitutionBuilder(Origin origin)
{
    private readonly OrderedDictionary<NetId, Signal> inputs = [];
    private readonly List<NetId?> outputs = [];
    private readonly HashSet<NetId> covered = [];

    public NetlistBuilder Body { get; } = new("substitution");

    /// <summary>
    /// A signal of the larger netlist, within the body. Constants, inversions and repeats are seen as what they are.
    /// </summary>
    public Signal Read(Signal outer)
    {
        if (!outer.IsConstant && !inputs.ContainsKey(outer.Net))
        {
            inputs[outer.Net] = Body.Input($"in{inputs.Count}");
        }

        return outer.IsConstant ? outer : inputs[outer.Net].InvertIf(outer.IsInverted);
    }

    public Signal[] Read(IEnumerable<Signal> outer) => [.. outer.Select(Read)];

    /// <summary>Says which signal of the body a signal of the larger netlist becomes.</summary>
    public void Replace(Signal outer, Signal inner)
    {
        Body.Output($"out{outputs.Count}", inner.InvertIf(outer.IsInverted));
        outputs.Add(outer.Net);
    }

    public void Replace(IEnumerable<NetId> outer, IEnumerable<Signal> inner)
    {
        foreach ((NetId net, Signal signal) in outer.Zip(inner))
        {
            Replace(new Signal(net), signal);
        }
    }

    /// <summary>Says that the body does the work of some more nets' drivers, besides those that it replaces.</summary>
    public void Cover(params IEnumerable<NetId> nets) => covered.UnionWith(nets);

    public Substitution Build() =>
        new(Body.Build(), [.. inputs.Keys.Select(net => new Signal(net))], [.. outputs], origin)
        {
            Covered = [.. covered, .. outputs.OfType<NetId>()],
        };
}
