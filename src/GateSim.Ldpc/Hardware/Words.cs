using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Hardware;

/// <summary>What several units of a decoder do with words.</summary>
internal static class Words
{
    /// <summary>The next value of a shift register that takes a bit at its low end.</summary>
    public static Expr ShiftedUp(this Expr word, Expr bit) => word.Width == 1 ? bit : Expr.Join(word[..^1], bit);

    /// <summary>A wire with the number of ones, from counters that each add up to six bits of one weight.</summary>
    public static Net CountOnes(this Module m, string name, Expr[] bits)
    {
        Queue<Expr>[] byWeight =
        [
            new(bits),
            .. Enumerable.Range(1, Expr.BitsFor(bits.Length) - 1).Select(_ => new Queue<Expr>()),
        ];
        foreach ((int weight, Queue<Expr> column) in byWeight.Index())
        {
            for (int counter = 0; column.Count > 1; counter++)
            {
                Expr[] group =
                [
                    .. Enumerable.Range(0, Math.Min(column.Count, TruthTable.MaxInputs)).Select(_ => column.Dequeue()),
                ];
                for (int digit = 0; digit < Expr.BitsFor(group.Length) && weight + digit < byWeight.Length; digit++)
                {
                    Expr sum = m.Tabulate(group, row => (int.PopCount(row) >> digit & 1) != 0);
                    byWeight[weight + digit].Enqueue(m.Name($"{name}_weight{weight}_group{counter}_digit{digit}", sum));
                }
            }
        }

        return m.Name(name, Expr.Bus(byWeight.Select(column => column.SingleOrDefault(Expr.False))));
    }

    /// <summary>The value under a key, which is made when it is first asked for.</summary>
    public static TValue GetOrAdd<TKey, TValue>(this Dictionary<TKey, TValue> known, TKey key, Func<TValue> create)
        where TKey : notnull
    {
        if (!known.TryGetValue(key, out TValue? value))
        {
            value = create();
            known[key] = value;
        }

        return value;
    }
}
