using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores;

/// <summary>A fully parallel decoder for each code, behind a buffer that takes the next frame meanwhile.</summary>
internal sealed class ParallelCore : ICoreArchitecture
{
    private readonly DecoderOptions options;

    public ParallelCore(IReadOnlyList<LdpcCode> codes, DecoderOptions options, int lanes, string purpose)
    {
        this.options = options;
        int valueBits = options.ChannelBits;
        int beatBits = lanes * valueBits;
        Format = new(lanes, valueBits, [.. codes.Select(code => code.Length)], options.MaxIterations);
        string Suffix(int code) => codes.Count == 1 ? "" : $"_code{code}";
        Decoders = [.. codes.Select((code, number) => ParallelDecoder.Build(code, options, Suffix(number)))];
        var shell = new CoreShell(purpose, Format, readLatency: 0);
        Module m = shell.Top;
        Submodule receiver = shell.Receiver;

        m.Remark("The beats are shifted in from the top, so each code's frame ends there.");
        Net frame = m.Register("frame", Format.MostBeats * beatBits);
        m.Drive(frame, Format.MostBeats == 1 ? shell.Values : Expr.Join(shell.Values, frame[beatBits..]), receiver["take"]);

        m.Remark("A frame moves on to its decoder once the result before it has been sent.");
        Submodule[] decoders = [.. Decoders.Select((decoder, number) => m.Place($"decoder{Suffix(number)}", decoder))];
        Expr Of(string port, Expr number) =>
            m.Let($"chosen_{port}", Expr.Select(number, decoders.Select(decoder => decoder[port])));
        Net occupied = m.Register("occupied");
        Net decoding = m.Register("decoding");
        Net starts = m.Name("starts", receiver["full"] & ~occupied & Of("ready", shell.Code));
        Expr code = Format.CodeBits > 0 ? m.Register("code", shell.Code, starts) : Expr.False;
        Net isMisframed = m.Register("misframed", receiver["misframed"], starts);
        Net decoded = m.Name("decoded", decoding & Of("done", code));
        m.Drive(occupied, starts | (occupied & ~shell.Sender["through"]), reset: shell.Reset);
        m.Drive(decoding, starts | (decoding & ~decoded), reset: shell.Reset);
        foreach ((int number, Submodule decoder) in decoders.Index())
        {
            Expr received = frame[^(Format.BeatsOf(number) * beatBits)..][..(codes[number].Length * valueBits)];
            decoder.Connect(("reset", shell.Reset), ("start", starts & shell.Code.Is(number)), ("received", received));
        }

        m.Remark("The decisions of the beat that is being sent.");
        Expr[] beats =
        [
            .. decoders.Select(
                (decoder, number) =>
                    m.Name($"beat{Suffix(number)}", Expr.Select(shell.Sender["beat"], BeatsOf(decoder["decision"])))
            ),
        ];
        Expr status = Format.Status(Of("iterations", code), Of("converged", code), isMisframed, code);
        Top = shell.Close(free: starts, decoded, code, status, m.Name("decisions", Expr.Select(code, beats)));

        IEnumerable<Expr> BeatsOf(Net word) => word.Bits().Chunk(lanes).Select(bits => Expr.Bus(bits).Resized(lanes));
    }

    /// <summary>The decoder of each code, which is the one that <see cref="DecoderHardware"/> builds.</summary>
    public Module[] Decoders { get; }

    public Module Top { get; }

    public StreamFormat Format { get; }

    public long LatencyCycles(int code, int iterations) => 1 + DecodingCycles(iterations) + Sender.FirstBeat(0);

    public long FrameCycles(int code, int iterations) => Format.BeatsOf(code) + DecodingCycles(iterations) + 1;

    private int DecodingCycles(int iterations) =>
        DecoderHardware.CyclesPerFrame + (options.PipelinesSyndrome ? 1 : 0) + (DecoderHardware.CyclesPerIteration * iterations);
}
