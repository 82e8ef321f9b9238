using System.Diagnostics;
using GateSim.Studies.Storage;

namespace GateSim.Studies.ErrorRates;

/// <summary>What the other shards of a study have saved. The more there are, the more rarely they are all read.</summary>
internal sealed class Siblings(ErrorRateStudy study, string folder)
{
    private readonly Stopwatch sinceRead = new();
    private List<Stretch>[][] saved = [];

    /// <summary>Whether the point's last failure is known to lie before the next frame that this shard would decode.</summary>
    public bool HaveEnoughBefore(int point, Ledger own)
    {
        if (!sinceRead.IsRunning || sinceRead.Elapsed.TotalSeconds >= study.Shard.Count)
        {
            saved = [.. Enumerable.Range(0, study.Shard.Count).Where(index => index != study.Shard.Index).Select(Read)];
            sinceRead.Restart();
        }

        long theirs = saved
            .SelectMany(work => work[point])
            .Where(stretch => stretch.End <= own.End)
            .Sum(stretch => stretch.Tally.Failures);
        return own.Total.Failures + theirs >= study.Plan.MinFailures;
    }

    private List<Stretch>[] Read(int index)
    {
        var file = StudyFile.Read(Path.Join(folder, StudyFile.ShardName(index)));
        file.RequireSameAs(study, new Shard(index, study.Shard.Count));
        return file.Work<List<Stretch>[]>();
    }
}
