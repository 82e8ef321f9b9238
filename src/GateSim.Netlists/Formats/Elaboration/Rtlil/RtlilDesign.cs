using System.Globalization;
using System.Text;

namespace GateSim.Netlists.Formats.Elaboration.Rtlil;

/// <summary>
/// A design without processes in RTLIL, the text that Yosys writes and reads back. Only what the safeguards look at is parsed.
/// A name begins with a backslash if it is the user's, and with a dollar sign if Yosys has made it.
/// </summary>
internal sealed class RtlilDesign
{
    private readonly string header;

    public RtlilDesign(string text)
    {
        string[] lines = text.Split('\n');
        header = Array.Find(lines, line => line.StartsWith("autoidx", StringComparison.Ordinal)) ?? "";
        OrderedDictionary<string, string> attributes = [];
        RtlilModule? module = null;
        RtlilCell? cell = null;
        foreach (string line in lines.Select(line => line.Trim(' ')))
        {
            string[] words = line.Split(' ', 3);
            switch (words[0])
            {
                case "attribute":
                    attributes[words[1]] = words[2];
                    continue;
                case "module":
                    module = new RtlilModule(words[1], attributes);
                    Modules[module.Name] = module;
                    break;
                case "wire":
                    var wire = new RtlilWire(line, attributes);
                    module!.Wires[wire.Name] = wire;
                    break;
                case "memory":
                    module!.Memories.Add(new RtlilWire(line, attributes));
                    break;
                case "cell":
                    cell = new RtlilCell(words[1], words[2], attributes);
                    module!.Cells.Add(cell);
                    break;
                case "parameter":
                    AddParameter(cell?.Parameters ?? module!.Parameters, line);
                    break;
                case "connect" when cell is not null:
                    cell.Pins[words[1]] = words[2];
                    break;
                case "connect":
                    module!.Connections.Add(RtlilConnection.Parse(line[(words[0].Length + 1)..]));
                    break;
                case "end":
                    cell = null;
                    break;
            }

            attributes = attributes.Count > 0 ? [] : attributes;
        }
    }

    public OrderedDictionary<string, RtlilModule> Modules { get; } = [];

    public override string ToString()
    {
        var text = new StringBuilder($"{header}\n");
        foreach (RtlilModule module in Modules.Values)
        {
            Write(module.Attributes, $"module {module.Name}");
            WriteParameters(module.Parameters);
            foreach (RtlilWire declared in module.Wires.Values.Concat(module.Memories))
            {
                Write(declared.Attributes, declared.Line);
            }

            foreach (RtlilCell cell in module.Cells)
            {
                Write(cell.Attributes, $"cell {cell.Type} {cell.Name}");
                WriteParameters(cell.Parameters);
                text.AppendJoin("", cell.Pins.Select(pin => $"connect {pin.Key} {pin.Value}\n")).Append("end\n");
            }

            text.AppendJoin("", module.Connections.Select(joint => $"connect {joint.Target} {joint.Source}\n")).Append("end\n");
        }

        return text.ToString();

        void Write(IEnumerable<KeyValuePair<string, string>> attributes, string line)
        {
            text.AppendJoin("", attributes.Select(attribute => $"attribute {attribute.Key} {attribute.Value}\n"));
            text.Append(line).Append('\n');
        }

        void WriteParameters(OrderedDictionary<string, RtlilParameter> parameters) =>
            text.AppendJoin("", parameters.Select(pair => $"parameter {pair.Value.Flags}{pair.Key} {pair.Value.Value}\n"));
    }

    private static void AddParameter(OrderedDictionary<string, RtlilParameter> parameters, string line)
    {
        int name = line.AsSpan().IndexOfAny('\\', '$');
        string[] rest = line[name..].Split(' ', 2);
        parameters[rest[0]] = new RtlilParameter(rest.ElementAtOrDefault(1) ?? "", line["parameter ".Length..name]);
    }
}

/// <summary>The value of a parameter, and the words before its name.</summary>
internal readonly record struct RtlilParameter(string Value, string Flags = "");

/// <summary>A module, a wire, a memory or a cell, each of which takes the attributes that stand before it.</summary>
internal abstract class RtlilObject(OrderedDictionary<string, string> attributes)
{
    /// <summary>The parser hands an empty list on to the next object, so none is kept.</summary>
    public OrderedDictionary<string, string> Attributes { get; } = attributes.Count > 0 ? attributes : [];

    public string? Source => RtlilText.Unquoted(Attributes.GetValueOrDefault("\\src"));
}

/// <summary>The declaration of a wire or a memory.</summary>
internal sealed class RtlilWire(string line, OrderedDictionary<string, string> attributes) : RtlilObject(attributes)
{
    private readonly string[] words = line.Split(' ');

    public string Line => line;

    public string Name => words[^1];

    public int Width => (int)Number("width", 1);

    public Direction? Direction =>
        words.Contains("input") ? Netlists.Direction.Input
        : words.Contains("output") ? Netlists.Direction.Output
        : words.Contains("inout") ? Netlists.Direction.Inout
        : null;

    public long Number(string keyword, long standard) =>
        Array.IndexOf(words, keyword) is >= 0 and int at ? long.Parse(words[at + 1], CultureInfo.InvariantCulture) : standard;
}

/// <summary>An operator, a register or an instance. The value of a pin is the text of a signal.</summary>
internal sealed class RtlilCell(string type, string name, OrderedDictionary<string, string> attributes) : RtlilObject(attributes)
{
    public string Type => type;

    public string Name => name;

    public OrderedDictionary<string, RtlilParameter> Parameters { get; } = [];

    public OrderedDictionary<string, string> Pins { get; } = [];
}

/// <summary>A continuous assignment, between the texts of two signals.</summary>
internal sealed record RtlilConnection(string Target, string Source)
{
    public static RtlilConnection Parse(string text)
    {
        string[] words = text.Split(' ');
        int length =
            words[0] == "{" ? Array.IndexOf(words, "}") + 1
            : words[1].StartsWith('[') ? 2
            : 1;
        return new RtlilConnection(string.Join(' ', words[..length]), string.Join(' ', words[length..]));
    }
}
