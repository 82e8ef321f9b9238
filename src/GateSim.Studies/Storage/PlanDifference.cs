using System.Text.Json;
using System.Text.Json.Nodes;

namespace GateSim.Studies.Storage;

/// <summary>Tells whether saved work belongs to a study, by comparing their plans as JSON.</summary>
internal static class PlanDifference
{
    /// <summary>The first difference in words, or null. Names do not count, nor a proof: they change no saved work.</summary>
    public static string? Between(JsonNode? saved, JsonNode? wanted, string key = "") =>
        (saved, wanted) switch
        {
            _ when key is "algorithm" && (saved is JsonObject || wanted is JsonObject) => JsonNode.DeepEquals(saved, wanted)
                ? null
                : "it has a decoder with other rules",
            (JsonObject left, JsonObject right) when key is "devices" => DeviceIn(left).Matches(DeviceIn(right))
                ? null
                : "it has another device",
            (JsonObject left, JsonObject right) => left.Where(pair => pair.Key is not ("name" or "verify" or "files"))
                .Select(pair => Between(pair.Value, right[pair.Key], pair.Key))
                .FirstOrDefault(found => found is not null),
            (JsonArray left, JsonArray right) => left.Count != right.Count
                ? $"it has {left.Count} {key}, not {right.Count}"
                : left.Zip(right, (one, other) => Between(one, other, key)).FirstOrDefault(found => found is not null),
            _ when JsonNode.DeepEquals(saved, wanted) => null,
            _ when key is "matrix" or "length" => "it has another code",
            _ when key is "sends" => "it punctures or repeats other bits",
            _ when key is "content" => "it has another netlist",
            _ => $"it has {key} {saved?.ToJsonString() ?? "unset"}, not {wanted?.ToJsonString() ?? "unset"}",
        };

    private static StoredDevice DeviceIn(JsonObject stored) => stored.Deserialize<StoredDevice>(StudyJson.Options)!;
}
