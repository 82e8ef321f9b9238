namespace GateSim.Fpga.Placement;

/// <summary>The placer's constants. They were chosen on decoders and on half of the netlists that VPR was run on.</summary>
public sealed record PlacementTuning
{
    /// <summary>How often the spectral start deals its blocks out to slots. Left longer, they crowd into one spot.</summary>
    public int SpectralRounds { get; init; } = 8;

    /// <summary>The steps of power iteration in each round of the spectral start.</summary>
    public int SpectralSteps { get; init; } = 8;

    /// <summary>The number of temperatures. A warm start needs far fewer than a random one.</summary>
    public int Temperatures { get; init; } = 30;

    /// <summary>Each temperature as a share of the one before, so that the last is some 2% of the first.</summary>
    public double Cooling { get; init; } = 0.88;

    /// <summary>The moves at each temperature, per N^(4/3) of N blocks.</summary>
    public double MovesPerTemperature { get; init; } = 4;

    /// <summary>Beyond so many blocks the moves grow only with their number, so that large designs take seconds.</summary>
    public int LinearFromBlocks { get; init; } = 2048;

    /// <summary>Beyond so many blocks a move mostly waits for memory, and the moves grow only with their root.</summary>
    public int ThinnedFromBlocks { get; init; } = 16_384;

    /// <summary>A smaller strip would spend its time on taking up its nets, and lose many moves at its borders.</summary>
    public int FewestClbsInAStrip { get; init; } = 512;

    /// <summary>Each strip reads all nets once a temperature, and more strips would be too narrow to move across.</summary>
    public int MostStrips { get; init; } = 8;

    /// <summary>The first temperature, as a share of one block's wire. It moves blocks, but does not melt the start.</summary>
    public double InitialTemperature { get; init; } = 0.1;

    /// <summary>The first range limit, as a share of the area's longer side. After a warm start no block has far to go.</summary>
    public double InitialRange { get; init; } = 0.25;

    /// <summary>The share of the moves that should be accepted. It is below VPR's 0.44, since rejecting is cheap.</summary>
    public double TargetAcceptance { get; init; } = 0.15;

    /// <summary>The power of its criticality by which a connection counts at the end, when only the worst paths should.</summary>
    public int FinalCriticalityExponent { get; init; } = 16;

    /// <summary>
    /// The share of its old timing weight that a connection keeps, so that two paths do not take turns at being ignored.
    /// </summary>
    public float TimingWeightDecay { get; init; } = 0.75f;

    /// <summary>Pins and multiplexers add about as much delay to every connection as so many tiles of wire do.</summary>
    public int PinDelayInTiles { get; init; } = 4;

    /// <summary>The temperatures between two assignments of LUT pins, which change little from one to the next.</summary>
    public int PinAssignmentInterval { get; init; } = 3;

    /// <summary>A net on more blocks than this spans the design wherever they are.</summary>
    public int LargeNet { get; init; } = 64;

    /// <summary>Spare slots let the annealer round off the rectangle's corners.</summary>
    public double SpareSlots { get; init; } = 1.1;

    /// <summary>By how much an area grows when it has no room for the chains.</summary>
    public double AreaGrowth { get; init; } = 1.3;

    /// <summary>The least range of a block RAM or a DSP, in tiles: about the way to the next column of its kind.</summary>
    public int HardBlockRange { get; init; } = 12;

    /// <summary>The share of the usable tracks that the busiest area should be expected to need.</summary>
    public double TargetChannelLoad { get; init; } = 0.95;

    /// <summary>The share of the moves that a trial placement gets, which only has to show the congestion.</summary>
    public double TrialEffort { get; init; } = 0.2;

    /// <summary>A router evens out hot spots smaller than this many tiles either way.</summary>
    public int HotSpotRadius { get; init; } = 2;

    /// <summary>How many placements a design that does not route gets, each sparser than the last.</summary>
    public int Attempts { get; init; } = 3;

    /// <summary>The density of the next attempt, as a share of the last. It lengthens a cut by a fifth.</summary>
    public double Thinning { get; init; } = 0.7;
}
