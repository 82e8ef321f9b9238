using System.Numerics;

namespace GateSim.Cli.Options;

/// <summary>
/// The arguments and options of a command. Each joins it where its field is declared, and the help lists them in that order.
/// </summary>
internal sealed class Syntax(string topic = Syntax.OwnTopic)
{
    public const string OwnTopic = "Options:";

    /// <summary>All that has been declared, each with the title that the help lists it under.</summary>
    public List<(Symbol Symbol, string Topic)> Symbols { get; private init; } = [];

    /// <summary>The options that have been declared under this topic.</summary>
    public Option[] Options { get; private set; } = [];

    /// <summary>For the options of a base class that are to come first, though its fields are made last.</summary>
    public Syntax Ahead => field ??= new();

    /// <summary>The same command, for options that the help lists under a title of their own.</summary>
    public Syntax Under(string title) => new(title) { Symbols = Symbols };

    public T Add<T>(T symbol, string? valueName, string description)
        where T : Symbol
    {
        symbol.Description = description;
        Symbols.Add((symbol, topic));
        if (symbol is Option option)
        {
            option.HelpName = valueName;
            Options = [.. Options, option];
        }

        return symbol;
    }

    public Option<bool> Flag(string name, string description) => Add(new Option<bool>(name), null, description);

    public Option<string?> Text(string name, string valueName, string description, bool isRequired = false) =>
        Add(new Option<string?>(name) { Required = isRequired }, valueName, description);

    /// <summary>An option that may be repeated.</summary>
    public Option<string[]> Texts(string name, string valueName, string description) =>
        Add(new Option<string[]>(name), valueName, description);

    /// <summary>An option that is null where it is not given.</summary>
    public Option<T?> Number<T>(string name, string valueName, string description, bool isRequired = false)
        where T : struct, INumber<T> =>
        Add(
            new Option<T?>(name) { CustomParser = result => Numbers.Parse<T>(name, result), Required = isRequired },
            valueName,
            description
        );

    public Argument<string> Word(string name, string description, IEnumerable<string>? choices = null, bool isOptional = false)
    {
        var argument = new Argument<string>(name) { Arity = isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne };
        argument.CompletionSources.Add(_ => choices ?? []);
        return Add(argument, null, description);
    }

    public Argument<string[]> Words(string name, string description, IEnumerable<string>? choices = null, bool isOptional = false)
    {
        var argument = new Argument<string[]>(name) { Arity = isOptional ? ArgumentArity.ZeroOrMore : ArgumentArity.OneOrMore };
        argument.CompletionSources.Add(_ => choices ?? []);
        return Add(argument, null, description);
    }
}
