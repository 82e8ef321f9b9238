using System.Runtime.InteropServices;
using GateSim.Ldpc.Cores;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>Simulates a decoder with a frame in each lane. Each batch starts from reset, with its frames' LFSR seeds.</summary>
internal sealed class NetlistEngine : Engine
{
    private const int Width = 512;

    private readonly Simulator simulator;
    private readonly FrameDriver driver;
    private readonly Quantizer quantizer;
    private readonly NetId[] lfsr;

    public NetlistEngine(Netlist decoder, Quantizer quantizer, bool countsToggles = false)
        : this(decoder, quantizer, countsToggles, simulator => new WordDriver(simulator)) { }

    public NetlistEngine(DecoderCore core)
        : this(core.Netlist, core.Decoder.Quantizer, countsToggles: false, simulator => new StreamDriver(
            simulator,
            core,
            code: 0
        )) { }

    private NetlistEngine(Netlist netlist, Quantizer quantizer, bool countsToggles, Func<Simulator, FrameDriver> driverOf)
    {
        simulator = new(netlist, new SimulatorOptions { Lanes = Width, CountToggles = countsToggles });
        driver = driverOf(simulator);
        this.quantizer = quantizer;
        IEnumerable<NetId> registers = netlist.Registers.Select(register => register.Output);
        lfsr = [.. registers.Where(net => netlist.NameOf(net).StartsWith(ControlUnits.LfsrRegisters, StringComparison.Ordinal))];
    }

    public override int Lanes => Width;

    /// <summary>Whether batches follow each other without a reset, as frames do in hardware.</summary>
    public bool RunsOn { get; set; }

    public long[] Toggles() => [.. simulator.Netlist.Nets.Select(simulator.TogglesOf)];

    protected override void Decode(ReadOnlySpan<long> frames)
    {
        var sent = new ulong[driver.Length * simulator.Words];
        Source.MarkSent(frames, MatrixOf(sent));
        ulong[] rows = driver.ChannelBits == 1 ? Bits(frames, sent) : Llrs(frames, sent);
        if (!RunsOn)
        {
            Restart(frames);
        }

        IEnumerable<DecodedFrame> results = driver.Decode(rows, observer: null, Cancellation).Take(frames.Length);
        foreach ((int lane, DecodedFrame result) in results.Index())
        {
            IEnumerable<int> wrong = Enumerable
                .Range(0, driver.Length)
                .Where(variable =>
                    result.Decision[variable] != ((sent[(variable * simulator.Words) + (lane / 64)] >> lane & 1) != 0)
                );
            Count(frames[lane], wrong, result.Converged, result.Iterations);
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
        short[] llrs = new short[driver.Length * Lanes];
        ulong[] rows = new ulong[driver.ChannelBits * sent.Length];
        Source.Receive([.. frames, .. Enumerable.Repeat(frames[0], Lanes - frames.Length)], quantizer, llrs.AsSpan());
        LaneMatrix matrix = MatrixOf(rows);
        int channelBits = driver.ChannelBits;
        for (int index = 0; index < llrs.Length; index++)
        {
            int value = (sent[index / 64] >> index & 1) == 0 ? llrs[index] : -llrs[index];
            for (int bit = 0; bit < channelBits; bit++)
            {
                if ((value >> bit & 1) != 0)
                {
                    matrix.Flip((index / Lanes * channelBits) + bit, index % Lanes);
                }
            }
        }

        return rows;
    }

    private void Restart(ReadOnlySpan<long> frames)
    {
        driver.Reset();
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
}
