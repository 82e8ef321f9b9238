using System.Diagnostics;
using GateSim.Cli.Options;
using GateSim.Netlists.Simulation;

namespace GateSim.Cli.Commands;

internal sealed class SimulateCommand(Syntax syntax)
    : ToolCommand(
        syntax,
        "simulate",
        "Simulate a design cycle by cycle.",
        "counter.blif --inputs stimulus.csv -o results.csv --vcd counter.vcd"
    )
{
    /// <summary>The widest vector of any processor, whatever this one has, so that counts are the same everywhere.</summary>
    private const int DefaultLanes = 512;
    private const int MostOutputsShown = 8;

    private readonly FileOption inputs = new(
        syntax,
        "--inputs",
        "Drive the inputs from a CSV table, in which each row is a cycle and each column an input or a bus"
    )
    {
        IsInput = true,
    };
    private readonly Option<long?> random = syntax.Number<long>(
        "--random",
        "CYCLES",
        "Drive every input with random bits for this many cycles"
    );
    private readonly Option<int?> lanes = syntax.Number<int>(
        "--lanes",
        "COUNT",
        $"Run this many independent random stimuli side by side. -o and --vcd show the first [default: {DefaultLanes}]"
    );
    private readonly FileOption output = new(syntax, OptionName.Output, "Write the ports of every cycle as CSV");
    private readonly EnumOption<Radix> radix = new(
        syntax,
        "--radix",
        "How buses are written [default: auto, decimal up to 32 bits and then hex]"
    );
    private readonly FileOption vcd = new(syntax, "--vcd", "Write a waveform");
    private readonly FileOption toggles = new(syntax, "--toggles", "Write how often each net changed, over all lanes, as CSV");
    private readonly DesignOptions designOptions = new(syntax, core: null, "NETLIST");
    private readonly TestbedSimulation testbed = new(syntax.Under("To run a decoder's --testbed:"));

    protected override Outcome Execute(Invocation call)
    {
        if (testbed.IsAskedFor(call))
        {
            const string Misuse =
                "--alpha, --min-failures and --max-frames run a code's --testbed, "
                + "which makes its own stimulus and writes only --vcd.";
            call.Refuse([inputs, random, lanes, output, radix, toggles], _ => Misuse);
            return designOptions.Load(call) is DecoderDesign { InTestbed: true } design
                ? testbed.Run(call, design, vcd)
                : throw new InputException(Misuse);
        }

        if (call.IsGiven(inputs) == call.IsGiven(random) || (call.IsGiven(inputs) && call.IsGiven(lanes)))
        {
            throw new InputException(
                "give either --inputs FILE.csv, or --random CYCLES with or without --lanes, or --testbed with --alpha."
            );
        }

        Netlist netlist = Load(call).Build(call.Cancellation);
        Stimulus stimulus = call.Read(random) is { } cycles
            ? Stimulus.Random(netlist, cycles, call.Seed)
            : Stimulus.ReadCsv(netlist, call.Read(inputs)!);
        int laneCount = call.IsGiven(random) ? call.Read(lanes, DefaultLanes) : 1;
        var simulator = new Simulator(netlist, new SimulatorOptions { Lanes = laneCount, CountToggles = call.IsGiven(toggles) });
        (TimeSpan elapsed, (string Name, string Value)[] last) = Simulate(call, simulator, stimulus);

        double rate = (double)stimulus.Cycles * simulator.Lanes / Math.Max(elapsed.TotalSeconds, 1e-9);
        string[] undriven = [.. Bus.Group(stimulus.UndrivenInputs).Select(bus => bus.Name)];
        return new Outcome(ToJson, Summarize)
        {
            Warnings = [.. netlist.Warnings, .. stimulus.Warnings, .. ClockWarnings(netlist, stimulus)],
        };

        JsonObject ToJson() =>
            new()
            {
                ["cycles"] = stimulus.Cycles,
                ["lanes"] = simulator.Lanes,
                ["cycles_per_second"] = JsonReport.Rounded(rate, 1),
                ["undriven_inputs"] = JsonReport.ListOf(undriven),
                ["last_outputs"] = JsonReport.ListOf(last, port => new JsonObject
                {
                    ["name"] = port.Name,
                    ["value"] = port.Value,
                }),
            };

        void Summarize(ISummary summary)
        {
            summary.Heading(netlist.Name);
            summary.Facts(
                ("Cycles", $"{stimulus.Cycles:N0}{(simulator.Lanes > 1 ? $" in each of {simulator.Lanes:N0} lanes" : "")}"),
                ("Speed", $"{rate:N0} cycles/s{(simulator.Lanes > 1 ? ", summed over the lanes" : "")}"),
                ("Held at 0", undriven.Length == 0 ? null : Abridged(string.Join(", ", undriven)))
            );
            List<string[]> rows = [.. last.Take(MostOutputsShown).Select(port => new[] { port.Name, Abridged(port.Value) })];
            if (last.Length > MostOutputsShown)
            {
                rows.Add([$"({last.Length - MostOutputsShown} more)", "-o FILE.csv writes them all"]);
            }

            summary.Table(["Output", "In the last cycle"], rows);
        }

        static string Abridged(string text) => text.Length > 70 ? $"{text[..67]}..." : text;
    }

    private static IEnumerable<string> ClockWarnings(Netlist netlist, Stimulus stimulus)
    {
        IEnumerable<string> driven = stimulus.DrivenClocks.Select(clock => clock.Name);
        string[] ticking = [.. netlist.ClockInputs.Select(netlist.NameOf).Except(driven).Select(Spelling.Quote)];
        if (netlist.ClockInputs.Length > 1 && ticking.Length > 0)
        {
            yield return $"Every cycle has one pulse on {Spelling.List(ticking)}. "
                + "To run a clock at a pace of its own, give its levels in a column of --inputs.";
        }

        foreach ((string name, _) in stimulus.DrivenClocks.Where(clock => !clock.Changes))
        {
            yield return $"The column of clock {Spelling.Quote(name)} gives its level, which never changes, "
                + "so nothing that it clocks does.";
        }
    }

    private Design Load(Invocation call)
    {
        string[] sources = designOptions.SourcesIn(call);
        OutputFile.RequireDistinct([.. sources, .. new[] { inputs, output, vcd, toggles }.Select(call.Read)]);
        if (call.IsGiven(designOptions.Testbed))
        {
            return designOptions.Load(call);
        }

        string source = sources[0];
        return File.Exists(source) || !CodeOptions.Names.Contains(source)
            ? designOptions.AsNetlist(call)
            : throw new InputException(
                $"{source} is a code. Write its decoder with 'gatesim build', or try 'gatesim decode' or --testbed."
            );
    }

    private (TimeSpan Elapsed, (string Name, string Value)[] LastOutputs) Simulate(
        Invocation call,
        Simulator simulator,
        Stimulus stimulus
    )
    {
        Radix style = radix.Read(call);
        using OutputFile? tableFile = output.Create(call);
        using OutputFile? waveFile = vcd.Create(call);
        using OutputFile? toggleFile = toggles.Create(call);
        VcdWriter? wave = waveFile is null ? null : new VcdWriter(simulator, waveFile.Text);
        (string, string)[] last = [];
        long start = Stopwatch.GetTimestamp();
        using (SimulationTable? table = tableFile is null ? null : new SimulationTable(simulator, tableFile.Text, style))
        {
            for (long cycle = 0; cycle < stimulus.Cycles; cycle++)
            {
                call.Cancellation.ThrowIfCancellationRequested();
                stimulus.Apply(simulator, cycle);
                table?.Sample();
                wave?.Sample();
                if (cycle == stimulus.Cycles - 1)
                {
                    IEnumerable<Bus> buses = Bus.Group(simulator.Netlist.Outputs);
                    last = [.. buses.Select(bus => (bus.Name, BusValue.Format(simulator, bus, style)))];
                }

                simulator.Step();
            }
        }

        TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
        wave?.Finish();
        if (toggleFile is not null)
        {
            SimulationTable.WriteToggles(simulator, toggleFile.Text);
        }

        OutputFile.CommitAll(tableFile, waveFile, toggleFile);
        call.Wrote("the ports' values", call.Peek(output));
        call.Wrote("the waveform", call.Peek(vcd));
        call.Wrote("the counts of changes", call.Peek(toggles));
        return (elapsed, last);
    }
}
