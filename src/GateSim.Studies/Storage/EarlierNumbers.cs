using System.Text.Json.Nodes;
using GateSim.Ldpc;

namespace GateSim.Studies.Storage;

/// <summary>The numbers of the soft decoders that formats 1 and 2 left to their defaults. These must never change.</summary>
internal static class EarlierNumbers
{
    private const double Scale = 0.75;
    private const double LlrOffset = 0.5;

    /// <summary>Decoders as they are asked for now, each with its saved numbers wherever it is given none.</summary>
    public static ImmutableArray<DecoderOptions> Fill(ImmutableArray<DecoderOptions> asked, ImmutableArray<DecoderOptions> saved)
    {
        return asked.Length == saved.Length ? [.. asked.Zip(saved, Filled)] : asked;

        static DecoderOptions Filled(DecoderOptions now, DecoderOptions then) =>
            now.Algorithm == then.Algorithm ? now with { MinSum = now.MinSum.Or(then.MinSum) } : now;
    }

    public static void AddTo(JsonObject plan)
    {
        foreach (JsonNode? decoder in plan["decoders"] as JsonArray ?? [])
        {
            bool isSoft = decoder?["algorithm"] is JsonValue name && DecoderAlgorithm.Parse((string)name!).IsBeliefPropagation;
            if (isSoft && decoder!["min_sum"] is JsonObject numbers)
            {
                int channelBits = (int?)numbers["channel_bits"] ?? (int)numbers["message_bits"]!;
                numbers["channel_bits"] = channelBits;
                numbers["channel_limit"] = (1 << (channelBits - 1)) - 1;
                numbers["llr_gain"] ??= 1 << (Math.Max(0, channelBits - 3) / 2);
                numbers["scale"] ??= Scale;
                numbers["llr_offset"] ??= LlrOffset;
            }
        }
    }
}
