using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Rules;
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
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { DescribeDecoder } },
            Converters =
            {
                new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower),
                new Through<DecoderAlgorithm, JsonNode>(StoredRules.Store, StoredRules.Load),
                new Through<Ways, int>(ways => ways.Count, count => count),
                new Through<int[], string>(Join, Split),
                new Through<Netlist, StoredNetlist>(StoredNetlist.Of, stored => stored.Load()),
                new Through<LdpcCode, StoredCode>(
                    code => new StoredCode(code.Name, code.Length, string.Join(';', code.Rows().Select(Join))),
                    stored => new LdpcCode(stored.Name, stored.Length, stored.Matrix.Split(';').Select(Split))
                ),
            },
        };

    public static JsonNode ToNode(object value) => JsonSerializer.SerializeToNode(value, Options)!;

    /// <summary>A number that an algorithm never reads does not make its study another.</summary>
    public static MinSumOptions NumbersInUse(DecoderOptions decoder) =>
        decoder switch
        {
            { Algorithm.IsSoft: false } => new MinSumOptions(),
            { Algorithm.IsOwn: true } => new MinSumOptions
            {
                LlrGain = decoder.MinSum.LlrGain,
                ChannelGain = decoder.MinSum.ChannelGain,
            },
            _ when decoder.Algorithm == DecoderAlgorithm.OffsetMinSum => decoder.MinSum,
            _ => decoder.MinSum with { Offset = new MinSumOptions().Offset },
        };

    /// <summary>A decoder is stored with only the numbers that it reads, and its ways as a count with a flag after it.</summary>
    private static void DescribeDecoder(JsonTypeInfo type)
    {
        if (type.Type != typeof(DecoderOptions))
        {
            return;
        }

        JsonPropertyInfo numbers = type.Properties.Single(property => property.PropertyType == typeof(MinSumOptions));
        numbers.Get = options => NumbersInUse((DecoderOptions)options);

        JsonPropertyInfo ways = type.Properties.Single(property => property.PropertyType == typeof(Ways));
        JsonPropertyInfo isAuto = type.CreateJsonPropertyInfo(typeof(bool), "auto_ways");
        isAuto.Get = options => ((DecoderOptions)options).Ways.IsAuto;
        isAuto.Set = (options, flag) => ways.Set!(options, flag is true ? Ways.Auto : ways.Get!(options));
        type.Properties.Insert(type.Properties.IndexOf(ways) + 1, isAuto);
    }

    private static string Join(int[] positions) => string.Join(' ', positions);

    private static int[] Split(string positions) =>
        Array.ConvertAll(positions.Split(' ', StringSplitOptions.RemoveEmptyEntries), word =>
            int.Parse(word, CultureInfo.InvariantCulture)
        );

    private sealed record StoredCode(string Name, int Length, string Matrix);

    /// <summary>A decoder of one's own, with its rules for the study's codes. A built-in one is stored as its name.</summary>
    private sealed record StoredRules(string Name, string Title, int MaxIterations, double? Probability, RuleSet[] Rules)
    {
        public static JsonNode Store(DecoderAlgorithm rule) =>
            rule.Family is RuleFamily own
                ? ToNode(new StoredRules(rule.Name, rule.Title, rule.DefaultMaxIterations, rule.DefaultProbability, own.Bound!))
                : rule.Name;

        public static DecoderAlgorithm Load(JsonNode stored) =>
            stored is JsonObject && stored.Deserialize<StoredRules>(Options) is { } own
                ? new DecoderAlgorithm(own.Name, own.Title, RuleFamily.Of(own.MaxIterations, own.Rules), own.Probability)
                : DecoderAlgorithm.Parse((string)stored!);
    }

    /// <summary>A netlist as the file that it was read from, compressed. Reading it again needs no outside program.</summary>
    private sealed record StoredNetlist(string Name, string? Top, ImmutableArray<string> Warnings, byte[] Content)
    {
        public IReadOnlyDictionary<string, string> Files { get; init; } = ImmutableDictionary<string, string>.Empty;

        public static StoredNetlist Of(Netlist netlist)
        {
            SourceFile source = netlist.Provenance.Source
                ?? throw new InputException("a study can be saved only with netlists that were read from files.");
            using var packed = new MemoryStream();
            using (var compressor = new GZipStream(packed, CompressionLevel.Fastest))
            {
                compressor.Write(source.Content);
            }

            return new StoredNetlist(source.Name, source.Top, netlist.Warnings, packed.ToArray()) { Files = source.Files };
        }

        public Netlist Load()
        {
            using var content = new MemoryStream();
            using (var decompressor = new GZipStream(new MemoryStream(Content), CompressionMode.Decompress))
            {
                decompressor.CopyTo(content);
            }

            Netlist netlist = NetlistFile.Read(new SourceFile(Name, content.ToArray(), Top) { Files = Files });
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
