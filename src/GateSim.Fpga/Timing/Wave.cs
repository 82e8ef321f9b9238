namespace GateSim.Fpga.Timing;

/// <summary>The paths that one trigger launches, which one pass over the design times together.</summary>
/// <param name="Index">Its position in <see cref="TimingModel.Waves"/>.</param>
/// <param name="Trigger">The trigger's number in the <see cref="Requirements"/>.</param>
/// <param name="Domain">Null for ports that are not timed.</param>
/// <param name="IsFromLoop">Whether its paths start at latches that are <see cref="Latch.IsInLoop"/>.</param>
/// <param name="Launches">Its own, and those of the pads.</param>
/// <param name="HalfPeriods">The requirement to each trigger.</param>
internal sealed record Wave(int Index, int Trigger, int? Domain, bool IsFromLoop, Launch[] Launches, int[] HalfPeriods)
{
    /// <summary>The half periods in a cycle of its own clock.</summary>
    public int Cycle => HalfPeriods[Trigger];

    /// <summary>The ways on through latches.</summary>
    public List<Passage> Passages { get; } = [];

    /// <summary>The outputs of the latches at which passages join it.</summary>
    public HashSet<NetId> Entries { get; } = [];

    /// <summary>Whether it has no paths, as an edge that only closes latches has not.</summary>
    public bool IsIdle => Launches.Length == 0 && Entries.Count == 0;
}

/// <summary>The way by which a path that comes to an open latch goes on.</summary>
/// <param name="Arc">From a pin of the latch to its output.</param>
/// <param name="Next">The wave that it joins there.</param>
/// <param name="HalfPeriods">How much later that wave is launched than the one that the path comes with.</param>
internal readonly record struct Passage(Arc Arc, int Next, int HalfPeriods);
