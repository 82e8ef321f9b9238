namespace GateSim.Netlists.Formats.Blif;

/// <summary>Makes a netlist of a flat circuit that has one clock, no loops, and a driver for every net that matters.</summary>
internal sealed class CircuitAssembler(FlatCircuit circuit)
{
    private readonly NetlistBuilder builder = new(circuit.Name);
    private readonly Signal[] signals = new Signal[circuit.NetCount];

    public Netlist Assemble()
    {
        List<int> order = TopologicalOrder.Sort(
            circuit.NetCount,
            net => circuit.CoverOf(net)?.Nets[..^1] ?? [],
            (net, loop) => circuit.Fault(circuit.LineOf(net), loop),
            circuit.NameOf
        );
        CheckDrivers();
        (int Net, bool OnFallingEdge)? clock = FindClock();
        foreach (int input in circuit.Inputs)
        {
            builder.Scope = "";
            signals[input] =
                input == clock?.Net
                    ? builder.Clock(circuit.NameOf(input), clock.Value.OnFallingEdge)
                    : builder.Input(circuit.NameOf(input));
        }

        foreach (FlatFlipFlop flipFlop in circuit.FlipFlops)
        {
            builder.Scope = Hierarchy.ScopeOf(circuit.NameOf(flipFlop.Output));
            signals[flipFlop.Output] = builder.NamedRegister(circuit.NameOf(flipFlop.Output), flipFlop.InitialValue);
        }

        foreach (int net in order)
        {
            if (circuit.CoverOf(net) is { } cover)
            {
                builder.Scope = Hierarchy.ScopeOf(circuit.NameOf(net));
                Signal value = Build(cover);
                signals[net] = circuit.Kept.Contains(net) ? builder.NamedKeep(value, circuit.NameOf(net)) : value;
                builder.OfferName(signals[net], circuit.NameOf(net));
            }
        }

        foreach (FlatFlipFlop flipFlop in circuit.FlipFlops.Select(WithControlPins))
        {
            Signal enable = flipFlop.Enable is { } enableNet ? signals[enableNet] : Signal.True;
            Signal reset = flipFlop.Reset is { } resetNet ? signals[resetNet] : Signal.False;
            builder.Drive(signals[flipFlop.Output], signals[flipFlop.Data], enable, reset, flipFlop.ResetValue);
        }

        circuit.Outputs.ForEach(output => builder.Output(circuit.NameOf(output), signals[output]));
        return builder.Build();
    }

    private Signal Build(BlifCover cover)
    {
        Signal[] inputs = Array.ConvertAll(cover.Nets[..^1], net => signals[net]);
        if (cover.Cubes is null)
        {
            return builder.Lut(inputs, cover.Table);
        }

        builder.NoteWideTable(circuit.NameOf(cover.Nets[^1]), inputs.Length);
        return builder
            .Or([
                .. cover.Cubes.Select(cube =>
                    builder.And([
                        .. inputs.Select((input, pin) => cube[pin] == '-' ? Signal.True : input.InvertIf(cube[pin] == '0')),
                    ])
                ),
            ])
            .InvertIf(cover.IsOffSet);
    }

    /// <summary>
    /// Yosys leaves aliases of wires that it has removed, so a net may lack a driver if only unread buffers copy it.
    /// It also has names for the constants that it may leave undefined.
    /// </summary>
    private void CheckDrivers()
    {
        IEnumerable<int> read = Enumerable
            .Range(0, circuit.NetCount)
            .SelectMany(net => circuit.CoverOf(net) is { } cover && !IsBuffer(cover) ? cover.Nets[..^1] : [])
            .Concat(
                circuit.FlipFlops.SelectMany(flipFlop =>
                    new[] { flipFlop.Data, flipFlop.Enable, flipFlop.Reset, flipFlop.Clock?.Net }.OfType<int>()
                )
            )
            .Concat(circuit.Outputs);
        var isChecked = new bool[circuit.NetCount];
        foreach (int start in read)
        {
            for (
                int net = start;
                !isChecked[net];
                net = circuit.CoverOf(net) is { } cover && IsBuffer(cover) ? cover.Nets[0] : net
            )
            {
                isChecked[net] = true;
                if (!circuit.IsDriven(net))
                {
                    signals[net] = circuit.NameOf(net).Split('/')[^1] switch
                    {
                        "$true" => Signal.True,
                        "$false" or "$undef" or FlatCircuit.Unconnected => Signal.False,
                        _ => throw circuit.Fault(
                            circuit.LineOf(net),
                            $"net {Spelling.Quote(circuit.NameOf(net))} has no driver."
                        ),
                    };
                }
            }
        }
    }

    private static bool IsBuffer(BlifCover cover) => cover.Nets.Length == 2 && cover.Table == TruthTable.Variable(0);

    private (int Net, bool OnFallingEdge)? FindClock()
    {
        (int Net, bool OnFallingEdge)? found = null;
        foreach (
            FlatFlipFlop flipFlop in circuit
                .FlipFlops.Where(flipFlop => flipFlop.Clock is not null)
                .DistinctBy(flipFlop => flipFlop.Clock)
        )
        {
            (int net, bool falling) = flipFlop.Clock!.Value;
            while (circuit.CoverOf(net) is { Nets: [int source, _] } cover && TruthTable.DependsOn(cover.Table, 0))
            {
                (net, falling) = (source, falling ^ !IsBuffer(cover));
            }

            if (found is { } first && first != (net, falling))
            {
                throw circuit.Fault(
                    flipFlop.Line,
                    $"more than one clock: {Describe(net, falling)} here, and {Describe(first.Net, first.OnFallingEdge)} before."
                );
            }

            found = circuit.Inputs.Contains(net)
                ? (net, falling)
                : throw circuit.Fault(
                    flipFlop.Line,
                    $"the clock {Spelling.Quote(circuit.NameOf(net))} is not an input. Replace a gated or divided clock with an enable."
                );
        }

        return found;

        string Describe(int net, bool falling) => (falling ? "the falling edge of " : "") + Spelling.Quote(circuit.NameOf(net));
    }

    /// <summary>Takes marked control logic back into its flip-flop, unless it has been edited into something else.</summary>
    private FlatFlipFlop WithControlPins(FlatFlipFlop flipFlop)
    {
        if (
            circuit.CoverOf(flipFlop.Data) is not { Pins: not ControlPins.None } cover
            || flipFlop.Enable is not null
            || flipFlop.Reset is not null
        )
        {
            return flipFlop;
        }

        (bool hasEnable, bool hasReset) = (cover.Pins.HasFlag(ControlPins.Enable), cover.Pins.HasFlag(ControlPins.Reset));
        bool resetValue = hasReset && cover.Table == BlifNotes.ControlTable(cover.Pins, resetValue: true);
        bool isIntact =
            cover.Nets.Length == 2 + (hasEnable ? 2 : 0) + (hasReset ? 1 : 0)
            && cover.Table == BlifNotes.ControlTable(cover.Pins, resetValue)
            && (!hasEnable || cover.Nets[^2] == flipFlop.Output);
        return !isIntact
            ? flipFlop
            : flipFlop with
            {
                Data = cover.Nets[0],
                Enable = hasEnable ? cover.Nets[1] : null,
                Reset = hasReset ? cover.Nets[hasEnable ? 2 : 1] : null,
                ResetValue = resetValue,
            };
    }
}
