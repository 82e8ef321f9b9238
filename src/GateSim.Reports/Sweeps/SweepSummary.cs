using GateSim.Fpga.Devices;
using GateSim.Reports.Estimates;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Sweeps;

/// <summary>A sweep for a person.</summary>
internal static class SweepSummary
{
    private const string BegunEarlier =
        "This sweep was begun by an earlier release, and goes on as it began: a soft decoder has that release's numbers, "
        + "and the throughput counts punctured bits too. Begin it again for today's.";

    public static void Write(ISummary summary, SweepStudy study, Func<SweepDesign, string?> buildCommand)
    {
        SweepPlan plan = study.Plan;
        Dimension[] varied = Dimension.VariedIn(study.Points);
        summary.Heading(
            "Sweep of "
                + $"{Spelling.List([.. plan.Codes.Select(code => code.Name), .. plan.Netlists.Select(netlist => netlist.Name)], 2)}, "
                + $"on {Spelling.List([.. plan.Devices.Select(device => device.Name)], 2)}"
        );
        if (plan.ComparesCores)
        {
            CoreSweep.Write(summary, study, buildCommand);
            summary.Warnings(WarningsOf(study));
            return;
        }

        summary.Table(
            [
                .. varied.Select(dimension => (dimension.Axis is null ? "" : ">") + dimension.Name),
                "Verdict",
                ">LUTs",
                ">Delay, ns",
                ">LUTs x ns",
                ">Tracks needed",
                plan is { Alphas: [null], EbN0Db: [null] } ? "" : ">pJ a bit",
                "Pareto",
            ],
            study.Points.Select(point =>
                (string[])
                    [
                        .. varied.Select(dimension => dimension.Text(point.Design)),
                        Verdict(point),
                        Text(point.Luts, "N0"),
                        Text(point.CriticalPathNs, "F2"),
                        Text(point.LutDelayProduct, "N0"),
                        Text(point.TracksNeeded, "N0"),
                        Text(point.EnergyPerBitPj, "F2"),
                        point.IsOnParetoFront ? "*" : "",
                    ]
            )
        );
        summary.Lines([
            .. varied.Contains(Dimension.Ways)
                ? ["Ways are the parts that each check node is split into, and 0 leaves it whole."]
                : Array.Empty<string>(),
            plan.Seeds > 1
                ? $"Each figure is the mean and the standard deviation over {plan.Seeds} seeds."
                : $"With one seed, it is not known how much of a figure is chance. {OptionName.Seeds} 3 shows that.",
            plan.FindMinChannelWidth || study.Rows.All(row => row.Figures.TracksNeededIsGuess == false)
                ? "Tracks needed are the fewest that the placement routes in."
                : $"Tracks needed are guessed from the load on the wires, and {OptionName.MinChannelWidth} searches for them.",
            "* It is on the Pareto front: no routable design of the same code and width is better in LUTs, "
                + "delay or tracks without being worse in one.",
        ]);
        foreach (Recommendation choice in study.Recommendations)
        {
            Dimension[] named = [.. varied.Except(Dimension.OfChannel).DefaultIfEmpty(Dimension.Usual(study.Points))];
            summary.Facts(
                choice.Proof is null or { Verdict: Formal.ProofVerdict.Proved },
                ("Recommended", Dimension.Describe(choice.Best.Design, named)),
                ("Why", Reason(choice)),
                (
                    "Warning",
                    choice.Best.Rows.Any(row => row.Figures.NearRoutabilityLimit)
                        ? "it is near the routability limit, so a real tool may fail on it"
                        : null
                ),
                ("Proof", choice.Proof is { } proof ? ProofReport.NameOf(proof.Verdict) : null)
            );
            WriteExport(summary, buildCommand(choice.Best.Design));
        }

        if (study is { IsComplete: true, Best: null, Shard.Count: 1 })
        {
            summary.Lines([
                study.Points.Any(point => point.IsRoutable)
                    ? "No design has a timed path, so none can be recommended."
                    : "No design routes with every seed. "
                        + $"Try {(plan.Netlists is [] ? $"more {OptionName.Ways}, " : "")}a lower {OptionName.Fill} or "
                        + $"another {OptionName.Device}.",
            ]);
        }

        summary.Warnings(WarningsOf(study));
    }

    public static void WriteExport(ISummary summary, string? command)
    {
        if (command is not null)
        {
            summary.Literal("Export it with:", command);
        }
    }

    public static IEnumerable<string> WarningsOf(SweepStudy study) =>
        study
            .Plan.Devices.Select(device => DeviceCatalog.WarningOf(device.Value))
            .OfType<string>()
            .Union(study.Rows.SelectMany(row => row.Figures.Warnings))
            .Concat(study.WasBegunEarlier && study.Rows.Any(DiffersFromNewRow) ? [BegunEarlier] : []);

    /// <summary>Of an earlier sweep without a channel, the file does not say whether its codes are punctured.</summary>
    private static bool DiffersFromNewRow(SweepRow row) =>
        row.Design.Netlist is null
        && (
            row.Design.Decoder.Algorithm.IsBeliefPropagation
            || row.Figures.Codes is not null
            || row.Design.Code.Value.PuncturedCount > 0
        );

    private static string Text(Spread? spread, string format) =>
        spread is not { } known
            ? ""
            : known.Mean.ToString(format, null)
                + (known.Deviation > 0 ? $" ± {known.Deviation.Value.ToString(format, null)}" : "");

    public static string Verdict(SweepPoint point) =>
        point.RoutedSeeds == 0 || point.IsRoutable
            ? EstimateReport.NameOf(point.Rows[0].Figures.Verdict)
            : $"routed {point.RoutedSeeds} of {point.Rows.Length}";

    private static string Reason(Recommendation choice) =>
        choice.RunnerUp is not { } next
            ? "it is the only one that routes"
            : $"its LUT-delay product is {choice.Lead:0.0%} below the next best "
                + $"({Dimension.Describe(next.Design, Dimension.VariedIn([choice.Best, next]))})"
                + choice.IsLeadWithinSpread switch
                {
                    true => ", a lead that is within the spread over seeds",
                    false => ", which is more than the spread over seeds",
                    null => "",
                };
}
