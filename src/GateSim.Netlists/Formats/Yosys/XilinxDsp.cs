using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Formats.Yosys;

/// <summary>
/// DSP48E1 (UG479): the pre-adder, the multiplier, the three multiplexers and the adder, with every register. Its logic
/// modes, SIMD and pattern detector are refused where they are used.
/// </summary>
internal sealed class XilinxDsp(YosysCell cell)
{
    private const int Width = 48;
    private const int CascadeShift = 17;

    private readonly PrimitiveBuilder<Wire> primitive = YosysCell.NewPrimitive();

    private NetlistBuilder Body => primitive.Body;

    public void Add()
    {
        RejectOtherModes();
        Signal[] inMode = Staged("INMODE", Pins("INMODE", 5), "CEINMODE", "RSTINMODE");
        Signal[] opMode = Staged("OPMODE", Pins("OPMODE", 7), "CECTRL", "RSTCTRL");
        Signal[] aluMode = Staged("ALUMODE", Pins("ALUMODE", 4), "CEALUMODE", "RSTALUMODE");
        (Signal[] a, Signal[] earlyA, Signal[] cascadeA) = Operand('A', 30, inMode[0]);
        (Signal[] b, Signal[] earlyB, Signal[] cascadeB) = Operand('B', 18, inMode[4]);
        Signal[] factor = [.. earlyA[..25].Select(bit => Body.And(bit, !inMode[1]))];
        if (cell.Parameters.Text("USE_DPORT") == "TRUE")
        {
            Signal[] d = [.. Staged("D", Pins("D", 25), "CED", "RSTD").Select(bit => Body.And(bit, inMode[2]))];
            factor = Staged("AD", Body.Add(d, InvertIf(factor, inMode[3]), inMode[3]), "CEAD", "RSTD");
        }

        Signal[] product =
            cell.Parameters.Text("USE_MULT") == "NONE"
                ? new Signal[Width]
                : Staged("M", Body.Multiply(factor, earlyB, Width, withSigns: true), "CEM", "RSTM");
        Signal[] c = Staged("C", Pins("C", Width), "CEC", "RSTC");
        Signal[] cascade = Pins("PCIN", Width);
        Signal[] zero = new Signal[Width];
        Signal[] p = cell.Parameters.Flag("PREG", true) ? [.. zero.Select((_, bit) => NewRegister("P", bit))] : zero;
        Signal[] x = Body.Select(opMode.AsSpan(0..2), [zero, product, p, [.. b, .. a]]);
        Signal[] y = Body.Select(opMode.AsSpan(2..4), [zero, zero, Word.Not(zero), c]);
        Signal[] z = Body.Select(opMode.AsSpan(4..7), [zero, cascade, p, c, p, Shifted(cascade), Shifted(p), zero]);
        Signal carry = Staged("CARRYIN", Pins("CARRYIN", 1), "CECARRYIN", "RSTALLCARRYIN")[0];
        Signal[] sum = InvertIf(Sum(x, y, InvertIf(z, aluMode[0]), carry), aluMode[1]);
        if (p != zero)
        {
            Load(p, sum, "CEP", "RSTP");
        }

        Signal[] result = p == zero ? sum : p;
        cell.Drive(
            primitive,
            PrimitiveKind.Dsp,
            1,
            [(cell["P"], result), (cell["PCOUT"], result), (cell["ACOUT"], cascadeA), (cell["BCOUT"], cascadeB)],
            cascade: "PCIN"
        );

        static Signal[] Shifted(Signal[] word) => Word.Extend(word.AsSpan(CascadeShift), Width, signed: true);
    }

    private void RejectOtherModes()
    {
        IEnumerable<YosysCell> others = cell.Owner.Cells.Where(other => !ReferenceEquals(other, cell));
        HashSet<Wire> read = [.. others.SelectMany(other => other.Pins.Values).SelectMany(wires => wires)];
        read.UnionWith(cell.Owner.Module.Ports.SelectMany(port => port.Bits).Select(cell.Owner.WireOf));
        Reject("SIMD", cell.Parameters.Text("USE_SIMD") is "TWO24" or "FOUR12");
        Reject("its logic modes", cell.Bus("ALUMODE", 4)[2..].Any(wire => wire.Constant != false));
        Reject("CARRYINSEL", cell.Bus("CARRYINSEL", 3).Any(wire => wire.Constant != false));
        Reject("its pattern detector", cell.Parameters.Text("AUTORESET_PATDET") is "RESET_MATCH" or "RESET_NOT_MATCH");
        string[] flags = ["CARRYOUT", "CARRYCASCOUT", "MULTSIGNOUT", "OVERFLOW", "UNDERFLOW", "PATTERNDETECT", "PATTERNBDETECT"];
        foreach (string port in flags)
        {
            Reject(port, cell[port].Any(wire => wire.Constant is null && read.Contains(wire)));
        }

        void Reject(string mode, bool isUsed)
        {
            if (isUsed)
            {
                throw cell.Unsupported(mode);
            }
        }
    }

    private Signal[] Pins(string port, int width)
    {
        bool[] inverted = cell.Parameters.Bits($"IS_{port}_INVERTED", width);
        return primitive.Input(port, [.. cell.Bus(port, width).Select((wire, bit) => cell.InvertIf(wire, inverted[bit]))]);
    }

    /// <summary>Timing goes by the adders on a path, so there is exactly one, even where there is nothing to add.</summary>
    private Signal[] Sum(Signal[] x, Signal[] y, Signal[] z, Signal carry)
    {
        Signal[] sums = [.. x.Select((_, bit) => Body.Xor(x[bit], y[bit], z[bit]))];
        Signal[] carries = [.. x.Select((_, bit) => Body.Mux(Body.Xor(x[bit], y[bit]), z[bit], x[bit]))];
        return Body.Apply(new Adder(Width, Resource.Auto), sums, [Signal.False, .. carries[..^1]], [carry]);
    }

    private Signal[] InvertIf(Signal[] word, Signal invert) => Array.ConvertAll(word, bit => Body.Xor(bit, invert));

    /// <summary>An operand after its two registers, as the multiplier takes it, and as it is handed to the next block.</summary>
    private (Signal[] Last, Signal[] Multiplied, Signal[] Cascade) Operand(char port, int width, Signal takesFirst)
    {
        Signal[] input = Pins(cell.Parameters.Text($"{port}_INPUT") == "CASCADE" ? $"{port}CIN" : $"{port}", width);
        int stages = cell.Parameters.Number($"{port}REG", 1);
        Signal[] first = stages > 0 ? Registers($"{port}1", input, $"CE{port}1", $"RST{port}") : input;
        Signal[] last = stages > 0 ? Registers($"{port}2", stages == 2 ? first : input, $"CE{port}2", $"RST{port}") : input;
        return (
            last,
            Body.Select([takesFirst], [last, first]),
            stages == 2 && cell.Parameters.Number($"{port}CASCREG", 1) == 1 ? first : last
        );
    }

    /// <summary>A word behind its register, if the block is set to use that.</summary>
    private Signal[] Staged(string name, Signal[] word, string enable, string reset) =>
        cell.Parameters.Flag($"{name}REG", true) ? Registers(name, word, enable, reset) : word;

    private Signal[] Registers(string name, Signal[] word, string enable, string reset)
    {
        Dictionary<Signal, Signal> states = word.Distinct()
            .ToDictionary(bit => bit, bit => bit == Signal.False ? bit : NewRegister(name, Array.IndexOf(word, bit)));
        states.Remove(Signal.False);
        Load([.. states.Values], [.. states.Keys], enable, reset);
        return Array.ConvertAll(word, states.GetValueOrDefault);
    }

    private Signal NewRegister(string name, int bit) => Body.NamedRegister($"{cell.FullName}${name}[{bit}]", initialValue: false);

    private void Load(Signal[] states, Signal[] word, string enable, string reset)
    {
        foreach ((Signal state, Signal data) in states.Zip(word))
        {
            Body.Drive(state, data, Pins(enable, 1)[0], Pins(reset, 1)[0]);
            Body.ClockWith(state, Pins("CLK", 1)[0]);
        }
    }
}
