using System.CommandLine.Parsing;
using GateSim.Cli.Options;
using GateSim.Cli.Output;

namespace GateSim.Cli;

/// <summary>
/// One run of a command. Each value that is read through it is also recorded, so the options in a JSON result are
/// exactly those that the result depends on.
/// </summary>
internal sealed class Invocation(
    ParseResult parsed,
    Terminal terminal,
    Option<ulong?> seed,
    int? threads,
    bool printsJson,
    CancellationToken cancellation
)
{
    private readonly List<string> warnings = [];
    private readonly List<(string What, string Path)> written = [];
    private readonly HashSet<Option> consulted = [];

    public Terminal Terminal => terminal;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Not recorded, since it never changes a result.</summary>
    public int Threads => threads ?? Environment.ProcessorCount;

    public int? GivenThreads => threads;

    public bool PrintsJson => printsJson;

    public ulong Seed => Read(seed, 1UL);

    public JsonObject Recorded { get; } = [];

    /// <summary>The codes, devices and files that the command has been given to read.</summary>
    public IEnumerable<string> InputNames =>
        parsed
            .CommandResult.Children.Where(result => result is ArgumentResult or OptionResult { Option: DeviceOption })
            .SelectMany(result => result.Tokens, (_, token) => token.Value)
            .SelectMany(text => text.Split(',').Append(text));

    /// <summary>The command as it was typed, without what only says how to run it and how to print.</summary>
    public string CommandLine
    {
        get
        {
            Token? count = Given.FirstOrDefault(given => given.Option.Name == OptionName.Threads)?.Tokens[0];
            IEnumerable<Token> kept = parsed.Tokens.Where(token =>
                !ReferenceEquals(token, count)
                && token is not { Type: TokenType.Option, Value: OptionName.Json or OptionName.Threads }
            );
            return Shell.Command(["gatesim", .. kept.Select(token => token.Value)]);
        }
    }

    /// <summary>The options that were given, and that the command has had no use for so far.</summary>
    public IEnumerable<Option> Unused => Given.Select(given => given.Option).Except(consulted);

    /// <summary>What there is to say of the inputs, whatever the command makes of them.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    public IReadOnlyList<(string What, string Path)> Written => written;

    private IEnumerable<OptionResult> Given =>
        parsed.CommandResult.Children.OfType<OptionResult>().Where(result => !result.Implicit);

    /// <summary>Refuses an output that leads to an input through a link. To name the input itself is to mean it.</summary>
    public void RequireNoOutputOverInput()
    {
        ILookup<bool, string> files = Given
            .Where(given => given.Option is FileOption)
            .ToLookup(given => ((FileOption)given.Option).IsInput, given => given.Tokens[^1].Value);
        foreach (string output in files[false].Where(File.Exists))
        {
            IEnumerable<string> inputs = InputNames.Concat(files[true]).Where(File.Exists);
            foreach (string input in inputs.Where(input => Path.GetFullPath(input) != Path.GetFullPath(output)))
            {
                OutputFile.RequireDistinct(input, output);
            }
        }
    }

    /// <summary>Refuses the first of some options that is given, with a complaint that is made from its name.</summary>
    public void Refuse(IEnumerable<Option> options, Func<string, string> complaint)
    {
        if (options.FirstOrDefault(IsGiven) is { } given)
        {
            throw new InputException(complaint(given.Name));
        }
    }

    public void Warn(params IEnumerable<string> more) => warnings.AddRange(more);

    /// <summary>Notes a file for the summary to end with. Without a path nothing was asked for, and nothing is noted.</summary>
    public void Wrote(string what, string? path)
    {
        if (path is not null)
        {
            written.Add((what, path));
        }
    }

    public T Read<T>(Argument<T> argument) => Record(argument, parsed.GetValue(argument)!);

    /// <summary>An argument that may be left out, and is then not recorded.</summary>
    public string[] ReadIfGiven(Argument<string[]> words) => parsed.GetValue(words) is [_, ..] given ? Record(words, given) : [];

    public T? Read<T>(Option<T> option) => Record(option, Peek(option));

    /// <summary>An option that is recorded only if it is given.</summary>
    public T? ReadIfGiven<T>(Option<T> option) => IsGiven(option) ? Read(option) : default;

    public T Read<T>(Option<T?> option, T standard)
        where T : struct => Record(option, Peek(option) ?? standard);

    public string Read(Option<string?> option, string standard) => Record(option, Peek(option) ?? standard);

    /// <summary>Reads an option that says where or how the work is done, and so is not recorded.</summary>
    public T? Peek<T>(Option<T> option)
    {
        consulted.Add(option);
        return parsed.GetValue(option);
    }

    public bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };

    public bool IsGiven(Argument argument) => parsed.GetResult(argument) is { Tokens.Count: > 0 };

    public bool HasRecorded(Symbol symbol) => Recorded[KeyOf(symbol)] is not null;

    public T Record<T>(Symbol symbol, T value)
    {
        Recorded[KeyOf(symbol)] = value switch
        {
            null => null,
            bool flag => flag,
            int number => number,
            long number => number,
            ulong number => number,
            double number => number,
            string[] words => JsonReport.ListOf(words),
            _ => value.ToString(),
        };
        return value;
    }

    private static string KeyOf(Symbol symbol) => symbol.Name.TrimStart('-').Replace('-', '_').ToLowerInvariant();
}
