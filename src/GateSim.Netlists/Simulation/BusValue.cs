using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace GateSim.Netlists.Simulation;

/// <summary>How the value of a bus is written.</summary>
internal enum Radix
{
    /// <summary>Decimal up to 32 bits. Beyond that hexadecimal, since a spreadsheet would round a long number.</summary>
    Auto,

    /// <summary>As <c>0b0101</c>.</summary>
    Binary,

    /// <summary>As <c>5</c>.</summary>
    Dec,

    /// <summary>As <c>0x5</c>.</summary>
    Hex,
}

/// <summary>The value of a bus as text.</summary>
internal static partial class BusValue
{
    private const int WidestDecimal = 32;

    /// <summary>A longer text is not parsed unless the bus could hold it, since that takes more than linear time.</summary>
    private const int MostDigits = 100;

    public static string Format(Simulator simulator, Bus bus, Radix radix)
    {
        char[] bits = [.. bus.Bits.Reverse().Select(bit => simulator.Get(bit.Signal) ? '1' : '0')];
        if (bits.Length == 1 || radix == Radix.Binary)
        {
            return bits.Length == 1 ? new string(bits) : $"0b{new string(bits)}";
        }

        var value = BigInteger.Parse(['0', .. bits], NumberStyles.AllowBinarySpecifier, CultureInfo.InvariantCulture);
        return radix == Radix.Dec || (radix == Radix.Auto && bits.Length <= WidestDecimal)
            ? value.ToString(CultureInfo.InvariantCulture)
            : "0x" + value.ToString("x", CultureInfo.InvariantCulture).TrimStart('0').PadLeft((bits.Length + 3) / 4, '0');
    }

    /// <summary>Reads <c>5</c>, <c>0b101</c>, <c>0x5</c>, Verilog's <c>4'h5</c>, or a spreadsheet's TRUE and FALSE.</summary>
    /// <returns>Why the text is no value of that width, or null if it is one.</returns>
    public static string? Parse(string text, int width, out BigInteger value)
    {
        value = default;
        string plain = text.Replace("_", "", StringComparison.Ordinal).ToLowerInvariant() switch
        {
            "true" => "1",
            "false" => "0",
            var other => other,
        };
        if (Scientific().Match(plain) is { Success: true } real)
        {
            // A spreadsheet drops digits when it shows a number so, and then the value is lost.
            string fraction = real.Groups[2].Value;
            int places = int.Parse(real.Groups[3].ValueSpan, CultureInfo.InvariantCulture);
            if (fraction.Length < places || fraction.AsSpan(places).ContainsAnyExcept('0'))
            {
                return $"is {Spelling.Quote(text)}, which is rounded or not whole: write all its digits";
            }

            plain = real.Groups[1].Value + fraction[..places];
        }

        Match number = Number().Match(plain);
        string radix = number.Groups["radix"].Value;
        string digits = number.Groups["digits"].Value;
        NumberStyles style = radix switch
        {
            "b" => NumberStyles.AllowBinarySpecifier,
            "x" or "h" => NumberStyles.AllowHexSpecifier,
            _ => NumberStyles.None,
        };
        bool isShort = digits.TrimStart('0').Length <= Math.Max(width, MostDigits);
        if (!number.Success || !isShort || !BigInteger.TryParse("0" + digits, style, CultureInfo.InvariantCulture, out value))
        {
            return text is "" ? "has no value" : $"cannot be {Spelling.Quote(text)}: write a number such as 5, 0b101 or 0x5";
        }

        bool mayBeBinary = radix.Length == 0 && value > 1 && !digits.AsSpan().ContainsAnyExcept("01");
        if (mayBeBinary && digits[0] == '0')
        {
            return $"is {Spelling.Quote(text)}, which may be binary or decimal: write 0b{digits} or {value}";
        }

        string advice = mayBeBinary && digits.Length <= width ? $": for binary write 0b{digits}" : "";
        string room = $"{width} bit{(width == 1 ? "" : "s")}";
        return value.GetBitLength() > width ? $"has {room}, too few for {Spelling.Quote(text)}{advice}" : null;
    }

    [GeneratedRegex(@"^(0(?<radix>[bx])|[0-9]*'(?<radix>[bdh]))?(?<digits>[0-9a-f]+)(?(radix)|(\.0+)?)$")]
    private static partial Regex Number();

    [GeneratedRegex(@"^([0-9])(?:\.([0-9]*))?e\+([0-9]{1,4})$")]
    private static partial Regex Scientific();
}
