using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.Cores;

/// <summary>Drives a core's streams. A beat moves only when every lane of the simulation is ready for it.</summary>
internal sealed class StreamDriver(Simulator simulator, DecoderCore core, int code) : FrameDriver(simulator)
{
    private readonly StreamFormat format = core.Architecture.Format;

    public override int Length => format.Lengths[code];

    public override int ChannelBits => format.ValueBits;

    private int Words => Simulator.Words;

    /// <summary>Twice the longest frame, with the filling of the random bits after a reset.</summary>
    private long Patience => 2 * (core.FrameCycles(code, format.MaxIterations) + Length);

    public override void Reset() => Pulse("aresetn", value: false);

    public override IEnumerable<DecodedFrame> Decode(ulong[] rows, IterationObserver? observer, CancellationToken cancellation)
    {
        Send(rows, cancellation);
        List<ulong> decisions = [];
        ulong[] status = [];
        for (int beat = 0; beat < format.BeatsOf(code); beat++)
        {
            WaitFor("m_axis_tvalid", Patience, cancellation);
            decisions.AddRange(RowsOf(Port("m_axis_tdata")[..format.Lanes]));
            status = RowsOf(Port("m_axis_tuser"));
            Pulse("m_axis_tready");
        }

        observer?.Invoke(ResultIn(0).Iterations, ResultIn(0).Decision.AsSpan());
        return Enumerable.Range(0, 64 * Words).Select(ResultIn);

        DecodedFrame ResultIn(int lane) =>
            new(
                Bit(status, format.IterationBits, lane),
                Enumerable.Range(0, format.IterationBits).Sum(bit => Bit(status, bit, lane) ? 1 << bit : 0),
                [.. Enumerable.Range(0, Length).Select(variable => Bit(decisions, variable, lane))]
            );

        bool Bit(IReadOnlyList<ulong> words, int row, int lane) => (words[(row * Words) + (lane / 64)] >> lane & 1) != 0;
    }

    private void Send(ulong[] rows, CancellationToken cancellation)
    {
        for (int bit = 0; bit < format.CodeBits; bit++)
        {
            Simulator.Set(Port("s_axis_tuser")[bit].Net, (code >> bit & 1) != 0);
        }

        Signal[] data = Port("s_axis_tdata")[..(format.Lanes * ChannelBits)];
        Simulator.Set(Port("s_axis_tvalid")[0].Net, true);
        for (int beat = 0; beat < format.BeatsOf(code); beat++)
        {
            Put(data, rows.AsSpan(beat * data.Length * Words));
            Simulator.Set(Port("s_axis_tlast")[0].Net, beat == format.BeatsOf(code) - 1);
            WaitFor("s_axis_tready", Patience, cancellation);
            Step();
        }

        Simulator.Set(Port("s_axis_tvalid")[0].Net, false);
    }

    private ulong[] RowsOf(Signal[] bits) =>
        [.. bits.SelectMany(bit => Enumerable.Range(0, Words).Select(word => Simulator.GetWord(bit, word)))];
}
