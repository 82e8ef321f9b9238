using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.Hardware;

/// <summary>Decodes frames by simulating a decoder's netlist, mapped or not, through its ports alone.</summary>
public sealed class NetlistDecoder : IDecoder
{
    private readonly Simulator simulator;
    private readonly Action? onCycle;
    private readonly DecoderPorts ports;
    private readonly int latency;

    /// <summary>Resets the decoder.</summary>
    /// <param name="simulator">Simulates a netlist from <see cref="DecoderHardware.Build"/>. Its first lane is used.</param>
    /// <param name="onCycle">Called before each clock edge, as to record a waveform.</param>
    /// <exception cref="ArgumentException">The netlist lacks a decoder's ports.</exception>
    public NetlistDecoder(Simulator simulator, Action? onCycle = null)
    {
        this.simulator = simulator;
        this.onCycle = onCycle;
        ports = new DecoderPorts(simulator.Netlist);
        latency = DecoderHardware.LatencyOf(simulator.Netlist);
        Pulse(ports.Reset);
    }

    /// <summary>The magnitude that a soft decoder receives each bit with, as <see cref="DecoderOptions.BitMagnitude"/> gives it.</summary>
    public int BitMagnitude { get; init; } = 1;

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">The netlist does not keep to the handshake.</exception>
    public DecodedFrame Decode(ReadOnlySpan<bool> received, IterationObserver? observer = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(received.Length, ports.Decision.Length);
        WaitFor(ports.Ready, received.Length + 1, null);
        for (int port = 0; port < ports.Received.Length; port++)
        {
            (int variable, int bit) = Math.DivRem(port, ports.ChannelBits);
            int value =
                ports.ChannelBits == 1 ? (received[variable] ? 1 : 0) : (received[variable] ? -BitMagnitude : BitMagnitude);
            simulator.Set(ports.Received[port].Net, (value >> bit & 1) != 0);
        }

        Pulse(ports.Start);

        // The first cycle loads, and from then on every other one checks a fresh decision.
        WaitFor(
            ports.Done,
            DecoderHardware.CyclesPerFrame + (DecoderHardware.CyclesPerIteration << ports.Iterations.Length),
            cycle =>
            {
                if ((cycle - latency) % DecoderHardware.CyclesPerIteration == 1)
                {
                    observer?.Invoke(ports.IterationsIn(simulator, 0), Decision());
                }
            }
        );
        return new DecodedFrame(simulator.Get(ports.Converged), ports.IterationsIn(simulator, 0), [.. Decision()]);
    }

    /// <summary>Lets one cycle pass without a frame.</summary>
    public void Idle()
    {
        onCycle?.Invoke();
        simulator.Step();
    }

    private bool[] Decision() => Array.ConvertAll(ports.Decision, bit => simulator.Get(bit));

    private void Pulse(Signal port)
    {
        simulator.Set(port.Net, true);
        Idle();
        simulator.Set(port.Net, false);
    }

    private void WaitFor(Signal port, int mostCycles, Action<int>? meanwhile)
    {
        for (int cycle = 0; !simulator.Get(port); cycle++)
        {
            if (cycle == mostCycles)
            {
                throw new InvalidOperationException($"The decoder has not answered after {mostCycles} cycles.");
            }

            meanwhile?.Invoke(cycle);
            Idle();
        }
    }
}
