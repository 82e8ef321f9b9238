namespace GateSim.Netlists.Rewriting;

/// <summary>
/// Removes the registers that never leave their initial value, and those that repeat another. Merging some can make
/// others alike, so a caller sweeps until nothing is found.
/// </summary>
internal sealed class RegisterSweep : Rewriter
{
    private readonly Dictionary<NetId, Signal> redundant = [];

    public RegisterSweep(Netlist source, bool keepsUnused = false)
        : base(source, keepsUnused)
    {
        bool?[] values = FindConstants(source);
        Dictionary<Register, Signal> firsts = [];
        foreach (Register register in source.Registers.Where(register => IsLive[register.Output.Index] && MayGo(register)))
        {
            Register key = register with
            {
                Output = default,
                Clock = source.ClockOf(register),
                IsKept = false,
                StaysOutOfLuts = false,
                ResetValue = register.ResetValue && register.Reset != Signal.False,
            };
            if (values[register.Output.Index] is { } constant)
            {
                redundant[register.Output] = Signal.Constant(constant);
            }
            else if (!firsts.TryAdd(key, new Signal(register.Output)))
            {
                redundant[register.Output] = firsts[key];
            }
        }
    }

    public bool FindsAny => redundant.Count > 0;

    /// <summary>Whether a register at its initial value stays there, given those of its pins that are known.</summary>
    public static bool Holds(Register register, Func<Signal, bool?> valueOf)
    {
        bool value = register.InitialValue;
        bool isNeverLoaded = register.Clock is { } clock && valueOf(clock) == false;
        bool resetKeeps = valueOf(register.Reset) == false || register.ResetValue == value;
        bool dataKeeps = valueOf(register.Data) == value || valueOf(register.Enable) == false || valueOf(register.Reset) == true;
        return valueOf(value ? register.Clear : register.Preset) == false && (isNeverLoaded || (resetKeeps && dataKeeps));
    }

    protected override Signal? Replace(NetId net) => redundant.TryGetValue(net, out Signal twin) ? ImageOf(twin) : null;

    protected override Signal? RewriteGate(NetId net) => NetlistCopy.Gate(Builder, Source, net, ImagesOf(Source.FaninsOf(net)));

    private bool MayGo(Register register) => KeepsUnused || !register.IsKept;

    /// <summary>
    /// Three-valued simulation to a fixed point: every register is taken to be constant until its pins may say otherwise,
    /// so a loop of registers that only hold each other at 0 is found too.
    /// </summary>
    private bool?[] FindConstants(Netlist netlist)
    {
        var values = new bool?[netlist.NetCount];
        Func<Signal, bool?> valueOf = signal => values[signal.Index] ^ signal.IsInverted;
        foreach (NetId net in netlist.Nets)
        {
            values[net.Index] = netlist.KindOf(net) switch
            {
                NetKind.Constant => false,
                NetKind.Register => netlist.RegisterAt(net).InitialValue,
                _ => ValueOfGate(netlist, net, valueOf),
            };
        }

        Adjacency readers = Adjacency
            .Of(netlist.Nets.Select(net => (values[net.Index] is null ? [] : PinsOf(net)).Select(pin => pin.Index)))
            .Transpose(netlist.NetCount);
        var doubted = new Stack<int>(netlist.Registers.Select(register => register.Output.Index));
        while (doubted.TryPop(out int index))
        {
            if (values[index] is not null && !IsStillConstant(new NetId(index)))
            {
                values[index] = null;
                foreach (int reader in readers[index])
                {
                    doubted.Push(reader);
                }
            }
        }

        return values;

        bool IsStillConstant(NetId net) =>
            netlist.KindOf(net) == NetKind.Register
                ? MayGo(netlist.RegisterAt(net)) && Holds(netlist.RegisterAt(net), valueOf)
                : ValueOfGate(netlist, net, valueOf) is not null;

        Signal[] PinsOf(NetId net) =>
            netlist.KindOf(net) == NetKind.Register ? netlist.RegisterAt(net).PinsAndClock : netlist.FaninsOf(net).ToArray();
    }

    /// <summary>The value of a gate, if those of its fanins that are known decide it.</summary>
    public static bool? ValueOfGate(Netlist netlist, NetId net, Func<Signal, bool?> valueOf)
    {
        if (!netlist.IsLogic(net))
        {
            return null;
        }

        NetKind kind = netlist.KindOf(net);
        bool? value = kind == NetKind.And;
        ulong table = netlist.TableOf(net);
        int pin = 0;
        foreach (Signal fanin in netlist.FaninsOf(net))
        {
            value = kind == NetKind.And ? value & valueOf(fanin) : value ^ valueOf(fanin);
            table = kind == NetKind.Lut && valueOf(fanin) is { } known ? TruthTable.Cofactor(table, pin, known) : table;
            pin++;
        }

        return (kind, table) switch
        {
            (not NetKind.Lut, _) => value,
            (_, 0 or ulong.MaxValue) => table != 0,
            _ => null,
        };
    }
}
