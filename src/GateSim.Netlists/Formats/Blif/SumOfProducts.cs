namespace GateSim.Netlists.Formats.Blif;

/// <summary>An irredundant cover of a truth table (Minato, 1993, after Morreale), as rows of 0, 1 and -.</summary>
internal static class SumOfProducts
{
    public static List<string> Of(ulong table, int inputs)
    {
        List<string> cubes = [];
        Cover(table, table, inputs, "", cubes);
        return cubes;
    }

    /// <summary>Adds cubes that cover at least the lower table and at most the upper one, and returns what they cover.</summary>
    private static ulong Cover(ulong lower, ulong upper, int inputs, string suffix, List<string> cubes)
    {
        if (lower == 0)
        {
            return 0;
        }

        if (upper == ulong.MaxValue)
        {
            cubes.Add(new string('-', inputs) + suffix);
            return upper;
        }

        int last = inputs - 1;
        ulong lower0 = TruthTable.Cofactor(lower, last, false);
        ulong lower1 = TruthTable.Cofactor(lower, last, true);
        ulong upper0 = TruthTable.Cofactor(upper, last, false);
        ulong upper1 = TruthTable.Cofactor(upper, last, true);
        ulong whenLow = Cover(lower0 & ~upper1, upper0, last, "0" + suffix, cubes);
        ulong whenHigh = Cover(lower1 & ~upper0, upper1, last, "1" + suffix, cubes);
        ulong always = Cover((lower0 & ~whenLow) | (lower1 & ~whenHigh), upper0 & upper1, last, "-" + suffix, cubes);
        return always | (whenLow & ~TruthTable.Variable(last)) | (whenHigh & TruthTable.Variable(last));
    }
}
