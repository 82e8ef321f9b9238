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
                string text = result.Tokens[0].Value;
                bool isReal = typeof(T) == typeof(double);
                if (
                    T.TryParse(
                        text,
                        isReal ? NumberStyles.Float : NumberStyles.Integer,
                        CultureInfo.InvariantCulture,
                        out T value
                    ) && T.IsFinite(value)
                )
                {
                    return value;
                }

                string expected =
                    isReal ? "a number such as 0.5"
                    : BigInteger.TryParse(text, out _) ? $"a whole number from 0 to {T.CreateSaturating(ulong.MaxValue)}"
                    : "a whole number";
                result.AddError($"{name} takes {expected}, not {Spelling.Quote(text)}.");
                return null;
            },
        };

    /// <summary>Reads whole numbers up to a limit, given as a list such as <c>0,2,4</c>, as ranges <c>FROM:TO:STEP</c>, or both.</summary>
    public static IEnumerable<int> List(string text, string what, int most)
    {
        foreach (string item in text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries))
        {
            int[] parts = Array.ConvertAll(item.Split(':'), part =>
                int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1
            );
            (int from, int to, int step) = parts switch
            {
                [int only] => (only, only, 1),
                [int a, int b, int c] => (a, b, c),
                _ => default,
            };
            Require.That(
                from >= 0 && from <= to && to <= most && step > 0,
                what,
                Spelling.Quote(item),
                $"from 0 to {most}, or a range FROM:TO:STEP of such"
            );
            for (long value = from; value <= to; value += step)
            {
                yield return (int)value;
            }
        }
    }
}
