namespace GateSim.Cli.Options;

/// <summary>The option that splits check nodes. It takes numbers and the word <c>auto</c>, which it reads as null.</summary>
internal sealed class WaysOption : NumberList<int>
{
    private const string Auto = "auto";

    public WaysOption(Syntax syntax, bool takesList)
        : base(
            syntax,
            OptionName.Ways,
            "X",
            $"Split each check node into X kept parts, or with {Auto} by where its inputs are placed [default: 0, regular]",
            takesList
        ) => CompletionSources.Add(Auto);

    protected override int? ParseOne(string text) => IsWord(text) ? ParseWord(text) : base.ParseOne(text);

    protected override IEnumerable<int?> ParseList(string text) =>
        text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(item => IsWord(item) ? [ParseWord(item)] : base.ParseList(item));

    private static bool IsWord(string item) => item.Length > 0 && item.All(char.IsLetter);

    private int? ParseWord(string word) =>
        word.Equals(Auto, StringComparison.OrdinalIgnoreCase)
            ? null
            : throw new InputException($"{Name} takes a whole number or {Auto}, not {Spelling.Quote(word)}.");
}
