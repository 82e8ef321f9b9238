using GateSim.Ldpc.ErrorRates;

namespace GateSim.Studies.ErrorRates;

/// <summary>The tally of consecutive frames.</summary>
internal readonly record struct Stretch(long First, FrameTally Tally, double Seconds)
{
    public long End => First + Tally.Frames;

    public long Block => FrameBlocks.NumberOf(First);
}

/// <summary>The frames of one point that are done, in order. A shard keeps its blocks apart, for a merge to interleave.</summary>
internal sealed class Ledger(Shard shard)
{
    public List<Stretch> Stretches { get; } = [];

    public FrameTally Total { get; private set; }

    public double Seconds { get; private set; }

    public long End => Stretches is [.., var last] ? last.End : 0;

    public void Add(Stretch stretch)
    {
        Total += stretch.Tally;
        Seconds += stretch.Seconds;
        if (Stretches is [.., var last] && (shard.Count == 1 || last.Block == stretch.Block))
        {
            Stretches[^1] = new Stretch(last.First, last.Tally + stretch.Tally, last.Seconds + stretch.Seconds);
        }
        else
        {
            Stretches.Add(stretch);
        }
    }
}
