using GateSim.Cli.Options;
using GateSim.Studies;

namespace GateSim.Cli.Commands;

/// <summary>A command that plans a study, and runs it here, in part, or on a cluster.</summary>
internal abstract class PlanningCommand(Syntax syntax, string name, string description, string example)
    : StudyCommand(syntax, name, description, example)
{
    private const string Topic = "For long runs:";

    private readonly FileOption checkpoint = new(
        syntax.Under(Topic),
        "--checkpoint",
        "Save the work there as it goes, and go on from it if it exists"
    );
    private readonly Option<string?> shard = syntax
        .Under(Topic)
        .Text(
            OptionName.Shard,
            "I/COUNT",
            "Do one part, counted from 0, for 'gatesim merge' to join. It needs --checkpoint or --json"
        );
    private readonly SlurmOptionSet slurm = new(syntax.Under(Topic));

    protected abstract Study Plan(Invocation call, Shard part);

    /// <summary>Comes between the plan and the work. An outcome takes the place of the work.</summary>
    protected virtual Outcome? Preview(Invocation call, Study study) => null;

    protected sealed override Outcome Execute(Invocation call)
    {
        string? saved = call.Peek(checkpoint);
        string? part = call.Peek(shard);
        SlurmOptions? cluster = slurm.Read(call);
        Study study = Plan(call, part is null ? Shard.Whole : Shard.Parse(part));
        if (cluster is not null)
        {
            call.Refuse([shard], option => $"--slurm makes the shards itself, so it takes no {option}.");
            return Preview(call, study)
                ?? Submit(call, study, cluster with { Folder = saved is null ? null : $"{saved}.shards" });
        }

        if (part is not null && saved is null && !call.PrintsJson)
        {
            throw new InputException("a shard's work would be lost: add --checkpoint FILE, or --json and save the output.");
        }

        return Preview(call, study) ?? Finish(call, study, new RunOptions { Checkpoint = saved }, isShard: part is not null);
    }

    private Outcome Submit(Invocation call, Study study, SlurmOptions options)
    {
        SlurmSubmission jobs = Slurm.Submit(study, options with { MergeArguments = OutputArguments(call, study) });
        return new Outcome(() => JsonReport.ObjectOf(jobs), Summarize);

        void Summarize(ISummary summary)
        {
            summary.Facts(("Job array", $"{jobs.ArrayJob}, of {options.Tasks} tasks"), ("Merge job", jobs.MergeJob));
            summary.Literal("The merge job will write the result to", jobs.Result);
            summary.Paragraphs("If a task runs out of time, submit the same command again: it goes on from the checkpoints.");
        }
    }
}
