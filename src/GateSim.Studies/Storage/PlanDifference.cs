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
            (JsonObject left, JsonObject right) when key is "devices" => BetweenDevices(left, right),
            (JsonObject left, JsonObject right) => left.Where(pair => pair.Key is not ("name" or "verify"))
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

    /// <summary>A part as an earlier release described it is the same part. A sweep then goes on with what it saved.</summary>
    private static string? BetweenDevices(JsonObject saved, JsonObject wanted)
    {
        JsonNode? then = saved["file"];
        JsonNode? now = wanted["file"];
        bool isOtherEdition =
            (bool)saved["is_converted"]!
            || (bool)wanted["is_converted"]!
            || (int?)then?["format_version"] < (int?)now?["format_version"];
        if (isOtherEdition)
        {
            return Between(then?["name"], now?["name"], "device")
                ?? Between(saved["speed_grade"], wanted["speed_grade"], "speed_grade");
        }

        // The second comparison finds a key that only the wanted file has.
        return Between(saved, wanted) ?? (Between(wanted, saved) is null ? null : "it has another device");
    }
}
