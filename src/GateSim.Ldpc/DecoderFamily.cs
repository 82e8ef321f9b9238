using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;
using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Kernels;
using GateSim.Ldpc.Models;

namespace GateSim.Ldpc;

/// <summary>One decoding rule in its three forms: the plain model, the vector kernel and, if it has one, the hardware.</summary>
internal abstract class DecoderFamily(int defaultMaxIterations, Action<DecoderCircuit>? buildDatapath)
{
    public static DecoderFamily Gallager { get; } = new GallagerFamily();

    public static DecoderFamily BitFlipping { get; } = new BitFlippingFamily();

    public static DecoderFamily BeliefPropagation { get; } = new SoftFamily();

    public int DefaultMaxIterations => defaultMaxIterations;

    public Action<DecoderCircuit>? BuildDatapath => buildDatapath;

    public abstract DecoderModel CreateModel(LdpcCode code, DecoderOptions options);

    public abstract Engine CreateEngine(LdpcCode code, DecoderOptions options, int vectorBits);

    /// <summary>A family whose kernel takes its frames in batches.</summary>
    internal abstract class Batched(int defaultMaxIterations, Action<DecoderCircuit> buildDatapath) : DecoderFamily(defaultMaxIterations, buildDatapath)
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

    private sealed class GallagerFamily() : Batched(100, GallagerDatapath.Build)
    {
        public override DecoderModel CreateModel(LdpcCode code, DecoderOptions options) => new GallagerModel(code, options);

        public override Kernel<T> CreateKernel<T>(LdpcCode code, DecoderOptions options) => new GallagerKernel<T>(code, options);
    }

    private sealed class BitFlippingFamily() : Batched(100, BitFlippingDatapath.Build)
    {
        public override DecoderModel CreateModel(LdpcCode code, DecoderOptions options) => new BitFlippingModel(code, options);

        public override Kernel<T> CreateKernel<T>(LdpcCode code, DecoderOptions options) =>
            new BitFlippingKernel<T>(code, options);
    }

    private sealed class SoftFamily() : DecoderFamily(20, null)
    {
        public override DecoderModel CreateModel(LdpcCode code, DecoderOptions options) => new SoftModel(code, options);

        public override Engine CreateEngine(LdpcCode code, DecoderOptions options, int vectorBits) => SoftEngine.Create(code, options, vectorBits);
    }
}
