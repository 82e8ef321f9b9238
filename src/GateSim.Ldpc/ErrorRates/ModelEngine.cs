using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Models;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>Gives each frame to a fresh model.</summary>
internal sealed class ModelEngine(LdpcCode code, DecoderOptions options) : Engine
{
    public override int Lanes => 1;

    protected override void Decode(ReadOnlySpan<long> frames)
    {
        (bool[] sent, bool[] errors) = (new bool[code.Length], new bool[code.Length]);
        Source.MarkSent(frames, LaneMatrix.Of(sent));
        Source.MarkErrors(frames, LaneMatrix.Of(errors));
        DecodedFrame result = DecoderModel
            .Create(code, options with { Seed = Source.DecoderSeedOf(frames[0]) })
            .Decode([.. sent.Zip(errors, (bit, error) => bit ^ error)], (_, _) => Cancellation.ThrowIfCancellationRequested());
        Count(frames[0], sent.Zip(result.Decision).Count(bit => bit.First != bit.Second), result.Converged, result.Iterations);
    }
}
