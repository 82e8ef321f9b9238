using System.Globalization;
using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Elaboration;

/// <summary>
/// A file for <c>$readmemh</c> or <c>$readmemb</c> (IEEE 1364-2005, 17.2.9): numbers and addresses between blanks and comments.
/// Yosys makes a number of anything that stands between two blanks, so it is given only what has been read here.
/// </summary>
internal sealed partial class MemoryFile
{
    private readonly string path;
    private readonly List<string> entries = [];

    public MemoryFile(string path, string shownAs)
    {
        this.path = shownAs;
        byte[] content = InputFile.ReadBytes(path);
        string text = InputFile.AsText(content) ?? throw new InputException(shownAs, null, "this is not a text file.");
        foreach (Match entry in Entry().Matches(text).Where(entry => !entry.Groups["comment"].Success))
        {
            entries.Add(
                Number().Match(entry.Value) is { Success: true } number
                    ? number.Groups["at"].Value + number.Groups["digits"].Value
                    : throw new InputException(shownAs, 1 + text.AsSpan(0, entry.Index).Count('\n'), WhyNoNumber(entry.Value))
            );
        }

        IsPlain = System.Text.Encoding.Latin1.GetString(content).Split(['\n', '\r', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries).SequenceEqual(entries);
    }

    /// <summary>Whether it has nothing but its entries between blanks.</summary>
    public bool IsPlain { get; }

    /// <summary>The entries, one on each line.</summary>
    public string PlainText => string.Concat(entries.Select(entry => $"{entry}\n"));

    /// <summary>The bits of a memory that is filled from it, word after word. The digits are hexadecimal.</summary>
    public bool[] Fill(int words, int width)
    {
        var bits = new bool[words * width];
        long address = 0;
        foreach (string entry in entries.Select(entry => entry.Replace("_", "", StringComparison.Ordinal)))
        {
            if (entry[0] == '@')
            {
                address = uint.TryParse(entry[1..], NumberStyles.HexNumber, CultureInfo.InvariantCulture, out uint at) ? at : words;
                continue;
            }

            if (address >= words)
            {
                throw new InputException(path, null, $"the file goes on beyond the {words:N0} words of its memory.");
            }

            for (int bit = 0; bit < Math.Min(width, 4 * entry.Length); bit++)
            {
                int digit = Math.Max(0, "0123456789abcdef".IndexOf(entry[^(1 + (bit / 4))], StringComparison.OrdinalIgnoreCase));
                bits[(address * width) + bit] = (digit >> (bit % 4) & 1) != 0;
            }

            address++;
        }

        return bits;
    }

    private static string WhyNoNumber(string entry) =>
        $"{Spelling.Quote(entry)} is no number of a memory file. "
        + (
            entry.StartsWith(':') ? "Convert Intel HEX with 'objcopy -I ihex -O verilog'."
            : entry.AsSpan().ContainsAny(',', ';') ? "Put blanks or line ends between the words, not commas or semicolons."
            : "It may hold only digits, addresses such as @1f, and comments after //."
        );

    [GeneratedRegex(@"(?<comment>//[^\n]*|/\*.*?\*/)|(?:(?!//|/\*.*?\*/)\S)+", RegexOptions.Singleline)]
    private static partial Regex Entry();

    /// <summary>A leading 0x is C's mark of a hexadecimal number. Verilog would take its x for an undefined digit.</summary>
    [GeneratedRegex(@"\A(?<at>@?)(?:0x(?=[0-9a-f]+\z))?(?<digits>[0-9a-fxz][0-9a-fxz_]*)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Number();
}
