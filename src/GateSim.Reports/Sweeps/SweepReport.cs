using GateSim.Fpga.Devices;
using GateSim.Ldpc;
using GateSim.Reports.Estimates;
using GateSim.Reports.Pages;
using GateSim.Studies;
using GateSim.Studies.Designs;
using static GateSim.Reports.JsonReport;

namespace GateSim.Reports.Sweeps;

internal sealed class SweepReport(SweepStudy study) : Report(study.Kind, study.Request)
{
    private const string BegunEarlier =
        "This sweep was begun by an earlier release, and goes on as it began: a soft decoder has that release's numbers, "
        + "and the throughput counts punctured bits too. Begin it again for today's.";

    /// <summary>The keys that a row can have. A shard may be dealt no row to take them from.</summary>
    private static IEnumerable<string> Columns =>
        ["code", "n", "decoder", "ways", "fill", "device", "schedule", "max_iterations", "seed", .. PlainKeysOf<DesignFigures>()];

    public override void WriteCsv(TextWriter output) =>
        CsvTable.Write(output, [.. study.Rows.Select(ToJson)], whenEmpty: Columns);

    internal override JsonObject Results() =>
        new()
        {
            ["rows"] = ListOf(study.Rows, ToJson),
            ["points"] = ListOf(study.Points, ToJson),
            ["recommendations"] = ListOf(study.Recommendations, ToJson),
            ["best"] = study.Best is { } best ? ToJson(best) : null,
            ["warnings"] = ListOf(Warnings()),
        };

    internal override Report? FinishedPart() => study.Points.IsEmpty ? null : this;

    internal override string Status(RunProgress step) => $"{step.Tried:N0} estimated, {step.Failed:N0} of them not routed";

    internal override void Summarize(ISummary summary)
    {
        SweepPlan plan = study.Plan;
        string[] subjects = [.. plan.Codes.Select(code => code.Name), .. plan.Netlists.Select(netlist => netlist.Name)];
        string[] devices = [.. plan.Devices.Select(device => device.Name)];
        summary.Heading($"Sweep of {Spelling.List(subjects, most: 2)}, on {Spelling.List(devices, most: 2)}");
        SweepView.Of(study).Write(summary);
        summary.Warnings(Warnings());
    }

    internal override void Illustrate(Page page, int threads, CancellationToken cancellation)
    {
        var view = SweepView.Of(study);
        view.Illustrate(page, threads, cancellation);
        view.AddDesigns(page);
        page.Data("points", study.Points.Select(ToJson));
    }

    /// <summary>Of an earlier sweep without a channel, the file does not say whether its codes are punctured.</summary>
    private static bool DiffersFromNewRow(SweepRow row) =>
        row.Design is { Netlist: null } design
        && (
            design.Decoder.Algorithm.IsBeliefPropagation || row.Figures.Codes is not null || design.Code.Value.PuncturedCount > 0
        );

    private static JsonObject ToJson(SweepDesign design)
    {
        DecoderOptions? decoder = design.Netlist is null ? design.Decoder : null;
        MinSumOptions? format = decoder?.FixedFormat;
        return new()
        {
            ["code"] = design.Name,
            ["n"] = design.Length,
            ["decoder"] = decoder?.Algorithm.Name,
            ["ways"] = decoder is { Ways.IsAuto: true } ? $"{decoder.Ways}" : (JsonNode?)decoder?.Ways.Count,
            ["random_share"] = decoder?.ShareInUse,
            ["message_bits"] = format?.MessageBits,
            ["posterior_bits"] = format?.PosteriorBits,
            ["channel_bits"] = format?.EffectiveChannelBits,
            ["channel_limit"] = format?.ChannelLimit,
            ["llr_gain"] = format?.EffectiveLlrGain,
            ["scale"] = decoder?.ScaleInUse,
            ["offset"] = decoder?.OffsetInUse,
            ["fill"] = design.Fill,
            ["device"] = design.Device.Name,
            ["schedule"] = decoder is null ? null : Spelling.Kebab(decoder.Schedule),
            ["max_iterations"] = decoder?.MaxIterations,
        };
    }

    private static JsonObject ToJson(SweepRow row) =>
        Join(ToJson(row.Design), new JsonObject { ["seed"] = row.Seed }, EstimateReport.ToJson(row.Figures, row.Design.Fill));

    private static JsonObject ToJson(SweepPoint point) =>
        Join(
            ToJson(point.Design),
            new JsonObject
            {
                ["channel_width"] = point.Design.ChannelWidth ?? point.Design.Device.Value.ChannelWidth,
                ["alpha"] = point.Design.Alpha,
                ["ebn0_db"] = point.Design.EbN0Db,
                ["seeds"] = point.Rows.Length,
                ["routed_seeds"] = point.RoutedSeeds,
                ["pareto"] = point.IsOnParetoFront,
            },
            ToJson("luts", point.Luts),
            ToJson("critical_path_ns", point.CriticalPathNs),
            ToJson("lut_delay_product", point.LutDelayProduct),
            ToJson("tracks_needed", point.TracksNeeded),
            ToJson("energy_per_bit_pj", point.EnergyPerBitPj),
            ToJson("throughput_mbps", point.ThroughputMbps),
            ToJson("information_mbps", point.InformationMbps),
            new JsonObject
            {
                ["parallelism"] = point.First.Parallelism,
                ["block_rams"] = point.BlockRams,
                ["ebn0_needed_db"] = point.First.EbN0NeededDb,
                ["ebn0_needed_high_db"] = point.First.EbN0NeededHighDb,
                ["fer"] = point.First.Fer,
                ["worst_fer"] = point.First.WorstFer,
                ["meets_target_mbps"] = point.IsFastEnough,
                ["meets_target_fer"] = point.IsStrongEnough,
            }
        );

    private static JsonObject ToJson(string name, Spread? spread) =>
        new() { [$"{name}_mean"] = Rounded(spread?.Mean, 4), [$"{name}_deviation"] = Rounded(spread?.Deviation, 4) };

    /// <summary>The row of the first seed, with the figures over all of them.</summary>
    private JsonObject ToJson(Recommendation choice) =>
        Join(
            ToJson(choice.Best.Rows[0]),
            ToJson(choice.Best),
            new JsonObject
            {
                ["runner_up"] = choice.RunnerUp is { } next ? ToJson(next) : null,
                ["lead"] = study.Plan.ComparesCores ? null : Rounded(choice.Lead, 4),
                ["lead_within_spread"] = study.Plan.ComparesCores ? null : choice.IsLeadWithinSpread,
                ["proof"] = choice.Proof is { } proof ? ProofReport.ToJson(proof) : null,
                ["build_command"] = CommandLine.ToBuild(choice.Best.Design, study),
            }
        );

    private IEnumerable<string> Warnings() =>
        study
            .Plan.Devices.Select(device => DeviceCatalog.WarningOf(device.Value))
            .OfType<string>()
            .Union(study.Rows.SelectMany(row => row.Figures.Warnings))
            .Concat(study.WasBegunEarlier && study.Rows.Any(DiffersFromNewRow) ? [BegunEarlier] : []);
}
