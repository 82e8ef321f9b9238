using System.Numerics;

namespace GateSim.Cli.Options;

/// <summary>An option that takes one number in most commands, and a list of them in a study.</summary>
internal class NumberList<T> : Option<string?>
    where T : struct, INumber<T>
{
    private readonly bool takesList;

    public NumberList(Syntax syntax, string name, string valueName, string description, bool takesList = true)
        : base(name)
    {
        this.takesList = takesList;
        syntax.Add(this, takesList ? "LIST" : valueName, description);
    }

    public int MostItems { get; init; } = 10_000;

    /// <summary>The distinct values given, or else the standard one.</summary>
    public T?[] Read(Invocation call, T? standard = null)
    {
        T?[] values =
            call.Read(this) is not { } text ? [standard]
            : takesList ? [.. ParseList(text).Distinct()]
            : [ParseOne(text)];
        return values switch
        {
            [] => throw new InputException($"{Name} has 0 values, so there is nothing to do."),
            [{ } only] => [call.Record(this, only)],
            _ => values,
        };
    }

    /// <summary>The distinct values given, which may be none.</summary>
    public ImmutableArray<T> ReadGiven(Invocation call) => [.. Read(call).OfType<T>()];

    protected virtual T? ParseOne(string text) => Numbers.Parse<T>(Name, text);

    protected virtual IEnumerable<T?> ParseList(string text) => Numbers.List<T>(Name, text, MostItems).Select(value => (T?)value);
}
