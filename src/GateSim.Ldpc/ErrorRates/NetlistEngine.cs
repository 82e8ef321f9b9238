using System.Runtime.InteropServices;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>Simulates a decoder's netlist with a frame in each lane. Each batch starts from reset, with its frames' LFSR seeds.</summary>
internal sealed class NetlistEngine(Netlist netlist, Quantizer quantizer, bool countsToggles = false) : Engine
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
        var sent = new ulong[ports.Decision.Length * words];
        Source.MarkSent(frames, MatrixOf(sent));
        foreach ((int index, ulong lanes) in (ports.ChannelBits == 1 ? Bits(frames, sent) : Llrs(frames, sent)).Index())
        {
            simulator.SetWord(ports.Received[index / words].Net, index % words, lanes);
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
                .Where(variable =>
                    simulator.Get(ports.Decision[variable], lane) != ((sent[(variable * words) + (lane / 64)] >> lane & 1) != 0)
                );
            Count(frames[lane], wrong, simulator.Get(ports.Converged, lane), ports.IterationsIn(simulator, lane));
        }
    }

    private ulong[] Bits(ReadOnlySpan<long> frames, ulong[] sent)
    {
        ulong[] errors = new ulong[sent.Length];
        Source.MarkErrors(frames, MatrixOf(errors));
        return [.. sent.Zip(errors, (word, error) => word ^ error)];
    }

    private ulong[] Llrs(ReadOnlySpan<long> frames, ulong[] sent)
    {
        (short[] llrs, ulong[] rows) = (new short[ports.Decision.Length * Lanes], new ulong[ports.ChannelBits * sent.Length]);
        Source.Receive([.. frames, .. Enumerable.Repeat(frames[0], Lanes - frames.Length)], quantizer, llrs.AsSpan());
        LaneMatrix matrix = MatrixOf(rows);
        for (int index = 0; index < llrs.Length; index++)
        {
            int value = (sent[index / 64] >> index & 1) == 0 ? llrs[index] : -llrs[index];
            for (int bit = 0; bit < ports.ChannelBits; bit++)
            {
                if ((value >> bit & 1) != 0)
                {
                    matrix.Flip((index / Lanes * ports.ChannelBits) + bit, index % Lanes);
                }
            }
        }

        return rows;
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
