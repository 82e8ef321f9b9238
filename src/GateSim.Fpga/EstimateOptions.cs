using GateSim.Fpga.Mapping;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Placement;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga;

/// <summary>The options of every stage.</summary>
public sealed record EstimateOptions
{
    /// <summary>How to map.</summary>
    public MappingOptions Mapping { get; init; } = new();

    /// <summary>How to pack.</summary>
    public PackingOptions Packing { get; init; } = new();

    /// <summary>How to place.</summary>
    public PlacementOptions Placement { get; init; } = new();

    /// <summary>How to route, and with how many threads.</summary>
    public RoutingOptions Routing { get; init; } = new();

    /// <summary>Whether to search for the narrowest channel too.</summary>
    public bool FindMinChannelWidth { get; init; }

    /// <summary>What the design's clocks and paths must meet, which gives it a slack. It changes nothing else.</summary>
    public TimingConstraints Constraints { get; init; } = new();

    /// <summary>The same options without optimisation, for a design whose structure is what is being studied.</summary>
    public EstimateOptions AsWritten() => this with { Mapping = Mapping with { Optimize = false } };

    /// <summary>Checks that every value is in range, before any work is spent.</summary>
    /// <exception cref="InputException">One is not.</exception>
    public void Validate()
    {
        Packing.Validate();
        Routing.Validate();
        Constraints.Validate();
    }
}
