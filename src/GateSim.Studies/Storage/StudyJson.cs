using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;

namespace GateSim.Studies.Storage;

/// <summary>How plans and work become JSON: snake_case keys, and nothing that can be computed from the rest.</summary>
internal static class StudyJson
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            IgnoreReadOnlyProperties = true,
            Converters =
            {
                new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower),
                new Through<DecoderAlgorithm, string>(algorithm => algorithm.Name, DecoderAlgorithm.Parse),
                new Through<int[], string>(Join, Split),
                new Through<LdpcCode, StoredCode>(
                    code => new StoredCode(code.Name, code.Length, string.Join(';', code.Rows().Select(Join))),
                    stored => new LdpcCode(stored.Name, stored.Length, stored.Matrix.Split(';').Select(Split))
                ),
            },
        };

    public static JsonNode ToNode(object value) => JsonSerializer.SerializeToNode(value, Options)!;

    private static string Join(int[] positions) => string.Join(' ', positions);

    private static int[] Split(string positions) =>
        Array.ConvertAll(positions.Split(' ', StringSplitOptions.RemoveEmptyEntries), word =>
            int.Parse(word, CultureInfo.InvariantCulture)
        );

    private sealed record StoredCode(string Name, int Length, string Matrix);

    /// <summary>Stores a value as another type.</summary>
    private sealed class Through<T, TStored>(Func<T, TStored> store, Func<TStored, T> load) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            load(JsonSerializer.Deserialize<TStored>(ref reader, options)!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, store(value), options);
    }
}
