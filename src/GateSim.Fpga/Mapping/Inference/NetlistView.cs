namespace GateSim.Fpga.Mapping.Inference;

/// <summary>A two-way multiplexer, seen from one of its data inputs.</summary>
/// <param name="Select">The signal that is 1 where the other input is chosen.</param>
/// <param name="Other">The other input.</param>
/// <param name="Output">What is chosen.</param>
internal readonly record struct BypassMux(Signal Select, Signal Other, Signal Output);

/// <summary>A netlist seen forward: which nets are used, and what reads each.</summary>
internal sealed class NetlistView
{
    /// <summary>Stands for an output, or for several readers.</summary>
    private const int Many = -1;

    private readonly bool[] isLive;

    /// <summary>For each net, the first output of the one gate, register or cell that reads it, or 0 if nothing does.</summary>
    private readonly int[] soleReaders;

    public NetlistView(Netlist netlist)
    {
        Netlist = netlist;
        isLive = netlist.FindLiveNets();
        soleReaders = new int[netlist.NetCount];
        Cells = [.. netlist.Cells.Where(cell => cell.Outputs.Any(port => port.Any(IsLive)))];
        foreach (NetId net in netlist.Nets.Where(net => IsLive(net) && netlist.KindOf(net) != NetKind.Cell))
        {
            Read(
                netlist.KindOf(net) == NetKind.Register ? netlist.RegisterAt(net).PinsAndClock : netlist.FaninsOf(net),
                net.Index
            );
        }

        foreach (Cell cell in Cells)
        {
            Read([.. cell.Inputs.SelectMany(pins => pins)], cell.Outputs.First(port => !port.IsEmpty)[0].Index);
        }

        Read([.. netlist.Outputs.Select(port => port.Signal)], Many);

        void Read(ReadOnlySpan<Signal> signals, int reader)
        {
            foreach (Signal signal in signals)
            {
                soleReaders[signal.Index] = soleReaders[signal.Index] == 0 || soleReaders[signal.Index] == reader ? reader : Many;
            }
        }
    }

    public Netlist Netlist { get; }

    /// <summary>The cells that some output depends on.</summary>
    public ImmutableArray<Cell> Cells { get; }

    public bool IsLive(NetId net) => isLive[net.Index];

    /// <summary>A cell's first output, up to the highest bit that is used.</summary>
    public Signal[] UsedWordOf(Cell cell) =>
        [.. cell.Outputs[0].Reverse().SkipWhile(net => !IsLive(net)).Reverse().Select(net => new Signal(net))];

    /// <summary>A net that is driven by the only thing that reads this one, if there is just one.</summary>
    public NetId? SoleReaderOf(NetId net) => soleReaders[net.Index] > 0 ? new NetId(soleReaders[net.Index]) : null;

    /// <summary>The one cell that reads all the used bits of a word, if nothing else reads any.</summary>
    public Cell? SoleCellReading(IEnumerable<NetId> word) =>
        word.Where(IsLive).Select(SoleReaderOf).Distinct().ToArray() is [{ } only] ? Netlist.CellAt(only) : null;

    /// <summary>
    /// The flip-flop that drives a net, if a primitive could hold it: it has a clock port, and nothing asynchronous.
    /// </summary>
    public Register? MovableRegisterAt(NetId? net)
    {
        if (net is not { } state || Netlist.KindOf(state) != NetKind.Register)
        {
            return null;
        }

        Register register = Netlist.RegisterAt(state) with { Clock = Netlist.ClockOf(Netlist.RegisterAt(state)) };
        return register is { IsLatch: false, IsAsynchronous: false, IsKept: false, Clock.IsConstant: false } ? register : null;
    }

    /// <summary>The two-way multiplexer that is all that reads a net, on one of its data inputs.</summary>
    public BypassMux? MuxAfter(NetId data)
    {
        if (SoleReaderOf(data) is not { } gate || Netlist.KindOf(gate) != NetKind.Lut)
        {
            return null;
        }

        ReadOnlySpan<Signal> pins = Netlist.FaninsOf(gate);
        int own = pins.IndexOf(new Signal(data));
        for (int choice = 0; pins.Length == 3 && own >= 0 && choice < 16; choice++)
        {
            int select = (own + 1 + (choice & 1)) % 3;
            int other = (own + 2 - (choice & 1)) % 3;
            bool invertsSelect = (choice & 2) != 0;
            bool invertsOther = (choice & 4) != 0;
            bool invertsOutput = (choice & 8) != 0;
            ulong chooses = TruthTable.InvertIf(TruthTable.Variable(select), invertsSelect);
            ulong chosen = TruthTable.InvertIf(TruthTable.Variable(other), invertsOther);
            ulong table = (chooses & chosen) | (~chooses & TruthTable.Variable(own));
            if (TruthTable.InvertIf(table, invertsOutput) == Netlist.TableOf(gate))
            {
                return new BypassMux(
                    pins[select].InvertIf(invertsSelect),
                    pins[other].InvertIf(invertsOther),
                    new Signal(gate, invertsOutput)
                );
            }
        }

        return null;
    }
}
