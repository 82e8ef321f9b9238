namespace GateSim.Cli.Options;

/// <summary>The option that splits check nodes. It takes numbers and the word <c>auto</c>.</summary>
internal sealed class WaysOption : Option<string?>
{
    private const string Auto = "auto";
    private const int MostItems = 10_000;

    private readonly bool takesList;

    public WaysOption(bool takesList)
        : base("--ways")
    {
        this.takesList = takesList;
        Description =
            $"Split each check node into X kept parts, or with {Auto} by where its inputs are placed [default: 0, regular]";
        HelpName = takesList ? "LIST" : "X";
        CompletionSources.Add(Auto);
    }

    /// <summary>The distinct values given, with null for <c>auto</c>.</summary>
    public int?[] Read(Invocation call)
    {
        string text = call.Read(this) ?? "0";
        int?[] values =
        [
            .. (takesList ? text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) : [text]).SelectMany(Parse).Distinct(),
        ];
        return values switch
        {
            [] => throw new InputException($"{Name} has 0 values, so there is nothing to do."),
            [{ } only] => [call.Record(this, only)],
            _ => values,
        };
    }

    private int?[] Parse(string item) =>
        item.Equals(Auto, StringComparison.OrdinalIgnoreCase) ? [null]
        : item.Length > 0 && item.All(char.IsLetter)
            ? throw new InputException($"{Name} takes a whole number or {Auto}, not {Spelling.Quote(item)}.")
        : takesList ? [.. Numbers.List<int>(Name, item, MostItems)]
        : [Numbers.Parse<int>(Name, item)];
}
