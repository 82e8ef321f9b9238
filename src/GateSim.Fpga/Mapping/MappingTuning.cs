namespace GateSim.Fpga.Mapping;

/// <summary>The mapper's constants. None belongs to a device, and none was fitted to a reference figure.</summary>
public sealed record MappingTuning
{
    /// <summary>The cuts kept at each gate. Eight are usual, and more hardly improve a cover.</summary>
    public int CutsPerGate { get; init; } = 8;

    /// <summary>The cuts kept between two fanins of a wide gate. More are needed there, as the best is not known yet.</summary>
    public int PartialCuts { get; init; } = 24;

    /// <summary>
    /// How many levels down an exact count of area looks. Without a limit, each gate of a long chain would walk the whole
    /// chain, and what lies deeper is the same for all of a gate's cuts.
    /// </summary>
    public int ExactAreaLevels { get; init; } = 8;

    /// <summary>
    /// A cut pays this much of a LUT that it shares, divided among the readers. Were it free, a LUT with two readers
    /// would stay for good, since neither saves anything by leaving first.
    /// </summary>
    public float SharedLutCost { get; init; } = 0.2f;

    /// <summary>A term of more parities than this is not searched for partial sums, which would take quadratic time.</summary>
    public int MostSharingSums { get; init; } = 256;

    /// <summary>A narrower adder or comparator takes few LUTs, and as gates it can merge with the logic around it.</summary>
    public int ShortestCarryChain { get; init; } = 7;

    /// <summary>A constant halves a comparator's inputs, so LUTs alone keep up with a chain for over twice the bits.</summary>
    public int ShortestConstantComparison { get; init; } = 17;

    /// <summary>
    /// The narrowest product that gets a DSP block unasked. UG901 gives no figure; a smaller one takes some 20 LUTs.
    /// </summary>
    public int NarrowestDspProduct { get; init; } = 10;

    /// <summary>A constant factor with no more nonzero digits than this is a few adders, and gets no DSP block unasked.</summary>
    public int MostShiftAndAddDigits { get; init; } = 3;

    /// <summary>Two limbs by two take so many blocks. In more, a vendor's retiming saves more than our error.</summary>
    public int LongestPlainCascade { get; init; } = 4;

    /// <summary>The fewest bits that get a block RAM unasked. UG901 gives no figure; fewer fit some 40 LUTs.</summary>
    public int FewestBlockRamBits { get; init; } = 2048;

    /// <summary>Without LUT RAM, a RAM of so many words gets a block. As flip-flops, each 16 bits take some 200 cells.</summary>
    public int FewestBlockRamWordsWithoutLutRam { get; init; } = 8;

    /// <summary>A memory of up to so many words is left in flip-flops, where it needs at most a two-way multiplexer.</summary>
    public int MostRegisterWords { get; init; } = 2;

    /// <summary>The shortest chain of flip-flops that becomes a shift-register LUT, as UG901's shreg_min_size has it.</summary>
    public int ShortestShiftRegister { get; init; } = 3;

    /// <summary>Fewer flip-flops than this get no enable or reset of their own, since each such set claims a slice.</summary>
    public int SmallestControlSet { get; init; } = 4;

    /// <summary>A reset of their own costs flip-flops a LUT and a control set, which so many of them repay.</summary>
    public int NarrowestInferredReset { get; init; } = 8;

    /// <summary>Each sweep merges one more stage of two equal pipelines, and copies the netlist to do so.</summary>
    public int MostRegisterSweeps { get; init; } = 32;

    /// <summary>A design plainly does not fit at so many times what the device has. Mapping may yet drop registers.</summary>
    public double PlainExcess { get; init; } = 1.1;

    /// <summary>A design of fewer nets is mapped in a moment, so it gets all its figures even if it cannot fit.</summary>
    public int FewestRefusedNets { get; init; } = 50_000;

    /// <summary>The inputs of a resubstitution window. Each one more doubles its truth tables.</summary>
    public int WindowInputs { get; init; } = 12;

    /// <summary>The LUTs in a window. Further ones lie too far off to be of use.</summary>
    public int WindowNodes { get; init; } = 96;

    /// <summary>A LUT with more readers than this is not worth trying to remove, since every one must do without it.</summary>
    public int MostRewiredReaders { get; init; } = 4;

    /// <summary>A net with more readers than this is a control line, and they are not searched for divisors.</summary>
    public int MostDivisorReaders { get; init; } = 64;

    /// <summary>Rewriting goes on while a round saves this share of the LUTs.</summary>
    public double WorthwhileSaving { get; init; } = 0.005;

    /// <summary>
    /// The gates that rewriting may visit over all its rounds. It keeps the rounds of a large design few, and a huge one has
    /// none.
    /// </summary>
    public int RewritingBudget { get; init; } = 150_000;

    /// <summary>From so many nets on, a pass of the mapper takes seconds, and it makes only one of each kind.</summary>
    public int FewestHurriedNets { get; init; } = 1_000_000;

    /// <summary>Refuses the values that the mapper's tables have no room for.</summary>
    internal void Validate()
    {
        Require.Between(nameof(CutsPerGate), CutsPerGate, 2, int.MaxValue);
        Require.Between(nameof(PartialCuts), PartialCuts, 1, int.MaxValue);
        Require.Between(nameof(ShortestShiftRegister), ShortestShiftRegister, 2, int.MaxValue);
        Require.Between(nameof(WindowInputs), WindowInputs, (2 * TruthTable.MaxInputs) - 1, 20);
        Require.Between(nameof(WindowNodes), WindowNodes, 4, 10_000);
    }
}
