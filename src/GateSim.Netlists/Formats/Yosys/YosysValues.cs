using System.Globalization;
using System.Text.Json;

namespace GateSim.Netlists.Formats.Yosys;

/// <summary>The parameters or attributes of something in Yosys's JSON. A value is bits, highest first, or else text.</summary>
internal readonly struct YosysValues(JsonElement values)
{
    public IEnumerable<string> Names =>
        values.ValueKind == JsonValueKind.Object ? values.EnumerateObject().Select(pair => pair.Name) : [];

    public static YosysValues Of(JsonElement owner, string key) =>
        new(owner.TryGetProperty(key, out JsonElement values) ? values : default);

    public string? Text(string name)
    {
        if (values.ValueKind != JsonValueKind.Object || !values.TryGetProperty(name, out JsonElement value))
        {
            return null;
        }

        return value.ValueKind == JsonValueKind.Number
            ? value.GetInt64().ToString("b", CultureInfo.InvariantCulture)
            : value.GetString()!.TrimEnd(' ');
    }

    /// <summary>An attribute in lower case. Vendors' tools take their names in either case.</summary>
    public string? Attribute(string name) => (Text(name) ?? Text(name.ToUpperInvariant()))?.ToLowerInvariant();

    public bool IsSet(string name) => Attribute(name) is { } value && (value is "true" or "yes" || value.TrimStart('0') == "1");

    /// <summary>The bits, lowest first. One that is undefined or beyond the value is 0.</summary>
    public bool[] Bits(string name, int width)
    {
        string text = Text(name) ?? "";
        var bits = new bool[width];
        for (int bit = 0; bit < Math.Min(width, text.Length); bit++)
        {
            bits[bit] = text[^(bit + 1)] == '1';
        }

        return bits;
    }

    /// <summary>Whether a bit is there, and is 0 or 1.</summary>
    public static bool Gives(string? bits, int bit) => bit < bits?.Length && bits[^(bit + 1)] is '0' or '1';

    public bool Flag(string name, bool standard = false) => Text(name) is { } text ? text.Contains('1') : standard;

    public int Number(string name, int standard = 0) =>
        Text(name) is null
            ? standard
            : Bits(name, 32).Select((bit, place) => bit ? 1 << place : 0).Aggregate((sum, bit) => sum | bit);
}
