namespace GateSim.Fpga.Devices;

/// <summary>A configurable logic block: slices of sites, each with a LUT that may split in two, and flip-flops.</summary>
public sealed record ClbArchitecture
{
    /// <summary>The slices in a CLB. The flip-flops of one slice share their enable and reset.</summary>
    public required int Slices { get; init; }

    /// <summary>The LUT sites in a slice.</summary>
    public required int SitesPerSlice { get; init; }

    /// <summary>The inputs of a site's LUT.</summary>
    public required int LutInputs { get; init; }

    /// <summary>The distinct inputs that two LUTs in one site may have between them. With 0 a site holds one.</summary>
    public required int PairedLutInputs { get; init; }

    /// <summary>The flip-flops in a site: one or two.</summary>
    public required int FlipFlopsPerSite { get; init; }

    /// <summary>The signals that can leave a site. With no more than it has flip-flops, a flip-flop hides its LUT.</summary>
    public required int OutputsPerSite { get; init; }

    /// <summary>The distinct nets that can enter a CLB.</summary>
    public required int Inputs { get; init; }

    /// <summary>The share of <see cref="Inputs"/> that the packer keeps to while the design fits the device.</summary>
    public required double TargetInputShare { get; init; }

    /// <summary>The share of its sites' outputs that the packer keeps to while the design fits the device.</summary>
    public double TargetOutputShare { get; init; } = 1;

    /// <summary>Whether a site has a pin that feeds a flip-flop directly. Without, a lone one takes a LUT as a wire.</summary>
    public required bool HasBypass { get; init; }

    /// <summary>Whether flip-flops have enable and reset pins. Without, those become logic.</summary>
    public required bool HasControlPins { get; init; }

    /// <summary>Whether a synchronous set or reset acts only while the flip-flop is enabled, as on iCE40.</summary>
    public bool ResetNeedsEnable { get; init; }

    /// <summary>The logic cells that every design spends on driving 0 and 1.</summary>
    public int ConstantCells { get; init; }

    internal int Sites => Slices * SitesPerSlice;

    /// <summary>Whether a site is a logic cell: one LUT, and one flip-flop that only the LUT can feed.</summary>
    internal bool HasLogicCells => this is { PairedLutInputs: 0, FlipFlopsPerSite: 1, HasBypass: false };

    /// <summary>Whether a LUT that feeds its site's flip-flop can be read by others too.</summary>
    internal bool ShowsRegisteredLut => OutputsPerSite > FlipFlopsPerSite;

    /// <summary>The sites that may be used at a fill. It is never none, or nothing could be packed.</summary>
    internal int SitesAt(double fill) => Math.Max(1, Share(Sites, fill));

    /// <summary>The inputs that may be used at a fill. It is never too few for one LUT and its flip-flop's controls.</summary>
    internal int InputsAt(double fill) => Math.Max(LutInputs + (HasControlPins ? 2 : 0), Share(Inputs, fill));

    /// <summary>A share of the outputs. It is never too few for one site.</summary>
    internal int OutputsAt(double share) => Math.Max(OutputsPerSite, Share(Sites * OutputsPerSite, share));

    /// <summary>Rounds down, but not from 6.999... for a share of 0.7.</summary>
    private static int Share(int whole, double share) => (int)((whole * share) + 1e-9);
}
