using GateSim.Ldpc;

namespace GateSim.Reports;

/// <summary>A decoder's settings as results give them. Each is null for a decoder that does not read it.</summary>
internal static class DecoderSettings
{
    extension(DecoderOptions decoder)
    {
        public int? SwitchInUse => decoder.Algorithm == DecoderAlgorithm.ProbabilisticGallagerB ? decoder.SwitchIteration : null;

        public int? ShareInUse => decoder.EffectiveProbability is null ? null : decoder.RandomShare;

        public string? ScheduleName => decoder.Algorithm.IsBeliefPropagation ? Spelling.Kebab(decoder.Schedule) : null;

        public string? PrecisionName =>
            !decoder.Algorithm.IsBeliefPropagation ? null
            : decoder.FixedFormat is null ? "float"
            : "fixed";

        public MinSumOptions? FixedFormat =>
            decoder is { Algorithm.IsBeliefPropagation: true, Precision: not Precision.FloatingPoint } ? decoder.MinSum : null;

        public double? ScaleInUse => decoder.Algorithm == DecoderAlgorithm.NormalizedMinSum ? decoder.MinSum.Scale : null;

        public double? OffsetInUse =>
            decoder.Algorithm == DecoderAlgorithm.OffsetMinSum ? decoder.FixedFormat?.Offset ?? decoder.MinSum.LlrOffset : null;

        /// <summary>Whether in fixed point it quantises the channel's ratios, and gives a bit no magnitude of its own.</summary>
        public bool TakesLlrs(bool isGaussian) => isGaussian || decoder.Quantizer.BitMagnitude is null;
    }
}
