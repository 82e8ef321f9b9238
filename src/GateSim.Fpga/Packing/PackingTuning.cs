namespace GateSim.Fpga.Packing;

/// <summary>The packer's constants.</summary>
public sealed record PackingTuning
{
    /// <summary>A net with more elements than this says little about which belong together.</summary>
    public int LargeNet { get; init; } = 32;

    /// <summary>Only nets this small lead on to elements two nets away.</summary>
    public int SmallNet { get; init; } = 5;

    /// <summary>
    /// How many elements are tried at a time that have no close tie to a CLB. All of them would take quadratic time.
    /// </summary>
    public int DistantCandidates { get; init; } = 32;

    /// <summary>How many of the largest and of the smallest elements left are tried as unrelated fill for a CLB.</summary>
    public int UnrelatedCandidates { get; init; } = 128;

    /// <summary>In the choice of a seed, so many inputs count as much as being wholly critical.</summary>
    public float SeedInputsPerCriticality { get; init; } = 6;

    /// <summary>The share of attraction that comes from criticality, as in T-VPack.</summary>
    public float TimingWeight { get; init; } = 0.75f;

    /// <summary>The pull of a net that is merely shared, beside 1 for one that would be swallowed whole, as in AAPack.</summary>
    public float SharingWeight { get; init; } = 0.1f;

    /// <summary>An element two nets away pulls so many times less, which only orders those among themselves.</summary>
    public float SecondNeighbourDiscount { get; init; } = 10;

    /// <summary>How much more an element weakens its net's pull once another CLB has it, and it can never come in.</summary>
    public float PackedElsewhereWeight { get; init; } = 0.5f;

    /// <summary>The wires that a connection is taken to need before anything is placed.</summary>
    public int TypicalWires { get; init; } = 3;

    /// <summary>
    /// A chain is cut at this share of the grid's height, so that holes and other chains leave a place for each part.
    /// </summary>
    public double TallestChain { get; init; } = 1 / 3.0;

    /// <summary>
    /// A LUT with so many of the inputs of a carry's LUT joins it before clustering, as the majority of a three-way adder must.
    /// </summary>
    public int CompanionInputs { get; init; } = 3;
}
