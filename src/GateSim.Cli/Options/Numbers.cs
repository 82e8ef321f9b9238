using System.Globalization;
using System.Numerics;

namespace GateSim.Cli.Options;

/// <summary>Numeric options that take plain digits and a decimal point, and say so when they get anything else.</summary>
internal static class Numbers
{
    /// <summary>An option that is null where it is not given.</summary>
    public static Option<T?> Option<T>(string name, string valueName, string description)
        where T : struct, INumber<T> => new(name)
        {
            Description = description,
            HelpName = valueName,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                bool isReal = typeof(T) == typeof(double);
                if (T.TryParse(text, isReal ? NumberStyles.Float : NumberStyles.Integer, CultureInfo.InvariantCulture, out T value) && T.IsFinite(value))
                {
                    return value;
                }

                string expected = isReal ? "a number such as 0.5" : BigInteger.TryParse(text, out _) ? "a whole number within its range" : "a whole number";
                result.AddError($"{name} takes {expected}, not {Spelling.Quote(text)}.");
                return null;
            },
        };
}
