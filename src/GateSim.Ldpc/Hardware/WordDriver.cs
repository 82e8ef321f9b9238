using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.Hardware;

/// <summary>Drives a decoder from <see cref="DecoderHardware.Build"/>, whose ports hold a whole frame.</summary>
internal sealed class WordDriver(Simulator simulator) : FrameDriver(simulator)
{
    private readonly DecoderPorts ports = new(simulator.Netlist);

    public override int Length => ports.Decision.Length;

    public override int ChannelBits => ports.ChannelBits;

    public override void Reset() => Pulse(ports.Reset);

    public override void Offer(ulong[] rows)
    {
        foreach ((int index, ulong lanes) in rows.Index())
        {
            Simulator.SetWord(ports.Received[index / Simulator.Words].Net, index % Simulator.Words, lanes);
        }
    }

    public override IEnumerable<DecodedFrame> Decode(CancellationToken cancellation)
    {
        WaitFor(ports.Ready, cancellation);
        Pulse(ports.Start);
        WaitFor(ports.Done, cancellation);
        return Enumerable
            .Range(0, 64 * Simulator.Words)
            .Select(lane => new DecodedFrame(
                Simulator.Get(ports.Converged, lane),
                ports.IterationsIn(Simulator, lane),
                [.. ports.Decision.Select(bit => Simulator.Get(bit, lane))]
            ));
    }
}
