using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Models;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>Gives each frame to a fresh model.</summary>
internal sealed class ModelEngine(LdpcCode code, DecoderOptions options) : Engine
{
    /// <summary>A source gives soft values for no fewer frames.</summary>
    private const int Copies = 4;

    public override int Lanes => 1;

    protected override void Decode(ReadOnlySpan<long> frames)
    {
        long frame = frames[0];
        bool[] sent = Source.SentIn(frame, code.Length);
        var model = DecoderModel.Create(code, options with { Seed = Source.DecoderSeedOf(frame) });
        for (int variable = 0; variable < code.Length && Source.SendsZeros && !options.Algorithm.IsOwn; variable++)
        {
            model.Ties[variable] = FrameSource.Coin(Source.DecoderSeedOf(frame), variable);
        }

        bool takesLlrs = options.Algorithm.IsSoft && (Source.BitLlr is null || options.Quantizer.BitMagnitude is null);
        DecodedFrame result = takesLlrs ? model.DecodeSoft(Llrs(frame, sent), Observe) : model.Decode(Bits(frame, sent), Observe);
        IEnumerable<int> wrong = Enumerable.Range(0, code.Length).Where(bit => result.Decision[bit] != sent[bit]);
        Count(frame, wrong, result.Converged, result.Iterations);

        void Observe(int iteration, ReadOnlySpan<bool> decision) => Cancellation.ThrowIfCancellationRequested();
    }

    private bool[] Bits(long frame, bool[] sent)
    {
        bool[] errors = new bool[code.Length];
        Source.MarkErrors([frame], LaneMatrix.Of(errors));
        return [.. sent.Zip(errors, (bit, error) => bit ^ error)];
    }

    private float[] Llrs(long frame, bool[] sent)
    {
        var llrs = new float[Copies * code.Length];
        Source.Receive([.. Enumerable.Repeat(frame, Copies)], Quantizer.None, llrs.AsSpan());
        return [.. sent.Select((bit, variable) => (bit ? -1 : 1) * llrs[Copies * variable])];
    }
}
