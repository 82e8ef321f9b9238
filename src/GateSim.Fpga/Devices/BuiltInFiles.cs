using System.Text.Json;

namespace GateSim.Fpga.Devices;

/// <summary>
/// The embedded device files. A part's file holds what is its own, and names its <c>family</c>, whose file holds the rest.
/// Users see the two as one whole file.
/// </summary>
internal static class BuiltInFiles
{
    private const string FamilyKey = "family",
        Families = "families/";

    /// <summary>A merged object that is shorter than this stays on one line.</summary>
    private const int LineLength = 130;

    public static IEnumerable<string> Parts =>
        typeof(BuiltInFiles)
            .Assembly.GetManifestResourceNames()
            .Where(name => !name.StartsWith(Families, StringComparison.Ordinal));

    public static string TextOf(string name)
    {
        using var reader = new StreamReader(typeof(BuiltInFiles).Assembly.GetManifestResourceStream(name)!);
        string text = reader.ReadToEnd();
        using var own = JsonDocument.Parse(text);
        if (!own.RootElement.TryGetProperty(FamilyKey, out JsonElement family))
        {
            return text;
        }

        using var inherited = JsonDocument.Parse(TextOf(Families + family.GetString()));
        return $"{Merge(inherited.RootElement, own.RootElement, indent: "")}\n";
    }

    /// <summary>Values keep their text, and so their layout.</summary>
    private static string Merge(JsonElement inherited, JsonElement own, string indent)
    {
        if (inherited.ValueKind != JsonValueKind.Object)
        {
            return own.GetRawText();
        }

        OrderedDictionary<string, string> values = [];
        foreach (JsonProperty property in inherited.EnumerateObject())
        {
            values[property.Name] = property.Value.GetRawText();
        }

        foreach (JsonProperty property in own.EnumerateObject().Where(property => property.Name != FamilyKey))
        {
            inherited.TryGetProperty(property.Name, out JsonElement earlier);
            values[property.Name] = Merge(earlier, property.Value, $"{indent}  ");
        }

        string[] members = [.. values.Select(member => $"\"{member.Key}\": {member.Value}")];
        return $"{{ {string.Join(", ", members)} }}" is { Length: < LineLength } line && !line.Contains('\n')
            ? line
            : $"{{\n{indent}  {string.Join($",\n{indent}  ", members)}\n{indent}}}";
    }
}
