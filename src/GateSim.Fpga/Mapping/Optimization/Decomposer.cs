namespace GateSim.Fpga.Mapping.Optimization;

/// <summary>
/// Rewrites every gate as two-input ANDs and XORs and two-way multiplexers. A table is factored from its function alone, so
/// logic that was first gathered into LUTs comes out in a new and mostly smaller form, with its XORs found.
/// </summary>
internal sealed class Decomposer(Netlist source) : Rewriter(source)
{
    protected override Signal? RewriteGate(NetId net)
    {
        Signal[] fanins = ImagesOf(Source.FaninsOf(net));
        return Source.KindOf(net) == NetKind.Lut
            ? Factor(Source.TableOf(net), fanins)
            : Trees.Balanced<Signal>(fanins, Source.KindOf(net) == NetKind.And ? And : Xor);
    }

    /// <summary>The table with some variables taken out: set to 0, or else replaced by the OR over their values.</summary>
    private static ulong Without(ulong table, int variables, bool orOverThem)
    {
        for (int variable = 0; variable < TruthTable.MaxInputs; variable++)
        {
            if ((variables >> variable & 1) != 0)
            {
                table =
                    TruthTable.Cofactor(table, variable, false) | (orOverThem ? TruthTable.Cofactor(table, variable, true) : 0);
            }
        }

        return table;
    }

    private Signal And(Signal left, Signal right) => Builder.And(left, right);

    private Signal Xor(Signal left, Signal right) => Builder.Xor(left, right);

    /// <summary>Splits a function into two of separate variables where one gate joins them, and otherwise expands it.</summary>
    private Signal Factor(ulong table, Signal[] inputs)
    {
        int support = Enumerable
            .Range(0, inputs.Length)
            .Sum(variable => TruthTable.DependsOn(table, variable) ? 1 << variable : 0);
        for (int part = (support - 1) & support; part > (support & ~part); part = (part - 1) & support)
        {
            int rest = support & ~part;
            foreach (bool inverted in (ReadOnlySpan<bool>)[false, true])
            {
                ulong function = TruthTable.InvertIf(table, inverted);
                ulong left = Without(function, part, orOverThem: true);
                ulong right = Without(function, rest, orOverThem: true);
                if ((left & right) == function)
                {
                    return And(Factor(left, inputs), Factor(right, inputs)).InvertIf(inverted);
                }
            }

            ulong term = Without(table, part, orOverThem: false);
            if (Without(table ^ term, rest, orOverThem: false) == (table ^ term))
            {
                return Xor(Factor(term, inputs), Factor(table ^ term, inputs));
            }
        }

        if (int.PopCount(support) <= 1)
        {
            return Builder.SharedLut(inputs, table);
        }

        int select = Enumerable
            .Range(0, inputs.Length)
            .Where(variable => (support >> variable & 1) != 0)
            .MinBy(variable =>
                SizeOf(TruthTable.Cofactor(table, variable, false)) + SizeOf(TruthTable.Cofactor(table, variable, true))
            );
        return Builder.SharedMux(
            inputs[select],
            Factor(TruthTable.Cofactor(table, select, true), inputs),
            Factor(TruthTable.Cofactor(table, select, false), inputs)
        );

        int SizeOf(ulong function) =>
            Enumerable.Range(0, inputs.Length).Count(variable => TruthTable.DependsOn(function, variable));
    }
}
