using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Formats.Yosys;

/// <summary>A cell of one instance of a module, with its pins on the wires of the flat design.</summary>
internal sealed record YosysCell(
    string Type,
    string Name,
    Place Place,
    YosysValues Parameters,
    YosysValues Attributes,
    Dictionary<string, Wire[]> Pins,
    ModuleInstance Owner
)
{
    /// <summary>Whether it is the twin of a cell, and passes on whether that cell's data drive, not their values.</summary>
    public bool CarriesEnables { get; init; }

    public Wiring Wiring => Owner.Wiring;

    public NetlistBuilder Builder => Wiring.Builder;

    public string FullName => Hierarchy.Join(Place.Scope, Name);

    /// <summary>The wires on a port. There are none if it is left open.</summary>
    public Wire[] this[string port] => Pins.GetValueOrDefault(port) ?? [];

    /// <summary>A port filled or cut to a width.</summary>
    public Wire[] Bus(string port, int width, Wire open = default) =>
        [.. Enumerable.Range(0, width).Select(bit => bit < this[port].Length ? this[port][bit] : open)];

    public Wire Pin(string port, Wire open = default) => Bus(port, 1, open)[0];

    /// <summary>Some ports of one pin each, as a primitive's inputs.</summary>
    public Wire[][] Ports(params string[] ports) => Array.ConvertAll(ports, port => Bus(port, 1));

    /// <summary>While the design is built, the signals on a port.</summary>
    public Signal[] Signals(string port) => Wiring[this[port]];

    /// <summary>While the design is built, the signal on a control pin, which a parameter may say is active when low.</summary>
    public Signal Control(string port, string polarity) =>
        this[port] is [var wire] ? Wiring[wire].InvertIf(!Parameters.Flag(polarity, true)) : Signal.False;

    /// <summary>Drives some wires with a function of some of the cell's ports.</summary>
    public void Drive(Wire[] outputs, string[] inputs, Func<Signal[]> recipe) =>
        Wiring.Add(Place, [.. inputs.SelectMany(port => this[port])], outputs, recipe);

    /// <summary>Drives a wire with a table over some others, which stays one LUT.</summary>
    public void DriveLut(Wire output, Wire[] inputs, ulong table) =>
        Wiring.Add(Place, inputs, output, () => Builder.Lut(Wiring[inputs], table));

    /// <summary>Drives a wire with another.</summary>
    public void DriveBuffer(Wire output, Wire input) => DriveLut(output, [input], TruthTable.Variable(0));

    /// <summary>A new wire that is the complement of another, or else that wire itself.</summary>
    public Wire InvertIf(Wire wire, bool invert)
    {
        if (!invert)
        {
            return wire;
        }

        if (wire.Constant is not null)
        {
            return wire == Wire.One ? Wire.Zero : Wire.One;
        }

        Wire complement = Wiring.AddWire();
        Wiring.Add(Place, [wire], complement, () => !Wiring[wire]);
        return complement;
    }

    /// <summary>Drives a wire with a register, whose pins are given once everything else is built.</summary>
    public void DriveRegister(Wire output, bool? initialValue, Func<Register, Register> connect)
    {
        initialValue ??= Owner.InitialValueOn(output);
        Signal state = default;
        bool startsHigh = initialValue == true;
        Wiring.Add(Place, [], output, () =>
        {
            string name = Owner.NameOf(output) ?? Hierarchy.Join(Place.Scope, $"q{output.Index}");
            if (initialValue is null)
            {
                Wiring.Uninitialised.Add(name);
            }

            state = Builder.NamedRegister(name, startsHigh);
            return state;
        });
        Wiring.AddLater(Place, () =>
        {
            Register idle = Owner.RegisterOn(output) with { Output = state.Net, Data = state, Enable = Signal.True };
            Register register = connect(idle with { InitialValue = startsHigh });

            // A clock that is tied off has no edges, and a gate that is tied open makes a latch a wire.
            bool neverLoads = register.Clock is { IsConstant: true } tied && !(register.IsLatch && tied == Signal.True);
            Builder.Redefine(neverLoads ? register with { Clock = Signal.False, IsLatch = true } : register);
        });
    }

    /// <summary>Connects a primitive: its inputs in order, and the wires for each of its outputs.</summary>
    public void Drive(CellType type, Wire[][] inputs, params Wire[][] outputs)
    {
        var cell = new Lazy<CellId>(() => Builder.AddCell(type, FullName));
        foreach ((int port, Wire[] wires) in outputs.Index())
        {
            ImmutableArray<int> follows = type.Outputs[port].Follows;
            Wiring.Add(Place, [.. follows.SelectMany(input => inputs[input])], wires, () =>
            {
                Connect(follows);
                return Builder.OutputOf(cell.Value, port);
            });
        }

        Wiring.AddLater(Place, () => Connect(Enumerable.Range(0, inputs.Length)));

        void Connect(IEnumerable<int> ports)
        {
            foreach (int port in ports)
            {
                Builder.Connect(cell.Value, port, Wiring[inputs[port]]);
            }
        }
    }

    /// <summary>Finishes a primitive with those of its outputs that are connected, and connects it.</summary>
    public void Drive(
        PrimitiveBuilder<Wire> primitive,
        PrimitiveKind kind,
        int size,
        IEnumerable<(Wire[] Wires, Signal[] Signals)> outputs,
        string? cascade = null
    )
    {
        (Wire[] Wires, Signal[] Signals)[] used = [.. outputs.Where(output => output.Wires.Length > 0)];
        foreach ((int port, (_, Signal[] signals)) in used.Index())
        {
            primitive.Body.Output($"out{port}", signals);
        }

        Drive(
            primitive.Build(kind, size, cascade),
            [.. primitive.Connections.Select(pins => pins.ToArray())],
            [.. used.Select(output => output.Wires)]
        );
    }

    public static PrimitiveBuilder<Wire> NewPrimitive() => new(wire => wire.Constant);

    public InputException Unsupported(string what) =>
        Place.Fault($"{Type} {Spelling.Quote(Name)} uses {what}, which GateSim has no model of.");
}
