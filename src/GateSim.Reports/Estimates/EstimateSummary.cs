using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;
using GateSim.Reports.Cores;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Estimates;

/// <summary>An estimate for a person.</summary>
internal static class EstimateSummary
{
    private const int MostHotSpots = 5;
    private const int MostNets = 3;

    public static void Write(ISummary summary, Evaluation evaluation, IReadOnlyList<SeedResult> seeds, bool listsModules)
    {
        (string title, Estimate estimate, DesignFigures figures) = evaluation;
        PackedDesign packing = estimate.Packing;
        RoutedDesign? routing = estimate.Routing;
        summary.Heading(
            $"{title}, on {packing.Device.Name}"
                + (packing.Device.SpeedGrades.Length > 1 ? $" at speed grade {packing.Device.SpeedGrade!.Grade}" : "")
        );
        summary.Facts(IsGood(estimate), [.. FactsOf(evaluation), ("Over seeds", SeedResult.Describe(seeds))]);
        CoreSummary.WriteCodes(summary, figures);
        WriteClocks(summary, figures);
        WriteUntimed(summary, figures, estimate.Options.Constraints.TargetMhz);
        if (listsModules)
        {
            ModuleSummary.Write(summary, figures);
        }

        if (routing?.Congestion is { } congestion)
        {
            WriteCongestion(summary, congestion);
        }

        if (estimate.Verdict != Verdict.Routed)
        {
            summary.Lines([
                "What to try:",
                .. EstimateReport.Advice(figures, estimate.Options.Packing.Fill).Select(line => $"- {line}"),
            ]);
        }

        summary.Warnings(figures.Warnings);
        summary.Lines(Caveats(figures, packing.Device.Energy));
    }

    public static bool IsGood(Estimate estimate) => estimate.Verdict == Verdict.Routed && estimate.SlackNs is not < 0;

    public static (string Label, string? Value)[] FactsOf(Evaluation evaluation)
    {
        (_, Estimate estimate, DesignFigures figures) = evaluation;
        PackedDesign packing = estimate.Packing;
        RoutedDesign? routing = estimate.Routing;
        TimingReport? timing = estimate.Timing;
        ClbArchitecture clb = packing.Device.Clb;
        long clbs = figures.DeviceClbs;
        long sites = clbs * clb.Slices * clb.SitesPerSlice;
        return
        [
            ("Verdict", EstimateReport.NameOf(estimate.Verdict) + Reason(estimate)),
            ("Fmax", figures.Clocks is [] ? null : Fmax(figures)),
            ("Input to output", figures.Clocks is [] ? InputToOutput(figures) : null),
            ("Slack", estimate.SlackNs is { } slack ? $"{slack:F2} ns at {estimate.Options.Constraints.TargetMhz} MHz" : null),
            ("Logic cells", packing.LogicCells is { } cells ? Share(cells, sites) : null),
            ("LUTs", Share(packing.Luts, sites) + Functions(packing)),
            ("LUTs as memory", figures.MemoryLuts > 0 ? $"{figures.MemoryLuts:N0} of those" : null),
            ("Flip-flops", Share(packing.Mapped.FlipFlops, sites * clb.FlipFlopsPerSite)),
            ("Block RAMs", figures.BlockRams > 0 ? Share(figures.BlockRams, packing.Device.BlockRamCount) : null),
            ("DSP blocks", figures.Dsps > 0 ? Share(figures.Dsps, packing.Device.DspCount) : null),
            (
                "Not counted",
                packing.Mapped.Netlist.Provenance.Boundary.BlackBoxCounts is [_, ..] boxes ? Spelling.Counted(boxes) : null
            ),
            ("Carry cells", figures.CarryCells > 0 ? $"{figures.CarryCells:N0}" : null),
            ("Wide multiplexers", figures.WideMuxes > 0 ? $"{figures.WideMuxes:N0}" : null),
            ("Slices", clb.Slices > 1 ? Share(packing.Slices, clbs * clb.Slices) : null),
            ("CLBs", Share(packing.Clbs, clbs)),
            ("LUT levels", $"{packing.Mapped.Depth} on the deepest path"),
            ("Footprint", routing is null ? null : Footprint(routing)),
            ("Wirelength", routing is null ? null : $"{routing.CalibratedWirelength:N0} tiles of wire in all"),
            ("Busiest channel", routing is null ? null : BusiestChannel(routing)),
            ("Narrowest channel", figures.TracksNeededIsGuess == false ? NarrowestChannel(estimate) : null),
            ("Critical path", timing is null || estimate.Verdict == Verdict.NoLogic ? null : CriticalPath(timing)),
            ("Throughput", figures.ThroughputMbps is null ? null : Throughput(figures)),
            ("Simulated", figures.Frames is null ? null : Simulated(figures)),
            ("Dynamic energy", figures.EnergyPerFrameNj is null ? null : Energy(figures)),
        ];
    }

    private static string Functions(PackedDesign packing) =>
        packing.DualOutputLuts == 0
            ? ""
            : $", which hold {packing.Mapped.LutFunctions:N0} functions, since {packing.DualOutputLuts:N0} hold two";

    private static string BusiestChannel(RoutedDesign routing) =>
        $"{routing.PeakChannelUtilization * 100:F0}% of its usable tracks are taken, at a width of {routing.ChannelWidth}";

    private static string NarrowestChannel(Estimate estimate) =>
        $"{estimate.TracksNeeded} tracks would do, and the device has {estimate.Packing.Device.ChannelWidth}";

    private static string Throughput(DesignFigures figures)
    {
        double perLut = figures.ThroughputMbpsPerLut.GetValueOrDefault();
        return $"{Wording.Throughput(figures.ThroughputMbps)} Mb/s of sent bits "
            + $"and {Wording.Throughput(figures.InformationMbps)} of information, "
            + $"at {figures.AverageIterations:0.###} iterations a frame, "
            + $"or {perLut.ToString(perLut < 0.1 ? "F4" : "F2", null)} Mb/s for each LUT";
    }

    private static string Simulated(DesignFigures figures) =>
        $"{figures.Frames:N0} random codewords at "
        + (figures.Alpha is null ? $"Eb/N0 {figures.EbN0Db} dB" : $"alpha {figures.Alpha}");

    private static string Energy(DesignFigures figures) =>
        $"{figures.EnergyPerFrameNj:G4} nJ a frame or {figures.EnergyPerBitPj:G3} pJ a bit, "
        + $"with {figures.WireEnergyShare:0%} in wires and {figures.ClockEnergyShare:0%} in the clock";

    private static IEnumerable<string> Caveats(DesignFigures figures, EnergyConstants energy)
    {
        if (figures.EnergyPerFrameNj is not null)
        {
            yield return "Energy is for comparing designs. "
                + $"It takes {energy.SupplyVolts} V, the wires' capacitance, {energy.PinFf} fF a pin, "
                + $"{energy.CellFf} fF a cell and {energy.ClockFf} fF a clock pin, from the device file, "
                + "which gives their sources.";
        }

        yield return "These are estimates. The manual's page docs/accuracy.md shows how far they are from real tools.";
    }

    private static string? Fmax(DesignFigures figures)
    {
        if (figures.FmaxMhz is not { } fmax)
        {
            return null;
        }

        string range =
            figures.FmaxLowMhz < figures.FmaxHighMhz
                ? $"{figures.FmaxLowMhz:F0} to {figures.FmaxHighMhz:F0} MHz, most likely {fmax:F0}"
                : $"{fmax:F0} MHz";
        return range
            + (figures.FmaxLimitedBy is { } cause ? $", the limit of the {cause}" : "")
            + (figures.Clocks.Length > 1 ? $", of the slowest clock, {figures.Clocks[0].Name}" : "");
    }

    private static string? InputToOutput(DesignFigures figures)
    {
        if (figures.CriticalPathNs is not { } delay)
        {
            return null;
        }

        string range = figures.FmaxLowMhz is null
            ? $"{delay:F2} ns"
            : $"{1000 / figures.FmaxHighMhz:F2} to {1000 / figures.FmaxLowMhz:F2} ns, most likely {delay:F2}";
        return figures.Pads == 0 ? $"{range}, without pads or the wires to them" : range;
    }

    private static string Share(double used, long available) =>
        $"{used:#,0.##} of {available:N0} ({100.0 * used / Math.Max(1, available):F1}%)";

    private static string Reason(Estimate estimate) =>
        estimate.Verdict switch
        {
            Verdict.DoesNotFit => $": the device would need {string.Join(" and ", estimate.Packing.Shortages)}",
            Verdict.Unroutable => $": it fits, but its nets are {estimate.Routing!.OveruseByIteration[^1]:N0} wires short",
            Verdict.NoLogic => ": nothing is left but wires and constants, with no LUT, flip-flop or block",
            _ => estimate.SlackNs < 0
                ? $", but it misses {estimate.Options.Constraints.TargetMhz} MHz{MissedByUntimed(estimate)}"
                : ": it fits, and every net has wires of its own",
        };

    /// <summary>Says so if a path that Fmax does not show is what misses the target.</summary>
    private static string MissedByUntimed(Estimate estimate) =>
        estimate.Timing!.Untimed.MaxBy(paths => paths.LongestNs) is { } worst
        && worst.LongestNs > 1000 / estimate.Options.Constraints.TargetMhz
        && !(worst.LongestNs < 1000 / estimate.Timing.FmaxMhz)
            ? $", since its longest {Spelling.Kebab(worst.Kind)} path takes {worst.LongestNs:F2} ns"
            : "";

    private static string Footprint(RoutedDesign routing) =>
        $"{routing.Placement.Footprint.Width} x {routing.Placement.Footprint.Height} tiles"
        + (
            routing.Placement.Density < 1
                ? $", spread over {routing.Placement.Density * 100:F0}% of their CLBs to ease congestion"
                : ""
        );

    private static string CriticalPath(TimingReport timing)
    {
        if (timing.CriticalPathNs is not { } period)
        {
            return "none: no path joins two registers whose clocks have one source";
        }

        string cycles = timing.Cycles switch
        {
            1 => "",
            < 1 => ", in half a cycle",
            _ => $", in {timing.Cycles} cycles",
        };
        return $"{period:F2} ns, with {timing.LogicNs:F2} in logic and {timing.RoutingNs:F2} in wires{cycles}, "
            + $"from {timing.CriticalPath[0].Name} to {timing.CriticalPath[^1].Name}";
    }

    /// <summary>Untimed paths are shown where they decide something: with a target, or if slower than the clocks.</summary>
    private static void WriteUntimed(ISummary summary, DesignFigures figures, double? targetMhz)
    {
        if (figures.Untimed.Any(paths => targetMhz is not null || !(paths.LongestNs <= 1000 / figures.FmaxMhz)))
        {
            summary.Table(
                ["Paths outside Fmax", ">Endpoints", ">Longest, ns", "From", "To"],
                figures.Untimed.Select(paths =>
                    new[] { Spelling.Kebab(paths.Kind), $"{paths.Endpoints:N0}", $"{paths.LongestNs:F2}", paths.From, paths.To }
                )
            );
        }
    }

    private static void WriteClocks(ISummary summary, DesignFigures figures)
    {
        if (figures.Clocks.Length > 1)
        {
            summary.Table(
                ["Clock", ">Period, ns", ">Fmax, MHz", "Untimed paths to"],
                figures.Clocks.Select(clock =>
                    new[]
                    {
                        clock.Name,
                        clock.CriticalPathNs is { } period ? $"{period:F2}" : "no path",
                        $"{clock.FmaxMhz:F1}",
                        Spelling.List(
                            [
                                .. figures
                                    .ClockCrossings.Where(crossing => crossing.From == clock.Name)
                                    .Select(crossing => $"{crossing.To} ({crossing.Endpoints:N0})"),
                            ],
                            MostNets
                        ),
                    }
                )
            );
        }
    }

    private static void WriteCongestion(ISummary summary, Congestion congestion)
    {
        (int x, int y, int width, int height) = congestion.Area;
        summary.Heading($"Congestion lies in columns {x} to {x + width - 1}, rows {y} to {y + height - 1}");
        summary.Table(
            ["Wires", ">Overused places", ">Wires short"],
            congestion.ByWire.Select(kind =>
                new[] { $"{kind.Axis}, length {kind.WireLength}", $"{kind.Bundles:N0}", $"{kind.Overuse:N0}" }
            )
        );
        summary.Table(
            ["Worst tiles", "Wires", ">Needed", ">Usable", "Nets"],
            congestion
                .HotSpots.Take(MostHotSpots)
                .Select(spot =>
                    new[]
                    {
                        $"({spot.Tile.X}, {spot.Tile.Y})",
                        $"{spot.Direction}, length {spot.WireLength}",
                        $"{spot.Demand}",
                        $"{spot.Capacity}",
                        Spelling.List(spot.Nets, MostNets),
                    }
                )
        );
    }
}
