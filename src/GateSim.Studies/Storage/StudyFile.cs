using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using GateSim.Studies.Designs;
using GateSim.Studies.ErrorRates;
using GateSim.Studies.Patterns;

namespace GateSim.Studies.Storage;

/// <summary>
/// A checkpoint: a study's plan, the work done and a checksum of both. A shard's JSON result holds one under
/// <c>checkpoint</c>. The names of the records that plans and work are made of are the keys of this format.
/// </summary>
internal sealed class StudyFile
{
    /// <summary>
    /// Format 2 adds the Gaussian channel, the soft decoders' options, decoders of one's own and a pattern search's method. A key
    /// that format 1 lacks has the default that leaves its study as it was. Format 3 states every number of a soft decoder,
    /// since their defaults follow the code, and <see cref="EarlierNumbers"/> adds those that the earlier formats left unsaid.
    /// It also holds a sweep's devices as their files, which <see cref="EarlierDevices"/> makes for the earlier formats.
    /// </summary>
    private const int FormatVersion = 3;

    private const string BegunEarlierKey = "begun_before_format_3";

    private const string ChecksumKey = "sha256";

    private readonly JsonObject json;

    private StudyFile(string path, JsonObject json)
    {
        Path = path;
        this.json = json;
    }

    public string Path { get; }

    public Shard Shard => Get<Shard>("shard");

    public bool Complete => Get<bool>("complete");

    /// <summary>Whether the study was begun before format 3. It stays so when it is saved again.</summary>
    public bool WasBegunEarlier => IsOfEarlierFormat(json) || json.ContainsKey(BegunEarlierKey);

    public JsonObject Request => Get<JsonObject>("request");

    public static string ShardName(int index) => $"shard-{index}.json";

    public static JsonObject ToJson(Study study, Shard? shard = null)
    {
        var json = new JsonObject
        {
            ["format_version"] = FormatVersion,
            ["kind"] = study.Kind,
            ["request"] = study.Request.DeepClone(),
            ["shard"] = StudyJson.ToNode(shard ?? study.Shard),
            ["complete"] = study.IsComplete,
            ["plan"] = StudyJson.ToNode(study.SavedPlan),
            ["work"] = StudyJson.ToNode(study.SavedWork),
        };
        if (study.WasBegunEarlier)
        {
            json[BegunEarlierKey] = true;
        }

        json[ChecksumKey] = Checksum(json);
        return json;
    }

    public static void Write(Study study, string path, Shard? shard = null)
    {
        using var file = new OutputFile(path);
        JsonSerializer.Serialize(file.Text.BaseStream, ToJson(study, shard));
        file.Text.WriteLine();
        file.Commit();
    }

    public static StudyFile Read(string path)
    {
        string text = InputFile.ReadText(path);
        try
        {
            var outer = JsonNode.Parse(text, documentOptions: JsonFields.Leniency) as JsonObject;
            if ((outer?["checkpoint"] ?? outer) is not JsonObject json || !json.ContainsKey("plan"))
            {
                throw Refusal($"this is neither a checkpoint nor the JSON result of a run with {OptionName.Shard}.");
            }

            if ((int?)json["format_version"] is int version && version > FormatVersion)
            {
                throw Refusal($"format_version {version} needs a later release of GateSim.");
            }

            if (!json.Remove(ChecksumKey, out JsonNode? stated) || (string?)stated != Checksum(json))
            {
                throw Refusal("the checkpoint is damaged: its content does not match its checksum.");
            }

            JsonObject plan = json["plan"] as JsonObject ?? [];
            if (IsOfEarlierFormat(json))
            {
                EarlierNumbers.AddTo(plan);
                EarlierDevices.Convert(plan);
            }

            return new StudyFile(path, json);
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException or FormatException)
        {
            int? line = (int?)(error as JsonException)?.LineNumber + 1;
            throw new InputException(path, line, "this is no checkpoint, or is damaged: it is not well-formed.");
        }

        InputException Refusal(string cause) => new(path, null, cause);
    }

    /// <summary>A checksum of the content alone, so a tool may lay the file out again, sort keys and respell numbers.</summary>
    public static string Checksum(JsonNode json)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Add(JsonSerializer.SerializeToElement(json));
        return Convert.ToHexStringLower(hash.GetHashAndReset());

        void Add(JsonElement value)
        {
            AddWord(
                value.ValueKind switch
                {
                    JsonValueKind.Object => "{",
                    JsonValueKind.Array => "[",
                    JsonValueKind.String => $"'{value.GetString()}",
                    JsonValueKind.Number when value.TryGetUInt64(out ulong whole) && whole > 1UL << 53 => $"+{whole}",
                    JsonValueKind.Number => $"#{BitConverter.DoubleToUInt64Bits(value.GetDouble())}",
                    _ => value.GetRawText(),
                }
            );
            if (value.ValueKind == JsonValueKind.Object)
            {
                foreach (JsonProperty pair in value.EnumerateObject().OrderBy(pair => pair.Name, StringComparer.Ordinal))
                {
                    AddWord(pair.Name);
                    Add(pair.Value);
                }

                AddWord("}");
            }
            else if (value.ValueKind == JsonValueKind.Array)
            {
                foreach (JsonElement item in value.EnumerateArray())
                {
                    Add(item);
                }

                AddWord("]");
            }
        }

        void AddWord(string word) => hash.AppendData(Encoding.UTF8.GetBytes($"{word.Length}:{word}"));
    }

    public InputException Fault(string cause) => new(Path, null, cause);

    public T Work<T>() => Get<T>("work");

    /// <summary>The study of this file's plan, with nothing done.</summary>
    public Study CreateStudy(Shard shard)
    {
        Study study = Get<string>("kind") switch
        {
            "fer" => new ErrorRateStudy(Get<ErrorRatePlan>("plan")) { Shard = shard },
            "patterns" => new PatternStudy(Get<PatternPlan>("plan")) { Shard = shard },
            "sweep" => new SweepStudy(Get<SweepPlan>("plan")) { Shard = shard },
            string kind => throw Fault($"a study of the kind {Spelling.Quote(kind)} needs a later release of GateSim."),
        };
        study.TakeOriginOf(this);
        return study;
    }

    public T Plan<T>() => Get<T>("plan");

    /// <summary>
    /// How this file's plan differs from a study's, or null. The plan is read and written again first, so that a key which a
    /// later release adds has its default. A study that was begun under earlier defaults is the same one if those explain it.
    /// </summary>
    public string? DifferenceFrom(Study study)
    {
        if (Get<string>("kind") != study.Kind)
        {
            return $"it is of '{Get<string>("kind")}', not '{study.Kind}'";
        }

        // Only the study itself can lay an earlier sweep's numbers out by code.
        object wanted = WasBegunEarlier ? study.SavedPlanAsBegunIn(this) : study.SavedPlan;
        object saved =
            study is SweepStudy && IsOfEarlierFormat(json) ? CreateStudy(Shard).SavedPlan : Get("plan", wanted.GetType());
        return PlanDifference.Between(StudyJson.ToNode(saved), StudyJson.ToNode(wanted));
    }

    public void RequireSameAs(Study study, Shard shard)
    {
        string? difference = DifferenceFrom(study) ?? (Shard == shard ? null : $"it is of shard {Shard}, not {shard}");
        if (difference is not null)
        {
            throw Fault($"this checkpoint is of another run: {difference}. Name another file, or remove this one.");
        }
    }

    private static bool IsOfEarlierFormat(JsonObject json) => (int?)json["format_version"] < FormatVersion;

    private T Get<T>(string key) => (T)Get(key, typeof(T));

    private object Get(string key, Type type)
    {
        try
        {
            return json[key].Deserialize(type, StudyJson.Options) ?? throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or ArgumentException or FormatException)
        {
            throw Fault($"the checkpoint is damaged: its {key} cannot be read.");
        }
    }
}
