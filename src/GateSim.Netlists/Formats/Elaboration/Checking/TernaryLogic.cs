using System.Numerics;
using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Formats.Elaboration.Checking;

/// <summary>
/// The values of a netlist's nets in three-valued logic, where null is unknown. C#'s operators on nullable truth values are
/// Kleene's. As in the simulators of HDL, one unknown bit makes a whole sum, product or comparison unknown.
/// </summary>
internal sealed class TernaryLogic
{
    private readonly Netlist netlist;
    private readonly Adjacency readers;
    private readonly bool[] isStale;

    public TernaryLogic(Netlist netlist)
    {
        this.netlist = netlist;
        Values = new bool?[netlist.NetCount];
        Values[0] = false;
        isStale = [.. netlist.Nets.Select(IsEvaluated)];
        IEnumerable<Signal[]> fanins = netlist.Nets.Select(net => IsEvaluated(net) ? netlist.FaninsOf(net).ToArray() : []);
        readers = Adjacency.Of(fanins.Select(read => read.Select(fanin => fanin.Index))).Transpose(netlist.NetCount);
        Contents = netlist
            .Cells.Index()
            .Where(cell => cell.Item.Type is Memory)
            .ToDictionary(cell => new CellId(cell.Index), cell => FirstContentsOf(((Memory)cell.Item.Type).Shape));
    }

    public bool?[] Values { get; }

    /// <summary>The bits of each memory, word after word. After changing any, call <see cref="Reread"/>.</summary>
    public Dictionary<CellId, bool?[]> Contents { get; }

    public static bool? Of(bool?[] values, Signal signal) => values[signal.Index] ^ signal.IsInverted;

    /// <summary>What is known of a value that may be either of two.</summary>
    public static bool? Either(bool? one, bool? other) => one == other ? one : null;

    public static bool? Choose(bool? select, bool? whenTrue, bool? whenFalse) =>
        select is { } known ? (known ? whenTrue : whenFalse) : Either(whenTrue, whenFalse);

    /// <summary>The number on some signals, or null if a bit of it is unknown.</summary>
    public static BigInteger? NumberOn(bool?[] values, ImmutableArray<Signal> word, bool withSign = false)
    {
        Span<byte> bytes = new byte[(word.Length / 8) + 1];
        for (int bit = 0; bit < word.Length; bit++)
        {
            if (Of(values, word[bit]) is not { } value)
            {
                return null;
            }

            bytes[bit / 8] |= (byte)(value ? 1 << (bit % 8) : 0);
        }

        var number = new BigInteger(bytes);
        return withSign && Of(values, word[^1]) == true ? number - (BigInteger.One << word.Length) : number;
    }

    private void Set(NetId net, bool? value)
    {
        if (Values[net.Index] != value)
        {
            Values[net.Index] = value;
            foreach (int reader in readers[net.Index])
            {
                isStale[reader] = true;
            }
        }
    }

    public void Reread(CellId memory)
    {
        foreach (ImmutableArray<NetId> word in netlist.Cells[memory.Index].Outputs.Where(word => !word.IsEmpty))
        {
            isStale[word[0].Index] = true;
        }
    }

    /// <summary>Sets some nets, and brings all logic up to date. One pass does it, since a net follows its fanins.</summary>
    public void Settle(IEnumerable<(NetId Net, bool? Value)> changes)
    {
        foreach ((NetId net, bool? value) in changes)
        {
            Set(net, value);
        }

        for (int index = Array.IndexOf(isStale, true); index >= 0; index = Array.IndexOf(isStale, true, index))
        {
            var net = new NetId(index);
            isStale[index] = false;
            if (netlist.KindOf(net) == NetKind.Cell)
            {
                Evaluate(netlist.PinAt(net));
            }
            else
            {
                Set(net, ValueOfGate(net));
            }
        }
    }

    private static bool?[] FirstContentsOf(MemoryShape shape) =>
        [
            .. Enumerable
                .Range(0, shape.Words * shape.Width)
                .Select(bit => shape.Blanks?[bit] == true ? null : (bool?)(shape.Contents?[bit] ?? false)),
        ];

    /// <summary>The first net of a cell's port stands for all of them.</summary>
    private bool IsEvaluated(NetId net) =>
        netlist.KindOf(net) == NetKind.Cell ? netlist.PinAt(net).Bit == 0 : !netlist.FaninsOf(net).IsEmpty;

    private bool? ValueOfGate(NetId net) =>
        netlist.KindOf(net) == NetKind.Keep
            ? Of(Values, netlist.FaninsOf(net)[0])
            : Rewriting.RegisterSweep.ValueOfGate(netlist, net, ValueOf);

    private Func<Signal, bool?> ValueOf => field ??= signal => Of(Values, signal);

    private void Evaluate(CellPin pin)
    {
        Cell cell = netlist.Cells[pin.Cell.Index];
        ImmutableArray<NetId> outputs = cell.Outputs[pin.Port];
        Func<int, bool?> bitOf = cell.Type switch
        {
            Adder => BitsOf(Number(0) + Number(1) + Number(2)),
            Multiplier => BitsOf(Number(0, withSign: true) * Number(1, withSign: true)),
            Comparator => BitsOf(Number(0) - Number(1) is { } difference ? (difference.Sign < 0 ? 1 : 0) : null),
            Multiplexer => Chosen(Number(0), word => Of(Values, cell.Inputs[1][word])),
            Memory => Chosen(Number(pin.Port), Contents[pin.Cell].ElementAtOrDefault),
            _ => _ => Choose(Of(Values, cell.Inputs[0][0]), Of(Values, cell.Inputs[1][0]), Of(Values, cell.Inputs[2][0])),
        };
        for (int bit = 0; bit < outputs.Length; bit++)
        {
            Set(outputs[bit], bitOf(bit));
        }

        BigInteger? Number(int port, bool withSign = false) => NumberOn(Values, cell.Inputs[port], withSign);

        Func<int, bool?> Chosen(BigInteger? word, Func<int, bool?> stored) =>
            word is { } known ? bit => stored(((int)known * outputs.Length) + bit) : _ => null;

        static Func<int, bool?> BitsOf(BigInteger? number) => number is { } known ? bit => !(known >> bit).IsEven : _ => null;
    }
}
