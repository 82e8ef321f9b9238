using GateSim.Reports.Drawing;
using GateSim.Reports.Pages;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Sweeps;

/// <summary>The table, the choices and the pictures of a sweep that compares cores.</summary>
internal sealed class CoreSweep(SweepStudy study) : SweepView(study)
{
    private static readonly (string Name, string Axis, Func<SweepPoint, double?> Of)[] Costs =
    [
        ("luts", "LUTs", point => point.Luts?.Mean),
        ("block-rams", "Block RAMs", point => point.BlockRams),
        ("ebn0", "Eb/N0 needed, dB", point => point.EbN0NeededDb),
    ];

    public override void Write(ISummary summary)
    {
        WriteTable(
            summary,
            ("Verdict", VerdictOnTargets),
            (">LUTs", point => $"{point.Luts?.Mean:N0}"),
            (">Block RAMs", point => $"{point.BlockRams:0.#}"),
            (">MHz", point => $"{point.Rows.Average(row => row.Figures.FmaxMhz):F0}"),
            (">Mb/s", point => Wording.Throughput(point.ThroughputMbps?.Mean)),
            (Plan.TargetFer is null ? "" : ">Needs, dB", Needed)
        );
        string iterations = Plan switch
        {
            not { Alphas: [null], EbN0Db: [null] } => "at the iterations that were measured on the channel",
            { CoreIterations: { } given } => $"at {given} iterations a frame",
            _ => "and those of a core are at its limit of iterations",
        };
        string needs = $"From the Eb/N0 that it needs on, a design has a frame error rate of at most {Plan.TargetFer:0.##e0}.";
        string advice = $"Give the link's own with {OptionName.EbN0} to rule out those that need more.";
        summary.Paragraphs(
            $"Mb/s are the bits that the channel carries, {iterations}.",
            Plan.TargetFer is null ? null : needs,
            Plan is { TargetFer: not null, EbN0Db: [null] } ? advice : null,
            "* It is on the Pareto front: no other design for the same code and part is better in throughput, LUTs, "
                + "block RAM or Eb/N0 without being worse in one of them."
        );
        foreach (IEnumerable<SweepPoint> rivals in Study.Rivalries)
        {
            WriteChoice(summary, [.. rivals]);
        }
    }

    public override void Illustrate(Page page, int threads, CancellationToken cancellation)
    {
        SweepPoint[] usable = [.. Points.Where(point => point is { IsRoutable: true, ThroughputMbps: not null })];
        bool isNumbered = Varied.Contains(Factor.Parallelism);
        page.Heading("Throughput against cost");
        foreach (var cost in Costs.Where(cost => usable.Any(point => cost.Of(point) is not null)))
        {
            IEnumerable<FrontPoint> marks =
                from point in usable
                let x = cost.Of(point)
                where x is not null
                select new FrontPoint(
                    x.Value,
                    point.ThroughputMbps!.Value.Mean,
                    Factor.Describe(point.Design, Varied.Except([Factor.Parallelism])),
                    isNumbered ? Factor.Parallelism.Text(point.Design) : "",
                    point.IsOnParetoFront,
                    Study.Recommendations.Any(choice => choice.Best == point)
                )
                {
                    Description = Factor.Describe(point.Design, Varied),
                    Link = LinkOf(point),
                };
            var chart = new FrontChart(cost.Axis, "Throughput, Mb/s")
            {
                LeastY = Plan.TargetMbps,
                MostX = cost.Name == "ebn0" && Plan.EbN0Db is [var budget] ? budget : null,
            };
            string caption =
                $"Throughput against {cost.Axis.Split(',')[0]}. "
                + "A filled mark is on the Pareto front of all four figures, and a ring is the choice."
                + (isNumbered ? " The numbers are the parallelism." : "");
            page.Figure($"front-{cost.Name}", caption, chart.Draw([.. marks], page.Curves));
        }
    }

    private static string VerdictOnTargets(SweepPoint point) =>
        point switch
        {
            { IsFastEnough: false, IsStrongEnough: false } => "slow, weak",
            { IsFastEnough: false } => "too slow",
            { IsStrongEnough: false } => "too weak",
            _ => VerdictOf(point),
        };

    private static string Needed(SweepPoint point) =>
        point.First switch
        {
            { EbN0NeededDb: { } level } => $"{level:F2}",
            { EbN0NeededHighDb: { } most } => $"< {most:F2}",
            _ => "not met",
        };

    private void WriteChoice(ISummary summary, SweepPoint[] rivals)
    {
        SweepDesign any = rivals[0].Design;
        Factor[] varied = Factor.VariedIn(rivals);
        string? speed = Plan.TargetMbps is { } mbps ? $"{mbps:#,0.###} Mb/s" : null;
        string? strength =
            Plan.TargetFer is { } rate && any.EbN0Db is { } level ? $"a frame error rate of {rate:0.##e0} at {level} dB" : null;
        string wanted = string.Join(" and ", new[] { speed, strength }.OfType<string>());
        if (Study.Recommendations.FirstOrDefault(choice => rivals.Contains(choice.Best)) is not { Best: var best } chosen)
        {
            SweepPoint[] routable = Array.FindAll(rivals, point => point.IsRoutable);
            SweepPoint? fastest = routable
                .Where(point => point.IsStrongEnough != false)
                .MaxBy(point => point.ThroughputMbps?.Mean);
            SweepPoint? strongest = routable
                .Where(point => point is { IsFastEnough: not false, EbN0NeededDb: not null })
                .MinBy(point => point.EbN0NeededDb);
            summary.Facts(
                false,
                ("Recommended", $"none for {any}: no design {(routable is [] ? "fits and routes" : $"meets {wanted}")}"),
                ("Fastest", Describe(fastest, $"at {Wording.Throughput(fastest?.ThroughputMbps?.Mean)} Mb/s")),
                ("Strongest", Describe(strongest, $"which needs up to {strongest?.First.EbN0NeededHighDb:F2} dB"))
            );
            return;
        }

        double? slowest = best.ThroughputMbps?.Mean * best.First.FmaxLowMhz / best.First.FmaxMhz;
        string tooSlow = $"at the low end of its estimated clock it gives only {Wording.Throughput(slowest)} Mb/s";
        string cost = $"{best.ShareOfPart:0.0%} of the part, in the resource that it uses most of";
        WriteRecommendation(
            summary,
            chosen,
            ("Recommended", Describe(best, $"for {any}")),
            (
                "Why",
                wanted is "" ? "it has the most throughput for its share of the part" : $"it is the cheapest that meets {wanted}"
            ),
            ("Cost", any.Device.Value.LutCount is null ? null : cost),
            ("Warning", slowest < Plan.TargetMbps ? tooSlow : null)
        );

        string? Describe(SweepPoint? point, string remark) =>
            point is null ? null : $"{Factor.Describe(point.Design, varied)}, {remark}";
    }
}
