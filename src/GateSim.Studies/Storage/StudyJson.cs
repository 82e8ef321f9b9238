using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Netlists.Formats;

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
                new Through<Netlist, StoredNetlist>(StoredNetlist.Of, stored => stored.Load()),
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

    /// <summary>A netlist as the file that it was read from, compressed. Reading it again needs no outside program.</summary>
    private sealed record StoredNetlist(string Name, string? Top, ImmutableArray<string> Warnings, byte[] Content)
    {
        public static StoredNetlist Of(Netlist netlist)
        {
            SourceFile source = netlist.Provenance.Source
                ?? throw new InputException("a study can be saved only with netlists that were read from files.");
            using var packed = new MemoryStream();
            using (var compressor = new GZipStream(packed, CompressionLevel.Fastest))
            {
                compressor.Write(source.Content);
            }

            return new StoredNetlist(source.Name, source.Top, netlist.Warnings, packed.ToArray());
        }

        public Netlist Load()
        {
            using var content = new MemoryStream();
            using (var decompressor = new GZipStream(new MemoryStream(Content), CompressionMode.Decompress))
            {
                decompressor.CopyTo(content);
            }

            Netlist netlist = NetlistFile.Read(new SourceFile(Name, content.ToArray(), Top));
            return netlist.With(netlist.Provenance with { Warnings = Warnings });
        }
    }

    /// <summary>Stores a value as another type.</summary>
    private sealed class Through<T, TStored>(Func<T, TStored> store, Func<TStored, T> load) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            load(JsonSerializer.Deserialize<TStored>(ref reader, options)!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, store(value), options);
    }
}
