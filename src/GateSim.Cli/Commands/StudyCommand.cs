using GateSim.Cli.Options;
using GateSim.Cli.Output;
using GateSim.Reports;
using GateSim.Studies;

namespace GateSim.Cli.Commands;

/// <summary>A command that brings a study to its end, and gives its result in every form that is asked for.</summary>
internal abstract class StudyCommand : ToolCommand
{
    private readonly FileOption output = new("--output", "Write a CSV row for each point, failing pattern or design");

    protected StudyCommand(string name, string description, string example)
        : base(name, description, example) => Add(output);

    /// <summary>The arguments that ask a merge elsewhere for the same files.</summary>
    protected ImmutableArray<string> OutputArguments(Invocation call)
    {
        using OutputFile? probe = output.Create(call, record: false);
        return call.Peek(output) is { } path ? [output.Name, Path.GetFullPath(path)] : [];
    }

    protected Outcome Finish(Invocation call, Study study, RunOptions options, bool isShard)
    {
        if (
            options.Checkpoint is { Length: > 0 } saved
            && call.Peek(output) is { Length: > 0 } written
            && Path.GetFullPath(saved) == Path.GetFullPath(written)
        )
        {
            throw new InputException(written, null, "the output would replace the checkpoint. Give it another name.");
        }

        using OutputFile? table = output.Create(call, record: false);
        try
        {
            Bars.Show(call.Terminal, study, progress =>
                study.Run(options with { Threads = call.Threads }, progress, call.Cancellation)
            );
        }
        catch (OperationCanceledException) when (options.Checkpoint is not null)
        {
            call.Terminal.Error.WriteLine(
                $"gatesim: the finished work is in {options.Checkpoint}, and the same command goes on from there."
            );
            throw;
        }

        if (table is not null)
        {
            StudyReport.WriteCsv(study, table.Text);
            table.Commit();
        }

        return new Outcome(
            () =>
            {
                JsonObject json = StudyReport.ToJson(study);
                if (isShard)
                {
                    (json["shard"], json["checkpoint"]) = ($"{study.Shard}", study.ToCheckpoint());
                }

                return json;
            },
            summary => StudySummary.Write(summary, study)
        )
        {
            Origin = study,
        };
    }
}
