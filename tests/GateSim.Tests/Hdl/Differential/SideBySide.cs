using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Netlists.Formats;
using GateSim.Netlists.Formats.Elaboration;
using GateSim.Netlists.Formats.Elaboration.Checking;
using GateSim.Netlists.Simulation;

namespace GateSim.Tests.Hdl.Differential;

internal enum Agreement
{
    /// <summary>The netlist does what the source does, before and after mapping.</summary>
    Agrees,

    /// <summary>It does not, or GateSim has crashed.</summary>
    Differs,

    /// <summary>The reader refuses the source with a message.</summary>
    Refused,

    /// <summary>The other simulator cannot run the source, or defines none of its outputs.</summary>
    NotCompared,
}

/// <summary>A design's source in Icarus Verilog or GHDL, beside its netlist in GateSim's own simulator.</summary>
/// <param name="Agreement">How they compare.</param>
/// <param name="Detail">The message of a refusal, or the first difference.</param>
/// <param name="ComparedBits">The bits of outputs, over all instants, that both define.</param>
/// <param name="Bits">All bits of outputs.</param>
internal sealed record SideBySide(Agreement Agreement, string Detail, long ComparedBits = 0, long Bits = 0)
{
    public static SideBySide Run(string[] files, HdlOptions options, Device device, int rows, bool compiles = false)
    {
        try
        {
            using var design = HdlDesign.Read(files, options, CancellationToken.None);
            Netlist netlist = design.Netlist;
            Instant[] trace = design.Bench.Run(netlist.Provenance.Boundary, new RandomInputs(netlist, seed: 2).Rows(rows));
            string[] defined = SourceChecker.Play(netlist, trace);
            long compared = trace
                .Zip(defined)
                .Sum(row => row.First.Outputs.Zip(row.Second).Count(bit => bit is ('0' or '1' or 'z', not 'x')));
            string? difference = DifferenceOf("as checked", defined);
            if (difference is not null)
            {
                // If the reader's own check, on inputs of its own, finds it too, a user gets a refusal and no wrong result.
                SourceChecker.Check(design);
            }

            difference ??= DifferenceOf("as read", Simulate(netlist, trace, defined, compiles));
            if (difference is null)
            {
                LutNetlist mapped = Mapper.Map(netlist, device);
                mapped.Check();
                difference = DifferenceOf($"on {device.Name}", Simulate(mapped.Netlist, trace, defined, compiles: false));
            }

            return difference is not null ? new SideBySide(Agreement.Differs, difference)
                : compared == 0 ? new SideBySide(Agreement.NotCompared, "no output is ever defined")
                : new SideBySide(Agreement.Agrees, "", compared, trace.Sum(instant => instant.Outputs.Length));

            string? DifferenceOf(string stage, string[] shown) =>
                SourceChecker.DifferenceIn(design, trace, shown) is { } found ? $"{stage}, {found}" : null;
        }
        catch (InputException refusal)
        {
            return new SideBySide(Agreement.Refused, refusal.Message);
        }
        catch (NotSimulatedException obstacle)
        {
            return new SideBySide(Agreement.NotCompared, obstacle.Message);
        }
        catch (Exception crash) when (crash is not OutOfMemoryException)
        {
            return new SideBySide(Agreement.Differs, crash.ToString());
        }
    }

    /// <summary>The outputs at each instant, with x where a race or a missing initial value leaves one open.</summary>
    private static string[] Simulate(Netlist netlist, Instant[] trace, string[] defined, bool compiles)
    {
        var simulator = new Simulator(netlist, new SimulatorOptions { Compiles = compiles });
        Dictionary<string, NetId> inputs = netlist.Inputs.ToDictionary(port => port.Name, port => port.Signal.Net);
        NetId[] driven = [.. SourceBench.BitsOf(netlist.Provenance.Boundary, inputs: true).Select(bit => inputs[bit])];
        Func<Func<Signal, bool?>, string> show = SourceChecker.OutputsOf(netlist);

        // With one clock edge, the simulator takes a step for each, and shows the outputs only while the clock rests.
        int clock = netlist.Clocking.HasOneEdge && netlist.Clock is { } only ? Array.IndexOf(driven, only) : -1;
        char active = netlist.ClocksOnFallingEdge ? '0' : '1';
        var shown = new string[trace.Length];
        foreach ((int row, Instant instant) in trace.Index())
        {
            bool isActive = clock >= 0 && instant.Inputs[clock] == active;
            if (isActive && row > 0 && trace[row - 1].Inputs[clock] != active)
            {
                simulator.Step();
            }

            foreach ((int bit, NetId input) in driven.Index().Where(input => input.Index != clock))
            {
                simulator.Set(input, instant.Inputs[bit] == '1');
            }

            string values = show(signal => simulator.Get(signal));
            shown[row] = string.Concat(values.Zip(defined[row], (value, mask) => mask == 'x' || isActive ? 'x' : value));
        }

        return shown;
    }
}
