using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Yosys;

/// <summary>Flattens the JSON that Yosys writes: its cells on words, its gates, and those of 7-series and iCE40 parts.</summary>
internal sealed partial class YosysJsonReader
{
    private readonly Dictionary<string, YosysModule> modules;
    private readonly Dictionary<string, YosysModule> emptyModules;
    private readonly string path;
    private readonly Func<string, string?> sourceOf;
    private readonly List<YosysCell> leaves = [];

    private YosysJsonReader(JsonElement root, string path, Func<string, string?> sourceOf)
    {
        this.path = path;
        this.sourceOf = sourceOf;
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("modules", out JsonElement list))
        {
            throw new InputException(path, null, "this JSON has no 'modules', so it is not a netlist from Yosys's write_json.");
        }

        YosysModule[] all = [.. list.EnumerateObject().Select(module => new YosysModule(module.Name, module.Value))];
        modules = all.Where(module => !module.IsDeclaration || module.Attributes.IsSet("top"))
            .ToDictionary(module => module.Name);
        emptyModules = all.Where(module => module.Attributes.Text(Markers.BlackBox) is not null)
            .ToDictionary(module => module.Name);
    }

    public static bool Recognises(string text) =>
        text.AsSpan().TrimStart() is ['{', ..] && text.Contains("\"modules\"", StringComparison.Ordinal);

    /// <summary>Reads the design under one module.</summary>
    /// <param name="json">The text.</param>
    /// <param name="path">The file to blame where a cell does not say where it is from.</param>
    /// <param name="chooseTop">Picks the top among the modules.</param>
    /// <param name="sourceOf">The user's name for a source file that the JSON names, or null not to name it.</param>
    /// <param name="showsUnknowns">Whether each value that the design leaves open becomes an input of its own.</param>
    public static Netlist Read(
        string json,
        string path,
        Func<IReadOnlyDictionary<string, YosysModule>, YosysModule> chooseTop,
        Func<string, string?> sourceOf,
        bool showsUnknowns = false
    )
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            var reader = new YosysJsonReader(document.RootElement, path, sourceOf);
            return reader.Flatten(chooseTop(reader.modules), showsUnknowns);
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

    private Netlist Flatten(YosysModule top, bool showsUnknowns)
    {
        var instance = new ModuleInstance(new Wiring(new NetlistBuilder(top.SourceName), showsUnknowns), top, "", null);
        var design = new FlatDesign(instance, new Place(path, null, ""), emptyModules);
        Expand(instance);
        return design.Build(leaves);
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
            if (modules.TryGetValue(cell.Type, out YosysModule? inner))
            {
                Instantiate(inner, cell);
            }
            else
            {
                leaves.Add(cell);
            }
        }
    }

    private bool IsTieOff(ModuleInstance instance, JsonProperty cell)
    {
        string type = YosysModule.TypeOf(cell);
        Wire? level = type switch
        {
            "GND" => Wire.Zero,
            "VCC" => Wire.One,
            Markers.Release => Wire.Released,
            _ => null,
        };
        return level is { } constant
            && !modules.ContainsKey(type)
            && cell.Value.GetProperty("connections").EnumerateObject().All(pin => instance.TryBind(pin.Value[0], constant));
    }

    private YosysCell Bind(ModuleInstance instance, JsonProperty cell)
    {
        var attributes = YosysValues.Of(cell.Value, "attributes");
        Match source = SourceLine().Match(attributes.Text("src") ?? "");
        Place place =
            source.Success && sourceOf(source.Groups[1].Value) is { } file
                ? new Place(file, int.Parse(source.Groups[2].ValueSpan, CultureInfo.InvariantCulture), instance.Scope)
                : new Place(path, null, instance.Scope);
        Dictionary<string, Wire[]> pins = cell
            .Value.GetProperty("connections")
            .EnumerateObject()
            .ToDictionary(pin => pin.Name, pin => pin.Value.EnumerateArray().Select(instance.WireOf).ToArray());
        string type = YosysModule.TypeOf(cell);
        if (type == Markers.Release)
        {
            // It could not be tied off, since its net is a port, which the module above has named already.
            type = Markers.Driver;
            pins["A"] = [Wire.Released];
        }

        return new YosysCell(type, cell.Name, place, YosysValues.Of(cell.Value, "parameters"), attributes, pins, instance);
    }

    private void Instantiate(YosysModule module, YosysCell cell)
    {
        if (cell.Owner.Depth == NetlistFile.MaxDepth)
        {
            throw cell.Place.Fault(
                $"the hierarchy is deeper than the limit of {NetlistFile.MaxDepth}: "
                    + $"does {Spelling.Quote(module.SourceName)} include itself?"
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
        foreach (YosysWire port in module.Ports.OrderBy(port => port.Direction == Direction.Output))
        {
            foreach ((JsonElement bit, Wire outer) in port.Bits.Zip(cell[port.Name]))
            {
                bool isOpen = port.Direction == Direction.Output && outer.Constant is not null;
                if (!isOpen && !instance.TryBind(bit, outer) && port.Direction != Direction.Input)
                {
                    Dictionary<string, Wire[]> pins = new() { ["A"] = [instance.WireOf(bit)], ["Y"] = [outer] };
                    leaves.Add(cell with { Type = Markers.Driver, Pins = pins });
                }
            }
        }

        Expand(instance);
    }

    /// <summary>Yosys joins several places with bars, and gives line 0 for one that it does not know.</summary>
    [GeneratedRegex(@"([^|]+):([1-9][0-9]{0,8})(\.[0-9.-]+)?(\||$)")]
    private static partial Regex SourceLine();
}
