namespace GateSim.Netlists.Formats.Blif;

/// <summary>Flattens BLIF models and library cells into one <see cref="FlatCircuit"/>.</summary>
internal sealed class BlifElaborator(BlifHierarchy hierarchy, string path)
{
    private readonly FlatCircuit circuit = new(hierarchy.Top.Name, path);
    private readonly Dictionary<(ulong Table, int Left, int Right), int> controlGates = [];

    public static Netlist Elaborate(List<BlifModel> models, string path) =>
        new BlifElaborator(new BlifHierarchy(models, path), path).Elaborate();

    private Netlist Elaborate()
    {
        BlifModel top = hierarchy.Top;
        int[] nets = [.. top.Nets.Select(net => circuit.AddNet(net.Name, net.Line))];
        foreach (int input in top.Inputs.Values)
        {
            circuit.AddInput(nets[input]);
        }

        circuit.Outputs.AddRange(top.Outputs.Values.Select(output => nets[output]));
        Expand(top, nets, "");
        return new CircuitAssembler(circuit).Assemble();
    }

    private void Expand(BlifModel model, int[] nets, string scope)
    {
        int number = 0;
        foreach (BlifStatement statement in model.Statements)
        {
            int[] pins = Array.ConvertAll(statement.Nets, net => nets[net]);
            switch (statement)
            {
                case BlifCover cover:
                    circuit.AddCover(cover with { Nets = pins });
                    break;
                case BlifLatch latch:
                    (int, bool)? clock = pins.Length > 2 ? (pins[2], latch.OnFallingEdge) : null;
                    circuit.AddFlipFlop(
                        new FlatFlipFlop(latch.Line, pins[1], pins[0], clock) { InitialValue = latch.InitialValue }
                    );
                    break;
                case BlifInstance instance when hierarchy.Models.TryGetValue(instance.Cell, out BlifModel? inner):
                    Instantiate(
                        inner,
                        instance with
                        {
                            Nets = pins,
                        },
                        Hierarchy.Join(scope, instance.Name ?? $"{inner.Name}_{number++}")
                    );
                    break;
                case BlifInstance instance:
                    AddCell(instance with { Nets = pins });
                    break;
            }
        }

        foreach (string kept in model.Kept)
        {
            if (model.Find(kept) is { } net)
            {
                circuit.Kept.Add(nets[net]);
            }
        }
    }

    private void Instantiate(BlifModel model, BlifInstance instance, string scope)
    {
        var nets = new int?[model.Nets.Count];
        foreach ((string pin, int net) in instance.Pins.Zip(instance.Nets))
        {
            if (!model.Inputs.TryGetValue(pin, out int inner) && !model.Outputs.TryGetValue(pin, out inner))
            {
                throw NoSuchPin(instance, pin, model.Inputs.Keys.Concat(model.Outputs.Keys));
            }

            // VTR connects every unused output to this one name.
            nets[inner] = circuit.NameOf(net) == FlatCircuit.Unconnected && !model.Inputs.ContainsKey(pin) ? null : net;
        }

        Expand(
            model,
            [.. model.Nets.Select((net, index) => nets[index] ?? circuit.AddNet(Hierarchy.Join(scope, net.Name), net.Line))],
            scope
        );
    }

    private void AddCell(BlifInstance instance)
    {
        List<string> known = [];
        if (YosysCells.Gate(instance.Cell) is { } gate)
        {
            circuit.AddCover(
                new BlifCover(instance.Line, [.. gate.Inputs.Select(pin => NetOn($"{pin}")), NetOn("Y")], gate.Table)
            );
        }
        else
        {
            AddFlipFlop(YosysCells.FlipFlop(instance.Cell)!, instance.Line, NetOn);
        }

        foreach (string pin in instance.Pins.Except(known))
        {
            throw NoSuchPin(instance, pin, known);
        }

        int NetOn(string pin)
        {
            known.Add(pin);
            return Array.IndexOf(instance.Pins, pin) is >= 0 and int index
                ? instance.Nets[index]
                : throw new InputException(
                    path,
                    instance.Line,
                    $"pin {pin} of {Spelling.Quote(instance.Cell)} is not connected."
                );
        }
    }

    /// <summary>
    /// An asynchronous reset becomes a synchronous one, and a gate that forces the output for as long as it is held.
    /// Seen once a cycle, the two behave alike.
    /// </summary>
    private void AddFlipFlop(FlipFlopCell cell, int line, Func<string, int> netOn)
    {
        (ulong a, ulong b) = (TruthTable.Variable(0), TruthTable.Variable(1));
        (int output, int data) = (netOn("Q"), netOn("D"));
        (int? enable, int? reset, int? set) = (Active(cell.Enable), Active(cell.Reset), Active(cell.Set));
        if (cell.ResetNeedsEnable)
        {
            reset = Gate(a & b, reset!.Value, enable!.Value);
        }

        int state = output;
        if (cell.IsAsynchronous && reset is { } clear)
        {
            int shown = state = circuit.AddNet($"{circuit.NameOf(output)}$state", line);
            if (set is { } preset)
            {
                (shown, data) = (Gate(a | b, state, preset), Gate(a | b, data, preset));
                enable = enable is { } given ? Gate(a | b, given, preset) : null;
            }

            circuit.AddCover(new BlifCover(line, [shown, clear, output], cell.ResetValue ? a | b : a & ~b));
        }

        (int, bool)? clock = cell.OnFallingEdge is { } falling ? (netOn("C"), falling) : null;
        circuit.AddFlipFlop(
            new FlatFlipFlop(line, state, data, clock)
            {
                Enable = enable,
                Reset = reset,
                ResetValue = cell.ResetValue,
            }
        );

        int? Active(ControlPin? pin) =>
            pin is not { } control ? null
            : control.IsActiveLow ? Gate(~a, netOn(control.Name))
            : netOn(control.Name);

        // Flip-flops with the same controls must get the same nets, or they could not share a slice.
        int Gate(ulong table, int left, int right = -1)
        {
            if (!controlGates.TryGetValue((table, left, right), out int net))
            {
                controlGates[(table, left, right)] = net = circuit.AddNet(
                    $"{circuit.NameOf(left)}$control{controlGates.Count}",
                    line
                );
                circuit.AddCover(new BlifCover(line, right < 0 ? [left, net] : [left, right, net], table));
            }

            return net;
        }
    }

    private InputException NoSuchPin(BlifInstance instance, string pin, IEnumerable<string> known) =>
        new(
            path,
            instance.Line,
            $"{Spelling.Quote(instance.Cell)} has no pin {Spelling.Quote(pin)}. {Spelling.Advice(pin, known)}"
        );
}
