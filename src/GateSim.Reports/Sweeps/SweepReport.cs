using GateSim.Reports.ErrorRates;
using GateSim.Reports.Estimates;
using GateSim.Reports.Pages;
using GateSim.Studies;
using GateSim.Studies.Designs;
using static GateSim.Reports.JsonReport;

namespace GateSim.Reports.Sweeps;

internal sealed class SweepReport(SweepStudy study) : Report(study.Kind, study.Request)
{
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
            ["recommendations"] = study.Plan.ComparesCores
                ? ListOf(study.ChosenCores, ToJson)
                : ListOf(study.Recommendations, ToJson),
            ["best"] =
                study.Best is { } best ? ToJson(best)
                : study.ChosenCores.MinBy(choice => choice.Best!.Luts?.Mean) is { } core ? ToJson(core)
                : null,
            ["warnings"] = ListOf(SweepSummary.WarningsOf(study), warning => warning),
        };

    internal override Report? FinishedPart() => study.Points.IsEmpty ? null : this;

    internal override string Status(RunProgress step) => $"{step.Tried:N0} estimated, {step.Failed:N0} of them not routed";

    internal override void Summarize(ISummary summary) => SweepSummary.Write(summary, study, BuildCommand);

    internal override void Illustrate(Page page, int threads, CancellationToken cancellation)
    {
        if (study.Plan.ComparesCores)
        {
            CoreSweep.AddFronts(page, study);
        }
        else
        {
            SweepFigures.AddCurves(page, study.Points);
            SweepFigures.AddCongestion(page, study, threads, cancellation);
        }

        SweepDesigns.Add(page, study.Points, BuildCommand);
        page.Data("points", study.Points.Select(ToJson));
    }

    private static JsonObject ToJson(SweepDesign design) =>
        new()
        {
            ["code"] = design.Name,
            ["n"] = design.Length,
            ["decoder"] = design.Netlist is null ? design.Decoder.Algorithm.Name : null,
            ["ways"] =
                design.Netlist is not null ? null
                : design.Decoder.Ways.IsAuto ? Dimension.Ways.Text(design)
                : design.Decoder.Ways.Count,
            ["random_share"] = design.Netlist is null ? Setting.ShareOf(design.Decoder) : null,
            ["message_bits"] = Setting.FormatOf(design.Decoder)?.MessageBits,
            ["posterior_bits"] = Setting.FormatOf(design.Decoder)?.PosteriorBits,
            ["channel_bits"] = Setting.FormatOf(design.Decoder)?.EffectiveChannelBits,
            ["channel_limit"] = Setting.FormatOf(design.Decoder)?.ChannelLimit,
            ["llr_gain"] = Setting.FormatOf(design.Decoder)?.EffectiveLlrGain,
            ["scale"] = Setting.ScaleOf(design.Decoder),
            ["offset"] = Setting.OffsetOf(design.Decoder),
            ["fill"] = design.Fill,
            ["device"] = design.Device.Name,
            ["schedule"] = design.Netlist is null ? Spelling.Kebab(design.Decoder.Schedule) : null,
            ["max_iterations"] = design.Netlist is null ? design.Decoder.MaxIterations : null,
        };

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
                ["parallelism"] = point.Rows[0].Figures.Parallelism,
                ["block_rams"] = point.BlockRams,
                ["ebn0_needed_db"] = point.Rows[0].Figures.EbN0NeededDb,
                ["ebn0_needed_high_db"] = point.Rows[0].Figures.EbN0NeededHighDb,
                ["fer"] = point.Rows[0].Figures.Fer,
                ["worst_fer"] = point.Rows[0].Figures.WorstFer,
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
                ["lead"] = Rounded(choice.Lead, 4),
                ["lead_within_spread"] = choice.IsLeadWithinSpread,
                ["proof"] = choice.Proof is { } proof ? ProofReport.ToJson(proof) : null,
                ["build_command"] = BuildCommand(choice.Best.Design),
            }
        );

    private JsonObject ToJson(CoreChoice choice) =>
        Join(
            ToJson(new Recommendation(choice.Best!, choice.RunnerUp) { Proof = choice.Proof }),
            new JsonObject { ["lead"] = null, ["lead_within_spread"] = null }
        );

    private string? BuildCommand(SweepDesign design)
    {
        if (design.Netlist is not null || design.Decoder.Algorithm.IsOwn)
        {
            return null;
        }

        string[] shape =
        [
            .. !design.Decoder.HasCoreOnly ? [OptionName.Ways, Dimension.Ways.Text(design)]
            : design.Decoder.Parallelism is { } lanes ? [OptionName.Parallelism, $"{lanes}"]
            : Array.Empty<string>(),
            .. design.Decoder.PipelinesSyndrome ? [OptionName.PipelineSyndrome] : Array.Empty<string>(),
            .. design.Device.Value.SpeedGrade is { Grade: > 1 and var grade }
            && (design.Decoder.Ways.IsAuto || study.IsCore(design))
                ? [OptionName.SpeedGrade, $"{grade}"]
                : Array.Empty<string>(),
            .. study.Plan.Testbed ? [OptionName.Testbed] : Array.Empty<string>(),
        ];
        return CommandLine.Of(
            "build",
            design.Code.Name,
            Request,
            design.Decoder,
            [
                .. CommandLine.NumbersOf(design.Decoder, design.Code.Value),
                .. shape,
                OptionName.Device,
                design.Device.Name,
                .. study.IsCore(design) ? [OptionName.Core, "core"] : (string[])[OptionName.Map, "-o", "decoder.v"],
            ]
        );
    }
}
