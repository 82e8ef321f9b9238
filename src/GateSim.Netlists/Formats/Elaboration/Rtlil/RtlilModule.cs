using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Elaboration.Rtlil;

/// <summary>One bit of a signal: that of a wire, or else a digit.</summary>
internal readonly record struct RtlilBit(string? Wire, int Index, char Digit = default)
{
    public override string ToString() => Wire is null ? $"1'{Digit}" : $"{Wire} [{Index}]";
}

/// <summary>One module of an <see cref="RtlilDesign"/>.</summary>
internal sealed class RtlilModule(string name, OrderedDictionary<string, string> attributes) : RtlilObject(attributes)
{
    private int added;

    public string Name => name;

    public OrderedDictionary<string, RtlilParameter> Parameters { get; } = [];

    public OrderedDictionary<string, RtlilWire> Wires { get; } = [];

    public List<RtlilWire> Memories { get; } = [];

    public List<RtlilCell> Cells { get; } = [];

    public List<RtlilConnection> Connections { get; } = [];

    /// <summary>Yosys calls a module a black box if its source has nothing but ports and parameters.</summary>
    public bool IsBlackBox => Attributes.ContainsKey("\\blackbox");

    public string SourceName => (RtlilText.Unquoted(Attributes.GetValueOrDefault("\\hdlname")) ?? name).TrimStart('\\');

    /// <summary>The bits of a signal, least significant first.</summary>
    public RtlilBit[] BitsOf(string signal)
    {
        List<RtlilBit> bits = [];
        string[] words = signal.Split(' ');
        for (int at = words.Length - 1; at >= 0; at--)
        {
            string word = words[at];
            if (word[0] == '[')
            {
                int[] bounds = Array.ConvertAll(word[1..^1].Split(':'), bound => int.Parse(bound, CultureInfo.InvariantCulture));
                at--;
                bits.AddRange(BitsOf(words[at], bounds[^1], bounds[0] - bounds[^1] + 1));
            }
            else if (word[0] is '\\' or '$')
            {
                bits.AddRange(BitsOf(word, 0, Wires[word].Width));
            }
            else if (word is not ("{" or "}"))
            {
                bits.AddRange(RtlilText.DigitsOf(word).Reverse().Select(digit => new RtlilBit(null, 0, digit)));
            }
        }

        return [.. bits];
    }

    /// <summary>Adds a wire of one bit.</summary>
    public RtlilBit AddWire()
    {
        var wire = new RtlilWire($"wire $gatesim${added++}", []);
        Wires[wire.Name] = wire;
        return new RtlilBit(wire.Name, 0);
    }

    /// <summary>Adds a cell with a bit on each pin.</summary>
    public RtlilCell AddCell(string type, params ReadOnlySpan<(string Pin, RtlilBit Bit)> pins)
    {
        var cell = new RtlilCell($"\\{type}", $"$gatesim${added++}", []);
        foreach ((string pin, RtlilBit bit) in pins)
        {
            cell.Pins[$"\\{pin}"] = bit.ToString();
        }

        Cells.Add(cell);
        return cell;
    }

    private static IEnumerable<RtlilBit> BitsOf(string wire, int first, int count) =>
        Enumerable.Range(first, count).Select(index => new RtlilBit(wire, index));
}

/// <summary>The spelling of constants and signals in RTLIL.</summary>
internal static class RtlilText
{
    private const int IntegerBits = 32;

    /// <summary>The text of a signal, from its bits with the least significant first.</summary>
    public static string Of(IEnumerable<RtlilBit> bits) => $"{{ {string.Join(' ', bits.Reverse())} }}";

    /// <summary>The text of a constant, from its digits with the least significant first.</summary>
    public static string Constant(IReadOnlyCollection<char> digits) => $"{digits.Count}'{string.Concat(digits.Reverse())}";

    /// <summary>The digits of a constant, most significant first.</summary>
    public static string DigitsOf(string constant)
    {
        if (constant.Split('\'') is not [var size, var signedDigits])
        {
            return int.Parse(constant, CultureInfo.InvariantCulture).ToString($"b{IntegerBits}", CultureInfo.InvariantCulture);
        }

        // A constant that is all undefined is written with one digit.
        int width = int.Parse(size, CultureInfo.InvariantCulture);
        string digits = signedDigits.TrimStart('s');
        return digits.PadLeft(width, digits is [('x' or 'z') and var first, ..] ? first : '0')[^width..];
    }

    /// <summary>The content of a string, or null if the constant is none.</summary>
    public static string? Unquoted(string? constant) =>
        constant is ['"', .. var content, '"']
            ? Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(Regex.Unescape(content)))
            : null;
}
