using GateSim.Fpga;

namespace GateSim.Studies.Designs;

/// <summary>One estimate of a sweep.</summary>
/// <param name="Design">What was estimated.</param>
/// <param name="Seed">The seed of its placement and its random bits.</param>
/// <param name="Figures">The result.</param>
public sealed record SweepRow(SweepDesign Design, ulong Seed, DesignFigures Figures);

/// <summary>A figure over several seeds.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="Deviation">Its sample standard deviation, or null if there is only one value.</param>
public readonly record struct Spread(double Mean, double? Deviation);

/// <summary>One design of a sweep, over all its seeds.</summary>
public sealed class SweepPoint
{
    internal SweepPoint(IEnumerable<SweepRow> rows)
    {
        Rows = [.. rows];
        Luts = SpreadOf(figures => figures.Luts);
        CriticalPathNs = SpreadOf(figures => figures.CriticalPathNs);
        LutDelayProduct = SpreadOf(figures => figures.Luts * figures.CriticalPathNs);
        TracksNeeded = SpreadOf(figures => figures.TracksNeeded);
        EnergyPerBitPj = SpreadOf(figures => figures.EnergyPerBitPj);
        ThroughputMbps = SpreadOf(figures => figures.ThroughputMbps);
        InformationMbps = SpreadOf(figures => figures.InformationMbps);
    }

    /// <summary>The figures of the first seed, for those that no seed changes.</summary>
    internal DesignFigures First => Rows[0].Figures;

    /// <summary>The design.</summary>
    public SweepDesign Design => Rows[0].Design;

    /// <summary>Its estimates, by seed.</summary>
    public ImmutableArray<SweepRow> Rows { get; }

    /// <summary>The number of seeds with which it routes.</summary>
    public int RoutedSeeds => Rows.Count(row => row.Figures.Verdict == Verdict.Routed);

    /// <summary>Whether it routes with every seed.</summary>
    public bool IsRoutable => RoutedSeeds == Rows.Length;

    /// <summary>The LUT sites.</summary>
    public Spread? Luts { get; }

    /// <summary>The critical path, over the seeds with which it routes.</summary>
    public Spread? CriticalPathNs { get; }

    /// <summary>The LUT sites times the critical path.</summary>
    public Spread? LutDelayProduct { get; }

    /// <summary>The routing demand.</summary>
    public Spread? TracksNeeded { get; }

    /// <summary>The dynamic energy, if it was measured.</summary>
    public Spread? EnergyPerBitPj { get; }

    /// <summary>A decoder's sent bits a second, over the seeds with which it routes.</summary>
    public Spread? ThroughputMbps { get; }

    /// <summary>The throughput in information bits.</summary>
    public Spread? InformationMbps { get; }

    /// <summary>The block RAMs.</summary>
    public double BlockRams => First.BlockRams;

    /// <inheritdoc cref="DesignFigures.EbN0NeededDb"/>
    public double? EbN0NeededDb => First.EbN0NeededDb ?? First.EbN0NeededHighDb;

    /// <summary>Its largest share of the part's LUTs, flip-flops or block RAMs. On a fabric without a size, its LUTs.</summary>
    public double? ShareOfPart =>
        Design.Device.Value is { LutCount: { } luts, FlipFlopCount: { } flipFlops } part
            ? new[] { Luts?.Mean / luts, (double)First.FlipFlops / flipFlops, BlockRams / Math.Max(1, part.BlockRamCount) }.Max()
            : Luts?.Mean;

    /// <summary>Whether it routes and has the plan's throughput. Null if it does not route, or the plan asks for none.</summary>
    public bool? IsFastEnough { get; internal set; }

    /// <summary>Whether it meets the plan's frame error rate from its Eb/N0 on. Null if it does not route, or has none.</summary>
    public bool? IsStrongEnough { get; internal set; }

    /// <summary>
    /// Whether it is routable, and no routable rival is at least as good in LUTs, delay and demand and better in one. Among
    /// cores, the figures are throughput, LUTs, block RAM and the Eb/N0 needed.
    /// </summary>
    public bool IsOnParetoFront { get; internal set; }

    /// <summary>Marks the rivals that no other beats. Less is better in each cost.</summary>
    internal static void MarkParetoFront(SweepPoint[] rivals, Converter<SweepPoint, double[]> costsOf)
    {
        double[][] costs = Array.ConvertAll(rivals, costsOf);
        foreach ((SweepPoint point, double[] own) in rivals.Zip(costs))
        {
            point.IsOnParetoFront = !costs.Any(other =>
                !other.SequenceEqual(own) && other.Zip(own).All(cost => cost.First <= cost.Second)
            );
        }
    }

    private Spread? SpreadOf(Func<DesignFigures, double?> figure)
    {
        double[] values = [.. Rows.Select(row => figure(row.Figures)).OfType<double>()];
        if (values is [])
        {
            return null;
        }

        double mean = values.Average();
        double squares = values.Sum(value => (value - mean) * (value - mean));
        return new Spread(mean, values is [_] ? null : Math.Sqrt(squares / (values.Length - 1)));
    }
}
