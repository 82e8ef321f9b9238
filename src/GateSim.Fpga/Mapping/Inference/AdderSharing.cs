namespace GateSim.Fpga.Mapping.Inference;

/// <summary>
/// Makes one adder of two that have an operand in common and feed only a multiplexer, as in <c>s ? a - b : a + b</c>. The
/// choice moves to the other operand, where the chain's own LUTs take it in.
/// </summary>
internal static class AdderSharing
{
    public static IEnumerable<Substitution> Find(NetlistView view)
    {
        HashSet<NetId> taken = [];
        foreach (Cell first in view.Cells.Where(cell => cell.Type is Adder && !taken.Contains(cell.Outputs[0][0])))
        {
            NetId[] sums = view.UsedBitsOf(first.Outputs[0]);
            (Signal Select, Signal Other, Signal Output)[] muxes =
            [
                .. sums.Select(sum => view.MuxAt(view.SoleReaderOf(sum), sum) ?? default),
            ];
            if (
                view.Netlist.CellAt(muxes[0].Other.Net) is not { Type: Adder } second
                || muxes.Any(mux => mux.Select != muxes[0].Select)
                || !muxes
                    .Select(mux => mux.Other)
                    .SequenceEqual(
                        view.UsedBitsOf(second.Outputs[0])
                            .Where(sum => view.SoleReaderOf(sum) is not null)
                            .Select(sum => new Signal(sum))
                    )
                || view.UsedBitsOf(second.Outputs[0]).Length != sums.Length
                || Array.FindIndex([(0, 0), (0, 1), (1, 0), (1, 1)], sides =>
                    first.Inputs[sides.Item1].Take(sums.Length).SequenceEqual(second.Inputs[sides.Item2].Take(sums.Length))
                )
                    is not (>= 0 and int match)
            )
            {
                continue;
            }

            var patch = new SubstitutionBuilder(first.Origin);
            int[] ports = match is 0 or 3 ? [0, 1, 2] : [1, 0, 2];
            Signal[][] operands =
            [
                .. ports.Select(
                    (other, port) =>
                        patch.Body.Select(
                            [patch.Read(muxes[0].Select)],
                            [patch.Read(first.Inputs[port].Take(sums.Length)), patch.Read(second.Inputs[other].Take(sums.Length))]
                        )
                ),
            ];
            foreach (((_, _, Signal output), Signal sum) in muxes.Zip(patch.Body.Add(operands[0], operands[1], operands[2][0])))
            {
                patch.Replace(output, sum);
            }

            patch.Cover([.. first.Outputs[0], .. second.Outputs[0]]);
            taken.Add(second.Outputs[0][0]);
            yield return patch.Build();
        }
    }
}
