namespace GateSim.Netlists.Formats.Blif;

/// <summary>Makes a netlist of a flat circuit that has no loops.</summary>
/// <param name="circuit">The circuit.</param>
/// <param name="mayBeCutOff">Whether its file has no end, so that a net without a driver is a sign of a missing half.</param>
internal sealed class CircuitAssembler(FlatCircuit circuit, bool mayBeCutOff)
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
        builder.Reserve(circuit.NetCount + 1, order.Sum(net => circuit.CoverOf(net)?.Nets.Length - 1 ?? 0));

        // Flip-flops that name no clock are on the one that the others name, if they agree on an input.
        IEnumerable<FlatFlipFlop> clocked = circuit.FlipFlops.Where(flipFlop => !flipFlop.Kind.IsLatch);
        (int Net, bool OnFallingEdge)[] edges = [.. clocked.Select(ClockOf).OfType<(int, bool)>().Distinct()];
        (int Net, bool OnFallingEdge)? clock = edges is [var only] && circuit.Inputs.Contains(only.Net) ? only : null;
        if (clock is null && edges is not [] && circuit.FlipFlops.Find(other => other.Kind.ClockPin is null) is { } unclocked)
        {
            const string Advice = "Name its clock, as in .latch INPUT OUTPUT re CLOCK.";
            throw Fault(unclocked, $"names no clock, and the design has no single one to give it. {Advice}");
        }

        NoteUnnamedEdge(clock?.OnFallingEdge);
        foreach (int input in circuit.Inputs)
        {
            string name = circuit.NameOf(input);
            signals[input] = input == clock?.Net ? builder.Clock(name, clock.Value.OnFallingEdge) : builder.Input(name);
        }

        foreach (FlatFlipFlop flipFlop in circuit.FlipFlops)
        {
            builder.Scope = Hierarchy.ScopeOf(circuit.NameOf(flipFlop.Output));
            signals[flipFlop.Output] = builder.NamedRegister(circuit.NameOf(flipFlop.Output), flipFlop.InitialValue == true);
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
            var register = new Register { Output = signals[flipFlop.Output].Net, InitialValue = flipFlop.InitialValue == true };
            register = flipFlop.Kind.Connect(builder, register, pin => signals[flipFlop.Pins[pin]]);
            (int Net, bool OnFallingEdge)? edge = ClockOf(flipFlop);
            bool hasOwnClock = edge is not null && (edge != clock || register.IsLatch);
            Signal? ownClock = hasOwnClock ? signals[edge!.Value.Net].InvertIf(edge.Value.OnFallingEdge) : null;
            builder.Redefine(register with { Clock = ownClock });
        }

        foreach (int output in circuit.Outputs)
        {
            builder.Output(circuit.NameOf(output), signals[output]);
        }

        IEnumerable<int> open = circuit.FlipFlops.Where(state => state.InitialValue is null).Select(state => state.Output);
        builder.Provenance = builder.Provenance with { Uninitialised = [.. open.Select(circuit.NameOf)] };
        return builder.Build();
    }

    private InputException Fault(FlatFlipFlop flipFlop, string predicate) =>
        circuit.Fault(flipFlop.Line, $"{Spelling.Quote(circuit.NameOf(flipFlop.Output))} {predicate}");

    /// <summary>A latch on NIL gives the edge of a clock that is no port, and all must agree on it.</summary>
    private void NoteUnnamedEdge(bool? namedClockFalls)
    {
        bool? falls = namedClockFalls;
        foreach (FlatFlipFlop flipFlop in circuit.FlipFlops.Where(flipFlop => flipFlop.UnnamedClockFalls is not null))
        {
            falls ??= flipFlop.UnnamedClockFalls;
            if (falls != flipFlop.UnnamedClockFalls)
            {
                const string Clash = "is on the other edge than the rest of the flip-flops, and its clock has no name.";
                throw Fault(flipFlop, $"{Clash} Write the clock's net in place of NIL.");
            }
        }

        builder.Provenance = builder.Provenance with { UnnamedClockFalls = namedClockFalls is null ? falls : null };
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

        return builder.Or([.. cover.Cubes.Select(Product)]).InvertIf(cover.IsOffSet);

        Signal Product(string cube) =>
            builder.And([.. inputs.Select((input, pin) => cube[pin] == '-' ? Signal.True : input.InvertIf(cube[pin] == '0'))]);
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
        List<string> undriven = [];
        bool readsUndefined = false;
        foreach (int start in read)
        {
            for (int net = start; !isChecked[net]; net = SourceOf(net))
            {
                isChecked[net] = true;
                string name = circuit.NameOf(net);
                ReadOnlySpan<char> own = name.AsSpan(name.LastIndexOf('/') + 1);
                readsUndefined |= own is "$undef";
                if (circuit.IsDriven(net) || own is "$false" or "$undef")
                {
                    continue;
                }

                if (own is "$true")
                {
                    signals[net] = Signal.True;
                    continue;
                }

                if (mayBeCutOff && own is not FlatCircuit.Unconnected)
                {
                    string cause = $"the file is cut off: it has no .end, and net {Spelling.Quote(name)} has no driver.";
                    throw circuit.Fault(circuit.LineOf(net), cause);
                }

                undriven.Add(name);
            }
        }

        builder.Provenance = builder.Provenance.WithUndriven(undriven);
        if (readsUndefined)
        {
            const string Doubt = "The logic reads $undef, which is taken as 0. That is Yosys's name for an undefined value (x).";
            builder.Provenance = builder.Provenance.Doubting(Doubt);
        }

        int SourceOf(int net) => circuit.CoverOf(net) is { } cover && IsBuffer(cover) ? cover.Nets[0] : net;
    }

    private static bool IsBuffer(BlifCover cover) => cover.Nets.Length == 2 && cover.Table == TruthTable.Variable(0);

    /// <summary>The edge that clocks a flip-flop, seen through buffers and inverters.</summary>
    private (int Net, bool OnFallingEdge)? ClockOf(FlatFlipFlop flipFlop)
    {
        if (flipFlop.Kind.ClockPin is not { } pin)
        {
            return null;
        }

        int net = flipFlop.Pins[pin];
        bool falling = flipFlop.Kind.OnFallingEdge == true;
        while (circuit.CoverOf(net) is { Nets: [int source, _] } cover && TruthTable.DependsOn(cover.Table, 0))
        {
            net = source;
            falling ^= !IsBuffer(cover);
        }

        return (net, falling);
    }

    /// <summary>Takes marked control logic back into its flip-flop, unless it has been edited into something else.</summary>
    private FlatFlipFlop WithControlPins(FlatFlipFlop flipFlop)
    {
        BlifCover? cover = circuit.CoverOf(flipFlop.Pins["D"]);
        if (cover is not { Pins: not ControlPins.None } || flipFlop.Kind is not { Enable: null, Reset: null })
        {
            return flipFlop;
        }

        bool hasEnable = cover.Pins.HasFlag(ControlPins.Enable);
        bool hasReset = cover.Pins.HasFlag(ControlPins.Reset);
        bool resetValue = hasReset && cover.Table == BlifNotes.ControlTable(cover.Pins, resetValue: true);
        bool isIntact =
            cover.Nets.Length == 2 + (hasEnable ? 2 : 0) + (hasReset ? 1 : 0)
            && cover.Table == BlifNotes.ControlTable(cover.Pins, resetValue)
            && (!hasEnable || cover.Nets[^2] == flipFlop.Output);
        if (!isIntact)
        {
            return flipFlop;
        }

        FlipFlopCell kind = flipFlop.Kind with
        {
            Enable = hasEnable ? new ControlPin("enable", false) : null,
            Reset = hasReset ? new ControlPin("reset", false) : null,
            ResetValue = resetValue,
            IsAsynchronous = false,
        };
        int reset = cover.Nets[hasEnable ? 2 : 1];
        Dictionary<string, int> pins = new(flipFlop.Pins)
        {
            ["D"] = cover.Nets[0],
            ["enable"] = cover.Nets[1],
            ["reset"] = reset,
        };
        return flipFlop with { Kind = kind, Pins = pins };
    }
}
