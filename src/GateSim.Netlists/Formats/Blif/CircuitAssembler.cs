namespace GateSim.Netlists.Formats.Blif;

/// <summary>Makes a netlist of a flat circuit that has no loops, and a driver for every net that matters.</summary>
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

        // Flip-flops that name no clock are on the one that the others name, if they agree on an input.
        (int Net, bool OnFallingEdge)[] edges =
        [
            .. circuit.FlipFlops.Where(flipFlop => !flipFlop.Kind.IsLatch).Select(ClockOf).OfType<(int, bool)>().Distinct(),
        ];
        (int Net, bool OnFallingEdge)? clock = edges is [var only] && circuit.Inputs.Contains(only.Net) ? only : null;
        if (
            clock is null
            && edges is not []
            && circuit.FlipFlops.Find(flipFlop => flipFlop.Kind.ClockPin is null) is { } unclocked
        )
        {
            throw circuit.Fault(
                unclocked.Line,
                $"{Spelling.Quote(circuit.NameOf(unclocked.Output))} names no clock, and the design has no single one to give it."
            );
        }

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
            builder.Scope = Hierarchy.ScopeOf(circuit.NameOf(flipFlop.Output));
            Register register = flipFlop.Kind.Connect(
                builder,
                new Register { Output = signals[flipFlop.Output].Net, InitialValue = flipFlop.InitialValue },
                pin => signals[flipFlop.Pins[pin]]
            );
            builder.Redefine(
                register with
                {
                    Clock =
                        ClockOf(flipFlop) is { } edge && (edge != clock || register.IsLatch)
                            ? signals[edge.Net].InvertIf(edge.OnFallingEdge)
                            : null,
                }
            );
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

        if (!(builder.Provenance.WideTable?.Inputs >= inputs.Length))
        {
            builder.Provenance = builder.Provenance with { WideTable = (circuit.NameOf(cover.Nets[^1]), inputs.Length) };
        }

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
            .Concat(circuit.FlipFlops.SelectMany(flipFlop => flipFlop.Pins.Values))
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

    /// <summary>The edge that clocks a flip-flop, seen through buffers and inverters.</summary>
    private (int Net, bool OnFallingEdge)? ClockOf(FlatFlipFlop flipFlop)
    {
        if (flipFlop.Kind.ClockPin is not { } pin)
        {
            return null;
        }

        (int net, bool falling) = (flipFlop.Pins[pin], flipFlop.Kind.OnFallingEdge == true);
        while (circuit.CoverOf(net) is { Nets: [int source, _] } cover && TruthTable.DependsOn(cover.Table, 0))
        {
            (net, falling) = (source, falling ^ !IsBuffer(cover));
        }

        return (net, falling);
    }

    /// <summary>Takes marked control logic back into its flip-flop, unless it has been edited into something else.</summary>
    private FlatFlipFlop WithControlPins(FlatFlipFlop flipFlop)
    {
        if (
            circuit.CoverOf(flipFlop.Pins["D"]) is not { Pins: not ControlPins.None } cover
            || flipFlop.Kind is not { Enable: null, Reset: null }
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
                Kind = flipFlop.Kind with
                {
                    Enable = hasEnable ? new ControlPin("enable", false) : null,
                    Reset = hasReset ? new ControlPin("reset", false) : null,
                    ResetValue = resetValue,
                    IsAsynchronous = false,
                },
                Pins = new(flipFlop.Pins)
                {
                    ["D"] = cover.Nets[0],
                    ["enable"] = cover.Nets[1],
                    ["reset"] = cover.Nets[hasEnable ? 2 : 1],
                },
            };
    }
}
