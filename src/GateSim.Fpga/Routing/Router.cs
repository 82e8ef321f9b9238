using GateSim.Fpga.Placement;

namespace GateSim.Fpga.Routing;

/// <summary>How to route.</summary>
public sealed record RoutingOptions
{
    /// <summary>The widest channel that can be asked for, in tracks.</summary>
    public const int MaxChannelWidth = 100_000;

    /// <summary>
    /// A what-if: scales every kind of wire so that a vertical channel has this many tracks. Null keeps the device's.
    /// </summary>
    public int? ChannelWidth { get; init; }

    /// <summary>The most threads to use. It never changes the result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The router's constants, for experiments.</summary>
    public RoutingTuning Tuning { get; init; } = new();

    internal int UsableThreads => Math.Min(Threads, Math.Max(2, Environment.ProcessorCount));

    internal void Validate()
    {
        Require.Between("channel-width", ChannelWidth ?? 1, 1, MaxChannelWidth);
        Require.Between("threads", Threads, 1, int.MaxValue);
    }
}

/// <summary>Routes a placed design under congestion.</summary>
public static class Router
{
    /// <summary>
    /// Routes every net. A placement that is too dense for the device's own channels is made again with more room, unless its
    /// options gave its density. If the wires still do not suffice, the result says so and tells where. A placement that routes
    /// at one width routes at every wider one, so a width that is near the limit, or below the device's own, costs a search.
    /// </summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static RoutedDesign Route(
        PlacedDesign placement,
        RoutingOptions? options = null,
        IProgress<StageProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new RoutingOptions();
        options.Validate();
        int width = options.ChannelWidth ?? placement.Packing.Device.ChannelWidth;
        return Routability.AtDeviceWidth(placement, options, progress, cancellation).At(width, progress, cancellation);
    }

    /// <summary>Finds the narrowest channel in which <see cref="Route"/> routes a placement.</summary>
    /// <param name="known">A routing of the placement at any width, successful or not.</param>
    /// <param name="options">The threads to use. The tuning is that of the known routing.</param>
    /// <param name="progress">Hears how far the search has come.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <returns>The width, or null if not even the widest channel will do.</returns>
    public static int? FindMinChannelWidth(
        RoutedDesign known,
        RoutingOptions? options = null,
        IProgress<StageProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new RoutingOptions();
        options.Validate();
        var routability = new Routability(known.AtOwnWidth, options.UsableThreads);
        return known.SearchedWidth ?? routability.MinChannelWidth(progress, cancellation);
    }
}
