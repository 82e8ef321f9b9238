using System.Globalization;
using System.Text.Json;

namespace GateSim.Netlists.Formats.Yosys;

/// <summary>A port or a named wire of a module.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Json">Its entry.</param>
internal readonly record struct YosysWire(string Name, JsonElement Json)
{
    public JsonElement[] Bits => [.. Json.GetProperty("bits").EnumerateArray()];

    public Direction Direction =>
        Json.GetProperty("direction").GetString() switch
        {
            "input" => Direction.Input,
            "output" => Direction.Output,
            "inout" => Direction.Inout,
            _ => throw new FormatException($"port {Spelling.Quote(Name)} is no input, output or inout."),
        };

    /// <summary>The names of its bits, least significant first.</summary>
    public IEnumerable<string> BitNames => Enumerable.Range(0, Json.GetProperty("bits").GetArrayLength()).Select(NameOf);

    public YosysValues Attributes => YosysValues.Of(Json, "attributes");

    /// <summary>
    /// Whether a tool made the name up: Yosys begins its own with a dollar sign, and writes them to Verilog as <c>_12_</c>.
    /// </summary>
    public bool IsHidden => Name.StartsWith('$') || (Name is ['_', _, .., '_'] && Name[1..^1].All(char.IsAsciiDigit));

    /// <summary>Whether its indices rise toward its least significant bit, as in <c>[0:7]</c>.</summary>
    public bool IsAscending => new YosysValues(Json).Flag("upto");

    /// <summary>The name of one bit, counted from the least significant.</summary>
    public string NameOf(int bit)
    {
        int width = Json.GetProperty("bits").GetArrayLength();
        int offset = new YosysValues(Json).Number("offset");
        return width == 1
            ? Name
            : string.Create(CultureInfo.InvariantCulture, $"{Name}[{offset + (IsAscending ? width - 1 - bit : bit)}]");
    }
}

/// <summary>One module of the JSON that Yosys's <c>write_json</c> makes.</summary>
internal sealed record YosysModule(string Name, JsonElement Json)
{
    public YosysValues Attributes => YosysValues.Of(Json, "attributes");

    /// <summary>The module's name in the source. Yosys gives a module a new one for each set of parameters.</summary>
    public string SourceName => (Attributes.Text("hdlname") ?? Name).TrimStart('\\');

    /// <summary>Whether it only declares a cell of some library.</summary>
    public bool IsDeclaration => Attributes.IsSet("blackbox") || Attributes.IsSet("whitebox");

    public IEnumerable<YosysWire> Ports => Entries("ports").Select(port => new YosysWire(port.Name, port.Value));

    public IEnumerable<YosysWire> Wires => Entries("netnames").Select(wire => new YosysWire(wire.Name, wire.Value));

    public IEnumerable<JsonProperty> Cells => Entries("cells");

    public static string TypeOf(JsonProperty cell) => cell.Value.GetProperty("type").GetString()!;

    private IEnumerable<JsonProperty> Entries(string key) =>
        Json.TryGetProperty(key, out JsonElement entries) ? entries.EnumerateObject() : Enumerable.Empty<JsonProperty>();
}
