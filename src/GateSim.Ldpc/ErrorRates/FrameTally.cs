namespace GateSim.Ldpc.ErrorRates;

/// <summary>What became of some frames. Tallies of different frames add up.</summary>
/// <param name="Frames">The frames decoded.</param>
/// <param name="Failures">Those whose final decision is not the word sent.</param>
/// <param name="Undetected">The failures whose decision satisfies every check.</param>
/// <param name="BitErrors">The wrong bits in all final decisions.</param>
/// <param name="Iterations">The iterations of all frames, failed ones too.</param>
public readonly record struct FrameTally(long Frames, long Failures, long Undetected, long BitErrors, long Iterations)
{
    /// <summary>The frames with a wrong information bit, counted on the Gaussian channel and where only those count.</summary>
    public long InformationFailures { get; init; }

    /// <summary>The tally of both sets of frames.</summary>
    public static FrameTally operator +(FrameTally a, FrameTally b) =>
        new(
            a.Frames + b.Frames,
            a.Failures + b.Failures,
            a.Undetected + b.Undetected,
            a.BitErrors + b.BitErrors,
            a.Iterations + b.Iterations
        )
        {
            InformationFailures = a.InformationFailures + b.InformationFailures,
        };
}
