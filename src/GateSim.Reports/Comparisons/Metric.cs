namespace GateSim.Reports.Comparisons;

/// <summary>A figure that two estimates are compared in.</summary>
/// <param name="Name">What a limit calls it.</param>
/// <param name="Key">Its key in a result.</param>
/// <param name="Title">What people call it.</param>
internal sealed record Metric(string Name, string Key, string Title)
{
    /// <summary>The standard deviation over seeds as a share of the figure. The manual says where each was measured.</summary>
    private const double UsualFmaxDeviation = 0.026;
    private const double UsualWirelengthDeviation = 0.017;

    public static ImmutableArray<Metric> All { get; } =
    [
        new("luts", "luts", "LUTs") { IsGated = true },
        new("logic-cells", "logic_cells", "Logic cells") { IsGated = true },
        new("flip-flops", "flip_flops", "Flip-flops") { IsGated = true },
        new("block-rams", "block_rams", "Block RAMs") { IsGated = true },
        new("dsps", "dsps", "DSP blocks") { IsGated = true },
        new("clbs", "clbs", "CLBs"),
        new("depth", "depth", "LUT levels"),
        new("fmax", "fmax_mhz", "Fmax, MHz")
        {
            IsGated = true,
            IsGain = true,
            Follows = "fmax_mhz",
            UsualDeviation = UsualFmaxDeviation,
        },
        new("throughput", "throughput_mbps", "Throughput, Mb/s")
        {
            IsGain = true,
            Follows = "fmax_mhz",
            UsualDeviation = UsualFmaxDeviation,
        },
        new("wirelength", "wirelength", "Wirelength, tiles")
        {
            Follows = "wirelength",
            UsualDeviation = UsualWirelengthDeviation,
        },
    ];

    /// <summary>The title without its unit.</summary>
    public string Noun => Title.Split(',')[0];

    /// <summary>Whether a limit without a name holds for it.</summary>
    public bool IsGated { get; init; }

    /// <summary>Whether more is better.</summary>
    public bool IsGain { get; init; }

    /// <summary>The figure of each seed that it is in proportion to. Null if the placement's seed does not change it.</summary>
    public string? Follows { get; init; }

    public double UsualDeviation { get; init; }
}
