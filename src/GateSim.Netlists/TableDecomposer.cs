namespace GateSim.Netlists;

/// <summary>Two-input ANDs and XORs of some kind of value, out of which any gate can be made.</summary>
internal interface IGateAlgebra<T>
{
    T Constant(bool value);

    T Not(T value);

    T And(T left, T right);

    T Xor(T left, T right);

    T Mux(T select, T whenTrue, T whenFalse);
}

/// <summary>
/// Writes a truth table as a few ANDs, XORs and multiplexers. A variable that can be split off with one AND or XOR
/// is; otherwise the table is expanded on the variable that leaves the smallest cofactors. Equal subfunctions are
/// made once, as in a decision diagram.
/// </summary>
internal sealed class TableDecomposer<T>(IGateAlgebra<T> algebra, IReadOnlyList<T> inputs)
{
    private readonly Dictionary<ulong, T> made = [];

    public T Of(ulong table)
    {
        if (made.TryGetValue(table, out T? known))
        {
            return known;
        }

        made[table] =
            table is 0 or ulong.MaxValue ? algebra.Constant(table != 0)
            : made.TryGetValue(~table, out T? complement) ? algebra.Not(complement)
            : Expand(table);
        return made[table];
    }

    private T Expand(ulong table)
    {
        int variable = Enumerable
            .Range(0, inputs.Count)
            .Where(variable => TruthTable.DependsOn(table, variable))
            .MinBy(variable => CostOf(table, variable));
        ulong low = TruthTable.Cofactor(table, variable, false);
        ulong high = TruthTable.Cofactor(table, variable, true);
        T input = inputs[variable];
        return (low, high) switch
        {
            (0, ulong.MaxValue) => input,
            (ulong.MaxValue, 0) => algebra.Not(input),
            (0, _) => algebra.And(input, Of(high)),
            (_, 0) => algebra.And(algebra.Not(input), Of(low)),
            (ulong.MaxValue, _) => algebra.Not(algebra.And(input, Of(~high))),
            (_, ulong.MaxValue) => algebra.Not(algebra.And(algebra.Not(input), Of(~low))),
            _ when high == ~low => algebra.Xor(input, Of(low)),
            _ => algebra.Mux(input, Of(high), Of(low)),
        };
    }

    private int CostOf(ulong table, int variable)
    {
        ulong low = TruthTable.Cofactor(table, variable, false);
        ulong high = TruthTable.Cofactor(table, variable, true);
        return low is 0 or ulong.MaxValue || high is 0 or ulong.MaxValue || high == ~low ? 0 : SupportOf(low) + SupportOf(high);
    }

    private int SupportOf(ulong table) =>
        Enumerable.Range(0, inputs.Count).Count(variable => TruthTable.DependsOn(table, variable));
}
