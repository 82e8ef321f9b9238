using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;

namespace GateSim.Reports;

/// <summary>The envelope of every JSON result: its format, the tool that wrote it, and how to get it again.</summary>
internal static class JsonReport
{
    /// <summary>The version of the results' format. Keys may be added within a version, and none is renamed or removed.</summary>
    public const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Style = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    private static readonly JsonSerializerOptions Records = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static string ToolVersion { get; } = typeof(JsonReport).Assembly.GetName().Version!.ToString(3);

    /// <summary>The text of a result, after the command and the options that would make it again.</summary>
    public static string Format(string command, JsonObject options, JsonObject result)
    {
        var report = new JsonObject
        {
            ["format_version"] = FormatVersion,
            ["gatesim_version"] = ToolVersion,
            ["command"] = command,
            ["options"] = options.DeepClone(),
        };
        report = Join(report, result);
        report["warnings"] ??= new JsonArray();
        return report.ToJsonString(Style);
    }

    /// <summary>The keys of several objects in one. A later one's value wins.</summary>
    public static JsonObject Join(params IEnumerable<JsonObject> parts)
    {
        JsonObject all = [];
        foreach ((string key, JsonNode? value) in parts.SelectMany(part => part))
        {
            all[key] = value?.DeepClone();
        }

        return all;
    }

    /// <summary>A record's properties as keys.</summary>
    public static JsonObject ObjectOf<T>(T record) => JsonSerializer.SerializeToNode(record, Records)!.AsObject();

    /// <summary>Those of the keys that a record can have whose values are no lists or objects.</summary>
    public static IEnumerable<string> PlainKeysOf<T>() =>
        from property in Records.GetTypeInfo(typeof(T)).Properties
        where property.Get is not null && Records.GetTypeInfo(property.PropertyType).Kind == JsonTypeInfoKind.None
        select property.Name;

    /// <summary>A JSON array of what a function makes of some items.</summary>
    public static JsonArray ListOf<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => new([.. items.Select(convert)]);

    public static JsonArray ListOf(IEnumerable<string> words) => ListOf(words, word => word);

    public static JsonArray ListOf(IEnumerable<int> numbers) => ListOf(numbers, number => number);

    /// <summary>A measured value without the digits that mean nothing.</summary>
    public static JsonNode? Rounded(double? value, int decimals) => value is { } known ? Math.Round(known, decimals) : null;

    /// <summary>Seven digits of a value whose last ones depend on the system's mathematical library.</summary>
    public static double Significant(double value) =>
        double.Parse(value.ToString("E6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
