namespace GateSim.Fpga.Timing;

/// <summary>
/// What a design's paths must meet: a requirement for each pair of clocks, as in Tatum (Murray and Betz, 2018). A clock is named
/// by its source, and includes the gated and divided clocks that are made from it.
/// </summary>
public sealed record TimingConstraints
{
    private const double LeastMhz = 0.001;
    private const double MostMhz = 1e6;

    /// <summary>The frequency of every clock that <see cref="ClockMhz"/> does not name.</summary>
    public double? TargetMhz { get; init; }

    /// <summary>The frequencies of single clocks.</summary>
    public IReadOnlyDictionary<string, double> ClockMhz { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <summary>
    /// The time that the paths from one clock to another may take, where that is not the shorter of their periods. Infinity
    /// says that the two are asynchronous.
    /// </summary>
    public IReadOnlyDictionary<(string From, string To), double> CrossingNs { get; init; } =
        ImmutableDictionary<(string, string), double>.Empty;

    /// <summary>Whether nothing is asked.</summary>
    public bool IsEmpty => TargetMhz is null && ClockMhz.Count == 0 && CrossingNs.Count == 0;

    /// <summary>A port or a black box has no clock of its own, so its paths get the shortest period that is asked.</summary>
    internal double? PortNs => 1000 / ClockMhz.Values.Cast<double?>().Append(TargetMhz).Max();

    /// <summary>The time that is asked of the paths from one clock to another or to itself, if any is.</summary>
    internal double? RequirementNs(string from, string to) =>
        CrossingNs.TryGetValue((from, to), out double ns) ? ns : 1000 / new[] { MhzOf(from), MhzOf(to) }.Max();

    internal void Validate()
    {
        foreach (double? mhz in ClockMhz.Values.Cast<double?>().Append(TargetMhz))
        {
            Require.That(mhz is null or (>= LeastMhz and <= MostMhz), "target-mhz", mhz, "from 0.001 to 1,000,000");
        }

        foreach (((string from, string to), double ns) in CrossingNs)
        {
            Require.That(from != to, "a crossing", $"from {from} to itself", "between two clocks");
            Require.That(ns > 0, $"the time from {from} to {to}", ns, "above 0");
        }
    }

    /// <summary>A constraint on a misspelt clock would check nothing, and the design would seem to meet it.</summary>
    internal void RequireClocksAmong(string[] clocks)
    {
        IEnumerable<string> named = ClockMhz.Keys.Concat(CrossingNs.Keys.SelectMany(pair => new[] { pair.From, pair.To }));
        if (named.Except(clocks).FirstOrDefault() is { } stray)
        {
            throw new InputException($"the design has no clock {Spelling.Quote(stray)}. {Spelling.Advice(stray, clocks)}");
        }
    }

    private double? MhzOf(string clock) => ClockMhz.TryGetValue(clock, out double mhz) ? mhz : TargetMhz;
}
