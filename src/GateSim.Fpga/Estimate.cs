using System.Globalization;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga;

/// <summary>How far a design got.</summary>
public enum Verdict
{
    /// <summary>It fits, and every net has wires of its own.</summary>
    Routed,

    /// <summary>It fits, but the channels are too narrow.</summary>
    Unroutable,

    /// <summary>It needs more of something than the device has.</summary>
    DoesNotFit,

    /// <summary>Nothing is left of it but wires and constants: no LUT, no flip-flop and no block.</summary>
    NoLogic,
}

/// <summary>The checked results of every stage that a design reached.</summary>
public sealed record Estimate
{
    /// <summary>About the worst error of the narrowest channel beside VPR's.</summary>
    private const double SearchedWidthError = 0.2;

    /// <summary>About the worst error of a guess at the narrowest channel beside VPR's.</summary>
    private const double GuessedWidthError = 0.3;

    internal Estimate(EstimateOptions options, PackedDesign packing)
    {
        Options = options;
        Packing = packing;
    }

    /// <summary>The options that it was made with.</summary>
    public EstimateOptions Options { get; }

    /// <summary>How far the design got.</summary>
    public Verdict Verdict =>
        Routing is null ? Verdict.DoesNotFit
        : Packing.IsEmpty ? Verdict.NoLogic
        : Routing.IsRouted ? Verdict.Routed
        : Verdict.Unroutable;

    /// <summary>The resources, the device and the mapped netlist.</summary>
    public PackedDesign Packing { get; }

    /// <summary>The wires and the placement. Null if the design does not fit.</summary>
    public RoutedDesign? Routing { get; internal init; }

    /// <summary>The timing. Null unless the design is routed, since shared wires have no meaningful delay.</summary>
    public TimingReport? Timing { get; internal init; }

    /// <summary>The narrowest channel that the placement routes in, if it was asked for and there is one.</summary>
    public int? MinChannelWidth { get; internal init; }

    /// <summary>
    /// The routing demand: the narrowest channel where that was searched for, and otherwise a guess at it from the load on the
    /// wires at the device's own width.
    /// </summary>
    public int? TracksNeeded =>
        SearchedWidth
        ?? AtOwnWidth switch
        {
            null => null,
            { IsRouted: true } own => Math.Min(own.ChannelWidth, (int)Math.Ceiling(own.ExpectedMinWidth())),
            var own => Math.Max(own.ChannelWidth + 1, (int)Math.Ceiling(own.ExpectedMinWidth())),
        };

    /// <summary>Whether <see cref="TracksNeeded"/> is such a guess.</summary>
    public bool IsTracksNeededGuessed => Routing is not null && SearchedWidth is null;

    /// <summary>Whether the tracks needed are so close to those available that a real tool may give the other verdict.</summary>
    public bool IsNearRoutabilityLimit
    {
        get
        {
            // A design that can still spread out has room that the width of its present channels does not show.
            if (Routing is null || (Routing.IsRouted && Routing.Placement.CanSpread && Options.Routing.ChannelWidth is null))
            {
                return false;
            }

            double ratio = (SearchedWidth ?? AtOwnWidth!.ExpectedMinWidth()) / Routing.ChannelWidth;
            return Math.Max(ratio, 1 / ratio) <= 1 + (SearchedWidth is null ? GuessedWidthError : SearchedWidthError);
        }
    }

    /// <summary>The least slack under the options' constraints, if the design is routed and has one.</summary>
    public double? SlackNs => Timing?.SlackNs;

    /// <summary>What had to be assumed, or built otherwise than it was written, and what is in doubt, in sentences.</summary>
    public ImmutableArray<string> Warnings => [.. Packing.Mapped.Warnings, .. Doubts()];

    /// <summary>The wall-clock time of each stage that ran.</summary>
    public ImmutableSortedDictionary<Stage, TimeSpan> Durations { get; internal init; } =
        ImmutableSortedDictionary<Stage, TimeSpan>.Empty;

    private RoutedDesign? AtOwnWidth => Routing?.AtOwnWidth;

    private int? SearchedWidth => MinChannelWidth ?? Routing?.SearchedWidth;

    private IEnumerable<string> Doubts()
    {
        Device device = Packing.Device;
        Netlist netlist = Packing.Mapped.Netlist;
        if (DeviceCatalog.WarningOf(device) is { } outdated)
        {
            yield return outdated;
        }

        if (Timing is { FmaxMhz: not null, FmaxLowMhz: null })
        {
            yield return $"The file of {device.Name} has no fmax_interval, so the error of its Fmax is not known.";
        }

        if (!Options.Constraints.IsEmpty && Timing is not null && SlackNs is null)
        {
            yield return "No path is timed, so it is not known whether the target is met.";
        }

        if (Timing is { IsSlackInDoubt: true })
        {
            yield return "The target lies within the model's error of Fmax, "
                + "so a real tool may give the other answer on whether it is met.";
        }

        if (IsNearRoutabilityLimit)
        {
            yield return "The routing tracks needed are within the model's error of those available, "
                + "so a real tool may give the other verdict on whether the design routes.";
        }

        int ports = netlist.Inputs.Length + netlist.Outputs.Length;
        if (!Options.Packing.OutOfContext && ports > device.Grid.PackagePins)
        {
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"The design has {ports:N0} ports but the part's largest package has {device.Grid.PackagePins} pins, "
                    + $"so it is taken as a block within a larger design."
            );
        }
    }
}
