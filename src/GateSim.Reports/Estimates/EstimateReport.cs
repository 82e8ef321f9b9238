using System.Text.Json;
using GateSim.Fpga;
using GateSim.Ldpc.Codes;
using GateSim.Reports.Pages;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Estimates;

internal sealed class EstimateReport(Evaluation evaluation, JsonObject request) : Report("estimate", request)
{
    /// <summary>The code that the design decodes, if it is known.</summary>
    public LdpcCode? Code { get; init; }

    public bool IsCheckNode { get; init; }

    /// <summary>The results of several seeds, the estimate's own first, or none.</summary>
    public IReadOnlyList<SeedResult> Seeds { get; init; } = [];

    /// <summary>The verdict as scripts see it.</summary>
    public static string NameOf(Verdict verdict) => JsonNamingPolicy.KebabCaseLower.ConvertName(verdict.ToString());

    public static JsonObject ToJson(DesignFigures figures, double fill)
    {
        JsonObject json = JsonReport.ObjectOf(figures);
        json["advice"] = JsonReport.ListOf(Advice(figures, fill), line => line);
        return json;
    }

    /// <summary>What to try next, in terms of the command line. Empty for a design that routed.</summary>
    public static IEnumerable<string> Advice(DesignFigures figures, double fill)
    {
        if (figures.Verdict == Verdict.DoesNotFit)
        {
            yield return $"Choose a larger {OptionName.Device}; 'gatesim devices' lists them.";
            if (fill < 1)
            {
                yield return $"Raise {OptionName.Fill}, which leaves part of each CLB empty.";
            }
        }
        else if (figures.Verdict == Verdict.NoLogic)
        {
            yield return $"Check that {OptionName.Top} and each {OptionName.Parameter} name the design that you mean.";
            yield return "Check that the outputs are driven, and no reset is always on: logic that no output needs is removed.";
        }
        else if (figures.Verdict == Verdict.Unroutable)
        {
            yield return (figures.TracksNeededIsGuess == false ? figures.TracksNeeded : figures.MinChannelWidth) is { } width
                ? $"This placement routes with {OptionName.ChannelWidth} {width}."
                : $"Find the tracks that it needs with {OptionName.MinChannelWidth}.";
            yield return $"Split a decoder's check nodes with {OptionName.Ways} auto, so that fewer nets cross the chip.";
            yield return $"Leave part of each CLB empty with {OptionName.Fill} 0.75, "
                + $"or choose a {OptionName.Device} with more room to spread out.";
        }
    }

    public override void WriteCsv(TextWriter output) =>
        CsvTable.Write(
            output,
            [
                JsonReport.Join(
                    new JsonObject { ["design"] = evaluation.Title, ["device"] = evaluation.Estimate.Packing.Device.Name },
                    Results()
                ),
            ]
        );

    internal override JsonObject Results()
    {
        JsonObject json = ToJson(evaluation.Figures, evaluation.Estimate.Options.Packing.Fill);
        if (Seeds.Count > 0)
        {
            json["seeds"] = JsonReport.ListOf(Seeds, JsonReport.ObjectOf);
        }

        return json;
    }

    internal override void Summarize(ISummary summary) => EstimateSummary.Write(summary, evaluation, Seeds, listsModules: true);

    internal override void Introduce(Page page) => EstimateSummary.Write(page, evaluation, Seeds, listsModules: false);

    internal override void Illustrate(Page page, int threads, CancellationToken cancellation)
    {
        EstimateFigures.Add(page, evaluation.Estimate, ModuleSummary.MeaningsIn(evaluation.Figures));
        EstimateFigures.AddCheckNode(page, evaluation.Estimate.Packing.Mapped.Netlist, IsCheckNode);
        if (Code is not null)
        {
            CodeReport.AddMatrix(page, Code, Circulants.LargestSize(Code));
        }
    }
}
