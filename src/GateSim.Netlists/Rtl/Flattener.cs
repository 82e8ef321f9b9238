namespace GateSim.Netlists.Rtl;

/// <summary>Turns a module into gates, registers and cells. It holds what all copies of the modules within that share.</summary>
internal sealed class Flattener
{
    private readonly Dictionary<Module, NetLayout> layouts = [];

    private Flattener(NetlistBuilder builder, Signal clock, IEnumerable<Module> whole)
    {
        Builder = builder;
        Clock = clock;
        Gates = new(builder);
        Whole = whole.ToDictionary(module => module, module => new ModuleCell(module));
    }

    public NetlistBuilder Builder { get; }

    public Signal Clock { get; }

    public OperatorGates Gates { get; }

    /// <summary>The modules that stay cells.</summary>
    public Dictionary<Module, ModuleCell> Whole { get; }

    /// <summary>Registers, memories and whole copies, whose inputs may be nets that are not built yet.</summary>
    public Queue<(ModuleCopy Copy, Statement? Part)> Unfinished { get; } = [];

    /// <param name="top">The design.</param>
    /// <param name="name">The netlist's name.</param>
    /// <param name="whole">The modules that are to stay cells.</param>
    public static Netlist Flatten(Module top, string name, IEnumerable<Module>? whole = null)
    {
        var b = new NetlistBuilder(name);
        Signal clock = top.IsClocked ? b.Clock(top.ClockName) : default;
        Signal[][] inputs = [.. top.Inputs.Select(port => Array.ConvertAll(port.Net.BitNames(""), b.Input))];
        foreach ((OutputPort port, Signal[] bits) in top.Outputs.Zip(AddTo(b, top, inputs, clock, whole)))
        {
            foreach ((string bitName, Signal bit) in port.Net.BitNames("").Zip(bits))
            {
                b.Output(bitName, bit);
            }
        }

        return b.Build();
    }

    /// <summary>Adds a copy of a module to a netlist that is being built, and gives the bits of each output.</summary>
    public static Signal[][] AddTo(
        NetlistBuilder b,
        Module top,
        Signal[][] inputs,
        Signal clock = default,
        IEnumerable<Module>? whole = null
    )
    {
        Origin outer = b.Origin;
        var design = new Flattener(b, clock, whole ?? []);
        var root = new ModuleCopy(design, top, outer.Scope, inputs);
        Signal[][] outputs = [.. top.Outputs.Select(port => root.ValueOf(port.Value))];
        while (design.Unfinished.TryDequeue(out (ModuleCopy Copy, Statement? Part) next))
        {
            next.Copy.Finish(next.Part);
        }

        b.Origin = outer;
        return outputs;
    }

    public NetLayout LayoutOf(Module module)
    {
        if (!layouts.TryGetValue(module, out NetLayout? layout))
        {
            layout = new(module);
            layouts[module] = layout;
        }

        return layout;
    }
}

/// <summary>Where each net of a module lies among the bits of a copy, and what drives it.</summary>
internal sealed class NetLayout
{
    private readonly NetEntry[] entries;

    public NetLayout(Module module)
    {
        entries = new NetEntry[module.NetCount];
        foreach ((int port, InputPort input) in module.Inputs.Index())
        {
            Add(input.Net, null, port);
        }

        foreach (Statement statement in module.Statements)
        {
            switch (statement)
            {
                case WireDefinition wire:
                    Add(wire.Net, wire);
                    Wires.Add(wire.Net);
                    break;
                case State state:
                    Add(state.Net, state, States.Count);
                    States.Add(state);
                    break;
                case Update update:
                    entries[update.Net.Number] = this[update.Net] with { Driver = update };
                    break;
                case Outputs { Submodule.Outputs: var nets }:
                    for (int port = 0; port < nets.Length; port++)
                    {
                        Add(nets[port], statement, port);
                    }

                    break;
            }
        }
    }

    public int Bits { get; private set; }

    public List<Net> Wires { get; } = [];

    public List<State> States { get; } = [];

    public NetEntry this[Net net] => entries[net.Number];

    private void Add(Net net, Statement? driver, int number = 0)
    {
        entries[net.Number] = new(driver, number, Bits);
        Bits += net.Width;
    }

    /// <param name="Driver">What gives the net its value. An input has none.</param>
    /// <param name="Number">Its place among the inputs, among the registers, or among its instance's outputs.</param>
    /// <param name="Offset">The place of its lowest bit.</param>
    internal readonly record struct NetEntry(Statement? Driver, int Number, int Offset);
}
