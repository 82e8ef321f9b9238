using GateSim.Cli.Options;
using GateSim.Cli.Output;
using GateSim.Reports;

namespace GateSim.Cli.Commands;

/// <summary>What a command found, for scripts and for people. Only the one that is asked for is made.</summary>
internal sealed record Outcome(Func<JsonObject> Json, Action<Summary> Summarize, ExitCode Exit = ExitCode.Good);

/// <summary>A command with the options that all have. A subclass parses, calls the library, and describes the result.</summary>
internal abstract class ToolCommand : Command
{
    private readonly Option<bool> json = new("--json") { Description = "Print one JSON object in place of the summary" };
    private readonly Option<ulong?> seed = Numbers.Option<ulong>("--seed", "S", "Seeds every random choice [default: 1]");
    private readonly Option<int?> threads = Numbers.Option<int>(
        "--threads",
        "COUNT",
        "The most threads to use; it never changes a result [default: all]"
    );

    protected ToolCommand(string name, string description, string example)
        : base(name, $"{description}\nExample: gatesim {name} {example}")
    {
        Add(json);
        Add(seed);
        Add(threads);
    }

    public ExitCode Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var call = new Invocation(parsed, terminal, seed, parsed.GetValue(threads) ?? Environment.ProcessorCount, cancellation);
        Require.Between("threads", call.Threads, 1, int.MaxValue);
        Outcome outcome = Execute(call);
        if (parsed.GetValue(json))
        {
            terminal.Out.WriteLine(JsonReport.Format(Name, call.Recorded, outcome.Json()));
        }
        else
        {
            outcome.Summarize(new Summary(terminal));
        }

        return outcome.Exit;
    }

    protected abstract Outcome Execute(Invocation call);
}
