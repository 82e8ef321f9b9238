using System.Diagnostics;

namespace GateSim.Fpga;

/// <summary>
/// Runs the stages of one estimate: reports and times each, checks its result, and skips one that has lately run on the same
/// input.
/// </summary>
internal sealed class StageRunner(Memo memo, bool checksAside, IProgress<StageProgress>? progress, CancellationToken cancellation)
{
    private readonly Dictionary<Stage, TimeSpan> durations = [];
    private readonly List<Task> checks = [];

    public IProgress<StageProgress>? Progress => progress;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Runs a stage, unless its result for some input and options is remembered.</summary>
    public T Run<T>(Stage stage, object input, Func<T> work, Action<T> check) => memo.Get(input, () => Run(stage, work, check));

    /// <summary>With a second thread, a result is checked while the next stage works on it.</summary>
    public T Run<T>(Stage stage, Func<T> work, Action<T>? check = null)
    {
        progress?.Report(new StageProgress(stage, 0));
        long start = Stopwatch.GetTimestamp();
        T result = work();
        durations[stage] = durations.GetValueOrDefault(stage) + Stopwatch.GetElapsedTime(start);
        progress?.Report(new StageProgress(stage, 1));
        if (checksAside)
        {
            checks.Add(Task.Run(() => check?.Invoke(result), cancellation));
        }
        else
        {
            check?.Invoke(result);
        }

        return result;
    }

    /// <summary>Waits for the checks, and returns the time of each stage that ran.</summary>
    public ImmutableSortedDictionary<Stage, TimeSpan> Finish()
    {
        Task.WhenAll(checks).GetAwaiter().GetResult();
        return durations.ToImmutableSortedDictionary();
    }
}
