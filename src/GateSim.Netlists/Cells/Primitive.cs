namespace GateSim.Netlists.Cells;

/// <summary>
/// A part of an FPGA, set up for its task. What it does is a small netlist of gates, registers and word-level cells, from which
/// its ports, its clocks and its timing all follow.
/// </summary>
internal sealed class Primitive : CellType
{
    /// <summary>The ports of a carry cell and of a wide multiplexer. A full adder has its operands on the first two.</summary>
    public const int Propagate = 0,
        Generate = 1,
        CarryIn = 2,
        Sum = 0,
        CarryOut = 1,
        WhenLow = 0,
        WhenHigh = 1,
        Select = 2;

    /// <summary>A multiplexer for each level, up to one more than the largest slice could hold.</summary>
    private static readonly Primitive[] WideMuxes = [.. Enumerable.Range(1, 6).Select(level => Joint(1 << level))];

    private readonly Netlist body;

    /// <param name="kind">The kind of part.</param>
    /// <param name="size">See <see cref="Size"/>.</param>
    /// <param name="body">What it does. Each bus is a port.</param>
    /// <param name="cascade">The input, if any, that the neighbour in a chain feeds.</param>
    public Primitive(PrimitiveKind kind, int size, Netlist body, string? cascade = null)
        : base(kind.Name, InputsOf(body, cascade), OutputsOf(body))
    {
        Kind = kind;
        Size = size;
        this.body = body;
    }

    /// <summary>A bit of a chain that is entered from general routing.</summary>
    public static Primitive FirstCarry { get; } = Carry(cascade: null);

    public static Primitive NextCarry { get; } = Carry("carry_in");

    /// <summary>A bit of a chain whose carry is the majority of its inputs. Its sum, if used, takes the site's LUT.</summary>
    public static Primitive FullAdder { get; } = Majority();

    public PrimitiveKind Kind { get; }

    /// <summary>The LUT sites that it spans or, for a block RAM or a DSP, the sites that it takes of its tile.</summary>
    public int Size { get; }

    /// <summary>The multiplexer that joins so many LUTs: 2 for AMD's F7, 4 for F8, and so on.</summary>
    public static Primitive WideMux(int sites) => WideMuxes[int.Log2(sites) - 1];

    private protected override Netlist Define() => body;

    private static Primitive Carry(string? cascade)
    {
        var b = new NetlistBuilder("carry");
        Signal propagate = b.Input("propagate");
        Signal generate = b.Input("generate");
        Signal carry = b.Input("carry_in");
        b.Output("sum", b.Xor(propagate, carry));
        b.Output("carry_out", b.Mux(propagate, carry, generate));
        return new Primitive(PrimitiveKind.Carry, 1, b.Build(), cascade);
    }

    private static Primitive Majority()
    {
        var b = new NetlistBuilder("full_adder");
        Signal left = b.Input("left");
        Signal right = b.Input("right");
        Signal carry = b.Input("carry_in");
        b.Output("sum", b.Xor(left, right, carry));
        b.Output("carry_out", b.Mux(b.Xor(left, right), carry, left));
        return new Primitive(PrimitiveKind.Carry, 1, b.Build(), "carry_in");
    }

    private static Primitive Joint(int sites)
    {
        var b = new NetlistBuilder("wide_mux");
        Signal low = b.Input("low");
        Signal high = b.Input("high");
        Signal select = b.Input("select");
        b.Output("chosen", b.Mux(select, high, low));
        return new Primitive(PrimitiveKind.WideMux, sites, b.Build());
    }

    private static ImmutableArray<CellPort> InputsOf(Netlist body, string? cascade)
    {
        HashSet<NetId> clocks = [.. body.ClockPins().Select(clock => clock.Net)];
        return [.. Bus.Group(body.Inputs).Select(PortOf)];

        CellPort PortOf(Bus bus) =>
            new(bus.Name, bus.Bits.Length) { IsClock = clocks.Contains(bus.Bits[0].Signal.Net), IsCascade = bus.Name == cascade };
    }

    private static ImmutableArray<CellPort> OutputsOf(Netlist body)
    {
        ImmutableArray<Bus> inputs = Bus.Group(body.Inputs);
        return [.. Bus.Group(body.Outputs).Select(bus => new CellPort(bus.Name, bus.Bits.Length) { Follows = FollowedBy(bus) })];

        ImmutableArray<int> FollowedBy(Bus output)
        {
            HashSet<NetId> cone = body.ConeOf(output.Bits.Select(bit => bit.Signal));
            return
            [
                .. Enumerable.Range(0, inputs.Length).Where(port => inputs[port].Bits.Any(bit => cone.Contains(bit.Signal.Net))),
            ];
        }
    }
}
