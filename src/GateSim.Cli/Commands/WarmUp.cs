using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Studies.Designs;

namespace GateSim.Cli.Commands;

/// <summary>
/// Half of a small estimate's time goes into compiling the generic code that cannot be compiled ahead. A tiny design,
/// estimated on an idle core while the real one is read and mapped, has most of that done before it is needed.
/// </summary>
internal static class WarmUp
{
    /// <summary>Enough flip-flops for several CLBs, so that there is something to place and route.</summary>
    private const int Bits = 24;

    private static int started;

    public static void Start(Device device)
    {
        if (Interlocked.Exchange(ref started, 1) == 0)
        {
            var options = new EstimateOptions { Routing = new() { Threads = 1 } }.AsWritten();
            _ = Task.Run(() => Report.Of(Evaluation.OfNetlist(Ring(), device, options)).Results());
        }
    }

    private static Netlist Ring()
    {
        var builder = new NetlistBuilder("ring");
        Signal[] state = [.. Enumerable.Range(0, Bits).Select(bit => builder.Register($"state[{bit}]"))];
        for (int bit = 0; bit < Bits; bit++)
        {
            builder.Drive(state[bit], builder.Xor(!state[bit], state[(bit + 1) % Bits]));
        }

        builder.Output("q", state[0]);
        return builder.Build();
    }
}
