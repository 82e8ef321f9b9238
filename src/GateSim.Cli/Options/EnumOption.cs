namespace GateSim.Cli.Options;

/// <summary>An option that takes one of an enumeration's names, in lower case.</summary>
internal sealed class EnumOption<T> : Option<string?>
    where T : struct, Enum
{
    private readonly string[] names = Array.ConvertAll(Enum.GetValues<T>(), Spelling.Kebab);

    public EnumOption(Syntax syntax, string name, string description)
        : base(name)
    {
        syntax.Add(this, null, description);
        CompletionSources.Add(names);
    }

    public T Read(Invocation call, T standard = default) => Parse(call.Read(this, Spelling.Kebab(standard)));

    /// <summary>The distinct values of a list, where one is allowed.</summary>
    public T[] ReadAll(Invocation call, bool takesList) =>
        takesList
            ? [.. call.Read(this, names[0]).Split(',', StringSplitOptions.TrimEntries).Select(Parse).Distinct()]
            : [Read(call)];

    private T Parse(string typed) =>
        names.Contains(typed, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<T>(typed.Replace("-", "", StringComparison.Ordinal), ignoreCase: true)
            : throw new InputException($"{Name} cannot be {Spelling.Quote(typed)}. {Spelling.Advice(typed, names)}");
}
