using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores.Layered;

/// <summary>
/// The words of the layered core. A correction never puts two magnitudes out of order, so the core corrects each one as it
/// comes, in the LUTs that take it, and keeps only corrected ones. These are called sizes.
/// </summary>
internal sealed class NumberFormat(DecoderOptions options)
{
    /// <summary>A function of a word of so many bits is one LUT for each bit of its own.</summary>
    public const int TableBits = TruthTable.MaxInputs;

    public SoftArithmetic Rule { get; } = new(options);

    public int ChannelBits => options.ChannelBits;

    public int LargestReceived => options.MinSum.LargestReceived;

    public bool IsChannelClipped => options.MinSum.IsChannelClipped;

    public int PosteriorBits => options.MinSum.PosteriorBits;

    public int MagnitudeBits => options.MinSum.MessageBits - 1;

    public int LargestSize => (int)Rule.Correct(Rule.LargestMessage);

    public int SizeBits => Expr.BitsFor(LargestSize);

    public bool IsCorrected => Rule.Offset > 0 || Rule.ScaleSteps < SoftArithmetic.ScaleUnit;

    /// <summary>A correction has a stage of its own where it does not fit into the LUTs of the magnitude.</summary>
    public int CorrectionStages => IsCorrected && PosteriorBits > TableBits ? 1 : 0;
}
