using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores;

/// <summary>The handshake of a core's output stream.</summary>
internal static class Sender
{
    /// <summary>A place in the buffer is taken for so many cycles more than its beat takes to come.</summary>
    private const int BufferTurnaround = 3;

    /// <summary>The cycles from <c>start</c> to the first valid beat.</summary>
    public static int FirstBeat(int readLatency) => readLatency == 0 ? 2 : readLatency + 3;

    /// <param name="format">The stream.</param>
    /// <param name="readLatency">The cycles from a beat's number to its decisions.</param>
    public static Module Build(StreamFormat format, int readLatency)
    {
        var m = new Module("sender", "Fetches a frame's decisions beat by beat, and sends them as fast as the stream allows.");
        Net reset = m.Input("reset");
        Net ready = m.Input("tready");
        Net start = m.Input("start", meaning: "A frame has been decoded.");
        Expr code = format.CodeIn(m);
        Net decisions = m.Input(
            "decisions",
            format.Lanes,
            readLatency == 0 ? "Those of the beat." : $"Those of the beat of {readLatency} cycles ago."
        );
        Net status = m.Input("status", format.StatusBits);
        Net fetching = m.Register("fetching");
        Net count = m.Register("count", format.BeatBits);
        Net valid = m.Register("valid");
        Net isLast = format.IsLast(m, count, code);
        Net advances = m.Name("advances", ~valid | ready);

        (Expr fetches, Expr hasBeat, Expr beat, Expr isThrough) =
            readLatency == 0
                ? (fetching & advances, fetching, Expr.Join(status, isLast, decisions), fetching & advances & isLast)
                : Buffered();
        m.Drive(fetching, start | (fetching & ~(fetches & isLast)), reset: reset);
        m.Drive(count, count + 1, fetches, ~fetching);
        m.Drive(valid, hasBeat, advances, reset);
        Net offered = m.Register("offered", beat, advances);

        m.Output("beat", count, "The beat to fetch.");
        m.Output("through", isThrough, "The frame's last beat has been fetched.");
        m.Output("tvalid", valid);
        m.Output("tdata", offered[..format.Lanes]);
        m.Output("tlast", offered[format.Lanes]);
        m.Output("tuser", offered[(format.Lanes + 1)..]);
        return m;

        (Expr, Expr, Expr, Expr) Buffered()
        {
            m.Remark(
                "A fetch cannot be held up once it is under way, so it starts only when a place in the buffer is free for it."
            );
            int bits = Expr.BitsFor(readLatency + BufferTurnaround - 1);
            Store places = m.Memory(new("places", bits, format.StatusBits + 1 + format.Lanes, IsBlock: false));
            Net reserved = m.Register("reserved", bits + 1);
            Net emptied = m.Register("emptied", bits + 1);
            Net asks = m.Name("asks", fetching & ~reserved.Is(Expr.Join(~emptied.Sign, emptied[..bits])));
            m.Drive(reserved, reserved + 1, asks, reset);
            Expr arrives = new DelayLine(m, "asked", asks, reset: reset)[readLatency];
            Expr wasLast = new DelayLine(m, "last", isLast)[readLatency];
            Net filled = m.Counter("filled", bits + 1, arrives, reset);
            m.Write(places, arrives, filled, Expr.Join(status, wasLast, decisions));
            Net holdsOne = m.Name("holds_one", ~filled.Is(emptied));
            m.Drive(emptied, emptied + 1, advances & holdsOne, reset);
            return (asks, holdsOne, places[emptied], arrives & wasLast);
        }
    }
}
