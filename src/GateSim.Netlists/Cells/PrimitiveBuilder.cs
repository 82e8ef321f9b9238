namespace GateSim.Netlists.Cells;

/// <summary>Builds a <see cref="Primitive"/> around the things that it is to be connected to.</summary>
/// <typeparam name="TPin">What stands for a signal outside the primitive.</typeparam>
/// <param name="constantOf">The value of one that is constant. Those set the primitive up, and take no pin.</param>
internal sealed class PrimitiveBuilder<TPin>(Func<TPin, bool?> constantOf)
    where TPin : notnull
{
    private readonly OrderedDictionary<string, (List<TPin> Pins, Signal[] Inside)> ports = [];

    public NetlistBuilder Body { get; } = new("primitive");

    /// <summary>What each input port of the primitive is to be connected to.</summary>
    public IEnumerable<List<TPin>> Connections => ports.Values.Select(port => port.Pins).Where(pins => pins.Count > 0);

    /// <summary>Some outer signals, as the body sees them. A port that is asked for again gives the same.</summary>
    public Signal[] Input(string port, params IEnumerable<TPin> outer)
    {
        if (!ports.TryGetValue(port, out (List<TPin> Pins, Signal[] Inside) known))
        {
            List<TPin> pins = [.. outer.Where(pin => constantOf(pin) is null).Distinct()];
            Signal[] inputs = Body.Input(port, pins.Count);
            known = (
                pins,
                [.. outer.Select(pin => constantOf(pin) is { } value ? Signal.Constant(value) : inputs[pins.IndexOf(pin)])]
            );
            ports[port] = known;
        }

        return known.Inside;
    }

    public Primitive Build(PrimitiveKind kind, int size, string? cascade = null) => new(kind, size, Body.Build(), cascade);
}
