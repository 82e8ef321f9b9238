using GateSim.Studies.Storage;

namespace GateSim.Studies;

/// <summary>How to run a study on a Slurm cluster.</summary>
public sealed record SlurmOptions
{
    /// <summary>The number of shards, each a task of the job array.</summary>
    public required int Tasks { get; init; }

    /// <summary>The words that start the gatesim tool on the nodes.</summary>
    public ImmutableArray<string> Tool { get; init; } = ["gatesim"];

    /// <summary>A folder that all nodes share, for checkpoints, logs and the result. Null names one after the study.</summary>
    public string? Folder { get; init; }

    /// <summary>The partition, or null for the cluster's default.</summary>
    public string? Partition { get; init; }

    /// <summary>The account to charge, or null for the user's default.</summary>
    public string? Account { get; init; }

    /// <summary>Each job's time limit as sbatch takes it, or null for the partition's.</summary>
    public string? TimeLimit { get; init; }

    /// <summary>The cores of each task.</summary>
    public int CpusPerTask { get; init; } = 1;

    /// <summary>More arguments for <c>gatesim merge</c>. Paths in them must be absolute.</summary>
    public ImmutableArray<string> MergeArguments { get; init; } = [];
}

/// <summary>A study that has been submitted.</summary>
/// <param name="ArrayJob">The job array of its shards.</param>
/// <param name="MergeJob">The job that joins them once all have succeeded.</param>
/// <param name="Folder">Where the checkpoints and logs are.</param>
/// <param name="Result">The JSON file that the merge will write.</param>
public sealed record SlurmSubmission(string ArrayJob, string MergeJob, string Folder, string Result);

/// <summary>
/// Submits a study through sbatch. Each shard starts as an empty checkpoint, and its task only ever resumes that file. So
/// a requeued task loses nothing, and neither does submitting the same study again.
/// </summary>
public static class Slurm
{
    private const string ResultName = "result.json";

    private static readonly OutsideProgram Sbatch = new("sbatch", "sbatch", "Submitting a study");
    private static readonly OutsideProgram Scancel = new("scancel", "scancel", "Taking a study back");

    /// <summary>Submits a study that has not been run.</summary>
    /// <exception cref="InputException">There is no sbatch, it refuses the job, or the folder holds another study.</exception>
    public static SlurmSubmission Submit(Study study, SlurmOptions options)
    {
        Require.Between("slurm", options.Tasks, 1, Shard.MaxCount);
        if (Sbatch.Location is null)
        {
            throw new InputException(
                $"{OptionName.Slurm} needs sbatch, which is not on the path. Without Slurm, use {OptionName.Shard} and merge."
            );
        }

        string folder = Path.GetFullPath(options.Folder ?? FolderFor(study, options.Tasks));
        string[] names = [.. Enumerable.Range(0, options.Tasks).Select(StudyFile.ShardName)];
        List<string> created = [];
        bool isNew = OutputFolder.Create(folder);
        string? array = null;
        try
        {
            foreach ((int index, string path) in names.Select(name => Path.Join(folder, name)).Index())
            {
                if (File.Exists(path))
                {
                    study.Join(StudyFile.Read(path), new Shard(index, options.Tasks));
                }
                else
                {
                    StudyFile.Write(study, path, new Shard(index, options.Tasks));
                    created.Add(path);
                }
            }

            array = Queue(
                TaskScript(options),
                $"--job-name=gatesim-{study.Kind}",
                $"--array=0-{options.Tasks - 1}",
                OutputTo(folder, "shard-%a.log")
            );
            string merge = Queue(
                MergeScript(options, names),
                "--job-name=gatesim-merge",
                OutputTo(folder, "merge.log"),
                $"--dependency=afterok:{array}",
                "--kill-on-invalid-dep=yes"
            );
            return new SlurmSubmission(array, merge, folder, Path.Join(folder, ResultName));
        }
        catch (InputException)
        {
            if (array is not null && Scancel.Location is not null)
            {
                Scancel.Run([array], allowance: null, CancellationToken.None);
            }

            foreach (string path in created)
            {
                File.Delete(path);
            }

            OutputFolder.RemoveIfEmpty(isNew ? folder : null);
            throw;
        }

        // Users' text reaches sbatch as arguments, never as lines of the script.
        string Queue(string script, params string[] arguments)
        {
            (string Name, string? Value)[] chosen =
            [
                ("partition", options.Partition),
                ("account", options.Account),
                ("time", options.TimeLimit),
            ];
            OutsideProgram sbatch = Sbatch with
            {
                Folder = folder,
                Input = $"#!/bin/sh\ncd {Shell.Quote(folder)} || exit 2\n{script}\n",
            };
            string[] all =
            [
                "--parsable",
                "--requeue",
                "--open-mode=append",
                $"--cpus-per-task={options.CpusPerTask}",
                .. chosen.Where(option => option.Value is not null).Select(option => $"--{option.Name}={option.Value}"),
                .. arguments,
            ];
            ProgramRun run = sbatch.Run(all, allowance: null, CancellationToken.None);
            return run.Succeeded
                ? run.Output.Trim().Split('\n')[^1].Split(';')[0]
                : throw new InputException($"sbatch refused the job: {run.Errors.Trim().ReplaceLineEndings(" ")}");
        }
    }

    /// <summary>A release may add to the plan's keys, which give the name, so the study is looked for under others too.</summary>
    private static string FolderFor(Study study, int tasks)
    {
        string own = $"gatesim-{study.Kind}-{StudyFile.Checksum(StudyJson.ToNode(study.SavedPlan))[..8]}-{tasks}";
        return Directory.Exists(own)
            ? own
            : Directory.GetDirectories(".", $"gatesim-{study.Kind}-????????-{tasks}").Order().FirstOrDefault(Holds) ?? own;

        bool Holds(string folder)
        {
            try
            {
                return StudyFile.Read(Path.Join(folder, StudyFile.ShardName(0))).DifferenceFrom(study) is null;
            }
            catch (InputException)
            {
                return false;
            }
        }
    }

    /// <summary>
    /// Sends Slurm's own messages, such as why a job was stopped, to the log that the script writes. Slurm takes a % in the path
    /// for a pattern unless it is doubled, and has no way to write a backslash.
    /// </summary>
    private static string OutputTo(string folder, string log) =>
        folder.Contains('\\')
            ? "--output=/dev/null"
            : $"--output={Path.Join(folder.Replace("%", "%%", StringComparison.Ordinal), log)}";

    /// <summary>A bad verdict within a shard is a result, which must not hold the merge back.</summary>
    private static string TaskScript(SlurmOptions options) =>
        $"""
            exec >> "shard-$SLURM_ARRAY_TASK_ID.log" 2>&1
            {Shell.Command(options.Tool)} resume "shard-$SLURM_ARRAY_TASK_ID.json" --siblings . --threads {options.CpusPerTask}
            test $? -le 1
            """;

    private static string MergeScript(SlurmOptions options, string[] shards)
    {
        string merge = Shell.Command([.. options.Tool, "merge", .. shards, .. options.MergeArguments]);
        return $"""
            exec >> merge.log 2>&1
            {merge} --threads {options.CpusPerTask} --json > {ResultName}.part
            test -s {ResultName}.part && exec mv {ResultName}.part {ResultName}
            rm -f {ResultName}.part
            exit 2
            """;
    }
}
