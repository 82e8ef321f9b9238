using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;

namespace GateSim.Studies.Designs;

/// <summary>A design on a device: its estimate, and the figures that follow from it.</summary>
/// <param name="Title">What the design is, for people.</param>
/// <param name="Estimate">The results of the flow.</param>
/// <param name="Figures">Its figures, with a decoder's throughput and energy.</param>
public sealed record Evaluation(string Title, Estimate Estimate, DesignFigures Figures)
{
    /// <summary>Evaluates any netlist.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static Evaluation OfNetlist(
        Netlist netlist,
        Device device,
        EstimateOptions? options = null,
        IProgress<StageProgress>? progress = null,
        CancellationToken cancellation = default
    ) => new Evaluator(device, new() { Flow = options ?? new() }, progress, cancellation).Of(netlist);

    /// <summary>Evaluates a core, with its streams.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static Evaluation OfCore(
        DecoderCore core,
        Device device,
        EvaluationOptions? options = null,
        IProgress<StageProgress>? progress = null,
        CancellationToken cancellation = default
    ) => new Evaluator(device, options ?? new(), progress, cancellation).Of(core);

    /// <summary>Builds the decoder of a code, and evaluates it as written. A layered one is evaluated as its core.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static Evaluation OfDecoder(
        LdpcCode code,
        DecoderOptions decoder,
        Device device,
        EvaluationOptions? options = null,
        IProgress<StageProgress>? progress = null,
        CancellationToken cancellation = default
    ) => new Evaluator(device, options ?? new(), progress, cancellation).Of(code, decoder);
}
