using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.Hardware;

/// <summary>Decodes frames by simulating a decoder's netlist, mapped or not, through its ports alone.</summary>
public sealed class NetlistDecoder : IDecoder
{
    private readonly Simulator simulator;
    private readonly Action? onCycle;
    private readonly Dictionary<string, Signal[]> ports;

    /// <summary>Resets the decoder.</summary>
    /// <param name="simulator">Simulates a netlist from <see cref="DecoderHardware.Build"/>. Its first lane is used.</param>
    /// <param name="onCycle">Called before each clock edge, as to record a waveform.</param>
    /// <exception cref="ArgumentException">The netlist lacks a decoder's ports.</exception>
    public NetlistDecoder(Simulator simulator, Action? onCycle = null)
    {
        (this.simulator, this.onCycle) = (simulator, onCycle);
        ports = Bus.Group(simulator.Netlist.Inputs.Union(simulator.Netlist.Outputs))
            .ToDictionary(bus => bus.Name, bus => bus.Bits.Select(bit => bit.Signal).ToArray());
        foreach (
            string missing in (
                (string[])["reset", "start", "received", "ready", "done", "converged", "iterations", "decision"]
            ).Except(ports.Keys)
        )
        {
            throw new ArgumentException($"The netlist has no port '{missing}'.", nameof(simulator));
        }

        Pulse("reset");
    }

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">The netlist does not keep to the handshake.</exception>
    public DecodedFrame Decode(ReadOnlySpan<bool> received, IterationObserver? observer = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(received.Length, ports["received"].Length);
        WaitFor("ready", received.Length + 1, null);
        for (int bit = 0; bit < received.Length; bit++)
        {
            simulator.Set(ports["received"][bit].Net, received[bit]);
        }

        Pulse("start");

        // The first cycle loads, and from then on every other one checks a fresh decision.
        WaitFor("done", DecoderHardware.CyclesPerIteration << ports["iterations"].Length, cycle =>
        {
            if (cycle % DecoderHardware.CyclesPerIteration == 1)
            {
                observer?.Invoke(Iterations(), Read("decision"));
            }
        });
        return new DecodedFrame(Read("converged")[0], Iterations(), [.. Read("decision")]);
    }

    /// <summary>Lets one cycle pass without a frame.</summary>
    public void Idle()
    {
        onCycle?.Invoke();
        simulator.Step();
    }

    private int Iterations() => Read("iterations").Select((bit, position) => bit ? 1 << position : 0).Sum();

    private bool[] Read(string port) => Array.ConvertAll(ports[port], bit => simulator.Get(bit));

    private void Pulse(string port)
    {
        simulator.Set(ports[port][0].Net, true);
        Idle();
        simulator.Set(ports[port][0].Net, false);
    }

    private void WaitFor(string port, int mostCycles, Action<int>? meanwhile)
    {
        for (int cycle = 0; !Read(port)[0]; cycle++)
        {
            if (cycle == mostCycles)
            {
                throw new InvalidOperationException($"The decoder has not raised '{port}' after {mostCycles} cycles.");
            }

            meanwhile?.Invoke(cycle);
            Idle();
        }
    }
}
