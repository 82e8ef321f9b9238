namespace GateSim.Fpga.Mapping.Inference;

/// <summary>A primitive that is being set up within a substitution.</summary>
internal sealed class PrimitiveDraft(SubstitutionBuilder patch)
{
    private readonly PrimitiveBuilder<Signal> primitive = new(signal => signal.IsConstant ? signal == Signal.True : null);

    public SubstitutionBuilder Patch => patch;

    public NetlistBuilder Body => primitive.Body;

    /// <summary>Some signals of the substitution, as the primitive sees them on one of its ports.</summary>
    public Signal[] Input(string port, params IEnumerable<Signal> signals) => primitive.Input(port, signals);

    /// <summary>A signal of the design itself, on a port of its own.</summary>
    public Signal Control(string port, Signal outer) => Input(port, patch.Read(outer))[0];

    /// <summary>Makes a copy of one of the design's flip-flops inside the primitive.</summary>
    /// <param name="netlist">The design.</param>
    /// <param name="register">The flip-flop.</param>
    /// <param name="stage">Names the pins of its enable and reset, which all of one stage share.</param>
    /// <param name="data">What it loads, within the primitive.</param>
    public Signal Hold(Netlist netlist, Register register, string stage, Signal data)
    {
        Signal state = Body.NamedRegister(netlist.NameOf(register.Output), register.InitialValue);
        Signal enable = Control($"{stage}_enable", register.Enable);
        Signal reset = Control($"{stage}_reset", register.Reset);
        Body.Drive(state, data, enable, reset, register.ResetValue);
        Body.ClockWith(state, Control($"clock_{patch.Read(register.Clock!.Value).Literal}", register.Clock.Value));
        patch.Cover(register.Output);
        return state;
    }

    /// <summary>Puts the primitive into the substitution, and returns its outputs there.</summary>
    public Signal[][] Place(PrimitiveKind kind, int size, string name, Signal[][] outputs, string? cascade = null)
    {
        foreach ((int port, Signal[] bits) in outputs.Index())
        {
            Body.Output($"out{port}", bits);
        }

        CellId cell = patch.Body.AddCell(primitive.Build(kind, size, cascade), name);
        foreach ((int port, List<Signal> pins) in primitive.Connections.Index())
        {
            patch.Body.Connect(cell, port, [.. pins]);
        }

        return [.. outputs.Select((_, port) => patch.Body.OutputOf(cell, port))];
    }
}
