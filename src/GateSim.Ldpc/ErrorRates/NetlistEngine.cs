using System.Runtime.InteropServices;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>Simulates a decoder's netlist with a frame in each lane. Each batch starts from reset, with its frames' LFSR seeds.</summary>
internal sealed class NetlistEngine(Netlist netlist, bool countsToggles = false) : Engine
{
    private const int Width = 512;

    private readonly Simulator simulator = new(netlist, new SimulatorOptions { Lanes = Width, CountToggles = countsToggles });
    private readonly DecoderPorts ports = new(netlist);
    private readonly NetId[] lfsr = RandomBitSource.StateIn(netlist);

    public override int Lanes => Width;

    /// <summary>Whether batches follow each other without a reset, as frames do in hardware.</summary>
    public bool RunsOn { get; set; }

    public long[] Toggles() => [.. netlist.Nets.Select(simulator.TogglesOf)];

    protected override void Decode(ReadOnlySpan<long> frames)
    {
        int words = simulator.Words;
        (ulong[] sent, ulong[] errors) = (new ulong[ports.Received.Length * words], new ulong[ports.Received.Length * words]);
        Source.MarkSent(frames, MatrixOf(sent));
        Source.MarkErrors(frames, MatrixOf(errors));
        for (int index = 0; index < sent.Length; index++)
        {
            simulator.SetWord(ports.Received[index / words].Net, index % words, sent[index] ^ errors[index]);
        }

        if (!RunsOn)
        {
            Restart(frames);
        }

        WaitFor(ports.Ready);
        Pulse(ports.Start);
        WaitFor(ports.Done);
        for (int lane = 0; lane < frames.Length; lane++)
        {
            IEnumerable<int> wrong = Enumerable
                .Range(0, ports.Decision.Length)
                .Where(variable => simulator.Get(ports.Decision[variable], lane) != ((sent[(variable * words) + (lane / 64)] >> lane & 1) != 0));
            Count(frames[lane], wrong, simulator.Get(ports.Converged, lane), ports.IterationsIn(simulator, lane));
        }
    }

    private void Restart(ReadOnlySpan<long> frames)
    {
        Pulse(ports.Reset);
        for (int lane = 0; lane < frames.Length; lane++)
        {
            uint state = Lfsr.InitialState(Source.DecoderSeedOf(frames[lane]));
            foreach ((int bit, NetId register) in lfsr.Index())
            {
                simulator.Set(register, lane, (state >> bit & 1) != 0);
            }
        }
    }

    private LaneMatrix MatrixOf(ulong[] rows) => new(MemoryMarshal.AsBytes(rows.AsSpan()), Lanes / 8, 1);

    private void Pulse(Signal port)
    {
        simulator.Set(port.Net, true);
        simulator.Step();
        simulator.Set(port.Net, false);
    }

    private void WaitFor(Signal port)
    {
        while (Enumerable.Range(0, simulator.Words).Any(word => simulator.GetWord(port, word) != ulong.MaxValue))
        {
            Cancellation.ThrowIfCancellationRequested();
            simulator.Step();
        }
    }
}
