using GateSim.Reports.Estimates;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Cores;

/// <summary>A core's size and speed, for a person.</summary>
internal static class CoreSummary
{
    private static readonly string[] Headline =
    [
        "Verdict",
        "Fmax",
        "Slack",
        "Logic cells",
        "LUTs",
        "LUTs as memory",
        "Flip-flops",
        "Block RAMs",
    ];

    /// <summary>The main figures of its estimate, and its speed with each code.</summary>
    public static void Write(ISummary summary, Evaluation evaluation)
    {
        summary.Facts(
            EstimateSummary.IsGood(evaluation.Estimate),
            [.. EstimateSummary.FactsOf(evaluation).Where(fact => Headline.Contains(fact.Label))]
        );
        WriteCodes(summary, evaluation.Figures);
    }

    public static void WriteCodes(ISummary summary, DesignFigures figures)
    {
        if (figures.Codes is not { } codes)
        {
            return;
        }

        summary.Table(
            codes.Index(),
            (codes.Length > 1 ? ">No." : "", code => $"{code.Index}"),
            ("Code", code => code.Item.Code),
            (">Beats", code => $"{code.Item.Beats:N0}"),
            (">Iteration", code => $"{code.Item.CyclesPerIteration:N0}"),
            (figures.Parallelism is null ? "" : ">Stalls", code => $"{code.Item.StallCycles:N0}"),
            (">Latency", code => $"{code.Item.LatencyCycles:N0}"),
            (">Iterations", code => $"{code.Item.Iterations:0.##}"),
            (">Mb/s", code => Wording.Throughput(code.Item.ThroughputMbps)),
            (">Information Mb/s", code => Wording.Throughput(code.Item.InformationMbps))
        );
        summary.Lines([
            "A frame takes so many beats on a stream. An "
                + $"iteration{(figures.Parallelism is null ? "" : ", the stalls within it")} and the latency are in cycles. "
                + "The latency runs from the last beat in to the first beat out, at the limit of iterations. "
                + "Mb/s are the bits that the channel carries, at the likeliest clock, with the time on the streams counted.",
        ]);
    }
}
