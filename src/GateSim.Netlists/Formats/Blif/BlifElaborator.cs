namespace GateSim.Netlists.Formats.Blif;

/// <summary>Flattens BLIF models and library cells into one <see cref="FlatCircuit"/>.</summary>
internal sealed class BlifElaborator(BlifHierarchy hierarchy, string path)
{
    private readonly FlatCircuit circuit = new(hierarchy.Top.Name, path, hierarchy.Top.Nets.Count);

    public static Netlist Elaborate(List<BlifModel> models, string path, string? top) =>
        new BlifElaborator(new BlifHierarchy(models, path, top), path).Elaborate(models[^1].IsUnended ? models[^1] : null);

    private Netlist Elaborate(BlifModel? unended)
    {
        BlifModel top = hierarchy.Top;
        int[] nets = [.. top.Nets.Select(net => circuit.AddNet(net.Name, net.Line))];
        foreach (int input in top.Inputs.Values)
        {
            circuit.AddInput(nets[input]);
        }

        circuit.Outputs.AddRange(top.Outputs.Values.Select(output => nets[output]));
        Expand(top, nets, "");
        Netlist netlist = new CircuitAssembler(circuit, mayBeCutOff: unended is not null).Assemble();
        Provenance known = netlist.Provenance;
        if (unended is not null)
        {
            string flaw = $"{Spelling.Quote(unended.Name)} has no .end";
            if (netlist.Outputs.IsEmpty)
            {
                throw circuit.Fault(unended.Line, $"the file is cut off: model {flaw}, and there are no outputs.");
            }

            known = known.Warning($"Model {flaw}. Every net has its driver, so the file is taken to be whole.");
        }

        if (hierarchy.Models.Values.Any(model => model.HasDontCares))
        {
            known = known.Assuming("The external don't cares (.exdc) are not used: the logic counts for every input.");
        }

        string advice = $"{OptionName.Top} chooses among the others that no model includes:";
        return netlist.With(
            known.Doubting($"Model {Spelling.Quote(top.Name)} is taken as the top. {advice}", hierarchy.OtherTops)
        );
    }

    private void Expand(BlifModel model, int[] nets, string scope)
    {
        int number = 0;
        foreach (BlifStatement statement in model.Statements)
        {
            // The top model's nets are numbered as the circuit's are.
            int[] pins = model == hierarchy.Top ? statement.Nets : Array.ConvertAll(statement.Nets, net => nets[net]);
            switch (statement)
            {
                case BlifCover cover:
                    circuit.AddCover(pins == cover.Nets ? cover : cover with { Nets = pins });
                    break;
                case BlifLatch latch:
                    Dictionary<string, int> latchPins = latch.Kind.InputPins.Zip([pins[0], .. pins[2..]]).ToDictionary();
                    circuit.AddFlipFlop(
                        new FlatFlipFlop(latch.Line, pins[1], latch.Kind, latchPins, latch.InitialValue, latch.UnnamedClockFalls)
                    );
                    break;
                case BlifInstance instance when hierarchy.Models.TryGetValue(instance.Cell, out BlifModel? inner):
                    string name = instance.Name ?? $"{inner.Name}_{number++}";
                    Instantiate(inner, instance with { Nets = pins }, Hierarchy.Join(scope, name));
                    break;
                case BlifInstance instance:
                    AddCell(instance with { Nets = pins });
                    break;
            }
        }

        circuit.Kept.UnionWith(model.Kept.Select(model.Find).OfType<int>().Select(net => nets[net]));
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

        int[] all =
        [
            .. model.Nets.Select((net, index) => nets[index] ?? circuit.AddNet(Hierarchy.Join(scope, net.Name), net.Line)),
        ];
        Expand(model, all, scope);
    }

    private void AddCell(BlifInstance instance)
    {
        List<string> known = [];
        if (YosysCells.Gate(instance.Cell) is { } gate)
        {
            int[] nets = [.. gate.Inputs.Select(pin => NetOn($"{pin}")), NetOn("Y")];
            circuit.AddCover(new BlifCover(instance.Line, nets, gate.Table));
        }
        else
        {
            FlipFlopCell kind = YosysCells.FlipFlop(instance.Cell)!;
            circuit.AddFlipFlop(
                new FlatFlipFlop(instance.Line, NetOn("Q"), kind, kind.InputPins.ToDictionary(pin => pin, NetOn))
            );
        }

        if (instance.Pins.Except(known).FirstOrDefault() is { } stray)
        {
            throw NoSuchPin(instance, stray, known);
        }

        int NetOn(string pin)
        {
            known.Add(pin);
            return Array.IndexOf(instance.Pins, pin) is >= 0 and int index
                ? instance.Nets[index]
                : throw circuit.Fault(instance.Line, $"pin {pin} of {Spelling.Quote(instance.Cell)} is not connected.");
        }
    }

    private InputException NoSuchPin(BlifInstance cell, string pin, IEnumerable<string> pins) =>
        circuit.Fault(cell.Line, $"{Spelling.Quote(cell.Cell)} has no pin {Spelling.Quote(pin)}. {Spelling.Advice(pin, pins)}");
}
