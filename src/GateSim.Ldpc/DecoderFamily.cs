using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Kernels;
using GateSim.Ldpc.Models;

namespace GateSim.Ldpc;

/// <summary>One decoding rule in its three forms: the plain model, the vector kernel and, if it has one, the hardware.</summary>
internal abstract class DecoderFamily(int defaultMaxIterations, Action<DecoderCircuit>? buildDatapath)
{
    public static DecoderFamily Gallager { get; } = new GallagerFamily();

    public static DecoderFamily BitFlipping { get; } = new BitFlippingFamily();

    public static DecoderFamily MinSum { get; } = new MinSumFamily();

    public int DefaultMaxIterations => defaultMaxIterations;

    public Action<DecoderCircuit>? BuildDatapath => buildDatapath;

    public abstract DecoderModel CreateModel(LdpcCode code, DecoderOptions options);

    public abstract Kernel<T> CreateKernel<T>(LdpcCode code, DecoderOptions options)
        where T : struct, ILanes<T>;

    private sealed class GallagerFamily() : DecoderFamily(100, GallagerDatapath.Build)
    {
        public override DecoderModel CreateModel(LdpcCode code, DecoderOptions options) => new GallagerModel(code, options);

        public override Kernel<T> CreateKernel<T>(LdpcCode code, DecoderOptions options) => new GallagerKernel<T>(code, options);
    }

    private sealed class BitFlippingFamily() : DecoderFamily(100, BitFlippingDatapath.Build)
    {
        public override DecoderModel CreateModel(LdpcCode code, DecoderOptions options) => new BitFlippingModel(code, options);

        public override Kernel<T> CreateKernel<T>(LdpcCode code, DecoderOptions options) =>
            new BitFlippingKernel<T>(code, options);
    }

    private sealed class MinSumFamily() : DecoderFamily(20, null)
    {
        public override DecoderModel CreateModel(LdpcCode code, DecoderOptions options) => new MinSumModel(code, options);

        public override Kernel<T> CreateKernel<T>(LdpcCode code, DecoderOptions options) => new MinSumKernel<T>(code, options);
    }
}
