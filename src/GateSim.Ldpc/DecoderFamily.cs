using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;
using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Kernels;
using GateSim.Ldpc.Models;
using GateSim.Ldpc.Rules;

namespace GateSim.Ldpc;

/// <summary>One decoding rule in its three forms: the plain model, the vector kernel and the hardware.</summary>
internal abstract class DecoderFamily(int defaultMaxIterations)
{
    public static DecoderFamily Gallager { get; } = new GallagerFamily();

    public static DecoderFamily BitFlipping { get; } = new BitFlippingFamily();

    public static DecoderFamily BeliefPropagation { get; } = new SoftFamily();

    public int DefaultMaxIterations => defaultMaxIterations;

    /// <summary>The bits that a variable receives.</summary>
    public virtual int ChannelBitsOf(DecoderOptions options) => 1;

    public virtual Quantizer QuantizerOf(DecoderOptions options) => Quantizer.None;

    /// <summary>The rules that its hardware is made from and proved against. Null if it has a datapath of its own.</summary>
    public virtual RuleSet? RulesFor(LdpcCode code, DecoderOptions options) => null;

    public virtual Datapath DatapathFor(LdpcCode code, DecoderOptions options) =>
        new RuleDatapath(RulesFor(code, options)!, options.MaxIterations);

    public abstract DecoderModel CreateModel(LdpcCode code, DecoderOptions options);

    public abstract Engine CreateEngine(LdpcCode code, DecoderOptions options, int vectorBits);

    /// <summary>A family whose kernel takes its frames in batches.</summary>
    internal abstract class Batched(int defaultMaxIterations) : DecoderFamily(defaultMaxIterations)
    {
        public abstract Kernel<T> CreateKernel<T>(LdpcCode code, DecoderOptions options)
            where T : struct, ILanes<T>;

        public sealed override Engine CreateEngine(LdpcCode code, DecoderOptions options, int vectorBits) =>
            vectorBits switch
            {
                512 => new VectorEngine<Lanes512>(CreateKernel<Lanes512>(code, options), options.MaxIterations),
                256 => new VectorEngine<Lanes256>(CreateKernel<Lanes256>(code, options), options.MaxIterations),
                128 => new VectorEngine<Lanes128>(CreateKernel<Lanes128>(code, options), options.MaxIterations),
                _ => new VectorEngine<Lanes64>(CreateKernel<Lanes64>(code, options), options.MaxIterations),
            };
    }

    private sealed class GallagerFamily() : Batched(100)
    {
        public override Datapath DatapathFor(LdpcCode code, DecoderOptions options) => new GallagerDatapath();

        public override DecoderModel CreateModel(LdpcCode code, DecoderOptions options) => new GallagerModel(code, options);

        public override Kernel<T> CreateKernel<T>(LdpcCode code, DecoderOptions options) => new GallagerKernel<T>(code, options);
    }

    private sealed class BitFlippingFamily() : Batched(100)
    {
        public override Datapath DatapathFor(LdpcCode code, DecoderOptions options) => new BitFlippingDatapath(code);

        public override DecoderModel CreateModel(LdpcCode code, DecoderOptions options) => new BitFlippingModel(code, options);

        public override Kernel<T> CreateKernel<T>(LdpcCode code, DecoderOptions options) =>
            new BitFlippingKernel<T>(code, options);
    }

    private sealed class SoftFamily() : DecoderFamily(20)
    {
        public override int ChannelBitsOf(DecoderOptions options) => options.MinSum.EffectiveChannelBits;

        public override Quantizer QuantizerOf(DecoderOptions options) => new SoftArithmetic(options).Quantizer;

        public override RuleSet RulesFor(LdpcCode code, DecoderOptions options) =>
            RuleSet.Of(new SoftRules(options), code, options.MaxIterations);

        public override DecoderModel CreateModel(LdpcCode code, DecoderOptions options) => new SoftModel(code, options);

        public override Engine CreateEngine(LdpcCode code, DecoderOptions options, int vectorBits) =>
            SoftEngine.Create(code, options, vectorBits);
    }
}
