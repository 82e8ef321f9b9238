using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.Cores;

/// <summary>Drives a core's streams. A beat moves only when every lane of the simulation is ready for it, so the lanes keep in step.</summary>
internal sealed class StreamDriver(Simulator simulator, DecoderCore core, int code) : FrameDriver(simulator)
{
    private readonly StreamFormat format = core.Architecture.Format;
    private readonly Dictionary<string, Signal[]> ports = [];
    private ulong[] offered = [];

    public override int Length => format.Lengths[code];

    public override int ChannelBits => format.ValueBits;

    private int Words => Simulator.Words;

    /// <summary>Twice the longest frame, with the filling of the random bits after a reset.</summary>
    private long Patience => 2 * (core.FrameCycles(code, format.MaxIterations) + Length);

    public override void Reset() => Pulse(Port("aresetn")[0], value: false);

    public override void Offer(ulong[] rows) => offered = rows;

    public override IEnumerable<DecodedFrame> Decode(CancellationToken cancellation)
    {
        Send(cancellation);
        List<ulong> decisions = [];
        ulong[] status = [];
        for (int beat = 0; beat < format.BeatsOf(code); beat++)
        {
            WaitFor(Port("m_axis_tvalid")[0], cancellation, Patience);
            decisions.AddRange(RowsOf(Port("m_axis_tdata")[..format.Lanes]));
            status = RowsOf(Port("m_axis_tuser"));
            Pulse(Port("m_axis_tready")[0]);
        }

        return Enumerable
            .Range(0, 64 * Words)
            .Select(lane => new DecodedFrame(
                Bit(status, format.IterationBits, lane),
                Enumerable.Range(0, format.IterationBits).Sum(bit => Bit(status, bit, lane) ? 1 << bit : 0),
                [.. Enumerable.Range(0, Length).Select(variable => Bit(decisions, variable, lane))]
            ));

        bool Bit(IReadOnlyList<ulong> rows, int row, int lane) => (rows[(row * Words) + (lane / 64)] >> lane & 1) != 0;
    }

    /// <summary>Resets the core, which from then on receives each bit with a magnitude.</summary>
    public IDecoder AsDecoder(int bitMagnitude)
    {
        Reset();
        return new Decoder(this, bitMagnitude);
    }

    private void Send(CancellationToken cancellation)
    {
        foreach ((int bit, Signal port) in (format.CodeBits > 0 ? Port("s_axis_tuser") : []).Index())
        {
            Simulator.Set(port.Net, (code >> bit & 1) != 0);
        }

        Signal[] data = Port("s_axis_tdata")[..(format.Lanes * ChannelBits)];
        Simulator.Set(Port("s_axis_tvalid")[0].Net, true);
        for (int beat = 0; beat < format.BeatsOf(code); beat++)
        {
            for (int index = 0; index < data.Length * Words; index++)
            {
                Simulator.SetWord(
                    data[index / Words].Net,
                    index % Words,
                    offered.ElementAtOrDefault((beat * data.Length * Words) + index)
                );
            }

            Simulator.Set(Port("s_axis_tlast")[0].Net, beat == format.BeatsOf(code) - 1);
            WaitFor(Port("s_axis_tready")[0], cancellation, Patience);
            Step();
        }

        Simulator.Set(Port("s_axis_tvalid")[0].Net, false);
    }

    private Signal[] Port(string name) =>
        ports.TryGetValue(name, out Signal[]? known) ? known : ports[name] = DecoderPorts.Of(Simulator.Netlist, name);

    private ulong[] RowsOf(Signal[] bits) =>
        [.. bits.SelectMany(bit => Enumerable.Range(0, Words).Select(word => Simulator.GetWord(bit, word)))];

    private sealed class Decoder(StreamDriver driver, int magnitude) : IDecoder
    {
        public DecodedFrame Decode(ReadOnlySpan<bool> received, IterationObserver? observer = null)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(received.Length, driver.Length);
            driver.Offer([
                .. from isOne in received.ToArray()
                let value = driver.ChannelBits == 1 ? (isOne ? 1 : 0) : (isOne ? -magnitude : magnitude)
                from bit in Enumerable.Range(0, driver.ChannelBits)
                from lanes in Enumerable.Repeat((value >> bit & 1) == 0 ? 0 : ulong.MaxValue, driver.Words)
                select lanes,
            ]);
            DecodedFrame result = driver.Decode(default).First();
            observer?.Invoke(result.Iterations, result.Decision.AsSpan());
            return result;
        }
    }
}
