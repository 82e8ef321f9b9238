namespace GateSim.Netlists.Rtl;

/// <summary>
/// A module within another, or a row of copies of it. Its outputs can be used before its inputs are connected. In a row, each
/// copy has its lane of every output, and of each input that is wide enough for that. All copies share a narrower one.
/// </summary>
internal sealed class Submodule
{
    private readonly Module parent;

    public Submodule(Module parent, string name, Module module, int? copies, string? scope)
    {
        this.parent = parent;
        Name = name;
        Module = module;
        Copies = copies;
        Scope = scope ?? name;
        FirstCopy = parent.CopyCount;
        Inputs = new Expr[module.Inputs.Count];
        Outputs = new Net[module.Outputs.Count];
        for (int port = 0; port < Outputs.Length; port++)
        {
            Outputs[port] = parent.Declare(
                module.Outputs[port].Name,
                module.Outputs[port].Value.Width * (copies ?? 1),
                owner: name
            );
        }
    }

    public string Name { get; }

    public Module Module { get; }

    /// <summary>Null for an instance that is no row.</summary>
    public int? Copies { get; }

    /// <summary>Where its copies begin among those of all instances in the module around it.</summary>
    public int FirstCopy { get; }

    /// <summary>What a netlist calls it. An empty scope puts its nets among those of the module around it.</summary>
    public string Scope { get; }

    /// <summary>The net on each output port.</summary>
    public Net[] Outputs { get; }

    /// <summary>What is on each input port: a net, a slice or a constant, as VHDL requires.</summary>
    public Expr[] Inputs { get; }

    public Net this[string output] => Find(output) ?? throw new KeyNotFoundException($"{Name} has no output {output}.");

    /// <summary>The net on an output, or null if this variant of the module lacks it.</summary>
    public Net? Find(string output)
    {
        for (int port = 0; port < Outputs.Length; port++)
        {
            if (Module.Outputs[port].Name == output)
            {
                return Outputs[port];
            }
        }

        return null;
    }

    /// <summary>Connects every input. What is offered for a port that this variant of the module lacks is left out.</summary>
    public Submodule Connect(params ReadOnlySpan<(string Port, Expr? Value)> offered)
    {
        for (int index = 0; index < Inputs.Length; index++)
        {
            Net port = Module.Inputs[index].Net;
            Expr value = OfferFor(port.Name, offered) ?? throw new ArgumentException($"Port {port.Name} of {Name} is open.");
            if (value.Width != port.Width && value.Width != port.Width * Copies)
            {
                throw new ArgumentException($"Port {port.Name} of {Name} has {port.Width} bits, not {value.Width}.");
            }

            bool isPlain = value is Net || (value is Slice or Constant && value.Width == port.Width);
            Inputs[index] = isPlain
                ? value
                : parent.Add(new WireDefinition(parent.Declare(port.Name, value.Width, owner: Name), value)).Net;
        }

        parent.Add(new Connections(this));
        return this;
    }

    /// <summary>Every port but the module's own clock, with what is on it.</summary>
    public IEnumerable<(Net Port, Expr Actual)> Pins() => Module.Ports.Zip(Inputs.Concat(Outputs));

    private static Expr? OfferFor(string port, ReadOnlySpan<(string Port, Expr? Value)> offered)
    {
        foreach ((string Port, Expr? Value) offer in offered)
        {
            if (offer.Port == port)
            {
                return offer.Value;
            }
        }

        return null;
    }
}
