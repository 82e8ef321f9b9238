using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores;

/// <summary>What the top module of every core has: its AXI4-Stream ports, its receiver and its sender.</summary>
internal sealed class CoreShell
{
    public const string Clock = "aclk";

    private readonly StreamFormat format;
    private readonly (string, Expr?)[] input;
    private readonly Net ready;

    /// <param name="purpose">What the core is.</param>
    /// <param name="format">The core's streams.</param>
    /// <param name="readLatency">The cycles that it takes to give the decisions of a beat.</param>
    public CoreShell(string purpose, StreamFormat format, int readLatency)
    {
        this.format = format;
        Top = new Module("", purpose) { ClockName = Clock };
        Net resetLow = Top.Input("aresetn", meaning: "Synchronous reset, active low. One cycle is enough.");
        Net data = Top.Input(
            "s_axis_tdata",
            format.InputBits,
            format.ValueBits == 1
                ? $"{format.Lanes} received bits, the frame's first in bit 0."
                : $"{format.Lanes} log-likelihood ratios of {format.ValueBits} bits in two's complement, "
                    + "the frame's first in the lowest bits. A positive one stands for 0."
        );
        Net valid = Top.Input("s_axis_tvalid", meaning: "The input beat is valid.");
        Net last = Top.Input("s_axis_tlast", meaning: "It is its frame's last.");
        const string Numbering = "The number of the frame's code, read with its first beat.";
        Net? user = format.CodeBits > 0 ? Top.Input("s_axis_tuser", format.CodeBits, Numbering) : null;
        input = [("tvalid", valid), ("tlast", last), ("tuser", user)];
        ready = Top.Input("m_axis_tready", meaning: "The output beat can be taken.");
        Values = data[..(format.Lanes * format.ValueBits)];
        Reset = Top.Name("reset", ~resetLow);
        Receiver = Top.Place("receiver", Cores.Receiver.Build(format));
        Sender = Top.Place("sender", Cores.Sender.Build(format, readLatency));
    }

    public Module Top { get; }

    public Net Reset { get; }

    /// <summary>The input beat without its padding.</summary>
    public Expr Values { get; }

    public Submodule Receiver { get; }

    public Submodule Sender { get; }

    /// <summary>The number of the code of the frame that was last received.</summary>
    public Expr Code => format.CodeBits > 0 ? Receiver["code"] : Expr.False;

    /// <summary>Connects the streams, and gives the whole core.</summary>
    /// <param name="free">The receiver may take the next frame.</param>
    /// <param name="decoded">A frame is ready to be sent.</param>
    /// <param name="code">The number of its code.</param>
    /// <param name="status">The frame's status.</param>
    /// <param name="decisions">The decisions of the beat that the sender asked for.</param>
    public Module Close(Expr free, Expr decoded, Expr code, Expr status, Expr decisions)
    {
        Top.Remark("The streams.");
        Receiver.Connect([("reset", Reset), ("free", free), .. input]);
        Sender.Connect(
            ("reset", Reset),
            ("tready", ready),
            ("start", decoded),
            ("code", code),
            ("status", status),
            ("decisions", decisions)
        );
        int flags = format.IterationBits;
        Top.Output("s_axis_tready", Receiver["tready"], "The core takes the input beat.");
        Top.Output(
            "m_axis_tdata",
            Sender["tdata"].Resized(format.OutputBits),
            $"{format.Lanes} decided bits, the frame's first in bit 0."
        );

        // AXI4-Stream wants it low from the moment that the reset falls, and the sender's register clears only at the next edge.
        Top.Output("m_axis_tvalid", Sender["tvalid"] & ~Reset, "The output beat is valid. It is low throughout a reset.");
        Top.Output("m_axis_tlast", Sender["tlast"], "It is its frame's last.");
        string meaning = $"[{flags - 1}:0] iterations; [{flags}] every check is satisfied; [{flags + 1}] tlast was misplaced";
        string ofCodes = $", or the code's number is unknown; [{format.StatusBits - 1}:{flags + 2}] that number.";
        Top.Output("m_axis_tuser", Sender["tuser"], meaning + (format.CodeBits > 0 ? ofCodes : "."));
        return Top;
    }
}
