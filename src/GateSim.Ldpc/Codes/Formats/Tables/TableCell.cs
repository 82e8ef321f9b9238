using System.Globalization;

namespace GateSim.Ldpc.Codes.Formats.Tables;

/// <summary>An entry of a table is an int. The lowest values stand for the entries that are no single number.</summary>
internal static class TableCell
{
    public const int Blank = int.MinValue;
    public const int Dash = Blank + 1;
    public const int NaN = Blank + 2;

    /// <summary>This and the values above it, up to <see cref="Least"/>, number the sums of a table.</summary>
    public const int FirstSum = Blank + 3;

    private const int Least = int.MinValue / 2;

    public static bool IsNumber(int cell) => cell >= Least;

    public static bool IsSum(int cell) => cell is >= FirstSum and < Least;

    public static int? Of(double value) =>
        double.IsNaN(value) ? NaN
        : double.IsInteger(value) && value is >= Least and <= int.MaxValue ? (int)value
        : null;

    /// <summary>A word's value, or null if it has none. A sum such as 0+7 is added to the list.</summary>
    public static int? Parse(ReadOnlySpan<char> word, List<int[]> sums)
    {
        if (int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int whole))
        {
            return IsNumber(whole) ? whole : null;
        }

        return Real(word) is { } real
            ? Of(real)
            : word switch
            {
                "-" or "--" or "\u2212" or "\u2013" or "\u2014" => Dash,
                "True" or "TRUE" or "true" => 1,
                "False" or "FALSE" or "false" => 0,
                _ => Sum(word, sums),
            };
    }

    /// <summary>A number as MATLAB, NumPy or a typesetter writes it.</summary>
    public static double? Real(ReadOnlySpan<char> word) =>
        word is ['\u2212' or '\u2013', .. var magnitude] ? -Real(magnitude.TrimStart("\u2212\u2013"))
        : double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double real) ? real
        : null;

    private static int? Sum(ReadOnlySpan<char> word, List<int[]> sums)
    {
        List<int> terms = [];
        foreach (Range range in word.Split('+'))
        {
            if (!int.TryParse(word[range], NumberStyles.None, CultureInfo.InvariantCulture, out int term))
            {
                return null;
            }

            terms.Add(term);
        }

        sums.Add([.. terms]);
        return FirstSum + sums.Count - 1;
    }
}
