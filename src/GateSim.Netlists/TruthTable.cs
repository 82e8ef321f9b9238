namespace GateSim.Netlists;

/// <summary>
/// Functions of up to six variables in one word. Bit i is the value where variable k equals bit k of i; a function
/// of fewer variables repeats to fill the word, so that word operations apply whatever the variable count.
/// </summary>
internal static class TruthTable
{
    public const int MaxInputs = 6;

    /// <summary>Variable 1 where variable 0 is set, and otherwise variable 2.</summary>
    public const ulong Mux = 0xD8D8D8D8D8D8D8D8;

    private static ReadOnlySpan<ulong> Variables =>
        [0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0, 0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000];

    public static ulong Variable(int index) => Variables[index];

    public static ulong Constant(bool value) => value ? ulong.MaxValue : 0;

    public static ulong InvertIf(ulong table, bool invert) => invert ? ~table : table;

    /// <summary>Tabulates a function of the row number.</summary>
    public static ulong Of(int inputs, Func<int, bool> function)
    {
        ulong table = 0;
        for (int row = 0; row < 1 << inputs; row++)
        {
            table |= function(row) ? 1UL << row : 0;
        }

        return Repeat(table, inputs);
    }

    /// <summary>Fills the word with copies of the rows that <paramref name="inputs"/> variables span.</summary>
    public static ulong Repeat(ulong table, int inputs)
    {
        for (int variable = inputs; variable < MaxInputs; variable++)
        {
            table = Cofactor(table, variable, false);
        }

        return table;
    }

    public static ulong Cofactor(ulong table, int variable, bool value)
    {
        ulong half = table & InvertIf(Variables[variable], !value);
        return half | (value ? half >> (1 << variable) : half << (1 << variable));
    }

    public static bool DependsOn(ulong table, int variable) =>
        Cofactor(table, variable, false) != Cofactor(table, variable, true);

    public static ulong Parity(int inputs)
    {
        ulong table = 0;
        for (int variable = 0; variable < inputs; variable++)
        {
            table ^= Variables[variable];
        }

        return table;
    }

    /// <summary>Restates a function over the distinct, uninverted nets that it depends on, and returns how many.</summary>
    public static int Simplify(ref ulong table, ReadOnlySpan<Signal> signals, Span<Signal> nets)
    {
        Span<ulong> arguments = stackalloc ulong[MaxInputs];
        int count = 0;
        bool isPlain = true;
        for (int pin = 0; pin < signals.Length; pin++)
        {
            Signal net = signals[pin].Plain;
            int variable = 0;
            while (variable < count && nets[variable] != net)
            {
                variable++;
            }

            if (variable == count && !net.IsConstant)
            {
                nets[count++] = net;
            }

            arguments[pin] = InvertIf(net.IsConstant ? 0 : Variables[variable], signals[pin].IsInverted);
            isPlain &= arguments[pin] == Variables[pin];
        }

        table = Repeat(table, signals.Length);
        table = isPlain ? table : Apply(table, arguments[..signals.Length]);
        int used = 0;
        for (int variable = 0; variable < count; variable++)
        {
            arguments[variable] = Variables[used];
            if (DependsOn(table, variable))
            {
                nets[used++] = nets[variable];
            }
        }

        table = used < count ? Apply(table, arguments[..count]) : table;
        return used;
    }

    /// <summary>Applies the function to 64 sets of arguments at once. With tables as arguments, this composes them.</summary>
    public static ulong Apply(ulong table, ReadOnlySpan<ulong> arguments)
    {
        if (table is 0 or ulong.MaxValue || arguments.IsEmpty)
        {
            return Constant((table & 1) != 0);
        }

        int last = arguments.Length - 1;
        ulong low = Cofactor(table, last, false);
        ulong high = Cofactor(table, last, true);
        ulong whenLow = Apply(low, arguments[..last]);
        ulong whenHigh =
            high == low ? whenLow
            : high == ~low ? ~whenLow
            : Apply(high, arguments[..last]);
        return (whenLow & ~arguments[last]) | (whenHigh & arguments[last]);
    }
}
