using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>
/// Puts chains of flip-flops without a reset into LUTs (UG474): those that are read only at their end, and those that a
/// multiplexer reads at any tap. A fixed chain leaves its last flip-flop outside, which is faster than the LUT.
/// </summary>
internal sealed class ShiftRegisterMapper(NetlistView view, ClbArchitecture clb, MappingTuning tuning)
{
    private readonly int tapBits = clb.LutInputs - 1;

    public IEnumerable<Substitution> Map()
    {
        Cell[] multiplexers = [.. view.Cells.Where(cell => cell.Type is Multiplexer)];
        int[] readers = multiplexers is [] ? [] : view.Netlist.CountReaders();
        foreach (Substitution tapped in multiplexers.Select(cell => Tapped(cell, readers)).OfType<Substitution>())
        {
            yield return tapped;
        }

        Dictionary<NetId, Register> next = view
            .Netlist.Registers.Where(register => view.IsLive(register.Output))
            .Select(register => Shifting(register.Output))
            .OfType<Register>()
            .Where(ContinuesChain)
            .ToDictionary(register => register.Data.Net);
        foreach (NetId first in next.Keys.Except(next.Values.Select(register => register.Output)))
        {
            List<Register> chain = [Shifting(first)!.Value];
            while (next.TryGetValue(chain[^1].Output, out Register after))
            {
                chain.Add(after);
            }

            if (chain.Count >= tuning.ShortestShiftRegister)
            {
                var patch = new SubstitutionBuilder(view.Netlist.OriginOf(first));
                patch.Replace(new Signal(chain[^2].Output), Build(patch, [.. chain[..^1]], null)[^1]);
                yield return patch.Build();
            }
        }
    }

    private static bool Follows(Register register, Register before) =>
        register.Data == new Signal(before.Output) && (register.Clock, register.Enable) == (before.Clock, before.Enable);

    private bool ContinuesChain(Register register) =>
        Shifting(register.Data.Net) is { } before
        && Follows(register, before)
        && view.SoleReaderOf(before.Output) == register.Output
        && register.Enable.Net != before.Output;

    private Register? Shifting(NetId net) =>
        view.MovableRegisterAt(net) is { StaysOutOfLuts: false } register && register.Reset == Signal.False ? register : null;

    private Substitution? Tapped(Cell cell, int[] readers)
    {
        var patch = new SubstitutionBuilder(cell.Origin);
        Signal[] select = patch.Read(cell.Inputs[0]);
        patch.Cover(cell.Outputs[0]);
        foreach ((int bit, NetId net) in cell.Outputs[0].Index().Where(output => view.IsLive(output.Item)))
        {
            Signal[] taps = Multiplexer.ChoicesOf(cell.Inputs[1], cell.Outputs[0].Length, bit);
            Register[] chain = [.. taps.Select(tap => tap.IsInverted ? null : Shifting(tap.Net)).OfType<Register>()];
            bool shifts = chain
                .Zip(chain.Skip(1))
                .All(pair => Follows(pair.Second, pair.First) && readers[pair.First.Output.Index] == 2);
            if (chain.Length != taps.Length || readers[chain[^1].Output.Index] != 1 || !shifts)
            {
                return null;
            }

            int inner = Math.Min(tapBits, select.Length);
            List<Signal> tapped = Build(patch, chain, select[..inner]);
            patch.Replace(
                new Signal(net),
                patch.Body.Select(select.AsSpan(inner), [.. tapped.Select(output => new[] { output })])[0]
            );
        }

        return patch.Build();
    }

    /// <summary>The LUTs for a chain, and of each the tap that is chosen, or else the last.</summary>
    private List<Signal> Build(SubstitutionBuilder patch, Register[] chain, Signal[]? select)
    {
        List<Signal> outputs = [];
        Signal data = patch.Read(chain[0].Data);
        foreach (Register[] part in chain.Chunk(1 << tapBits))
        {
            var block = new PrimitiveDraft(patch);
            Signal state = block.Input("data", data)[0];
            List<Signal[]> taps = [];
            foreach (Register register in part)
            {
                state = block.Hold(view.Netlist, register, "shift", state);
                taps.Add([state]);
            }
            Signal[][] ports = block.Place(
                PrimitiveKind.ShiftRegister,
                1,
                view.Netlist.NameOf(part[0].Output),
                select is null ? [taps[^1]] : [block.Body.Select(block.Input("tap", select), taps), taps[^1]]
            );
            outputs.Add(ports[0][0]);
            data = ports[^1][0];
        }

        return outputs;
    }
}
