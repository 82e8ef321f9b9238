using GateSim.Fpga.Mapping;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Placement;
using GateSim.Fpga.Routing;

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

    /// <summary>The clock frequency that the design is meant for, which gives it a slack. It changes nothing else.</summary>
    public double? TargetMhz { get; init; }

    /// <summary>The same options without optimisation, for a design whose structure is what is being studied.</summary>
    public EstimateOptions AsWritten() => this with { Mapping = Mapping with { Optimize = false } };

    /// <summary>Checks that every value is in range, before any work is spent.</summary>
    /// <exception cref="InputException">One is not.</exception>
    public void Validate()
    {
        Packing.Validate();
        Routing.Validate();
        Require.That(TargetMhz is null or (>= 0.001 and <= 1e6), "target-mhz", TargetMhz, "from 0.001 to 1,000,000");
    }
}
