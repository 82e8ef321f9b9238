namespace GateSim.Netlists.Simulation;

/// <summary>How to simulate.</summary>
public sealed record SimulatorOptions
{
    /// <summary>The most lanes that one simulator can have.</summary>
    public const int MaxLanes = 1 << 16;

    /// <summary>The number of independent copies of the circuit. A whole vector of them costs little more than one.</summary>
    public int Lanes { get; init; } = 1;

    /// <summary>Whether to count how often each net changes, which takes longer than the simulation itself.</summary>
    public bool CountToggles { get; init; }

    /// <summary>The 64-bit words in a vector. Null takes the widest that the processor has and the lanes fill.</summary>
    internal int? VectorWords { get; init; }

    /// <summary>Whether a single lane may be compiled to operations on words.</summary>
    internal bool Compiles { get; init; } = true;

    /// <summary>The cycles between the states that a compiled lane samples: a prime, so as not to beat with a loop.</summary>
    internal int SampleSpacing { get; init; } = 509;
}
