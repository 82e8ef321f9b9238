using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Elaboration;

/// <summary>
/// A file for <c>$readmemh</c> or <c>$readmemb</c> (IEEE 1364-2005, 17.2.9): numbers and addresses between blanks and comments.
/// Yosys makes a number of anything that stands between two blanks, so it is given only what has been read here.
/// </summary>
internal sealed partial class MemoryFile
{
    private static readonly char[] Blanks = ['\n', '\r', ' ', '\t'];

    private readonly string name;

    /// <summary>The words before the first address, which go wherever the reading starts.</summary>
    private readonly List<string> leading = [];
    private readonly SortedDictionary<long, string> addressed = [];

    /// <param name="path">The file.</param>
    /// <param name="name">What messages call it.</param>
    /// <exception cref="InputException">The file holds anything but numbers, addresses and comments.</exception>
    public MemoryFile(string path, string name)
    {
        this.name = name;
        byte[] content = InputFile.ReadBytes(path);
        string text = content is [] ? "" : InputFile.Decode(content, name);
        long? address = null;
        foreach (Match entry in Entry().Matches(text).Where(entry => !entry.Groups["comment"].Success))
        {
            Match number = Number().Match(entry.Value);
            string digits = number.Groups["digits"].Value.Replace("_", "", StringComparison.Ordinal);
            uint at = 0;
            if (!number.Success || (entry.Value[0] == '@' && !uint.TryParse(digits, NumberStyles.HexNumber, null, out at)))
            {
                string cause = $"{Spelling.Quote(entry.Value)} is no number of a memory file. {AdviceOn(entry.Value)}";
                throw new InputException(name, 1 + text.AsSpan(0, entry.Index).Count('\n'), cause);
            }

            if (entry.Value[0] == '@')
            {
                address = at;
            }
            else if (address is null)
            {
                leading.Add(digits);
            }
            else
            {
                addressed[address.Value] = digits;
                address++;
            }
        }

        if (leading is [] && addressed.Count == 0)
        {
            throw InputFile.Fault(name, "the memory file has no words. If the memory is to be all 0, put a 0 in it.");
        }

        IsPlain = Encoding.Latin1.GetString(content).Split(Blanks, StringSplitOptions.RemoveEmptyEntries).SequenceEqual(leading);
    }

    /// <summary>Whether the file has nothing but words between blanks, which Yosys reads right by itself.</summary>
    public bool IsPlain { get; }

    /// <summary>A word on each line, in the order of their addresses, since Yosys stops at a memory's last word.</summary>
    public string PlainText =>
        string.Concat(leading.Select(word => $"{word}\n").Concat(addressed.Select(word => $"@{word.Key:x} {word.Value}\n")));

    /// <summary>The bits of a memory that is filled from the file, word after word. The digits are hexadecimal.</summary>
    public bool[] Fill(int words, int width)
    {
        var bits = new bool[words * width];
        IEnumerable<KeyValuePair<long, string>> first = leading.Select((word, index) => KeyValuePair.Create((long)index, word));
        foreach ((long address, string digits) in first.Concat(addressed))
        {
            if (address >= words)
            {
                throw InputFile.Fault(name, $"the file goes on beyond the {words:N0} words of its memory.");
            }

            for (int bit = 0; bit < width; bit++)
            {
                char digit = bit / 4 < digits.Length ? digits[^(1 + (bit / 4))] : '0';
                bits[(address * width) + bit] =
                    char.IsAsciiHexDigit(digit) && (Convert.ToInt32($"{digit}", 16) >> (bit % 4) & 1) != 0;
            }
        }

        return bits;
    }

    private static string AdviceOn(string entry) =>
        entry.StartsWith(':') ? "Convert Intel HEX with 'objcopy -I ihex -O verilog'."
        : entry.AsSpan().ContainsAny(',', ';') ? "Put blanks or line ends between the words, not commas or semicolons."
        : "It may hold only digits, addresses such as @1f, and comments after //.";

    [GeneratedRegex(@"(?<comment>//[^\n]*|/\*.*?\*/)|(?:(?!//|/\*.*?\*/)\S)+", RegexOptions.Singleline)]
    private static partial Regex Entry();

    /// <summary>A leading 0x is C's mark of a hexadecimal number. Verilog would take its x for an undefined digit.</summary>
    [GeneratedRegex(@"\A@?(?:0x(?=[0-9a-f]+\z))?(?<digits>[0-9a-fxz][0-9a-fxz_]*)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Number();
}
