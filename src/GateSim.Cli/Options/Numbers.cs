using System.Globalization;
using System.Numerics;

namespace GateSim.Cli.Options;

/// <summary>Numeric options that take plain digits and a decimal point, and say so when they get anything else.</summary>
internal static class Numbers
{
    /// <summary>An option that is null where it is not given.</summary>
    public static Option<T?> Option<T>(string name, string valueName, string description)
        where T : struct, INumber<T> =>
        new(name)
        {
            Description = description,
            HelpName = valueName,
            CustomParser = result =>
            {
                if (TryParse(result.Tokens[0].Value, out T value))
                {
                    return value;
                }

                result.AddError(Complaint<T>(name, result.Tokens[0].Value));
                return null;
            },
        };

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
            Require.That(
                values.Count + count <= mostItems,
                $"the number of values of {name}",
                values.Count + count,
                $"at most {mostItems}"
            );
            values.AddRange(
                parts.Length == 1
                    ? parts
                    : Enumerable.Range(0, (int)count).Select(index => T.CreateChecked(from + (index * step)) + T.Zero)
            );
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
        string expected =
            typeof(T) == typeof(double) ? "a number such as 0.5"
            : TryParse(text, out double near) && double.IsInteger(near)
                ? $"a whole number from 0 to {T.CreateSaturating(ulong.MaxValue)}"
            : "a whole number";
        return $"{name} takes {expected}, not {Spelling.Quote(text)}.";
    }
}
