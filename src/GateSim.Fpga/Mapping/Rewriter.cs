namespace GateSim.Fpga.Mapping;

/// <summary>One step of mapping, with the claims that let <see cref="MappingChecker"/> follow it gate by gate.</summary>
/// <param name="Source">The netlist before.</param>
/// <param name="Target">The netlist after.</param>
/// <param name="Images">For each source net, the target signal that is claimed to equal it, if any does.</param>
/// <param name="Cuts">For each such gate, the source nets that its image was made from. Null where it was regrouped.</param>
internal sealed record Rewrite(Netlist Source, Netlist Target, Signal?[] Images, int[]?[] Cuts);

/// <summary>Copies a netlist's ports, live registers and kept nets, and leaves its gates to a subclass.</summary>
internal abstract class Rewriter(Netlist source)
{
    private readonly Signal?[] images = new Signal?[source.NetCount];

    protected Netlist Source => source;

    protected NetlistBuilder Builder { get; } = new(source.Name);

    protected bool[] IsLive { get; } = source.FindLiveNets();

    protected int[]?[] Cuts { get; } = new int[]?[source.NetCount];

    public Rewrite Run()
    {
        for (int index = 0; index < images.Length; index++)
        {
            var net = new NetId(index);
            Builder.Scope = source.ScopeOf(net);
            images[index] = source.KindOf(net) switch
            {
                NetKind.Constant => Signal.False,
                NetKind.Input when net == source.Clock => Builder.Clock(source.NameOf(net), source.ClocksOnFallingEdge),
                NetKind.Input => Builder.Input(source.NameOf(net)),
                _ when !IsLive[index] => null,
                NetKind.Register => Builder.NamedRegister(source.NameOf(net), source.RegisterAt(net).InitialValue),
                NetKind.Keep => Builder.NamedKeep(Pin(source.FaninsOf(net)[0]), source.NameOf(net)),
                _ => RewriteGate(net),
            };
            Builder.OfferName(images[index] ?? Signal.False, source.GivenNameOf(net));
        }

        foreach (Register register in source.Registers.Where(register => IsLive[register.Output.Index]))
        {
            Builder.Scope = source.ScopeOf(register.Output);
            Drive(ImageOf(new Signal(register.Output)), register);
        }

        foreach (Port output in source.Outputs)
        {
            Builder.Output(output.Name, Pin(output.Signal));
        }

        return new Rewrite(source, Builder.Build(), images, Cuts);
    }

    /// <summary>Builds a gate's image, or returns null if its readers take it in.</summary>
    protected abstract Signal? RewriteGate(NetId net);

    /// <summary>What an output, a register's pin or a kept net reads.</summary>
    protected virtual Signal Pin(Signal signal) => ImageOf(signal);

    protected virtual void Drive(Signal image, Register register) =>
        Builder.Drive(image, Pin(register.Data), Pin(register.Enable), Pin(register.Reset), register.ResetValue);

    protected Signal ImageOf(Signal signal) => images[signal.Index]!.Value.InvertIf(signal.IsInverted);

    protected Signal[] ImagesOf(ReadOnlySpan<Signal> signals)
    {
        var result = new Signal[signals.Length];
        for (int index = 0; index < signals.Length; index++)
        {
            result[index] = ImageOf(signals[index]);
        }

        return result;
    }

    /// <summary>Rebuilds an AND, XOR or LUT as it is, over the images of its fanins.</summary>
    protected Signal Copy(NetId net)
    {
        Signal[] fanins = ImagesOf(source.FaninsOf(net));
        return source.KindOf(net) switch
        {
            NetKind.And => Builder.And(fanins),
            NetKind.Xor => Builder.Xor(fanins),
            _ => Builder.Lut(fanins, source.TableOf(net)),
        };
    }
}
