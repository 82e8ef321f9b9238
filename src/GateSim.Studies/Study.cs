using System.Diagnostics;
using System.Text.Json.Nodes;
using GateSim.Studies.Storage;

namespace GateSim.Studies;

/// <summary>
/// Long work that can be interrupted, saved, split into shards and joined again, always to the same result. A saved study
/// holds everything that it depends on, its codes and devices too, so the file alone is enough to go on.
/// </summary>
public abstract class Study
{
    /// <summary>Saving takes at most about this share of the time.</summary>
    private const double SavingShare = 0.02;

    private protected Study() { }

    /// <summary>The kind of study, as its command is called.</summary>
    public abstract string Kind { get; }

    /// <summary>The part of the work that this one does.</summary>
    public Shard Shard { get; init; } = Shard.Whole;

    /// <summary>How the study was asked for. It is saved with the work, and means nothing to it.</summary>
    internal JsonObject Request { get; init; } = [];

    /// <summary>Whether it was begun by a release with other defaults for the soft decoders, and goes on with those.</summary>
    internal bool WasBegunEarlier { get; private set; }

    /// <summary>Whether all of its part is done.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>Everything that the result depends on.</summary>
    internal abstract object SavedPlan { get; }

    /// <summary>What is done so far.</summary>
    internal abstract object SavedWork { get; }

    /// <summary>Every step is saved while that takes less than this. Otherwise saves are at least a second apart.</summary>
    private protected virtual double AffordableSaveSeconds => 0;

    /// <summary>Opens a checkpoint, or the JSON result of a shard.</summary>
    /// <exception cref="InputException">The file is damaged, or is something else.</exception>
    public static Study Open(string path)
    {
        var file = StudyFile.Read(path);
        Study study = file.CreateStudy(file.Shard);
        study.Absorb(file);
        study.IsComplete = file.Complete;
        return study;
    }

    /// <summary>Joins all the shards of a study. <see cref="Run"/> then does the little that is left.</summary>
    /// <exception cref="InputException">A shard is missing, repeated, unfinished or of another study.</exception>
    public static Study Merge(IReadOnlyList<string> paths)
    {
        string path = paths is [var given, ..] ? given : throw new InputException("there are no shards to merge.");
        var first = StudyFile.Read(path);
        Study study = first.CreateStudy(Shard.Whole);
        Dictionary<int, string> seen = [];
        foreach (StudyFile file in paths.Skip(1).Select(StudyFile.Read).Prepend(first))
        {
            if (file.DifferenceFrom(study) is { } difference)
            {
                throw file.Fault($"this is not of the same run as {path}: {difference}.");
            }

            if (file.Shard.Count != first.Shard.Count)
            {
                string counts = $"this is one of {file.Shard.Count} shards, and {path} is one of {first.Shard.Count}.";
                throw file.Fault($"{counts} Merge only the shards of one run.");
            }

            if (!seen.TryAdd(file.Shard.Index, file.Path))
            {
                throw file.Fault($"shard {file.Shard} is given twice, also as {seen[file.Shard.Index]}.");
            }

            if (!file.Complete)
            {
                throw file.Fault($"shard {file.Shard} is not finished. 'gatesim resume' goes on with it.");
            }

            study.Absorb(file);
        }

        int[] missing = [.. Enumerable.Range(0, first.Shard.Count).Except(seen.Keys)];
        string lack = $"of {first.Shard.Count} shards, these are missing: {Spelling.List(missing)}.";
        return missing is [] ? study : throw new InputException($"{lack} A merge needs the files of them all.");
    }

    /// <summary>Does what is left of this part. If that is interrupted, the checkpoint holds what was finished.</summary>
    /// <exception cref="InputException">The checkpoint is damaged, of another run, in use, or cannot be written.</exception>
    public void Run(RunOptions? options = null, IProgress<RunProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new RunOptions();
        Require.Between("threads", options.Threads, 1, int.MaxValue);
        using FileClaim? claim = options.Checkpoint is null ? null : new FileClaim(options.Checkpoint);
        if (File.Exists(options.Checkpoint))
        {
            Restore(StudyFile.Read(options.Checkpoint));
        }

        // A finished file stays as it is: it may be a shard's whole result.
        if (!IsComplete || !File.Exists(options.Checkpoint))
        {
            Finish(options, progress, cancellation);
        }

        Conclude(options.Threads, cancellation);
    }

    /// <summary>The study as its checkpoint holds it.</summary>
    internal JsonObject ToCheckpoint() => StudyFile.ToJson(this);

    /// <summary>Its saved plan, were the numbers that it was not given those of a file that was begun earlier.</summary>
    internal virtual object SavedPlanAsBegunIn(StudyFile file) => SavedPlan;

    internal void TakeOriginOf(StudyFile file)
    {
        // A report may hold the request already, so it is changed in place.
        Request.Clear();
        foreach ((string option, JsonNode? value) in file.Request)
        {
            Request[option] = value?.DeepClone();
        }

        WasBegunEarlier = file.WasBegunEarlier;
    }

    /// <summary>Checks that a file holds a shard of this study, and takes on any earlier defaults that it began under.</summary>
    internal void Join(StudyFile file, Shard shard)
    {
        file.RequireSameAs(this, shard);
        if (file.WasBegunEarlier)
        {
            TakeNumbersOf(file);
            TakeOriginOf(file);
        }
    }

    /// <summary>Takes on the plan that <see cref="SavedPlanAsBegunIn"/> stands for.</summary>
    private protected virtual void TakeNumbersOf(StudyFile file) { }

    /// <summary>Works in steps. Between two of them, <see cref="SavedWork"/> is fit to be saved.</summary>
    private protected abstract IEnumerable<RunProgress> Advance(RunOptions options, CancellationToken cancellation);

    /// <summary>Draws what follows from the finished work, and is not saved.</summary>
    private protected virtual void Conclude(int threads, CancellationToken cancellation) { }

    /// <summary>Adds a file's work to this study's.</summary>
    private protected abstract void Absorb(StudyFile file);

    private protected abstract void Clear();

    private void Finish(RunOptions options, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        double nextSave = 0;
        Save();
        if (IsComplete)
        {
            return;
        }

        try
        {
            foreach (RunProgress step in Advance(options, cancellation))
            {
                progress?.Report(step);
                if (clock.Elapsed.TotalSeconds >= nextSave)
                {
                    Save();
                }

                cancellation.ThrowIfCancellationRequested();
            }

            IsComplete = true;
        }
        finally
        {
            Save();
        }

        void Save()
        {
            double start = clock.Elapsed.TotalSeconds;
            if (options.Checkpoint is not null)
            {
                StudyFile.Write(this, options.Checkpoint);
            }

            double cost = clock.Elapsed.TotalSeconds - start;
            nextSave = start + (cost < AffordableSaveSeconds ? 0 : Math.Max(1, cost / SavingShare));
        }
    }

    private void Restore(StudyFile file)
    {
        Join(file, Shard);
        Clear();
        Absorb(file);
        IsComplete = file.Complete;
    }
}
