namespace GateSim.Netlists.Formats;

/// <summary>A one-bit wire of a <see cref="Wiring"/>.</summary>
internal readonly record struct Wire(int Index)
{
    public static Wire Zero => new(0);

    public static Wire One => new(1);

    /// <summary>Verilog's x. A multiplexer may take it for anything, and to all else it is 0.</summary>
    public static Wire Undefined => new(2);

    /// <summary>Verilog's z. It releases the net that it reaches, and as a value it is undefined.</summary>
    public static Wire Released => new(3);

    public bool? Constant => Index <= Released.Index ? this == One : null;

    public bool IsUndefined => this == Undefined || this == Released;
}

/// <summary>Where something stands in the user's files, and in the design.</summary>
internal sealed record Place(string File, int? Line, string Scope)
{
    public Origin Origin => new Origin(Scope, Line is { } line ? new SourceLine(File, line) : null);

    public InputException Fault(string cause) => new(File, Line, cause);
}

/// <summary>
/// A flat design in the order of its file: wires, and recipes for the logic between them. <see cref="Build"/> follows the
/// recipes in an order in which each finds its inputs made.
/// </summary>
/// <param name="builder">Where the logic goes.</param>
/// <param name="showsUnknowns">Whether each value that the source leaves open becomes an input, or else what is simplest.</param>
internal sealed class Wiring(NetlistBuilder builder, bool showsUnknowns = false)
{
    private readonly List<(string? Name, int? Driver)> wires = [default, default, default, default];
    private readonly List<Logic> logic = [];
    private readonly List<(Place Place, Action Connect)> loopClosers = [];
    private readonly HashSet<Wire> floating = [];
    private Signal[] signals = [];
    private int unknowns;

    public NetlistBuilder Builder => builder;

    public bool ShowsUnknowns => showsUnknowns;

    /// <summary>The wires that a keep attribute marks.</summary>
    public HashSet<Wire> Kept { get; } = [];

    /// <summary>The names of the registers that have no initial value.</summary>
    public List<string> Uninitialised { get; } = [];

    /// <summary>After <see cref="Build"/>, the names of the wires that are read but not driven. They are taken as 0.</summary>
    public IEnumerable<string> Floating => floating.Select(NameOf).OfType<string>();

    public Signal this[Wire wire]
    {
        get
        {
            bool isFloating = wire.Constant is null && !IsDriven(wire);
            if (isFloating)
            {
                floating.Add(wire);
            }

            return showsUnknowns && (isFloating || wire.IsUndefined)
                ? builder.Input($"$unknown{unknowns++}")
                : signals[wire.Index];
        }
    }

    public Signal[] this[Wire[] word] => Array.ConvertAll(word, wire => this[wire]);

    /// <summary>Whether a multiplexer may leave the choice of this wire out.</summary>
    public bool IsDontCare(Wire wire) => wire.IsUndefined && !showsUnknowns;

    /// <summary>A word that the source defines only while a condition is 0.</summary>
    public Signal[] DefinedUnless(Func<Signal> condition, Signal[] word) =>
        showsUnknowns && condition() is var isUndefined && isUndefined != Signal.False
            ? Array.ConvertAll(word, bit => builder.SharedMux(isUndefined, this[Wire.Undefined], bit))
            : word;

    public Wire AddWire()
    {
        if (wires.Count >= NetlistFile.MaxNets)
        {
            throw new InputException($"the design flattens to more than the limit of {NetlistFile.MaxNets} nets.");
        }

        wires.Add(default);
        return new Wire(wires.Count - 1);
    }

    public string? NameOf(Wire wire) => wires[wire.Index].Name;

    public bool IsDriven(Wire wire) => wires[wire.Index].Driver is not null;

    /// <summary>Names a wire, unless it has a name.</summary>
    public void OfferName(Wire wire, string name) =>
        wires[wire.Index] = wires[wire.Index] with { Name = wire.Constant is null ? NameOf(wire) ?? name : null };

    /// <summary>Adds logic whose outputs follow some wires.</summary>
    /// <param name="place">Where it is written.</param>
    /// <param name="reads">Those wires. The recipe may use no others.</param>
    /// <param name="drives">The outputs. A constant among them is an output that is left open.</param>
    /// <param name="recipe">Builds the outputs.</param>
    /// <param name="split">Adds the same logic bit by bit, in case the word feeds itself though no bit does.</param>
    public void Add(Place place, Wire[] reads, Wire[] drives, Func<Signal[]> recipe, Action? split = null)
    {
        foreach (Wire wire in drives.Where(wire => wire.Constant is null))
        {
            if (wires[wire.Index].Driver is { } other)
            {
                Place first = logic[other].Place;
                string where = first.Line is null || first == place ? "" : $"; the other is at {first.File}:{first.Line}";
                throw place.Fault($"{Spelling.Quote(NameOf(wire) ?? "a net")} has two drivers{where}.");
            }

            wires[wire.Index] = (NameOf(wire), logic.Count);
        }

        logic.Add(new Logic(place, reads, drives, recipe, split));
    }

    public void Add(Place place, Wire[] reads, Wire drives, Func<Signal> recipe) => Add(place, reads, [drives], () => [recipe()]);

    /// <summary>Adds what is connected once all logic is built: the pins of registers, of write ports, and outputs.</summary>
    public void AddLater(Place place, Action connect) => loopClosers.Add((place, connect));

    public void Build()
    {
        List<int> order = Sort();
        signals = new Signal[wires.Count];
        signals[Wire.One.Index] = Signal.True;
        foreach ((Place place, _, Wire[] drives, Func<Signal[]> recipe, _) in order.Select(index => logic[index]))
        {
            builder.Origin = place.Origin;
            foreach ((Wire wire, Signal signal) in drives.Zip(recipe()).Where(output => output.First.Constant is null))
            {
                signals[wire.Index] =
                    Kept.Contains(wire) && builder.IsLogic(signal) ? builder.NamedKeep(signal, NameOf(wire)!) : signal;
                builder.OfferName(signals[wire.Index], NameOf(wire));
            }
        }

        foreach ((Place place, Action connect) in loopClosers)
        {
            builder.Origin = place.Origin;
            connect();
        }
    }

    private List<int> Sort()
    {
        while (true)
        {
            if (TopologicalOrder.TrySort(logic.Count, DriversOf, out int[] loop) is { } order)
            {
                return order;
            }

            int[] words = Array.FindAll(loop, node => logic[node].Split is not null);
            if (words is [])
            {
                IEnumerable<string?> named = loop.Select(node =>
                    logic[node].Drives.Select(NameOf).OfType<string>().FirstOrDefault()
                );
                string[] names = [.. named.OfType<string>().Distinct().Select(Spelling.Quote)];
                string nets = names is [] ? "nets without names" : Spelling.List(names);
                Place place = logic[loop.MaxBy(node => logic[node].Place.Line is not null)].Place;
                throw place.Fault($"combinational loop through {nets}. {TopologicalOrder.LoopRule}");
            }

            foreach (int node in words)
            {
                Logic whole = logic[node];
                logic[node] = new Logic(logic[node].Place, [], [], () => [], null);
                foreach (Wire wire in whole.Drives)
                {
                    wires[wire.Index] = (NameOf(wire), null);
                }

                whole.Split!();
            }
        }

        int[] DriversOf(int node) => [.. logic[node].Reads.Select(wire => wires[wire.Index].Driver).OfType<int>()];
    }

    private sealed record Logic(Place Place, Wire[] Reads, Wire[] Drives, Func<Signal[]> Recipe, Action? Split);
}
