using System.Numerics;

namespace GateSim.Cli.Options;

/// <summary>An option that takes one number in most commands, and a list of them in a study.</summary>
internal sealed class NumberList<T> : Option<string?>
    where T : struct, INumber<T>
{
    private const int MostItems = 10_000;

    private readonly bool takesList;

    public NumberList(string name, string valueName, string description, bool takesList = true)
        : base(name)
    {
        this.takesList = takesList;
        (Description, HelpName) = (description, takesList ? "LIST" : valueName);
    }

    /// <summary>The distinct values given, or else the standard one.</summary>
    public T?[] Read(Invocation call, T? standard = null)
    {
        T?[] values =
            call.Read(this) is not { } text ? [standard]
            : takesList ? [.. Numbers.List<T>(Name, text, MostItems).Distinct()]
            : [Numbers.Parse<T>(Name, text)];
        return values switch
        {
            [] => throw new InputException($"{Name} has 0 values, so there is nothing to do."),
            [var only] => [call.Record(this, only)],
            _ => values,
        };
    }
}
