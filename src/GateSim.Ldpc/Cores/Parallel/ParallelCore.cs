using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores.Parallel;

/// <summary>A fully parallel decoder for each code, behind a buffer that takes the next frame while one is decoded and sent.</summary>
internal sealed class ParallelCore : ICoreArchitecture
{
    private readonly DecoderOptions options;

    public ParallelCore(IReadOnlyList<LdpcCode> codes, DecoderOptions options, int lanes, string purpose)
    {
        this.options = options;
        Format = new(lanes, 1, [.. codes.Select(code => code.Length)], options.MaxIterations);
        var nodes = new NodeUnits(options, codes.Max(code => code.Columns().Max(checks => checks.Length)));
        string Suffix(int code) => codes.Count == 1 ? "" : $"{code}";
        Decoders = [.. codes.Select((code, number) => ParallelDecoder.Build(code, options, nodes, Suffix(number)))];
        var shell = new CoreShell(purpose, Format, readLatency: 0);
        Module m = shell.Top;
        Instance receiver = shell.Receiver;

        m.Remark("The beats are shifted in from the top, so each code's frame ends there.");
        Net frame = m.Register("frame", Format.MostBeats * lanes);
        m.Drive(frame, Format.MostBeats == 1 ? shell.Values : Expr.Join(shell.Values, frame[lanes..]), receiver["take"]);

        m.Remark("A frame moves on to its decoder once the result before it has been sent.");
        Instance[] decoders = [.. Decoders.Select((decoder, number) => m.Place($"decoder{Suffix(number)}", decoder))];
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
        foreach ((int number, Instance decoder) in decoders.Index())
        {
            Expr received = frame[^(Format.BeatsOf(number) * lanes)..][..codes[number].Length];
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

        IEnumerable<Expr> BeatsOf(Net word) =>
            Enumerable.Range(0, word.Width).Chunk(lanes).Select(bits => word[bits[0]..(bits[^1] + 1)].Resized(lanes));
    }

    /// <summary>Each has the ports and the registers of <see cref="DecoderHardware"/>.</summary>
    public Module[] Decoders { get; }

    public Module Top { get; }

    public StreamFormat Format { get; }

    public long LatencyCycles(int code, int iterations) => 1 + DecodingCycles(iterations) + Sender.FirstBeat(0);

    public long FrameCycles(int code, int iterations) => Format.BeatsOf(code) + DecodingCycles(iterations) + 1;

    private int DecodingCycles(int iterations) =>
        DecoderHardware.CyclesPerFrame + (options.PipelinesSyndrome ? 1 : 0) + (DecoderHardware.CyclesPerIteration * iterations);
}
