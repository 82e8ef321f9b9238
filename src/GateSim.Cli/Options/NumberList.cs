using System.Numerics;

namespace GateSim.Cli.Options;

/// <summary>An option that takes one number in most commands, and a list of them in a study.</summary>
internal class NumberList<T> : Option<string?>
    where T : struct, INumber<T>
{
    private const int MostItems = 10_000;

    private readonly bool takesList;
    private readonly int mostItems;

    public NumberList(string name, string valueName, string description, bool takesList = true, int mostItems = MostItems)
        : base(name)
    {
        this.takesList = takesList;
        this.mostItems = mostItems;
        Description = description;
        HelpName = takesList ? "LIST" : valueName;
    }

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

    protected virtual T? ParseOne(string text) => Numbers.Parse<T>(Name, text);

    protected virtual IEnumerable<T?> ParseList(string text) => Numbers.List<T>(Name, text, mostItems).Select(value => (T?)value);
}
