using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Rewriting;

/// <summary>A netlist that was made from another.</summary>
/// <param name="Netlist">The new one.</param>
/// <param name="Images">For each net of the old one, the signal that is claimed to equal it, if any does.</param>
internal sealed record Rewritten(Netlist Netlist, Signal?[] Images)
{
    public Signal ImageOf(Signal signal) => Images[signal.Index]!.Value.InvertIf(signal.IsInverted);
}

/// <summary>Copies a netlist in the order of its nets. A subclass changes how gates, registers or pins are copied.</summary>
/// <param name="source">The netlist.</param>
/// <param name="keepsUnused">Whether to copy what no output depends on, too.</param>
internal class Rewriter(Netlist source, bool keepsUnused = false)
{
    private readonly Signal?[] images = new Signal?[source.NetCount];
    private readonly CellId?[] cells = new CellId?[source.Cells.Length];
    private readonly List<Register> registers = [];

    protected Netlist Source => source;

    protected bool KeepsUnused => keepsUnused;

    protected NetlistBuilder Builder { get; } = new(source.Name) { Provenance = source.Provenance };

    protected bool[] IsLive => field ??= keepsUnused ? [.. Enumerable.Repeat(true, source.NetCount)] : source.FindLiveNets();

    public Rewritten Run()
    {
        for (int index = 0; index < images.Length; index++)
        {
            var net = new NetId(index);
            Builder.Origin = source.OriginOf(net);
            images[index] = source.KindOf(net) switch
            {
                NetKind.Constant => Signal.False,
                NetKind.Input => CopyInput(net),
                _ when !IsLive[index] => null,
                _ when Replace(net) is { } replacement => replacement,
                NetKind.Register => CopyRegister(source.RegisterAt(net)),
                NetKind.Keep => Builder.NamedKeep(Pin(source.FaninsOf(net)[0]), source.NameOf(net)),
                NetKind.Cell => CopyOutput(source.PinAt(net)),
                _ => RewriteGate(net),
            };
            Builder.OfferName(images[index] ?? Signal.False, source.GivenNameOf(net));
        }

        foreach (Register register in registers)
        {
            Builder.Origin = source.OriginOf(register.Output);
            Builder.Redefine(Rewire(register, ImageOf(new Signal(register.Output))));
        }

        foreach ((Cell cell, CellId? copy) in source.Cells.Zip(cells).Where(pair => pair.Second is not null))
        {
            Connect(cell, copy!.Value, Enumerable.Range(0, cell.Inputs.Length));
        }

        Finish();
        foreach (Port output in source.Outputs)
        {
            Builder.Origin = source.OriginOf(output.Signal.Net);
            Builder.Output(output.Name, Pin(output.Signal));
        }

        return new Rewritten(Builder.Build(), images);
    }

    protected virtual Signal CopyInput(NetId net) =>
        net == source.DeclaredClock?.Net
            ? Builder.Clock(source.NameOf(net), source.ClocksOnFallingEdge)
            : Builder.Input(source.NameOf(net));

    /// <summary>What takes the place of a net and its driver, or null to copy them.</summary>
    protected virtual Signal? Replace(NetId net) => null;

    /// <summary>Builds a gate's image, or returns null if its readers take it in.</summary>
    protected virtual Signal? RewriteGate(NetId net) => Copy(net);

    /// <summary>What an output, a kept net or a pin other than a clock reads.</summary>
    protected virtual Signal Pin(Signal signal) => ImageOf(signal);

    /// <summary>A register with its pins in the new netlist.</summary>
    protected virtual Register Rewire(Register register, Signal image) => register.Moved(image, Pin, ImageOf);

    /// <summary>Called once every net has its image.</summary>
    protected virtual void Finish() { }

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

    private Signal CopyRegister(Register register)
    {
        registers.Add(register);
        return Builder.NamedRegister(source.NameOf(register.Output), register.InitialValue);
    }

    private Signal CopyOutput(CellPin pin)
    {
        Cell cell = source.Cells[pin.Cell.Index];
        cells[pin.Cell.Index] ??= Builder.AddCell(cell.Type, cell.Name);
        CellId copy = cells[pin.Cell.Index]!.Value;
        Connect(cell, copy, cell.Type.Outputs[pin.Port].Follows);
        return Builder.OutputOf(copy, pin.Port)[pin.Bit];
    }

    private void Connect(Cell cell, CellId copy, IEnumerable<int> ports)
    {
        Builder.Origin = cell.Origin;
        foreach (int port in ports.Where(port => !Builder.IsConnected(copy, port)))
        {
            Func<Signal, Signal> imageOf = cell.Type.Inputs[port].IsClock ? ImageOf : Pin;
            Builder.Connect(copy, port, [.. cell.Inputs[port].Select(imageOf)]);
        }
    }
}
