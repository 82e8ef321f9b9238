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
            BypassMux[] muxes = [.. view.UsedWordOf(first).Select(sum => view.MuxAfter(sum.Net) ?? default)];
            if (view.Netlist.CellAt(muxes[0].Other.Net) is not { Type: Adder } second || !ChooseOnly(view, muxes, second))
            {
                continue;
            }

            int width = muxes.Length;
            bool isCrossed = !AreSame(0, 0) && (AreSame(0, 1) || AreSame(1, 0));
            if (!isCrossed && !AreSame(0, 0) && !AreSame(1, 1))
            {
                continue;
            }

            var patch = new SubstitutionBuilder(first.Origin);
            Signal[] sums = patch.Body.Add(Chosen(0, isCrossed ? 1 : 0), Chosen(1, isCrossed ? 0 : 1), Chosen(2, 2)[0]);
            foreach ((BypassMux mux, Signal sum) in muxes.Zip(sums))
            {
                patch.Replace(mux.Output, sum);
            }

            patch.Cover([.. first.Outputs[0], .. second.Outputs[0]]);
            taken.Add(second.Outputs[0][0]);
            yield return patch.Build();

            bool AreSame(int own, int other) => first.Inputs[own].Take(width).SequenceEqual(second.Inputs[other].Take(width));

            Signal[] Chosen(int own, int other) =>
                patch.Body.Select(
                    [patch.Read(muxes[0].Select)],
                    [patch.Read(first.Inputs[own].Take(width)), patch.Read(second.Inputs[other].Take(width))]
                );
        }
    }

    /// <summary>Whether some multiplexers have one select line, and nothing else reads the sum on their other inputs.</summary>
    private static bool ChooseOnly(NetlistView view, BypassMux[] muxes, Cell adder) =>
        muxes.All(mux => mux.Select == muxes[0].Select && view.SoleReaderOf(mux.Other.Net) is not null)
        && muxes.Select(mux => mux.Other).SequenceEqual(view.UsedWordOf(adder));
}
