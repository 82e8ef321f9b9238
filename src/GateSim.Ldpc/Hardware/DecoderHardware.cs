using GateSim.Ldpc.Codes;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Hardware;

/// <summary>
/// Fully parallel decoders as netlists. The inputs are <c>clk</c>, <c>reset</c>, <c>start</c> and <c>received[N]</c>;
/// the outputs are <c>ready</c>, <c>done</c>, <c>converged</c>, <c>iterations[]</c> and <c>decision[N]</c>. A soft decoder
/// receives several bits for each variable, lowest first, as a log-likelihood ratio in two's complement.
/// </summary>
public static class DecoderHardware
{
    /// <summary>One cycle updates the decisions, and the next takes their syndrome.</summary>
    public const int CyclesPerIteration = 2;

    /// <summary>A frame also takes a cycle each to be accepted, loaded and first checked.</summary>
    internal const int CyclesPerFrame = 3;

    /// <summary>The average number of iterations that throughput is quoted at where none is known.</summary>
    public const double TypicalIterations = 2.5;

    /// <summary>Builds the decoder of a code.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static Netlist Build(LdpcCode code, DecoderOptions options)
    {
        options = options.For(code);
        options.ValidateForHardware();
        if (options.IsLayered)
        {
            throw new InputException(
                "a layered decoder keeps its frame in RAM, so it is built only as a core with streams. "
                    + $"Use 'build {OptionName.Core}', or DecoderCore in the library."
            );
        }

        return Flattener.Flatten(ParallelDecoder.Build(code, options), $"{options.Algorithm.Name}_decoder");
    }

    /// <summary>The cycles by which a pipelined syndrome delays each result of a decoder's netlist, mapped or not.</summary>
    internal static int LatencyOf(Netlist decoder) =>
        decoder.Registers.Count(register => decoder.NameOf(register.Output) == ControlUnits.PipelineRegister);

    /// <summary>
    /// The bits that are sent per second, in Mb/s: those of a frame times Fmax / (2 iterations). Punctured bits do not count.
    /// </summary>
    public static double ThroughputMbps(LdpcCode code, double fmaxMhz, double averageIterations = TypicalIterations) =>
        code.TransmittedCount * fmaxMhz / (averageIterations * CyclesPerIteration);
}
