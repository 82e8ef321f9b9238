using System.Text.Json.Nodes;

namespace GateSim.Studies.Storage;

/// <summary>
/// Before format 3, a sweep stored the properties of each device, with its delays at its speed grade. This turns them into a
/// device file. What it reads must never change.
/// </summary>
internal static class EarlierDevices
{
    /// <summary>The parts of a device, with those of their keys that a file ends in a unit.</summary>
    private static readonly Dictionary<string, string[]> Delays = new()
    {
        ["carry"] = ["next_slice", "lut_to_sum", "lut_to_carry", "carry_to_sum", "carry_to_carry", "output"],
        ["wide_muxes"] = ["data", "select", "output"],
        ["lut_memory"] = ["clock_to_output", "shift_clock_to_output", "setup"],
        ["block_ram"] = ["read", "clock_to_output", "setup"],
        ["dsp"] = ["multiplier", "adder", "cascade", "input_setup", "clock_to_output", "setup"],
        ["clock"] = ["skew", "uncertainty"],
    };

    public static void Convert(JsonObject plan)
    {
        foreach (JsonObject named in ObjectsIn(plan["devices"]))
        {
            Rename(named, "value", "file");
            JsonObject device = named["file"] as JsonObject ?? [];
            named["speed_grade"] = (int?)device["speed_grade"]?["grade"] ?? 1;
            RemoveNulls(device);
            ToFile(device);
        }
    }

    private static void ToFile(JsonObject device)
    {
        Rename(device, "delays", "delays_ps");
        Rename(device["carry"], "is_majority", "majority");
        Rename(device["clock"]?["global_buffers"], "delay", "delay_ps");
        foreach ((string part, string key) in Delays.SelectMany(part => part.Value, (part, key) => (part.Key, key)))
        {
            Rename(device[part], key, $"{key}_ps");
        }

        string? columns = (string?)device["grid"]?["columns"];
        (device["grid"] as JsonObject)?.Remove(columns is null ? "rows" : "pads_per_tile");
        if (device["lut_memory"]?["columns"] is JsonArray numbers)
        {
            HashSet<int> marked = [.. numbers.GetValues<int>()];
            device["lut_memory"]!["columns"] = string.Concat((columns ?? "").Select((_, x) => marked.Contains(x) ? 'M' : '.'));
        }

        foreach (JsonObject wire in ObjectsIn(device["wires"]).Where(wire => wire.ContainsKey("driven_by")))
        {
            wire["driven_by"] = string.Join(' ', wire["driven_by"]!.AsArray());
        }

        // A file's delays are those of its first grade, so the chosen one is the only one left.
        if (device.Remove("speed_grade", out JsonNode? grade))
        {
            grade!["delay_share"] = 1;
            device["speed_grades"] = new JsonArray(grade);
        }
    }

    private static IEnumerable<JsonObject> ObjectsIn(JsonNode? list) => (list as JsonArray ?? []).OfType<JsonObject>();

    private static void Rename(JsonNode? owner, string from, string to)
    {
        if (owner is JsonObject keys && keys.Remove(from, out JsonNode? value))
        {
            keys[to] = value;
        }
    }

    private static void RemoveNulls(JsonObject owner)
    {
        foreach ((string key, JsonNode? value) in owner.ToArray())
        {
            if (value is null)
            {
                owner.Remove(key);
            }

            IEnumerable<JsonObject> parts = value is JsonObject one ? [one] : ObjectsIn(value);
            foreach (JsonObject inner in parts)
            {
                RemoveNulls(inner);
            }
        }
    }
}
