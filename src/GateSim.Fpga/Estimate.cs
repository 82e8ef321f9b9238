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
}

/// <summary>The checked results of every stage that a design reached.</summary>
public sealed record Estimate
{
    /// <summary>About the worst error of the narrowest channel beside VPR's, and that plus the error of guessing it.</summary>
    private const double SearchedWidthError = 0.2,
        GuessedWidthError = 0.3;

    internal Estimate(EstimateOptions options, PackedDesign packing) => (Options, Packing) = (options, packing);

    /// <summary>The options that it was made with.</summary>
    public EstimateOptions Options { get; }

    /// <summary>How far the design got.</summary>
    public Verdict Verdict =>
        Routing is null ? Verdict.DoesNotFit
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
    /// The routing demand: the narrowest channel if it was searched for, and otherwise a guess at it from the load on the
    /// wires.
    /// </summary>
    public int? TracksNeeded =>
        MinChannelWidth
        ?? Routing switch
        {
            null => null,
            { IsRouted: true } => Math.Min(Routing.ChannelWidth, (int)Math.Ceiling(Routing.ExpectedMinWidth())),
            _ => Math.Max(Routing.ChannelWidth + 1, (int)Math.Ceiling(Routing.ExpectedMinWidth())),
        };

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

            double ratio = (MinChannelWidth ?? Routing.ExpectedMinWidth()) / Routing.ChannelWidth;
            return Math.Max(ratio, 1 / ratio) <= 1 + (MinChannelWidth is null ? GuessedWidthError : SearchedWidthError);
        }
    }

    /// <summary>What had to be assumed, or built otherwise than it was written, in sentences.</summary>
    public ImmutableArray<string> Warnings =>
        Timing is { Crossings.IsEmpty: false }
            ? Packing.Mapped.Warnings.Add(
                "Paths from one clock to another are not timed, so each Fmax holds only if the clocks are unrelated."
            )
            : Packing.Mapped.Warnings;

    /// <summary>The wall-clock time of each stage that ran.</summary>
    public ImmutableSortedDictionary<Stage, TimeSpan> Durations { get; internal init; } =
        ImmutableSortedDictionary<Stage, TimeSpan>.Empty;
}
