using GateSim.Fpga.Mapping;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Cells;
using GateSim.Netlists.Formats;
using GateSim.Netlists.Rewriting;
using GateSim.Netlists.Rtl;
using GateSim.Netlists.Simulation;
using GateSim.Tests.Hdl;

namespace GateSim.Tests.Netlists.Formats;

/// <summary>Icarus Verilog, GHDL and Yosys on what we write, cycle for cycle against our simulator.</summary>
public class HdlTests
{
    private const string Counter = """
        module counter(input clk, input rst, input clear_n, input en, input [3:0] step,
                       output reg [3:0] count, output reg [3:0] last, output reg odd);
          initial begin count = 0; last = 0; odd = 0; end
          always @(posedge clk) if (rst) count <= 4'd5; else if (en) count <= count + step;
          always @(posedge clk) if (!en) last <= count;
          always @(posedge clk or negedge clear_n) if (!clear_n) odd <= 0; else if (en) odd <= odd ^ step[0];
        endmodule
        """;

    [Test]
    public void Exported_decoders_decode_as_ours_do(
        [Values("gab", "pgab", "gdbf", "pgdbf")] string algorithm,
        [Values("v", "vhd")] string language,
        [Values] bool isMapped
    )
    {
        LdpcCode code = CodeCatalog.Load("qc:z=7,n=42,dv=3,dc=6");
        var options = new DecoderOptions
        {
            Algorithm = DecoderAlgorithm.Parse(algorithm),
            Ways = 2,
            MaxIterations = 6,
            SwitchIteration = 2,
        };
        Netlist netlist = DecoderHardware.Build(code, options);
        netlist = isMapped ? Mapper.Map(netlist, Samples.Zynq, MappingOptions.AsWritten).Netlist : netlist;

        var simulator = new Simulator(netlist);
        List<(string, string)> cycles = [];
        var decoder = new NetlistDecoder(simulator, () => cycles.Add(PortsOf(simulator)));
        var random = new SeededRandom(5);
        DecodedFrame[] frames =
        [
            .. new[] { 0.03, 0.05, 0.2, 0 }.Select(alpha =>
                decoder.Decode(Samples.WithNoise(Samples.Codeword(code, random), alpha, random))
            ),
        ];
        decoder.Idle();

        Assert.That(frames.Select(frame => frame.Converged), Does.Contain(true).And.Contain(false));
        AssertHdlAgrees(netlist, cycles, language);
    }

    [Test]
    public void Any_name_is_escaped([Values("v", "vhd")] string language)
    {
        string[] names =
        [
            "module",
            "Signal",
            "signal",
            "a b",
            "1st",
            "x\\y",
            "`define",
            "é",
            "a__b_",
            "q\";--",
            "/*",
            "//",
            "lookup",
            "TABLE_0",
            "(*",
            "std_logic",
        ];
        var b = new NetlistBuilder("end");
        b.Clock("clk");
        Signal[] inputs = [.. names.Select(name => b.Input(name))];
        Signal[] bus = b.Input("in.put", 2);
        foreach ((int index, string name) in names.Index())
        {
            Signal state = b.Register(name, index % 2 == 0);
            b.Drive(state, b.Keep(b.Mux(inputs[index], bus[0], !state), name), bus[1]);
            b.Output(name, !state);
        }

        Netlist netlist = b.Build();
        AssertHdlAgrees(netlist, RandomCycles(netlist), language);
    }

    /// <summary>The designs have several clocks, both edges, latches, asynchronous resets and memories.</summary>
    [TestCaseSource(typeof(Bench), nameof(Bench.All))]
    public void A_netlist_restated_as_a_module_flattens_to_the_same_behaviour(string top)
    {
        var bench = Bench.Of(top);
        Netlist words = Lowering.Expand(bench.Netlist, type => type is Primitive or Multiplexer or PadReadBack).Netlist;
        var restated = new NetlistModule(words, "", StringComparer.Ordinal);
        Bench.AssertSame(bench.Simulate(bench.Netlist), bench.Simulate(Flattener.Flatten(restated.Module, restated.Name)));
    }

    [Test]
    [Category(Outside.Slow)]
    public void Random_gates_and_registers_are_written_as_they_simulate([Values("v", "vhd")] string language) =>
        Samples.ForSeeds(12, random =>
        {
            Netlist netlist = Samples.Netlist(random);
            AssertHdlAgrees(netlist, RandomCycles(netlist), language);
        });

    [Test]
    public void Words_of_one_bit_and_constant_pins_are_legal([Values("v", "vhd")] string language)
    {
        var b = new NetlistBuilder("corners");
        Signal clock = b.Clock("clk");
        Signal[] x = b.Input("x", 4);
        Signal[] one = b.Input("one", 1);
        foreach (int words in (int[])[1, 2, 3])
        {
            var shape = new MemoryShape(words, words, 1, 1);
            CellId memory = b.Memory($"memory{words}", shape);
            b.Write(memory, 0, new(clock, [.. x[..shape.AddressBits]], [.. x[^words..]], [.. x[1..(words + 1)]]));
            b.Output($"read{words}", b.Read(memory, 0, x.AsSpan(^shape.AddressBits..)));
            b.Output($"product{words}", b.Multiply(one, x, words, withSigns: true));
        }

        Signal stopped = b.Register("stopped", initialValue: true);
        Signal cleared = b.Register("cleared", initialValue: true);
        b.Drive(stopped, x[0]);
        b.ClockWith(stopped, Signal.True);
        b.Drive(cleared, x[1], enable: x[2], reset: Signal.True);
        b.Output("states", [stopped, cleared, b.Add(one, x.AsSpan(..1), x[3])[0], b.LessThan(x.AsSpan(..2), x.AsSpan(2..))]);
        Netlist netlist = b.Build();
        AssertHdlAgrees(netlist, RandomCycles(netlist), language);
    }

    [Test]
    public void Yosys_synthesizes_the_verilog_and_keeps_the_partition()
    {
        using var scratch = new Scratch();
        Netlist netlist = DecoderHardware.Build(CodeCatalog.Load("regular:n=24,dv=2,dc=8"), new DecoderOptions { Ways = 4 });
        NetlistFile.Write(netlist, scratch["d.v"]);
        Outside.Run(scratch, "yosys", "-p", "read_verilog d.v; synth -flatten -top gab_decoder -lut 6; write_blif d.blif");

        // A kept net that dangled beside logic that bypasses it would be no partition, so each must still have a reader.
        string[][] tables =
        [
            .. File.ReadLines(scratch["d.blif"])
                .Where(line => line.StartsWith(".names", StringComparison.Ordinal))
                .Select(line => line.Split(' ')),
        ];
        string[] kept = [.. netlist.Nets.Where(net => netlist.KindOf(net) == NetKind.Keep).Select(netlist.NameOf)];
        Assert.That(
            kept,
            Has.Length.EqualTo(6 * 10)
                .And.SubsetOf(tables.Where(words => words.Length > 3).SelectMany(words => words[1..^1]).Distinct())
        );
        Assert.That(
            tables.Count(words =>
                words.Length == 6 && words[1..^1].All(input => input.Contains("_part", StringComparison.Ordinal))
            ),
            Is.EqualTo(6 * 2)
        );
    }

    [Test]
    public void A_memory_is_named_with_commands_that_lower_it()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "design.v",
            """
            module ram(input clk, write, input [1:0] at, input [3:0] data, output reg [3:0] sum);
              reg [3:0] words[0:3];
              always @(posedge clk) begin if (write) words[at] <= data; sum <= words[at] + data; end
            endmodule
            """
        );
        Tool refused = EstimateAfter("");
        refused.AssertRefused("'$mem_v2' (1)");
        Assert.That(EstimateAfter(refused.Error.Split("In Yosys, '")[1].Split('\'')[0]).Get<int>("flip_flops"), Is.EqualTo(20));

        Tool EstimateAfter(string commands)
        {
            Outside.Run(
                scratch,
                "yosys",
                "-p",
                $"read_verilog design.v; proc; memory -nomap; {commands}; write_blif -cname -attr -param -conn design.blif"
            );
            return Tool.Run("estimate --json", scratch["design.blif"]);
        }
    }

    [Test]
    [Category(Outside.Slow)]
    public void The_manuals_recipe_gives_a_mapped_netlist()
    {
        Outside.Require("yosys");
        using var scratch = new Scratch();
        scratch.Write("cpu.v", "module cpu(input clk, output reg [19:0] pc); always @(posedge clk) pc <= pc + 1; endmodule");
        string recipe = Manual
            .Blocks("docs/netlists.md", "sh")[0]
            .Replace("gatesim ", $"{Shell.Quote(Tool.Program)} ", StringComparison.Ordinal);
        Assert.That(Outside.Run(scratch, "sh", "-ec", recipe), Does.Match("Flip-flops +20 of").And.Match("Carry cells +5"));
    }

    [Test]
    public void A_design_from_yosys_simulates_as_its_verilog_does()
    {
        using var scratch = new Scratch();
        scratch.Write("design.v", Counter);
        Outside.Run(scratch, "yosys", "-p", "read_verilog design.v; synth -flatten -top counter; write_blif design.blif");
        Assert.That(File.ReadAllText(scratch["design.blif"]), Does.Contain("$_SDFFE_").And.Contain("$_DFFE_PN0P_"));
        Netlist netlist = NetlistFile.Read(scratch["design.blif"]);
        List<(string Inputs, string Outputs)> cycles = RandomCycles(netlist);
        Assert.That(RunIcarus(scratch, netlist, "counter", cycles), Is.EqualTo(cycles.Select(cycle => cycle.Outputs)));
    }

    private static (string Inputs, string Outputs) PortsOf(Simulator simulator)
    {
        return (Bits(simulator.Netlist.Inputs.Skip(1)), Bits(simulator.Netlist.Outputs));

        string Bits(IEnumerable<Port> ports) =>
            string.Concat(ports.Reverse().Select(port => simulator.Get(port.Signal) ? '1' : '0'));
    }

    private static List<(string Inputs, string Outputs)> RandomCycles(Netlist netlist)
    {
        Simulator simulator = new(netlist);
        Stimulus stimulus = Stimulus.Random(netlist, 200, 1);
        List<(string, string)> cycles = [];
        while (simulator.Cycle < stimulus.Cycles)
        {
            stimulus.Apply(simulator, simulator.Cycle);
            cycles.Add(PortsOf(simulator));
            simulator.Step();
        }

        return cycles;
    }

    private static void AssertHdlAgrees(Netlist netlist, List<(string Inputs, string Outputs)> cycles, string language)
    {
        using var scratch = new Scratch();
        NetlistFile.Write(netlist, scratch[$"design.{language}"]);
        string[] outputs =
            language == "v" ? RunIcarus(scratch, netlist, $"\\{netlist.Name} ", cycles) : RunGhdl(scratch, netlist, cycles);
        Assert.That(outputs, Is.EqualTo(cycles.Select(cycle => cycle.Outputs)));
    }

    /// <summary>Connects the ports by position: the clock, which comes first, and then slices of two vectors.</summary>
    private static string Connections(Netlist netlist, Func<string, int, int?, string> slice)
    {
        return string.Join(", ", ["clk", .. Slices("i", netlist.Inputs.Skip(1)), .. Slices("o", netlist.Outputs)]);

        IEnumerable<string> Slices(string vector, IEnumerable<Port> ports)
        {
            int low = 0;
            foreach (Bus bus in Bus.Group(ports))
            {
                yield return slice(vector, low + bus.Bits.Length - 1, bus.LowIndex is null ? null : low);
                low += bus.Bits.Length;
            }
        }
    }

    private static string[] RunIcarus(
        Scratch scratch,
        Netlist netlist,
        string module,
        List<(string Inputs, string Outputs)> cycles
    )
    {
        scratch.Write(
            "bench.v",
            $"""
            module bench;
              reg clk = 0;
              reg [{netlist.Inputs.Length - 2}:0] i;
              wire [{netlist.Outputs.Length - 1}:0] o;
              {module} dut({Connections(netlist, (vector, high, low) => $"{vector}[{high}:{low ?? high}]")});
              initial begin
            {string.Concat(
                cycles.Select(cycle =>
                    $"i = {cycle.Inputs.Length}'b{cycle.Inputs}; #1 $display(\"%b\", o); clk = 1; #1 clk = 0;\n"
                )
            )}
              end
            endmodule
            """
        );
        Outside.Run(scratch, "iverilog", "-o", "bench", "bench.v", "design.v");
        return Outside.Run(scratch, "vvp", "bench").Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    private static string[] RunGhdl(Scratch scratch, Netlist netlist, List<(string Inputs, string Outputs)> cycles)
    {
        const string Cycle =
            "wait for 1 ns; write(l, to_bitvector(o)); writeline(output, l); clk <= '1'; wait for 1 ns; clk <= '0';";
        scratch.Write(
            "bench.vhd",
            $"""
            library ieee; use ieee.std_logic_1164.all; use std.textio.all;
            entity bench is end entity;
            architecture a of bench is
              signal clk : std_logic := '0';
              signal i : std_logic_vector({netlist.Inputs.Length - 2} downto 0);
              signal o : std_logic_vector({netlist.Outputs.Length - 1} downto 0);
            begin
              dut : entity work.{File.ReadLines(scratch["design.vhd"]).First(line =>
                line.StartsWith("entity", StringComparison.Ordinal)
            ).Split(' ')[1]}
                port map ({Connections(netlist, (vector, high, low) =>
                low is null ? $"{vector}({high})" : $"{vector}({high} downto {low})"
            )});
              process variable l : line; begin
            {string.Concat(cycles.Select(cycle => $"i <= \"{cycle.Inputs}\"; {Cycle}\n"))}
                wait;
              end process;
            end architecture;
            """
        );
        Outside.Run(scratch, "ghdl", "-a", "--std=08", "design.vhd");
        Outside.Run(scratch, "ghdl", "-a", "--std=93", "design.vhd", "bench.vhd");
        return Outside.Run(scratch, "ghdl", "--elab-run", "--std=93", "bench").Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
