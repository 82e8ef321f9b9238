namespace GateSim.Ldpc;

/// <summary>What a decoder made of one frame.</summary>
/// <param name="Converged">Whether the decision satisfies every check. It may still differ from the word sent.</param>
/// <param name="Iterations">The iterations taken. A received word that satisfies every check takes none.</param>
/// <param name="Decision">The decoded word.</param>
public sealed record DecodedFrame(bool Converged, int Iterations, ImmutableArray<bool> Decision);

/// <summary>Sees the decision before the first iteration, as iteration 0, and after each one.</summary>
public delegate void IterationObserver(int iteration, ReadOnlySpan<bool> decision);

/// <summary>Decodes frames one after another. Random state runs on from frame to frame, as it does in hardware.</summary>
public interface IDecoder
{
    /// <summary>Decodes a received word of the code's length.</summary>
    DecodedFrame Decode(ReadOnlySpan<bool> received, IterationObserver? observer = null);
}
