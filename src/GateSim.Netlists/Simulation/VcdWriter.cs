using GateSim.Netlists.Formats;

namespace GateSim.Netlists.Simulation;

/// <summary>
/// Records the first lane of a simulation as a value change dump (IEEE 1364): the ports, and within their units the
/// registers and kept nets. A cycle is drawn as 10 ns, and begins with the clock edge that ended the one before.
/// </summary>
public sealed class VcdWriter
{
    private const int Period = 10;

    private readonly Simulator simulator;
    private readonly TextWriter writer;
    private readonly List<(string Code, Signal[] Bits, char[] Shown)> traces = [];

    /// <summary>The clocks of a design that has several. One that ticks by itself is drawn like the cycle.</summary>
    private readonly List<(string Code, Signal Input)> clocks = [];

    /// <summary>Writes the header. The caller keeps the writer, and closes it after <see cref="Finish"/>.</summary>
    public VcdWriter(Simulator simulator, TextWriter writer)
    {
        this.simulator = simulator;
        this.writer = writer;
        Netlist netlist = simulator.Netlist;
        var top = new UniqueNames(IsLegal, StringComparer.Ordinal);
        writer.Write($"$version GateSim $end\n$timescale 1ns $end\n$scope module {Legal(netlist.Name)} $end\n");
        string clock = netlist.Clock is { } only ? netlist.NameOf(only) : "clock";
        writer.Write($"$var wire 1 {CodeOf(0)} {top.Claim(netlist.Clocking.HasOneEdge ? clock : "cycle")} $end\n");
        if (!netlist.Clocking.HasOneEdge)
        {
            foreach (NetId input in netlist.ClockInputs)
            {
                clocks.Add(($"!{clocks.Count}", new Signal(input)));
                writer.Write($"$var wire 1 {clocks[^1].Code} {top.Claim(netlist.NameOf(input))} $end\n");
            }
        }

        Port[] ports = [.. netlist.Inputs.Where(port => !netlist.ClockInputs.Contains(port.Signal.Net)).Union(netlist.Outputs)];
        Declare(ports, top);

        HashSet<(string, Signal)> shown = [.. ports.Select(port => (port.Name, port.Signal))];
        IEnumerable<NetId> inner = netlist.Nets.Where(net =>
            netlist.KindOf(net) is NetKind.Register or NetKind.Keep && !shown.Contains((netlist.NameOf(net), new Signal(net)))
        );
        foreach (IGrouping<string, NetId> unit in inner.GroupBy(netlist.ScopeOf))
        {
            string[] scopes = unit.Key.Split('/', StringSplitOptions.RemoveEmptyEntries);
            writer.Write(string.Concat(scopes.Select(scope => $"$scope module {Legal(scope)} $end\n")));
            Declare(
                unit.Select(net => new Port(Hierarchy.NameWithin(unit.Key, netlist.NameOf(net)), new Signal(net))),
                unit.Key.Length == 0 ? top : new UniqueNames(IsLegal, StringComparer.Ordinal)
            );
            writer.Write(string.Concat(scopes.Select(_ => "$upscope $end\n")));
        }

        writer.Write("$upscope $end\n$enddefinitions $end\n");
    }

    /// <summary>Records the present cycle. Call it once the inputs are set, before <see cref="Simulator.Step"/>.</summary>
    public void Sample()
    {
        (char active, char idle) = simulator.Netlist.ClocksOnFallingEdge ? ('0', '1') : ('1', '0');
        WriteClocks(simulator.Cycle * Period, simulator.Cycle == 0 ? idle : active);
        foreach ((string code, Signal[] bits, char[] shown) in traces)
        {
            bool hasChanged = false;
            for (int bit = 0; bit < bits.Length; bit++)
            {
                char value = simulator.Get(bits[^(bit + 1)]) ? '1' : '0';
                hasChanged |= shown[bit] != value;
                shown[bit] = value;
            }

            if (hasChanged)
            {
                writer.Write(bits.Length == 1 ? $"{shown[0]}{code}\n" : $"b{new string(shown)} {code}\n");
            }
        }

        WriteClocks((simulator.Cycle * Period) + (Period / 2), idle);
    }

    /// <summary>Marks the end of the last cycle that was stepped.</summary>
    public void Finish() => writer.Write($"#{simulator.Cycle * Period}\n");

    /// <summary>A word that begins with a dollar sign would be read as a command.</summary>
    private static bool IsLegal(char c) => c is > ' ' and < '\x7F' and not '$';

    private static string Legal(string name) => new UniqueNames(IsLegal, StringComparer.Ordinal).Claim(name);

    /// <summary>The number in base 90, in printable characters after the ones that begin times and commands.</summary>
    private static string CodeOf(int number) => (char)('%' + (number % 90)) + (number < 90 ? "" : CodeOf(number / 90));

    private void WriteClocks(long time, char level)
    {
        writer.Write($"#{time}\n{level}{CodeOf(0)}\n");
        foreach ((string code, Signal input) in clocks)
        {
            char given = simulator.Get(input) ? '1' : '0';
            writer.Write($"{(simulator.Ticks(input.Net) ? level : given)}{code}\n");
        }
    }

    private void Declare(IEnumerable<Port> nets, UniqueNames names)
    {
        foreach (Bus bus in Bus.Group(nets))
        {
            traces.Add((CodeOf(traces.Count + 1), [.. bus.Bits.Select(bit => bit.Signal)], new char[bus.Bits.Length]));
            string range = bus.Range is var (left, right) ? $" [{left}:{right}]" : "";
            writer.Write($"$var wire {bus.Bits.Length} {traces[^1].Code} {names.Claim(bus.Name)}{range} $end\n");
        }
    }
}
