using GateSim.Cli.Options;
using GateSim.Cli.Output;
using GateSim.Studies;

namespace GateSim.Cli.Commands;

/// <summary>What a command found, for scripts and for people. Only the one that is asked for is made.</summary>
internal sealed record Outcome(Func<JsonObject> Json, Action<ISummary> Summarize, ExitCode Exit = ExitCode.Good)
{
    /// <summary>The study that it is the result of. Its command and options stand for those of a merge or resumption.</summary>
    public Study? Origin { get; init; }

    /// <summary>The warnings of a result that does not hold its own.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];

    public bool IsMarkdown { get; init; }
}

/// <summary>A command with the options that all have. A subclass parses, calls the library, and describes the result.</summary>
internal abstract class ToolCommand : Command
{
    public const string CommonTopic = "Options of every command:";

    private readonly Dictionary<Option, string> topics = [];
    private readonly Option<bool> json;
    private readonly Option<ulong?> seed;
    private readonly Option<int?> threads;

    /// <summary>A subclass's fields are made before this runs, so its syntax is complete by now.</summary>
    protected ToolCommand(Syntax syntax, string name, string description, string example)
        : base(name, description)
    {
        Example = $"gatesim {name} {example}";
        var common = new Syntax(CommonTopic);
        json = common.Flag(OptionName.Json, "Print one JSON object in place of the summary");
        seed = common.Number<ulong>(OptionName.Seed, "S", "The seed of every random choice [default: 1]");
        threads = common.Number<int>(
            OptionName.Threads,
            "COUNT",
            "The most threads to use, which never changes a result [default: all]"
        );
        foreach ((Symbol symbol, string topic) in common.Symbols.Concat(syntax.Ahead.Symbols).Concat(syntax.Symbols))
        {
            if (symbol is Option option)
            {
                Add(option);
                topics[option] = topic;
            }
            else
            {
                Add((Argument)symbol);
            }
        }
    }

    public string Example { get; }

    /// <summary>What to add where --seed was given in vain.</summary>
    protected virtual string SeedAdvice => "";

    public string? TopicOf(Option option) => topics.GetValueOrDefault(option);

    public ExitCode Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var call = new Invocation(parsed, terminal, seed, parsed.GetValue(threads), parsed.GetValue(json), cancellation);
        Require.Between("threads", call.Threads, 1, int.MaxValue);
        call.RequireNoOutputOverInput();
        Outcome outcome = Execute(call);
        IEnumerable<Option> unused = call.Unused.Except([json, threads]);
        call.Warn(unused.Select(option => $"{option.Name} has no effect here.{(option == seed ? SeedAdvice : "")}"));
        if (call.PrintsJson)
        {
            JsonObject result = outcome.Json();
            IEnumerable<string> own = result["warnings"]?.AsArray().GetValues<string>() ?? outcome.Warnings;
            result["warnings"] = JsonReport.ListOf(call.Warnings.Union(own));
            Study? origin = outcome.Origin;
            terminal.Out.WriteLine(JsonReport.Format(origin?.Kind ?? Name, origin?.Request ?? call.Recorded, result));
        }
        else
        {
            ISummary summary = outcome.IsMarkdown ? new MarkdownSummary(terminal.Out) : new TerminalSummary(terminal);
            outcome.Summarize(summary);
            summary.Warnings([.. call.Warnings.Union(outcome.Warnings)]);
            foreach ((string what, string path) in call.Written)
            {
                summary.Literal($"Wrote {what} to", path);
            }
        }

        return outcome.Exit;
    }

    protected abstract Outcome Execute(Invocation call);
}
