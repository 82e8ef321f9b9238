using System.Collections.Concurrent;
using GateSim.Netlists.Formats;
using GateSim.Netlists.Simulation;

namespace GateSim.Tests.Hdl;

/// <summary>
/// One of the designs beside this file with a random stimulus, to play on any netlist that has its ports or on Icarus Verilog.
/// With one clock edge a row is a cycle. Otherwise it is an instant, at which one clock may change before the data does.
/// </summary>
internal sealed class Bench
{
    private const int Rows = 400;

    private static readonly ConcurrentDictionary<string, Lazy<Bench>> Known = [];

    private readonly Bus[] clocks;
    private readonly Bus[] inputs;
    private readonly Bus[] outputs;
    private readonly bool ticks;
    private readonly List<Dictionary<string, bool>> rows = [];

    private Bench(string top)
    {
        Top = top;
        File = Directory
            .GetFiles(Folder, "*.v")
            .Single(path => System.IO.File.ReadAllText(path).Contains($"module {top} ", StringComparison.Ordinal));
        Netlist = NetlistFile.Read([File], new HdlOptions { Top = top });
        ILookup<bool, Bus> ports = Bus.Group(Netlist.Inputs).ToLookup(bus => bus.Name.Contains("clk", StringComparison.Ordinal));
        clocks = [.. ports[true]];
        inputs = [.. ports[false]];
        outputs = [.. Bus.Group(Netlist.Outputs)];
        ticks = Netlist.Clocking.HasOneEdge;
        var random = new SeededRandom(5);
        ulong[] addresses = [random.Next(), random.Next(), random.Next(), 7, 0];
        Dictionary<string, bool> row = clocks.ToDictionary(clock => clock.Name, _ => false);
        for (; rows.Count < Rows; row = new(row))
        {
            if (!ticks && rows.Count > 0)
            {
                row[clocks[random.Next(clocks.Length)].Name] ^= random.Next(4) > 0;
            }

            foreach (Bus bus in inputs)
            {
                ulong value =
                    bus.Name.Contains("addr", StringComparison.Ordinal) ? addresses[random.Next(addresses.Length)]
                    : bus.Name.Contains("rst", StringComparison.Ordinal)
                        ? (rows.Count > 0 && random.Next(40) == 0) != bus.Name.EndsWith("_n", StringComparison.Ordinal) ? 1UL
                            : 0
                    : random.Next();
                foreach ((int bit, Port port) in bus.Bits.Index())
                {
                    row[port.Name] = (value >> bit & 1) != 0;
                }
            }

            rows.Add(row);
        }
    }

    public static string Folder { get; } = Path.Join(Outside.Repository, "tests/GateSim.Tests/Hdl/Designs");

    public static string[] All { get; } =
        """
            simple_dual_port byte_lanes write_first registered_address true_dual_port register_file styles roms delay_lines
            counter alu dividers accumulator wide_product dsp_wishes wide_select two_clock_fifo asynchronous set_and_reset
            latches divided
            """.Split();

    public string Top { get; }

    public string File { get; }

    public Netlist Netlist { get; }

    public static Bench Of(string top)
    {
        Outside.Require("yosys");
        return Known.GetOrAdd(top, _ => new Lazy<Bench>(() => new Bench(top))).Value;
    }

    /// <summary>Asserts that two runs agree wherever the first is defined, which most of it must be.</summary>
    public static void AssertSame(string[] expected, string[] actual)
    {
        Assert.That(expected.Sum(row => row.Count(char.IsAsciiDigit)), Is.GreaterThan(0.6 * expected.Sum(row => row.Length)));
        Assert.That(expected.Distinct().Count(), Is.GreaterThan(1));
        Assert.That(
            actual.Select((row, index) => string.Concat(row.Zip(expected[index], (own, known) => known == 'x' ? known : own))),
            Is.EqualTo(expected)
        );
    }

    /// <summary>The outputs of each row, highest bit first.</summary>
    public string[] Simulate(Netlist netlist)
    {
        var simulator = new Simulator(netlist);
        Dictionary<string, Signal> shown = netlist.Outputs.ToDictionary(port => port.Name, port => port.Signal);
        return
        [
            .. rows.Select(row =>
            {
                foreach (Port input in netlist.Inputs.Where(input => !ticks || !clocks.Any(clock => clock.Name == input.Name)))
                {
                    simulator.Set(input.Signal.Net, row[input.Name]);
                }

                string result = string.Concat(
                    outputs.SelectMany(bus => bus.Bits.Reverse()).Select(port => simulator.Get(shown[port.Name]) ? '1' : '0')
                );
                simulator.Step();
                return result;
            }),
        ];
    }

    public string[] RunIcarus(string verilog)
    {
        using var scratch = new Scratch();
        string show = $"#1 $display(\"%b\", {{{string.Join(", ", outputs.Select(bus => bus.Name))}}});";
        string pulse = string.Concat(clocks.Where(_ => ticks).Select(clock => $" {clock.Name} = 1; #1 {clock.Name} = 0;"));
        scratch.Write(
            "bench.v",
            $"""
            module bench;
            {string.Concat(
                clocks.Concat(inputs).Select(bus =>
                    $"reg [{bus.Bits.Length - 1}:0] {bus.Name}{(clocks.Contains(bus) ? " = 0" : "")};\n"
                )
            )}
            {string.Concat(outputs.Select(bus => $"wire [{bus.Bits.Length - 1}:0] {bus.Name};\n"))}
            {Top} tested ({string.Join(", ", clocks.Concat(inputs).Concat(outputs).Select(bus => $".{bus.Name}({bus.Name})"))});
            initial begin
            {string.Concat(rows.Select(row => $"#1 {Set(clocks, row)} #1 {Set(inputs, row)} {show}{pulse}\n"))}
            end
            endmodule
            """
        );
        Outside.Run(scratch, "iverilog", "-g2012", "-s", "bench", "-o", "bench", "bench.v", verilog);
        return Outside.Run(scratch, "vvp", "-n", "bench").Split('\n', StringSplitOptions.RemoveEmptyEntries);

        static string ValueOf(Bus bus, Dictionary<string, bool> row) =>
            $"{bus.Bits.Length}'b{string.Concat(bus.Bits.Reverse().Select(port => row[port.Name] ? '1' : '0'))}";

        static string Set(Bus[] buses, Dictionary<string, bool> row) =>
            string.Concat(buses.Select(bus => $"{bus.Name} = {ValueOf(bus, row)}; ")) + ";";
    }
}
