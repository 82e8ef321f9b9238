namespace GateSim.Netlists.Rtl;

/// <summary>
/// A module within another, or a row of copies of it. Its outputs can be used before its inputs are connected. In a row, each
/// copy has its lane of every output, and of each input that is wide enough for that. All copies share a narrower one.
/// </summary>
internal sealed class Instance
{
    private readonly Module parent;

    public Instance(Module parent, string name, Module module, int? copies)
    {
        this.parent = parent;
        Name = name;
        Module = module;
        Copies = copies;
        Outputs = new(
            module.Outputs.Select(port =>
                KeyValuePair.Create(port.Name, parent.Declare($"{name}_{port.Name}", port.Value.Width * (copies ?? 1)))
            )
        );
    }

    public string Name { get; }

    public Module Module { get; }

    /// <summary>Null for one that is no row.</summary>
    public int? Copies { get; }

    public OrderedDictionary<string, Net> Outputs { get; }

    /// <summary>Each is a net, a slice or a constant, as VHDL requires.</summary>
    public OrderedDictionary<string, Expr> Inputs { get; } = [];

    public Net this[string output] => Outputs[output];

    /// <summary>Connects every input. What is offered for a port that this variant of the module lacks is left out.</summary>
    public Instance Connect(params (string Port, Expr? Value)[] offered)
    {
        foreach (Net port in Module.Inputs.Select(input => input.Net))
        {
            Expr value = offered.Single(offer => offer.Port == port.Name).Value!;
            if (value.Width != port.Width && value.Width != port.Width * Copies)
            {
                throw new ArgumentException($"Port {port.Name} of {Name} has {port.Width} bits, not {value.Width}.");
            }

            bool isPlain = value is Net || (value is Slice or Constant && value.Width == port.Width);
            Inputs[port.Name] = isPlain ? value : parent.Name($"{Name}_{port.Name}", value);
        }

        parent.Add(new Connections(this));
        return this;
    }

    /// <summary>Every port but the clock, with its width and what is on it.</summary>
    public IEnumerable<(string Port, int Width, Expr Actual)> Pins() =>
        [
            .. Module.Inputs.Select(port => (port.Net.Name, port.Net.Width, Inputs[port.Net.Name])),
            .. Module.Outputs.Select(port => (port.Name, port.Value.Width, (Expr)Outputs[port.Name])),
        ];
}
