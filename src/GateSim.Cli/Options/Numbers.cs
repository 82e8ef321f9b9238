using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;

namespace GateSim.Cli.Options;

/// <summary>Numeric options that take plain digits and a decimal point, and say so when they get anything else.</summary>
internal static class Numbers
{
    /// <summary>Reads an option's value for the parser, which is told of a fault.</summary>
    public static T? Parse<T>(string name, ArgumentResult result)
        where T : struct, INumber<T>
    {
        if (TryParse(result.Tokens[0].Value, out T value))
        {
            return value;
        }

        result.AddError(Complaint<T>(name, result.Tokens[0].Value));
        return null;
    }

    public static T Parse<T>(string name, string text)
        where T : struct, INumber<T> => TryParse(text, out T value) ? value : throw new InputException(Complaint<T>(name, text));

    /// <summary>Reads a list such as <c>0,2,4</c>, ranges <c>FROM:TO:STEP</c> with both ends included, or both.</summary>
    public static T[] List<T>(string name, string text, int mostItems)
        where T : struct, INumber<T>
    {
        List<T> values = [];
        foreach (string item in text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries))
        {
            T[] parts = Array.ConvertAll(item.Split(':'), part => Parse<T>(name, part));

            // In decimals, 0.01:0.04:0.01 ends at exactly 0.04. Adding zero keeps a range through it from giving -0.
            (decimal from, decimal to, decimal step) = Array.ConvertAll(parts, decimal.CreateSaturating) switch
            {
                [_] => (0, 0, 1),
                [var a, var b, > 1e-12m and var c] when a <= b && a > -1e12m && b < 1e12m => (a, b, c),
                _ => throw new InputException(
                    $"a range for {name} is FROM:TO:STEP, rising in steps above 0, not {Spelling.Quote(item)}."
                ),
            };
            decimal count = Math.Floor((to - from) / step) + 1;
            decimal total = values.Count + count;
            Require.That(total <= mostItems, $"the number of values of {name}", total, $"at most {mostItems}");
            IEnumerable<decimal> range = Enumerable.Range(0, (int)count).Select(index => from + (index * step));
            values.AddRange(parts is [_] ? parts : range.Select(value => T.CreateChecked(value) + T.Zero));
        }

        return [.. values];
    }

    /// <summary>A count may be written as 1e9.</summary>
    private static bool TryParse<T>(string text, out T value)
        where T : struct, INumber<T> =>
        T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && T.IsFinite(value);

    private static string Complaint<T>(string name, string text)
        where T : struct, INumber<T>
    {
        bool isOutOfRange = TryParse(text, out double near) && double.IsInteger(near);
        string whole = isOutOfRange ? $"a whole number from 0 to {T.CreateSaturating(ulong.MaxValue)}" : "a whole number";
        string expected = typeof(T) == typeof(double) ? "a number such as 0.5" : whole;
        return $"{name} takes {expected}, not {Spelling.Quote(text)}.";
    }
}
