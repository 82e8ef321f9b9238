using GateSim.Cli.Options;
using GateSim.Cli.Output;
using GateSim.Studies;
using GateSim.Studies.Designs;

namespace GateSim.Cli.Commands;

/// <summary>A command that brings a study to its end, and gives its result in every form that is asked for.</summary>
internal abstract class StudyCommand(Syntax syntax, string name, string description, string example)
    : ToolCommand(syntax, name, description, example)
{
    private readonly FileOption output = new(
        syntax.Ahead,
        OptionName.Output,
        "Write a CSV row for each point, failing pattern or design"
    );
    private readonly ReportOption page = new(syntax.Ahead);

    protected override string SeedAdvice => " A run keeps the seed that it was begun with.";

    /// <summary>The arguments that ask a merge elsewhere for the same files. It checks now that they can be written.</summary>
    protected ImmutableArray<string> OutputArguments(Invocation call, Study study)
    {
        using ReportFolder? folder = Prepare(call, study, null);
        using OutputFile? table = output.Create(call, record: false);
        IEnumerable<Option<string?>> given = new Option<string?>[] { output, page }.Where(call.IsGiven);
        return [.. given.SelectMany(option => new[] { option.Name, Path.GetFullPath(call.Peek(option)!) })];
    }

    protected Outcome Finish(Invocation call, Study study, RunOptions options, bool isShard)
    {
        using ReportFolder? folder = Prepare(call, study, options.Checkpoint);
        using OutputFile? table = output.Create(call, record: false);
        var report = Report.Of(study);
        try
        {
            Bars.Show(call.Terminal, report, progress =>
                study.Run(options with { Threads = call.Threads }, progress, call.Cancellation)
            );
        }
        catch (OperationCanceledException)
        {
            if (options.Checkpoint is not null)
            {
                call.Terminal.Error.WriteLine(
                    $"gatesim: the finished work is in {options.Checkpoint}, and the same command goes on from there."
                );
            }

            if (report.FinishedPart() is not { } part)
            {
                throw;
            }

            call.Warn("The run was interrupted. These are only the results that had finished, and no file of them is written.");
            var mark = new JsonObject { ["interrupted"] = true };
            return new Outcome(() => JsonReport.Join(part.Results(), mark), part.Summarize, ExitCode.Interrupted)
            {
                Origin = study,
            };
        }

        if (table is not null)
        {
            report.WriteCsv(table.Text);
            table.Commit();
        }

        call.Wrote("the checkpoint", options.Checkpoint);
        call.Wrote("the table", call.Peek(output));
        ReportOption.Write(call, folder, report);
        ExitCode exit = study is SweepStudy { Shard.Count: 1 } sweep ? ExitOf(sweep) : ExitCode.Good;
        return new Outcome(isShard ? WithCheckpoint : report.Results, Summarize, exit) { Origin = study };

        JsonObject WithCheckpoint() =>
            JsonReport.Join(report.Results(), new() { ["shard"] = $"{study.Shard}", ["checkpoint"] = study.ToCheckpoint() });

        void Summarize(ISummary summary)
        {
            report.Summarize(summary);
            if (study.Shard.Count > 1)
            {
                summary.Paragraphs(
                    $"These are the figures of shard {study.Shard} alone. 'gatesim merge' joins all {study.Shard.Count}."
                );
            }
        }
    }

    /// <summary>A sweep's verdict is the worst of the proofs of the designs that it chose, and bad if it chose none.</summary>
    private static ExitCode ExitOf(SweepStudy sweep) =>
        sweep
            .Recommendations.Select(choice => choice.Proof is null ? ExitCode.Good : ProofCommand.ExitOf(choice.Proof))
            .DefaultIfEmpty(ExitCode.BadVerdict)
            .Max();

    /// <summary>Checks that no output would take the place of another file, and opens the report's folder, if any.</summary>
    private ReportFolder? Prepare(Invocation call, Study study, string? checkpoint)
    {
        foreach (string? input in call.InputNames.Append(checkpoint))
        {
            OutputFile.RequireDistinct(input, call.Peek(output));
        }

        if (study.Shard.Count > 1 && call.IsGiven(page))
        {
            throw new InputException("a shard is only part of the result: give --report to 'gatesim merge'.");
        }

        ReportFolder? folder = page.Open(call, study.Kind);
        ReportOption.RequireApart(folder, checkpoint, call.Peek(output));
        return folder;
    }
}
