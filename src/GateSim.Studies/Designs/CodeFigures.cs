using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;

namespace GateSim.Studies.Designs;

/// <summary>What a core does with one of its codes, if neither stream stalls.</summary>
/// <param name="Code">The code's name.</param>
/// <param name="N">The code's length.</param>
/// <param name="Beats">The beats of a frame on either stream.</param>
/// <param name="CyclesPerIteration">The cycles of one iteration.</param>
/// <param name="StallCycles">The cycles of an iteration in which the pipeline waits.</param>
/// <param name="LatencyCycles">From a frame's last input beat to its first output beat, at the limit of iterations.</param>
/// <param name="Iterations">The iterations a frame that the throughput is given for.</param>
/// <param name="ThroughputMbps">The bits that are sent on the channel, or null if the core has no clock rate.</param>
/// <param name="InformationMbps">The throughput in information bits.</param>
public sealed record CodeFigures(
    string Code,
    int N,
    int Beats,
    long CyclesPerIteration,
    int StallCycles,
    long LatencyCycles,
    double Iterations,
    double? ThroughputMbps,
    double? InformationMbps
)
{
    internal static CodeFigures Of(DecoderCore core, int number, double iterations, double? fmaxMhz)
    {
        LdpcCode code = core.Codes[number];
        double? sent = fmaxMhz is { } fmax ? core.ThroughputMbps(number, fmax, iterations) : null;
        return new CodeFigures(
            code.Name,
            code.Length,
            core.BeatsOf(number),
            core.IterationCycles(number),
            core.StallCycles(number),
            core.LatencyCycles(number, core.Decoder.MaxIterations),
            iterations,
            DesignFigures.Rounded(sent, 3),
            DesignFigures.Rounded(sent * code.TransmittedRate, 3)
        );
    }
}
