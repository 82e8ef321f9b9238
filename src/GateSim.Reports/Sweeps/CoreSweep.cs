using GateSim.Reports.Drawing;
using GateSim.Reports.Pages;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Sweeps;

/// <summary>The table, the choices and the pictures of a sweep that compares cores.</summary>
internal static class CoreSweep
{
    public static void Write(ISummary summary, SweepStudy study, Func<SweepDesign, string?> buildCommand)
    {
        SweepPlan plan = study.Plan;
        Dimension[] varied = Dimension.VariedIn(study.Points);
        summary.Table(
            [
                .. varied.Select(dimension => (dimension.Axis is null ? "" : ">") + dimension.Name),
                "Verdict",
                ">LUTs",
                ">Block RAMs",
                ">MHz",
                ">Mb/s",
                plan.TargetFer is null ? "" : ">Needs, dB",
                "Pareto",
            ],
            study.Points.Select(point =>
                (string[])
                    [
                        .. varied.Select(dimension => dimension.Text(point.Design)),
                        Verdict(point),
                        $"{point.Luts?.Mean:N0}",
                        $"{point.BlockRams:0.#}",
                        $"{point.Rows.Average(row => row.Figures.FmaxMhz):F0}",
                        Wording.Throughput(point.ThroughputMbps?.Mean),
                        Needed(point),
                        point.IsOnParetoFront ? "*" : "",
                    ]
            )
        );
        summary.Lines([
            "Mb/s are the bits that the channel carries, "
                + (
                    plan is not { Alphas: [null], EbN0Db: [null] } ? "at the iterations that were measured on the channel."
                    : plan.CoreIterations is { } iterations ? $"at {iterations} iterations a frame."
                    : "and those of a core are at its limit of iterations."
                ),
            .. plan.TargetFer is { } rate
                ? [$"From the Eb/N0 that it needs on, a design has a frame error rate of at most {rate:0.##e0}."]
                : Array.Empty<string>(),
            .. plan is { TargetFer: not null, EbN0Db: [null] }
                ? [$"Give the link's own with {OptionName.EbN0} to rule out those that need more."]
                : Array.Empty<string>(),
            "* It is on the Pareto front: no other design for the same code and part is better in throughput, LUTs, "
                + "block RAM or Eb/N0 without being worse in one of them.",
        ]);
        foreach (CoreChoice choice in study.CoreChoices)
        {
            Write(summary, choice, study, buildCommand);
        }
    }

    public static void AddFronts(Page page, SweepStudy study)
    {
        SweepPoint[] usable = [.. study.Points.Where(point => point is { IsRoutable: true, ThroughputMbps: not null })];
        Dimension[] varied = Dimension.VariedIn(study.Points);
        Dictionary<SweepDesign, string> links = SweepDesigns.LinksOf(study.Points);
        (string Name, string Axis, Func<SweepPoint, double?> Of)[] costs =
        [
            ("luts", "LUTs", point => point.Luts?.Mean),
            ("block-rams", "Block RAMs", point => point.BlockRams),
            ("ebn0", "Eb/N0 needed, dB", point => point.EbN0NeededDb),
        ];
        page.Heading("Throughput against cost");
        foreach (
            (string name, string axis, Func<SweepPoint, double?> cost) in costs.Where(cost =>
                usable.Any(point => cost.Of(point) is not null)
            )
        )
        {
            FrontPoint[] points =
            [
                .. from point in usable
                let x = cost(point)
                where x is not null
                select new FrontPoint(
                    x.Value,
                    point.ThroughputMbps!.Value.Mean,
                    Dimension.Describe(point.Design, varied.Except([Dimension.Parallelism])),
                    varied.Contains(Dimension.Parallelism) ? Dimension.Parallelism.Text(point.Design) : "",
                    point.IsOnParetoFront,
                    study.CoreChoices.Any(choice => choice.Best == point)
                )
                {
                    Description = Dimension.Describe(point.Design, varied),
                    Link = links[point.Design],
                },
            ];
            page.Figure(
                $"front-{name}",
                $"Throughput against {axis.Split(',')[0]}. "
                    + "A filled mark is on the Pareto front of all four figures, and a ring is the choice."
                    + (varied.Contains(Dimension.Parallelism) ? " The numbers are the parallelism." : ""),
                new FrontChart(axis, "Throughput, Mb/s")
                {
                    LeastY = study.Plan.TargetMbps,
                    MostX = name == "ebn0" && study.Plan.EbN0Db is [var budget] ? budget : null,
                }.Draw(points, page.Curves)
            );
        }
    }

    private static void Write(ISummary summary, CoreChoice choice, SweepStudy study, Func<SweepDesign, string?> buildCommand)
    {
        SweepDesign any = choice.Rivals[0].Design;
        Dimension[] varied = Dimension.VariedIn(choice.Rivals);
        string[] targets =
        [
            .. study.Plan.TargetMbps is { } mbps ? [$"{mbps:#,0.###} Mb/s"] : Array.Empty<string>(),
            .. study.Plan.TargetFer is { } rate && any.EbN0Db is { } level
                ? [$"a frame error rate of {rate:0.##e0} at {level} dB"]
                : Array.Empty<string>(),
        ];
        string subject = $"{any.Name} on {any.Device.Name}";
        string wanted = string.Join(" and ", targets);
        if (choice.Best is not { } best)
        {
            SweepPoint? fastest = choice
                .Rivals.Where(point => point is { IsRoutable: true, IsStrongEnough: not false })
                .MaxBy(point => point.ThroughputMbps?.Mean);
            SweepPoint? strongest = choice
                .Rivals.Where(point => point is { IsRoutable: true, IsFastEnough: not false, EbN0NeededDb: not null })
                .MinBy(point => point.EbN0NeededDb);
            summary.Facts(
                false,
                (
                    "Recommended",
                    $"none for {subject}: no design "
                        + $"{(choice.Rivals.Any(point => point.IsRoutable) ? $"meets {wanted}" : "fits and routes")}"
                ),
                (
                    "Fastest",
                    fastest is null
                        ? null
                        : $"{Dimension.Describe(fastest.Design, varied)}, "
                            + $"at {Wording.Throughput(fastest.ThroughputMbps?.Mean)} Mb/s"
                ),
                (
                    "Strongest",
                    strongest is null
                        ? null
                        : $"{Dimension.Describe(strongest.Design, varied)}, "
                            + $"which needs up to {strongest.Rows[0].Figures.EbN0NeededHighDb:F2} dB"
                )
            );
            return;
        }

        DesignFigures first = best.Rows[0].Figures;
        double? slowest = best.ThroughputMbps?.Mean * first.FmaxLowMhz / first.FmaxMhz;
        summary.Facts(
            choice.Proof is null or { Verdict: Formal.ProofVerdict.Proved },
            ("Recommended", $"{Dimension.Describe(best.Design, varied)}, for {subject}"),
            (
                "Why",
                targets is [] ? "it has the most throughput for its share of the part" : $"it is the cheapest that meets {wanted}"
            ),
            (
                "Cost",
                best.ShareOfPart is { } share && best.Design.Device.Value.LutCount is not null
                    ? $"{share:0.0%} of the part, in the resource that it uses most of"
                    : null
            ),
            (
                "Warning",
                slowest < study.Plan.TargetMbps
                    ? $"at the low end of its estimated clock it gives only {Wording.Throughput(slowest)} Mb/s"
                    : null
            ),
            ("Proof", choice.Proof is { } proof ? ProofReport.NameOf(proof.Verdict) : null)
        );
        SweepSummary.WriteExport(summary, buildCommand(best.Design));
    }

    private static string Verdict(SweepPoint point) =>
        point switch
        {
            { IsFastEnough: false, IsStrongEnough: false } => "slow, weak",
            { IsFastEnough: false } => "too slow",
            { IsStrongEnough: false } => "too weak",
            _ => SweepSummary.Verdict(point),
        };

    private static string Needed(SweepPoint point) =>
        point.Rows[0].Figures switch
        {
            { EbN0NeededDb: { } level } => $"{level:F2}",
            { EbN0NeededHighDb: { } most } => $"< {most:F2}",
            _ => "not met",
        };
}
