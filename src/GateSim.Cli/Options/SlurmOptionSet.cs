using GateSim.Cli.Commands;
using GateSim.Studies;

namespace GateSim.Cli.Options;

/// <summary>The options that send a study to a cluster.</summary>
internal sealed class SlurmOptionSet
{
    public const string Topic = "For long runs:";

    private readonly Option<int?> tasks = Numbers.Option<int>(
        OptionName.Slurm,
        "COUNT",
        "Submit that many shards, and their merge, to a cluster that runs Slurm"
    );
    private readonly Option<string?> partition = new("--partition")
    {
        Description = "The partition of the cluster",
        HelpName = "NAME",
    };
    private readonly Option<string?> account = new("--account")
    {
        Description = "The account that the cluster charges",
        HelpName = "NAME",
    };
    private readonly Option<string?> timeLimit = new("--time-limit", "--time")
    {
        Description = "Each job's time limit, such as 8:00:00",
        HelpName = "TIME",
    };

    public SlurmOptionSet(ToolCommand command) => command.AddUnder(Topic, tasks, partition, account, timeLimit);

    /// <summary>This very program, whether it was started by its own name or through dotnet.</summary>
    private static ImmutableArray<string> Tool =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, Path.Join(AppContext.BaseDirectory, "gatesim.dll")]
            : [Environment.ProcessPath!];

    /// <summary>Null if the study is to run here.</summary>
    public SlurmOptions? Read(Invocation call) =>
        call.Peek(tasks) is { } count
            ? new SlurmOptions
            {
                Tasks = count,
                Tool = Tool,
                Partition = call.Peek(partition),
                Account = call.Peek(account),
                TimeLimit = call.Peek(timeLimit),
                CpusPerTask = call.GivenThreads ?? 1,
            }
        : Array.Find([partition, account, timeLimit], call.IsGiven) is { } stray
            ? throw new InputException($"{stray.Name} needs --slurm COUNT.")
        : null;
}
