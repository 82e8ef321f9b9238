using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.Hardware;

/// <summary>The ports of a decoder's netlist, mapped or not, found by their names.</summary>
internal sealed class DecoderPorts
{
    /// <exception cref="ArgumentException">The netlist lacks one.</exception>
    public DecoderPorts(Netlist netlist)
    {
        Reset = Find("reset")[0];
        Start = Find("start")[0];
        Received = Find("received");
        Ready = Find("ready")[0];
        Done = Find("done")[0];
        Converged = Find("converged")[0];
        Iterations = Find("iterations");
        Decision = Find("decision");

        Signal[] Find(string name) => Of(netlist, name);
    }

    public Signal Reset { get; }

    public Signal Start { get; }

    public Signal[] Received { get; }

    public Signal Ready { get; }

    public Signal Done { get; }

    public Signal Converged { get; }

    public Signal[] Iterations { get; }

    public Signal[] Decision { get; }

    /// <summary>The bits of <see cref="Received"/> that each variable has.</summary>
    public int ChannelBits => Received.Length / Decision.Length;

    /// <summary>The bits of any port.</summary>
    /// <exception cref="ArgumentException">The netlist lacks it.</exception>
    public static Signal[] Of(Netlist netlist, string name) =>
        Bus.Group(netlist.Inputs.Union(netlist.Outputs)).FirstOrDefault(bus => bus.Name == name) is { } port
            ? [.. port.Bits.Select(bit => bit.Signal)]
            : throw new ArgumentException($"The netlist has no port '{name}'.", nameof(netlist));

    public int IterationsIn(Simulator simulator, int lane) =>
        Iterations.Select((bit, position) => simulator.Get(bit, lane) ? 1 << position : 0).Sum();
}
