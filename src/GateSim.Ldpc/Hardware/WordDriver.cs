using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.Hardware;

/// <summary>Drives a decoder from <see cref="DecoderHardware.Build"/>, whose ports hold a whole frame.</summary>
internal sealed class WordDriver(Simulator simulator) : FrameDriver(simulator)
{
    private readonly int latency = DecoderHardware.LatencyOf(simulator.Netlist);

    public override int Length => Port("decision").Length;

    public override int ChannelBits => Port("received").Length / Length;

    public override void Reset() => Pulse("reset");

    public override IEnumerable<DecodedFrame> Decode(ulong[] rows, IterationObserver? observer, CancellationToken cancellation)
    {
        WaitFor("ready", Length + 1, cancellation);
        Put(Port("received"), rows);
        Pulse("start");
        int longest = DecoderHardware.CyclesPerFrame + (DecoderHardware.CyclesPerIteration << Port("iterations").Length);
        WaitFor("done", longest, cancellation, Observe);
        return Enumerable
            .Range(0, 64 * Simulator.Words)
            .Select(lane => new DecodedFrame(
                Simulator.Get(Port("converged")[0], lane),
                IterationsIn(lane),
                [.. DecisionIn(lane)]
            ));

        // The first cycle loads, and from then on every other one checks a fresh decision.
        void Observe(long cycle)
        {
            if ((cycle - latency) % DecoderHardware.CyclesPerIteration == 1)
            {
                observer?.Invoke(IterationsIn(0), DecisionIn(0));
            }
        }
    }

    private int IterationsIn(int lane) =>
        Port("iterations").Select((bit, place) => Simulator.Get(bit, lane) ? 1 << place : 0).Sum();

    private bool[] DecisionIn(int lane) => Array.ConvertAll(Port("decision"), bit => Simulator.Get(bit, lane));
}
