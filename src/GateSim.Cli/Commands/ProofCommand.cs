using System.Security.Cryptography;
using System.Text;
using GateSim.Cli.Options;
using GateSim.Formal;

namespace GateSim.Cli.Commands;

/// <summary>What the commands that prove have in common: the time limit, the queries on request, and the result.</summary>
internal abstract class ProofCommand(Syntax syntax, string name, string description, string example)
    : ToolCommand(syntax, name, description, example)
{
    private readonly Option<double?> timeout = syntax.Ahead.Number<double>(
        OptionName.Timeout,
        "S",
        "Leave open what is not decided after this many seconds [default: no limit]"
    );
    private readonly Option<string?> queries = syntax.Ahead.Text(
        "--emit-smt2",
        "DIR",
        "Write a certificate into this folder: every query to the solver that the verdict rests on, for Z3 to replay"
    );
    private readonly EnumOption<PortMatch> match = new(syntax.Ahead, OptionName.Match, "How ports are paired [default: name]");

    public static ExitCode ExitOf(ProofResult result) =>
        result.Verdict switch
        {
            ProofVerdict.Proved => ExitCode.Good,
            ProofVerdict.Counterexample => ExitCode.BadVerdict,
            _ => ExitCode.Undecided,
        };

    protected abstract Finding Prove(Invocation call, ProofOptions options);

    protected sealed override Outcome Execute(Invocation call)
    {
        double? seconds = call.Read(timeout);
        Require.That(seconds is null or (>= 0 and < 1e9), "timeout", seconds, "from 0 to a billion seconds");
        var options = new ProofOptions
        {
            Timeout = seconds is { } limit ? TimeSpan.FromSeconds(limit) : null,
            Seed = call.Seed,
            Match = match.Read(call),
            OnQuery = call.Read(queries) is { } folder ? WriterInto(folder) : null,
        };
        (string title, ProofResult result, ImmutableArray<string> warnings) = Prove(call, options);
        call.Wrote("the certificate", call.Peek(queries));
        return new Outcome(
            () => ProofReport.ToJson(result),
            summary => ProofSummary.Write(summary, title, result),
            ExitOf(result)
        )
        {
            Warnings = warnings,
        };
    }

    /// <summary>A file is named after its content, so it never replaces a different one.</summary>
    private static Action<string> WriterInto(string folder)
    {
        OutputFolder.Create(folder);
        return script =>
        {
            string hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
            OutputFile.Write(Path.Join(folder, $"query-{hash[..16]}.smt2"), writer => writer.Write(script));
        };
    }

    /// <summary>A proof, with what it is of in words, and the warnings of the designs.</summary>
    protected sealed record Finding(string Title, ProofResult Result, ImmutableArray<string> Warnings);
}
