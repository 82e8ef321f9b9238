using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace GateSim.Support;

/// <summary>
/// The keys of one JSON object in a file that people edit. Unlike a deserializer, it gives every fault with its
/// line, its path and the range allowed, and offers the right spelling of a key.
/// </summary>
internal sealed class JsonFields
{
    private readonly JsonElement root;
    private readonly JsonElement self;
    private readonly string file;
    private readonly int firstLine;
    private readonly string prefix;
    private readonly HashSet<string> asked = [];

    private JsonFields(JsonElement root, JsonElement self, string file, int firstLine, string prefix)
    {
        this.root = root;
        this.self = self;
        this.file = file;
        this.firstLine = firstLine;
        this.prefix = prefix;
        if (self.ValueKind != JsonValueKind.Object)
        {
            throw Fault(self, $"{(prefix.Length == 0 ? "the file" : prefix[..^1])} must be an object in braces.");
        }

        HashSet<string> seen = [];
        if (self.EnumerateObject().Where(property => !seen.Add(property.Name)).ToArray() is [var repeated, ..])
        {
            throw Fault(repeated.Value, $"{prefix}{repeated.Name} is given twice.");
        }
    }

    public static JsonDocumentOptions Leniency =>
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public IEnumerable<string> Keys => self.EnumerateObject().Select(property => property.Name);

    public static JsonFields Parse(string text, string file)
    {
        try
        {
            using var document = JsonDocument.Parse(text, Leniency);
            JsonElement root = document.RootElement.Clone();
            return new JsonFields(root, root, file, 1 + text.AsSpan(0, Math.Max(0, text.IndexOf('{'))).Count('\n'), "");
        }
        catch (JsonException error)
        {
            // For a misspelt literal, the parser quotes all the rest of the file.
            string cause = error.Message.Contains("invalid JSON literal", StringComparison.Ordinal)
                ? "a word without quotes must be true, false or null."
                : error.Message.Split(" LineNumber:")[0];
            throw new InputException(file, (int?)error.LineNumber + 1, $"this is not valid JSON: {cause}");
        }
    }

    public bool Has(string key)
    {
        asked.Add(key);
        return self.TryGetProperty(key, out _);
    }

    public string Text(string key) =>
        Value(key) is { ValueKind: JsonValueKind.String } value ? value.GetString()! : throw Wrong(key, "text in quotes");

    public bool Boolean(string key) =>
        Value(key) is { ValueKind: JsonValueKind.True or JsonValueKind.False } value
            ? value.GetBoolean()
            : throw Wrong(key, "true or false");

    public double Number(string key, double least, double most) =>
        NumberIn(Value(key), least, most)
        ?? throw Wrong(key, string.Create(CultureInfo.InvariantCulture, $"a number from {least} to {most}"));

    /// <summary>A number of a result, which may be null or absent where it is not known.</summary>
    public double? NumberIfKnown(string key) =>
        !Has(key) || Value(key).ValueKind == JsonValueKind.Null
            ? null
            : NumberIn(Value(key), 0, double.MaxValue) ?? throw Wrong(key, "a number that is not negative, or null");

    /// <summary>Any value as text, with blanks between the items of a list. 1 and 1.0 give the same text.</summary>
    public string Literal(string key)
    {
        return TextOf(Value(key));

        static string TextOf(JsonElement value) =>
            value.ValueKind switch
            {
                JsonValueKind.Array => string.Join(' ', value.EnumerateArray().Select(TextOf)),
                JsonValueKind.Number when !value.TryGetUInt64(out _) => value.GetDouble().ToString(CultureInfo.InvariantCulture),
                _ => $"{value}",
            };
    }

    /// <summary>Lets the keys that nothing asks for pass, in a file that a later release may have added to.</summary>
    public void AllowOtherKeys() => asked.UnionWith(Keys);

    public int Integer(string key, int least, int most) =>
        IntegerIn(Value(key), least, most)
        ?? throw Wrong(
            key,
            most == int.MaxValue ? $"a whole number of at least {least}" : $"a whole number from {least} to {most}"
        );

    public ImmutableArray<int> Integers(string key, int count, int least, int most)
    {
        string expected = $"a list of {count} whole numbers from {least} to {most}";
        return Value(key) is { ValueKind: JsonValueKind.Array } list && list.GetArrayLength() == count
            ? [.. list.EnumerateArray().Select(item => IntegerIn(item, least, most) ?? throw Wrong(key, expected))]
            : throw Wrong(key, expected);
    }

    public T Object<T>(string key, Func<JsonFields, T> read) => Nested(Value(key), key, read);

    public ImmutableArray<T> Objects<T>(string key, int most, Func<JsonFields, T> read) =>
        Value(key) is { ValueKind: JsonValueKind.Array } list && list.GetArrayLength() <= most
            ? [.. list.EnumerateArray().Select((item, index) => Nested(item, $"{key}[{index}]", read))]
            : throw Wrong(key, $"a list of at most {most} objects");

    /// <summary>Reports a key whose value breaks a rule. The complaint continues a sentence that begins with the key.</summary>
    public void Check(bool holds, string key, string complaint)
    {
        if (!holds)
        {
            throw Fault(Value(key), $"{prefix}{key} {complaint}.");
        }
    }

    /// <summary>A key that nothing has asked for is most likely a mistyped one that would silently have no effect.</summary>
    public void RejectUnknownKeys(params string[] ignored)
    {
        asked.UnionWith(ignored);
        foreach (JsonProperty unknown in self.EnumerateObject().Where(property => !asked.Contains(property.Name)))
        {
            throw Fault(
                unknown.Value,
                $"there is no key {Spelling.Quote(prefix + unknown.Name)}. {Spelling.Advice(unknown.Name, asked)}"
            );
        }
    }

    private static double? NumberIn(JsonElement value, double least, double most) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) && number >= least && number <= most
            ? number
            : null;

    private static int? IntegerIn(JsonElement value, int least, int most) =>
        NumberIn(value, least, most) is { } number && double.IsInteger(number) ? (int)number : null;

    private T Nested<T>(JsonElement value, string name, Func<JsonFields, T> read)
    {
        var fields = new JsonFields(root, value, file, firstLine, $"{prefix}{name}.");
        T result = read(fields);
        fields.RejectUnknownKeys();
        return result;
    }

    private JsonElement Value(string key)
    {
        if (Has(key))
        {
            return self.GetProperty(key);
        }

        return Spelling.Closest(key, Keys.Except(asked)) is { } typed && Math.Abs(typed.Length - key.Length) < 3
            ? throw Fault(self.GetProperty(typed), $"{prefix}{key} is missing. Is {Spelling.Quote(typed)} meant to be it?")
            : throw Fault(self, $"{prefix}{key} is missing.");
    }

    private InputException Wrong(string key, string expected) =>
        Fault(Value(key), $"{prefix}{key} must be {expected}, not {Spelling.Quote(Value(key).GetRawText())}.");

    private InputException Fault(JsonElement at, string cause)
    {
        ReadOnlySpan<byte> whole = JsonMarshal.GetRawUtf8Value(root);
        whole.Overlaps(JsonMarshal.GetRawUtf8Value(at), out int offset);
        return new InputException(file, firstLine + whole[..offset].Count((byte)'\n'), cause);
    }
}
