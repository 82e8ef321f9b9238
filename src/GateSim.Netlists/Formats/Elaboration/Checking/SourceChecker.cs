namespace GateSim.Netlists.Formats.Elaboration.Checking;

/// <summary>
/// The checker of the stage that reads HDL. It runs the source in a simulator, plays the same inputs on the netlist, and refuses
/// the netlist if an output differs that both define. Being a simulation, it can miss a fault that only rare inputs show.
/// </summary>
internal static class SourceChecker
{
    /// <summary>About 130 cycles, which take a small design a few hundredths of a second.</summary>
    private const int MostRows = 384;

    private const int FewestRows = 72;

    /// <summary>The rows times the nets, which keeps the check of a large design to a small part of its estimate.</summary>
    private const long Effort = 3_000_000;

    /// <summary>The design's netlist, with a warning if it could not be checked.</summary>
    /// <exception cref="InputException">The netlist does not do what the source does.</exception>
    public static Netlist Check(HdlDesign design)
    {
        Netlist netlist = design.Netlist;
        Instant[] trace;
        try
        {
            int rows = (int)Math.Clamp(Effort / netlist.NetCount, FewestRows, MostRows);
            trace = design.Bench.Run(netlist.Provenance.Boundary, new RandomInputs(netlist, seed: 1).Rows(rows));
        }
        catch (NotSimulatedException obstacle)
        {
            return Warned($"The netlist was not checked against its source. {obstacle.Message}");
        }

        string[] shown = Play(netlist, trace);
        if (DifferenceIn(design, trace, shown) is not { } difference)
        {
            long confirmed = trace
                .Zip(shown)
                .Sum(row => row.First.Outputs.Zip(row.Second).Count(bit => bit.First == bit.Second && bit.First != 'x'));
            return netlist.With(netlist.Provenance with { ConfirmedBits = confirmed });
        }

        (string reader, string advice) = design.Bench.Reader;
        string clash = $"what {reader} makes of this design is not what it does in {design.Bench.Simulator}: {difference}.";
        string escape = $"If the source is meant to simulate otherwise than it synthesises, give {OptionName.NoSourceCheck}.";
        return design.Bench.Race is { } race
            ? Warned($"The source simulates otherwise than it synthesises: {difference}. {race}")
            : throw InputFile.Fault(design.Path, $"{clash} {advice} {escape}");

        Netlist Warned(string warning) => netlist.With(netlist.Provenance.Warning(warning));
    }

    /// <summary>The outputs that a netlist defines at each instant, written as in the trace. The others are x.</summary>
    public static string[] Play(Netlist netlist, Instant[] trace)
    {
        var simulator = new TernarySimulator(netlist);
        Boundary boundary = netlist.Provenance.Boundary;
        Dictionary<string, NetId> inputs = simulator.Netlist.Inputs.ToDictionary(port => port.Name, port => port.Signal.Net);
        NetId[] driven = [.. SourceBench.BitsOf(boundary, inputs: true).Select(bit => inputs[bit])];
        Func<Func<Signal, bool?>, string> show = OutputsOf(simulator.Netlist);
        return Array.ConvertAll(trace, instant =>
        {
            simulator.Apply(driven.Zip(instant.Inputs, (net, level) => (net, (bool?)(level == '1'))));
            return show(signal => simulator[signal]);
        });
    }

    /// <summary>What writes the outputs of a netlist as a trace has them, given the values of its signals.</summary>
    public static Func<Func<Signal, bool?>, string> OutputsOf(Netlist netlist)
    {
        Boundary boundary = netlist.Provenance.Boundary;
        Dictionary<string, Signal> outputs = netlist.Outputs.ToDictionary(port => port.Name, port => port.Signal);
        (Signal Value, Signal Enable)[] bits = [.. SourceBench.BitsOf(boundary, inputs: false).Select(DriversOf)];
        return valueOf => string.Concat(bits.Select(bit => Digit(valueOf(bit.Enable), valueOf(bit.Value))));

        (Signal, Signal) DriversOf(string bit) =>
            boundary.Releasable.TryGetValue(bit, out ReleasableBit? pad)
                ? (outputs[pad.Value], outputs[pad.Enable])
                : (outputs.GetValueOrDefault(bit, Signal.False), Signal.Constant(outputs.ContainsKey(bit)));

        static char Digit(bool? isEnabled, bool? level) =>
            (isEnabled, level) switch
            {
                (false, _) => 'z',
                (true, true) => '1',
                (true, false) => '0',
                _ => 'x',
            };
    }

    /// <summary>
    /// The first output at which a netlist's run differs from the source's, in words, or null if there is none. A netlist has a
    /// value even where the source leaves one open, so a difference counts only if the design defines that bit as it is written.
    /// </summary>
    public static string? DifferenceIn(HdlDesign design, Instant[] trace, string[] shown)
    {
        var defined = new Lazy<string[]>(() => Play(design.Elaborator.ReadLiterally(), trace));
        string[] names = SourceBench.BitsOf(design.Netlist.Provenance.Boundary, inputs: false);
        foreach ((int row, Instant instant) in trace.Index())
        {
            foreach ((int bit, char expected) in instant.Outputs.Index())
            {
                char actual = shown[row][bit];
                if (expected is '0' or '1' or 'z' && actual != 'x' && actual != expected && defined.Value[row][bit] != 'x')
                {
                    return $"after {row + 1} changes of its inputs, "
                        + $"{Spelling.Quote(names[bit])} is {expected} in the source and {actual} in the netlist";
                }
            }
        }

        return null;
    }
}
