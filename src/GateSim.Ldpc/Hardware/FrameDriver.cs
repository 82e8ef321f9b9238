using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.Hardware;

/// <summary>Takes a simulated decoder through its handshake, with a frame in each lane of the simulation.</summary>
internal abstract class FrameDriver(Simulator simulator)
{
    private readonly Dictionary<string, Signal[]> ports = PortsOf(simulator.Netlist);

    /// <summary>The length of a frame.</summary>
    public abstract int Length { get; }

    /// <summary>The bits that are received for each position.</summary>
    public abstract int ChannelBits { get; }

    /// <summary>Called before each clock edge.</summary>
    public Action? OnCycle { get; init; }

    protected Simulator Simulator => simulator;

    /// <summary>The bits of each port of a netlist, by its name.</summary>
    public static Dictionary<string, Signal[]> PortsOf(Netlist netlist) =>
        Bus.Group(netlist.Inputs.Union(netlist.Outputs))
            .DistinctBy(bus => bus.Name)
            .ToDictionary(bus => bus.Name, bus => bus.Bits.Select(bit => bit.Signal).ToArray());

    public abstract void Reset();

    /// <summary>Decodes a frame in each lane. The results must be read before the next frames are decoded.</summary>
    /// <param name="rows">For each bit of each position, a row of words with a bit for each lane.</param>
    /// <param name="observer">Sees the decisions of the first lane, as far as the ports show them.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="InvalidOperationException">The netlist does not keep to the handshake.</exception>
    public abstract IEnumerable<DecodedFrame> Decode(ulong[] rows, IterationObserver? observer, CancellationToken cancellation);

    /// <summary>Decodes one word in all lanes. A soft decoder receives each bit with a magnitude.</summary>
    public DecodedFrame Decode(ReadOnlySpan<bool> received, int magnitude, IterationObserver? observer)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(received.Length, Length);
        int bits = ChannelBits;
        int ifZero = bits == 1 ? 0 : magnitude;
        int ifOne = bits == 1 ? 1 : -magnitude;
        var rows = new ulong[Length * bits * simulator.Words];
        for (int row = 0; row < received.Length * bits; row++)
        {
            int value = received[row / bits] ? ifOne : ifZero;
            Array.Fill(rows, TruthTable.Constant((value >> (row % bits) & 1) != 0), row * simulator.Words, simulator.Words);
        }

        return Decode(rows, observer, CancellationToken.None).First();
    }

    public void Step()
    {
        OnCycle?.Invoke();
        simulator.Step();
    }

    /// <exception cref="ArgumentException">The netlist lacks the port.</exception>
    protected Signal[] Port(string name) =>
        ports.GetValueOrDefault(name) ?? throw new ArgumentException($"The netlist has no port '{name}'.", nameof(name));

    /// <summary>Puts a row of words on each bit of an input. Bits beyond the rows get 0.</summary>
    protected void Put(Signal[] bits, ReadOnlySpan<ulong> rows)
    {
        for (int index = 0; index < bits.Length * simulator.Words; index++)
        {
            simulator.SetWord(bits[index / simulator.Words].Net, index % simulator.Words, index < rows.Length ? rows[index] : 0);
        }
    }

    /// <summary>Holds an input at a value for one cycle.</summary>
    protected void Pulse(string port, bool value = true)
    {
        simulator.Set(Port(port)[0].Net, value);
        Step();
        simulator.Set(Port(port)[0].Net, !value);
    }

    /// <summary>Steps until an output is 1 in every lane, and tells of each cycle before that by its number.</summary>
    protected void WaitFor(string port, long mostCycles, CancellationToken cancellation, Action<long>? meanwhile = null)
    {
        Signal awaited = Port(port)[0];
        bool IsLate(int word) => simulator.GetWord(awaited, word) != ulong.MaxValue;
        for (long cycle = 0; Enumerable.Range(0, simulator.Words).Any(IsLate); cycle++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (cycle == mostCycles)
            {
                throw new InvalidOperationException($"The decoder has not answered after {mostCycles} cycles.");
            }

            meanwhile?.Invoke(cycle);
            Step();
        }
    }
}
