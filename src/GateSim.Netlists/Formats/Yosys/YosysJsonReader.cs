using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Yosys;

/// <summary>Flattens the JSON that Yosys writes: its word-level cells, its gates, and the cells of 7-series and iCE40 parts.</summary>
internal sealed partial class YosysJsonReader
{
    private readonly Dictionary<string, YosysModule> modules;
    private readonly string path;
    private readonly Func<string, string?> sourceOf;
    private readonly OrderedDictionary<string, (Place Place, int Count)> unknown = [];
    private readonly Tristates tristates = new();
    private readonly List<string> warnings = [];
    private readonly List<string> blankMemories = [];
    private bool readsUndefined;

    private YosysJsonReader(JsonElement root, string path, Func<string, string?> sourceOf)
    {
        (this.path, this.sourceOf) = (path, sourceOf);
        modules =
            root.ValueKind == JsonValueKind.Object && root.TryGetProperty("modules", out JsonElement list)
                ? list.EnumerateObject()
                    .Select(module => new YosysModule(module.Name, module.Value))
                    .Where(module => !module.IsDeclaration || module.Attributes.IsSet("top"))
                    .ToDictionary(module => module.Name)
                : throw new InputException(
                    path,
                    null,
                    "this JSON has no 'modules', so it is not a netlist from Yosys's write_json."
                );
    }

    public static bool Recognises(string text) =>
        text.AsSpan().TrimStart() is ['{', ..] && text.Contains("\"modules\"", StringComparison.Ordinal);

    /// <summary>Reads the design under one module.</summary>
    /// <param name="json">The text.</param>
    /// <param name="path">The file to blame where a cell does not say where it is from.</param>
    /// <param name="chooseTop">Picks the top among the modules.</param>
    /// <param name="sourceOf">The user's name for a source file that the JSON names, or null not to name it.</param>
    public static Netlist Read(
        string json,
        string path,
        Func<IReadOnlyDictionary<string, YosysModule>, YosysModule> chooseTop,
        Func<string, string?> sourceOf
    )
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            var reader = new YosysJsonReader(document.RootElement, path, sourceOf);
            return reader.Flatten(chooseTop(reader.modules));
        }
        catch (JsonException error)
        {
            throw new InputException(path, (int?)error.LineNumber + 1, "this is not valid JSON: it is cut off or damaged.");
        }
        catch (Exception error)
            when (error
                    is KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or ArgumentException
                        or IndexOutOfRangeException
                        or OverflowException
            )
        {
            throw new InputException(path, null, $"the netlist is not as Yosys writes it: {error.Message}");
        }
    }

    /// <summary>The module of that name; or else the one that Yosys has marked, or the only one that no other uses.</summary>
    public static YosysModule TopAmong(IReadOnlyDictionary<string, YosysModule> modules, string? name, string path)
    {
        HashSet<string> used = [.. modules.Values.SelectMany(module => module.Cells).Select(YosysModule.TypeOf)];
        string[] marked = [.. modules.Values.Where(module => module.Attributes.IsSet("top")).Select(module => module.Name)];
        return modules[TopModule.Choose(name, [.. modules.Keys], marked is [_] ? marked : [.. modules.Keys.Except(used)], path)];
    }

    private Netlist Flatten(YosysModule top)
    {
        var wiring = new Wiring(new NetlistBuilder(top.SourceName));
        var instance = new ModuleInstance(wiring, top, "", null);
        var place = new Place(path, null, "");
        (string Name, string Direction, Wire Wire)[] ports =
        [
            .. top.Ports.SelectMany(port =>
                port.Bits.Select((bit, index) => (port.NameOf(index), port.Direction, instance.WireOf(bit)))
            ),
        ];
        foreach ((string name, _, Wire wire) in ports.Where(port => port.Direction == "input"))
        {
            wiring.OfferName(wire, name);
            wiring.Add(place, [], wire, () => wiring.Builder.Input(name));
        }

        Expand(instance);
        RejectUnknownCells();
        foreach ((string name, string direction, Wire wire) in ports.Where(port => port.Direction != "input"))
        {
            tristates.AddOutput(wiring, place, name, wire, isBidirectional: direction == "inout");
        }

        tristates.DriveNets(wiring);
        wiring.Build();
        Warn(
            [.. top.Ports.Where(port => port.Direction == "inout").Select(port => port.Name)],
            "Each inout port that the design can release is an input, with outputs named _o and _oe for what drives it:"
        );
        Warn(
            [.. top.Ports.Where(port => port.IsAscending && port.Bits.Length > 1).Select(port => port.Name)],
            "In tables of values the highest index is the most significant bit, though these ports are declared the other way round:"
        );
        wiring.Builder.Provenance = new Provenance
        {
            HasModules = true,
            Warnings = [.. warnings],
            Uninitialised = [.. wiring.Uninitialised],
        }
            .Doubting(
                "These three-state nets are built from logic, and are 0 while nothing drives them:",
                [.. tristates.Nets.Select(wiring.NameOf).OfType<string>()]
            )
            .WithUndriven([.. wiring.Floating]);
        if (readsUndefined || ports.Any(port => port.Wire == Wire.Undefined))
        {
            wiring.Builder.Provenance = wiring.Builder.Provenance.Assuming(
                "An x or z is taken as 0, or at a multiplexer as its other input."
            );
        }

        if (blankMemories.Count > 0)
        {
            wiring.Builder.Provenance = wiring.Builder.Provenance.Assuming(
                $"Where the contents of these memories are not given, they are taken as 0: {Spelling.Names(blankMemories)}."
            );
        }

        return wiring.Builder.Build();
    }

    private void Warn(string[] names, string lead)
    {
        if (names.Length > 0)
        {
            warnings.Add($"{lead} {Spelling.Names(names)}.");
        }
    }

    private void Expand(ModuleInstance instance)
    {
        // The cells that only tie a net off come first, so that others see their pins as constants.
        JsonProperty[] cells = [.. instance.Module.Cells.Where(cell => !IsTieOff(instance, cell))];
        instance.ReadWires();
        instance.Cells.AddRange(cells.Select(cell => Bind(instance, cell)));
        foreach (YosysCell cell in instance.Cells.Where(cell => cell["Y"].Length == 1))
        {
            instance.Drivers[cell["Y"][0]] = cell;
        }

        foreach (YosysCell cell in instance.Cells)
        {
            NoteUnknowns(cell);
            if (modules.TryGetValue(cell.Type, out YosysModule? inner))
            {
                Expand(Instantiate(inner, cell));
            }
            else if (
                !(
                    tristates.TryAdd(cell)
                    || Operators.TryAdd(cell)
                    || Selectors.TryAdd(cell)
                    || FlipFlops.TryAdd(cell)
                    || Memories.TryAdd(cell)
                    || XilinxCells.TryAdd(cell)
                    || Ice40Cells.TryAdd(cell)
                )
            )
            {
                unknown[cell.Type] = unknown.TryGetValue(cell.Type, out (Place Place, int Count) seen)
                    ? (seen.Place, seen.Count + 1)
                    : (cell.Place, 1);
            }
        }
    }

    private void NoteUnknowns(YosysCell cell)
    {
        // A memory has x on the clock of a port that has none.
        readsUndefined |= cell.Pins.Any(pin => pin.Key != "RD_CLK" && pin.Value.Contains(Wire.Undefined));
        if (cell.Type == "$mem_v2" && cell.Parameters.Text("INIT")?.Contains('x') != false)
        {
            blankMemories.Add(cell.FullName);
        }
    }

    private bool IsTieOff(ModuleInstance instance, JsonProperty cell) =>
        YosysModule.TypeOf(cell) is "GND" or "VCC"
        && !modules.ContainsKey(YosysModule.TypeOf(cell))
        && cell.Value.GetProperty("connections")
            .EnumerateObject()
            .All(pin => instance.TryBind(pin.Value[0], YosysModule.TypeOf(cell) == "VCC" ? Wire.One : Wire.Zero));

    private YosysCell Bind(ModuleInstance instance, JsonProperty cell)
    {
        var attributes = Settings.Of(cell.Value, "attributes");
        Match source = SourceLine().Match(attributes.Text("src") ?? "");
        Place place =
            source.Success && sourceOf(source.Groups[1].Value) is { } file
                ? new Place(file, int.Parse(source.Groups[2].ValueSpan, CultureInfo.InvariantCulture), instance.Scope)
                : new Place(path, null, instance.Scope);
        Dictionary<string, Wire[]> pins = cell
            .Value.GetProperty("connections")
            .EnumerateObject()
            .ToDictionary(pin => pin.Name, pin => pin.Value.EnumerateArray().Select(instance.WireOf).ToArray());
        return new YosysCell(
            YosysModule.TypeOf(cell),
            cell.Name,
            place,
            Settings.Of(cell.Value, "parameters"),
            attributes,
            pins,
            instance
        );
    }

    private static ModuleInstance Instantiate(YosysModule module, YosysCell cell)
    {
        if (cell.Owner.Depth == NetlistFile.MaxDepth)
        {
            throw cell.Place.Fault(
                $"the hierarchy is deeper than the limit of {NetlistFile.MaxDepth}: does {Spelling.Quote(module.SourceName)} include itself?"
            );
        }

        string[] ports = [.. module.Ports.Select(port => port.Name)];
        if (cell.Pins.Keys.Except(ports).FirstOrDefault() is { } stray)
        {
            throw cell.Place.Fault(
                $"module {Spelling.Quote(module.SourceName)} has no port {Spelling.Quote(stray)}. {Spelling.Advice(stray, ports)}"
            );
        }

        var instance = new ModuleInstance(cell.Wiring, module, Hierarchy.Join(cell.Place.Scope, cell.Name), cell.Owner);
        foreach (YosysWire port in module.Ports.OrderBy(port => port.Direction == "output"))
        {
            foreach (
                (JsonElement bit, Wire outer) in port
                    .Bits.Zip(cell[port.Name])
                    .Where(pin => port.Direction != "output" || pin.Second.Constant is null)
            )
            {
                if (!instance.TryBind(bit, outer) && port.Direction != "input")
                {
                    cell.DriveBuffer(outer, instance.WireOf(bit));
                }
            }
        }

        return instance;
    }

    private void RejectUnknownCells()
    {
        if (unknown.Count > 0)
        {
            string cells = Spelling.Counted(unknown.Select(cell => (cell.Key, cell.Value.Count)));
            throw unknown
                .GetAt(0)
                .Value.Place.Fault(
                    unknown.Keys.All(type => type.StartsWith('$'))
                        ? $"unknown cell {cells}. In Yosys, 'proc; memory_collect; techmap' leaves only cells that can be read."
                        : $"unknown module {cells}: no file gives its logic, and it is no 7-series or iCE40 cell that GateSim has a model of."
                );
        }
    }

    /// <summary>Yosys joins several places with bars, and gives line 0 for one that it does not know.</summary>
    [GeneratedRegex(@"([^|]+):([1-9][0-9]{0,8})(\.[0-9.-]+)?(\||$)")]
    private static partial Regex SourceLine();
}
