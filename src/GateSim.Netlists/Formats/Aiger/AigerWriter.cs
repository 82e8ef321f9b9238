namespace GateSim.Netlists.Formats.Aiger;

/// <summary>
/// Writes AIGER 1.9 with a symbol for every port and latch. The format has only two-input ANDs and an implied clock, so kept nets
/// and LUT boundaries are lost, and a clock port stays as an input that nothing reads, which a comment names.
/// </summary>
internal sealed class AigerWriter : IGateAlgebra<int>
{
    private readonly Netlist netlist;
    private readonly int[] literals;
    private readonly int firstGate = 1;
    private readonly OrderedDictionary<(int High, int Low), int> gates = [];

    public AigerWriter(Netlist netlist)
    {
        this.netlist = netlist;
        literals = new int[netlist.NetCount];
        IEnumerable<NetId> inputs = netlist.Inputs.Select(port => port.Signal.Net);
        foreach (NetId source in inputs.Concat(netlist.Registers.Select(register => register.Output)))
        {
            literals[source.Index] = 2 * firstGate;
            firstGate++;
        }

        bool[] isLive = netlist.FindLiveNets(withAllRegisters: true);
        foreach (NetId net in netlist.Nets.Where(net => isLive[net.Index] && !netlist.FaninsOf(net).IsEmpty))
        {
            int[] fanins = Array.ConvertAll(netlist.FaninsOf(net).ToArray(), LiteralOf);
            literals[net.Index] =
                netlist.KindOf(net) == NetKind.Lut
                    ? new TableDecomposer<int>(this, fanins).Of(netlist.TableOf(net))
                    : Trees.Balanced<int>(fanins, netlist.KindOf(net) == NetKind.Xor ? Xor : And);
        }
    }

    public void Write(StreamWriter writer, bool binary)
    {
        int[] nextStates = [.. netlist.Registers.Select(NextStateOf)];
        string counts = $"{netlist.Inputs.Length} {nextStates.Length} {netlist.Outputs.Length} {gates.Count}";
        writer.WriteLine($"{(binary ? "aig" : "aag")} {firstGate + gates.Count - 1} {counts}");
        if (!binary)
        {
            foreach (Port input in netlist.Inputs)
            {
                writer.WriteLine(LiteralOf(input.Signal));
            }
        }

        foreach ((Register register, int next) in netlist.Registers.Zip(nextStates))
        {
            string state = binary ? "" : $"{literals[register.Output.Index]} ";
            writer.WriteLine($"{state}{next}{(register.InitialValue ? " 1" : "")}");
        }

        foreach (Port output in netlist.Outputs)
        {
            writer.WriteLine(LiteralOf(output.Signal));
        }

        using var packed = new MemoryStream();
        foreach (((int high, int low), int literal) in gates)
        {
            if (binary)
            {
                WriteDelta(packed, literal - high);
                WriteDelta(packed, high - low);
            }
            else
            {
                writer.WriteLine($"{literal} {high} {low}");
            }
        }

        writer.Flush();
        packed.WriteTo(writer.BaseStream);
        WriteSymbols(writer);
    }

    public int Constant(bool value) => value ? 1 : 0;

    public int Not(int value) => value ^ 1;

    public int And(int left, int right)
    {
        int high = Math.Max(left, right);
        int low = Math.Min(left, right);
        if (low <= 1 || high / 2 == low / 2)
        {
            return low == 1 || high == low ? high : 0;
        }

        gates.TryAdd((high, low), 2 * (firstGate + gates.Count));
        return gates[(high, low)];
    }

    public int Xor(int left, int right) => Mux(left, Not(right), right);

    public int Mux(int select, int whenTrue, int whenFalse) =>
        whenTrue == 1
            ? Not(And(Not(select), Not(whenFalse)))
            : Not(And(Not(And(select, whenTrue)), Not(And(Not(select), whenFalse))));

    private static void WriteDelta(Stream stream, int delta)
    {
        for (; delta > 0x7F; delta >>= 7)
        {
            stream.WriteByte((byte)(delta | 0x80));
        }

        stream.WriteByte((byte)delta);
    }

    private int LiteralOf(Signal signal) => literals[signal.Index] ^ (signal.IsInverted ? 1 : 0);

    private int NextStateOf(Register register)
    {
        int loaded = Mux(LiteralOf(register.Enable), LiteralOf(register.Data), literals[register.Output.Index]);
        return Mux(LiteralOf(register.Reset), Constant(register.ResetValue), loaded);
    }

    private void WriteSymbols(StreamWriter writer)
    {
        Write('i', netlist.Inputs.Select(port => port.Name));
        Write('l', netlist.Registers.Select(register => netlist.NameOf(register.Output)));
        Write('o', netlist.Outputs.Select(port => port.Name));
        if (netlist.Clock is { } clock)
        {
            writer.WriteLine(
                $"c\ngatesim: clock {(literals[clock.Index] / 2) - 1}{(netlist.ClocksOnFallingEdge ? " falling" : "")}"
            );
        }

        void Write(char kind, IEnumerable<string> names)
        {
            var unique = new UniqueNames(c => !char.IsControl(c), StringComparer.Ordinal);
            foreach ((int index, string name) in names.Index())
            {
                writer.WriteLine($"{kind}{index} {unique.Claim(name)}");
            }
        }
    }
}
