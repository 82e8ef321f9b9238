using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores;

/// <summary>The handshake of a core's input stream.</summary>
internal static class Receiver
{
    /// <summary>The cycles from freeing a frame to taking the first beat of the next.</summary>
    public const int Turnaround = 2;

    public static Module Build(StreamFormat format)
    {
        var m = new Module(
            "receiver",
            "Takes the beats of one frame, and then holds the stream until that frame is freed. A frame ends by the count of its "
                + "beats, so a misplaced tlast is reported and changes nothing else."
        );
        Net reset = m.Input("reset");
        Net valid = m.Input("tvalid");
        Net last = m.Input("tlast");
        Expr offered = format.CodeBits > 0 ? m.Input("tuser", format.CodeBits) : Expr.False;
        Net free = m.Input("free", meaning: "The frame is no longer needed.");
        Net receiving = m.Register("receiving");
        Net holding = m.Register("holding");

        m.Remark("The first beat is looked at before it is taken, so the frame's length is known from the start.");
        Net opens = m.Name("opens", valid & ~receiving & ~holding);
        Expr isUnknown = offered.IsAtLeast(format.Lengths.Length);
        Expr code = format.CodeBits > 0 ? m.Register("chosen", offered, opens, opens & isUnknown) : Expr.False;
        Net takes = m.Name("takes", valid & receiving);
        Net count = m.Counter("count", format.BeatBits, takes, ~receiving);
        Net isLast = format.IsLast(m, count, code);
        Net faulty = m.Register("faulty");
        m.Drive(receiving, opens | (receiving & ~(takes & isLast)), reset: reset);
        m.Drive(holding, (takes & isLast) | (holding & ~free), reset: reset);
        m.Drive(faulty, (opens & isUnknown) | (~opens & faulty) | (takes & (last ^ isLast)));

        m.Output("tready", receiving);
        m.Output("take", takes, "A beat is taken in this cycle.");
        m.Output("beat", count, "Its number in the frame.");
        m.Output("full", holding, "A whole frame has come.");
        m.Output("misframed", faulty, "Its tlast was misplaced, or the core has no code of its number.");
        if (format.CodeBits > 0)
        {
            m.Output("code", code, "The number of its code.");
        }

        return m;
    }
}
