using GateSim.Studies;

namespace GateSim.Cli.Options;

/// <summary>The options that send a study to a cluster.</summary>
internal sealed class SlurmOptionSet(Syntax syntax)
{
    private readonly Option<int?> tasks = syntax.Number<int>(
        OptionName.Slurm,
        "COUNT",
        "Submit that many shards, and their merge, to a cluster that runs Slurm"
    );
    private readonly Option<string?> partition = syntax.Text("--partition", "NAME", "The partition of the cluster");
    private readonly Option<string?> account = syntax.Text("--account", "NAME", "The account that the cluster charges");
    private readonly Option<string?> timeLimit = syntax.Add(
        new Option<string?>("--time-limit", "--time"),
        "TIME",
        "Each job's time limit, such as 8:00:00"
    );

    /// <summary>This very program, whether it was started by its own name or through dotnet.</summary>
    private static ImmutableArray<string> Tool =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, Path.Join(AppContext.BaseDirectory, "gatesim.dll")]
            : [Environment.ProcessPath!];

    /// <summary>Null if the study is to run here.</summary>
    public SlurmOptions? Read(Invocation call)
    {
        if (call.Peek(tasks) is not { } count)
        {
            call.Refuse([partition, account, timeLimit], option => $"{option} needs --slurm COUNT.");
            return null;
        }

        return new SlurmOptions
        {
            Tasks = count,
            Tool = Tool,
            Partition = call.Peek(partition),
            Account = call.Peek(account),
            TimeLimit = call.Peek(timeLimit),
            CpusPerTask = call.GivenThreads ?? 1,
        };
    }
}
