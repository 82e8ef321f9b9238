using GateSim.Fpga;

namespace GateSim.Reports.Estimates;

/// <summary>The figures of an estimate that depend on the seed of its placement. The names are keys of the result.</summary>
internal sealed record SeedResult(ulong Seed, Verdict Verdict, double? FmaxMhz, long? Wirelength, double? SlackNs)
{
    public static SeedResult Of(Estimate estimate) =>
        new(
            estimate.Options.Placement.Seed,
            estimate.Verdict,
            estimate.Timing?.FmaxMhz is { } fmax ? Math.Round(fmax, 3) : null,
            estimate.Routing?.CalibratedWirelength,
            estimate.SlackNs is { } slack ? Math.Round(slack, 3) : null
        );

    public static string? Describe(IReadOnlyList<SeedResult> seeds) =>
        seeds.Count == 0
            ? null
            : $"{seeds.Count(seed => seed.Verdict == Verdict.Routed)} of {seeds.Count} placements route"
                + (
                    seeds.Min(seed => seed.FmaxMhz) is { } least
                        ? $", and their likeliest Fmax ranges from {least:F0} to {seeds.Max(seed => seed.FmaxMhz):F0} MHz"
                        : ""
                )
                + (
                    seeds.Any(seed => seed.SlackNs is not null)
                        ? $". The target is met by {seeds.Count(seed => seed.SlackNs >= 0)}"
                        : ""
                );
}
