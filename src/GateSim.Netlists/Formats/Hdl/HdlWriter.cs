using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Formats.Hdl;

/// <summary>
/// What Verilog and VHDL have in common: buses as ports, a legal name for every net, and a constant for every table.
/// </summary>
internal abstract class HdlWriter
{
    public const string Banner = "Written by GateSim.";

    private const int TermsPerLine = 8;

    private readonly UniqueNames unique;
    private readonly string[] names;

    protected HdlWriter(Netlist netlist, TextWriter writer, StringComparer comparer)
    {
        Netlist = netlist;
        Writer = writer;

        // Preprocessors look for quotes, backticks and comments even within an escaped name.
        unique = new UniqueNames(c => c is > ' ' and < '\x7F' and not ('`' or '"' or '\\' or '*'), comparer);
        names = new string[netlist.NetCount];
        Inputs = [.. Bus.Group(netlist.Inputs).Select(bus => bus with { Name = Claim(bus.Name) })];
        Outputs = [.. Bus.Group(netlist.Outputs).Select(bus => bus with { Name = Claim(bus.Name) })];
        foreach (Bus bus in Inputs)
        {
            foreach ((int bit, Port port) in bus.Bits.Index())
            {
                names[port.Signal.Index] = BitOf(bus, bit);
            }
        }

        // AIGER's clock is implied, and tools that write it leave the clock's port there unread.
        int[] readers = netlist.CountReaders();
        NetId? clock = netlist.Clock
            ?? netlist
                .Inputs.Where(port => port.Name is "clk" or "clock" && readers[port.Signal.Index] == 0)
                .Select(port => (NetId?)port.Signal.Net)
                .FirstOrDefault();
        if (clock is null && netlist.Registers.Any(register => register.Clock is null))
        {
            Inputs = Inputs.Add(new Bus(Claim("clk"), null, [default]));
        }

        Clock = clock is { } known ? names[known.Index] : Inputs.LastOrDefault()?.Name;
        DesignName = Claim(netlist.Name);
        bool[] isLive = netlist.FindLiveNets(withAllRegisters: true);
        Gates =
        [
            .. netlist.Nets.Where(net => isLive[net.Index] && (netlist.IsLogic(net) || netlist.KindOf(net) == NetKind.Keep)),
        ];
        foreach (NetId net in netlist.Registers.Select(register => register.Output).Concat(Gates))
        {
            names[net.Index] = Claim(netlist.NameOf(net));
        }

        Cells = [.. netlist.Cells.Where(cell => cell.Outputs.Any(port => port.Any(net => isLive[net.Index]))).Select(NameCell)];
        foreach (NetId lut in Gates.Where(net => netlist.KindOf(net) == NetKind.Lut && !Tables.ContainsKey(TableKeyOf(net))))
        {
            Tables[TableKeyOf(lut)] = Claim($"TABLE_{Tables.Count}");
        }
    }

    protected Netlist Netlist { get; }

    protected TextWriter Writer { get; }

    protected string DesignName { get; }

    /// <summary>The ports, under names that are ready to print. A netlist with registers and no clock port gets one.</summary>
    protected ImmutableArray<Bus> Inputs { get; }

    protected ImmutableArray<Bus> Outputs { get; }

    protected string? Clock { get; }

    protected ImmutableArray<NetId> Gates { get; }

    protected ImmutableArray<NamedCell> Cells { get; }

    protected OrderedDictionary<(ulong Rows, int Inputs), string> Tables { get; } = [];

    protected string Claim(string name) => Escape(unique.Claim(name.Replace("//", "/_", StringComparison.Ordinal)));

    protected string NameOf(NetId net) => names[net.Index];

    protected string TableNameOf(NetId lut) => Tables[TableKeyOf(lut)];

    protected virtual string BitOf(Bus bus, int bit) => bus.LowIndex is null ? bus.Name : Index(bus.Name, bus.IndexOf(bit));

    /// <summary>Every output bit, with the signal that it shows.</summary>
    protected IEnumerable<(string Target, Signal Signal)> OutputBits() =>
        Outputs.SelectMany(bus => bus.Bits.Select((port, bit) => (BitOf(bus, bit), port.Signal)));

    /// <summary>The net that clocks a register, and whether its falling edge or its low level does.</summary>
    protected (string Net, bool IsInverted) ClockOf(Register register) =>
        Netlist.ClockOf(register) is { } clock ? (NameOf(clock.Net), clock.IsInverted) : (Clock!, Netlist.ClocksOnFallingEdge);

    /// <summary>The runs of a write port's bits that have one enable, where that is not always 0.</summary>
    protected static IEnumerable<(int Low, int High, Signal Enable)> LanesOf(WritePort write)
    {
        for (int low = 0, next; low < write.Enables.Length; low = next)
        {
            next = low + write.Enables.Skip(low).TakeWhile(enable => enable == write.Enables[low]).Count();
            if (write.Enables[low] != Signal.False)
            {
                yield return (low, next - 1, write.Enables[low]);
            }
        }
    }

    /// <summary>The words of a memory that do not start at 0, as binary digits.</summary>
    protected static IEnumerable<(int Address, string Digits)> ContentsOf(MemoryShape shape) =>
        Enumerable
            .Range(0, shape.Words)
            .Select(word =>
                (
                    word,
                    string.Concat(
                        Enumerable.Range(1, shape.Width).Select(place => shape.StartsHigh(word, shape.Width - place) ? '1' : '0')
                    )
                )
            )
            .Where(word => word.Item2.Contains('1'));

    /// <summary>Joins a wide gate's terms in lines of a length that every tool reads.</summary>
    protected static string Join(string separator, IEnumerable<string> terms) =>
        string.Join($"\n     {separator}", terms.Chunk(TermsPerLine).Select(line => string.Join(separator, line)));

    /// <summary>The name itself where the language allows, and otherwise its escaped form.</summary>
    protected abstract string Escape(string name);

    protected abstract string Index(string bus, int index);

    /// <summary>
    /// A piece of a memory says in its name where it begins, so that each stored bit reads back under the name that it had.
    /// </summary>
    private NamedCell NameCell(Cell cell)
    {
        string name = Claim(
            cell.Type is not Memory { Shape.Origin: var (word, bit) } memory ? cell.Name : $"{memory.ArrayName}@{word}.{bit}"
        );
        string?[] ports =
        [
            .. cell.Outputs.Select((nets, port) => nets.IsEmpty ? null : Claim($"{cell.Name}_{cell.Type.Outputs[port].Name}")),
        ];
        foreach ((ImmutableArray<NetId> nets, string? port) in cell.Outputs.Zip(ports))
        {
            foreach ((int index, NetId net) in nets.Index())
            {
                names[net.Index] = Index(port!, index);
            }
        }

        return new NamedCell(cell, name, ports);
    }

    private (ulong Rows, int Inputs) TableKeyOf(NetId lut)
    {
        int inputs = Netlist.FaninsOf(lut).Length;
        return (Netlist.TableOf(lut) & (ulong.MaxValue >> (64 - (1 << inputs))), inputs);
    }

    /// <summary>A cell, with a name for it and for the vector on each of its outputs that is used.</summary>
    protected sealed record NamedCell(Cell Cell, string Name, string?[] Outputs)
    {
        public IEnumerable<(int Port, string Vector, int Width)> Vectors =>
            Outputs
                .Index()
                .Where(port => port.Item is not null)
                .Select(port => (port.Index, port.Item!, Cell.Outputs[port.Index].Length));
    }
}
