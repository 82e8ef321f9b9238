using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.Hardware;

/// <summary>Takes a simulated decoder through its handshake, with a frame in each lane of the simulation.</summary>
internal abstract class FrameDriver(Simulator simulator)
{
    /// <summary>The length of a frame.</summary>
    public abstract int Length { get; }

    /// <summary>The bits that are received for each position.</summary>
    public abstract int ChannelBits { get; }

    /// <summary>Called before each clock edge.</summary>
    public Action? OnCycle { get; init; }

    protected Simulator Simulator => simulator;

    public abstract void Reset();

    /// <summary>Gives it the next frames: for each bit of each position, a row of words with a bit for each lane.</summary>
    public abstract void Offer(ulong[] rows);

    /// <summary>Decodes them, and gives each lane's result. These are read before the next are offered.</summary>
    public abstract IEnumerable<DecodedFrame> Decode(CancellationToken cancellation);

    protected void Step()
    {
        OnCycle?.Invoke();
        simulator.Step();
    }

    /// <summary>Holds an input at a value for one cycle.</summary>
    protected void Pulse(Signal port, bool value = true)
    {
        simulator.Set(port.Net, value);
        Step();
        simulator.Set(port.Net, !value);
    }

    /// <summary>Steps until an output is 1 in every lane.</summary>
    /// <exception cref="InvalidOperationException">It is not within so many cycles.</exception>
    protected void WaitFor(Signal port, CancellationToken cancellation, long mostCycles = long.MaxValue)
    {
        for (
            long cycle = 0;
            Enumerable.Range(0, simulator.Words).Any(word => simulator.GetWord(port, word) != ulong.MaxValue);
            cycle++
        )
        {
            cancellation.ThrowIfCancellationRequested();
            if (cycle == mostCycles)
            {
                throw new InvalidOperationException($"The decoder has not answered after {mostCycles} cycles.");
            }

            Step();
        }
    }
}
