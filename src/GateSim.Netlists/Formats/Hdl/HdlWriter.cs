namespace GateSim.Netlists.Formats.Hdl;

/// <summary>What Verilog and VHDL have in common: buses as ports, a legal name for every net, and a constant for every table.</summary>
internal abstract class HdlWriter
{
    private readonly UniqueNames unique;
    private readonly string[] names;

    protected HdlWriter(Netlist netlist, TextWriter writer, StringComparer comparer)
    {
        (Netlist, Writer) = (netlist, writer);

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
        if (clock is null && !netlist.Registers.IsEmpty)
        {
            Inputs = Inputs.Add(new Bus(Claim("clk"), null, [default]));
        }

        Clock = clock is { } known ? names[known.Index] : Inputs.LastOrDefault()?.Name;
        DesignName = Claim(netlist.Name);
        bool[] isLive = netlist.FindLiveNets(withAllRegisters: true);
        Gates = [.. netlist.Nets.Where(net => isLive[net.Index] && !netlist.FaninsOf(net).IsEmpty)];
        foreach (NetId net in netlist.Registers.Select(register => register.Output).Concat(Gates))
        {
            names[net.Index] = Claim(netlist.NameOf(net));
        }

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

    protected OrderedDictionary<(ulong Rows, int Inputs), string> Tables { get; } = [];

    protected string Claim(string name) => Escape(unique.Claim(name.Replace("//", "/_", StringComparison.Ordinal)));

    protected string NameOf(NetId net) => names[net.Index];

    protected string TableNameOf(NetId lut) => Tables[TableKeyOf(lut)];

    protected string BitOf(Bus bus, int bit) => bus.LowIndex is { } low ? Index(bus.Name, low + bit) : bus.Name;

    /// <summary>Every output bit, with the signal that it shows.</summary>
    protected IEnumerable<(string Target, Signal Signal)> OutputBits() =>
        Outputs.SelectMany(bus => bus.Bits.Select((port, bit) => (BitOf(bus, bit), port.Signal)));

    /// <summary>Joins a wide gate's terms in lines of a length that every tool reads.</summary>
    protected static string Join(string separator, IEnumerable<string> terms) =>
        string.Join($"\n     {separator}", terms.Chunk(8).Select(line => string.Join(separator, line)));

    /// <summary>The name itself where the language allows, and otherwise its escaped form.</summary>
    protected abstract string Escape(string name);

    protected abstract string Index(string bus, int index);

    private (ulong Rows, int Inputs) TableKeyOf(NetId lut)
    {
        int inputs = Netlist.FaninsOf(lut).Length;
        return (Netlist.TableOf(lut) & (ulong.MaxValue >> (64 - (1 << inputs))), inputs);
    }
}
