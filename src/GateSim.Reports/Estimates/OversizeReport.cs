using GateSim.Fpga;
using GateSim.Fpga.Mapping;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Estimates;

/// <summary>The little that is known of a design that was too large to be worth mapping.</summary>
internal sealed class OversizeReport(string title, OversizeException oversize)
{
    private static readonly DesignFigures Figures = new() { Verdict = Verdict.DoesNotFit };

    private static IEnumerable<string> Advice =>
        EstimateReport.Advice(Figures, fill: 1).Append($"Add {OptionName.MapAnyway} to see all that it needs.");

    /// <summary>It has an estimate's keys, with null for each figure that is not known.</summary>
    public JsonObject Results()
    {
        JsonObject json = JsonReport.ObjectOf(Figures);
        string[] unknown = json.Where(figure => figure.Value is not JsonArray && figure.Key != "verdict")
            .Select(figure => figure.Key)
            .ToArray();
        foreach (string key in unknown)
        {
            json[key] = null;
        }

        json["flip_flops"] = oversize.FlipFlops;
        json["warnings"] = JsonReport.ListOf([$"The design was not mapped, since {oversize.Message}."], line => line);
        json["advice"] = JsonReport.ListOf(Advice, line => line);
        return json;
    }

    public void Summarize(ISummary summary)
    {
        summary.Heading(title);
        summary.Facts(false, ("Verdict", $"{EstimateReport.NameOf(Figures.Verdict)}: {oversize.Message}"));
        summary.Lines(["The design was not mapped. What to try:", .. Advice.Select(line => $"- {line}")]);
    }
}
