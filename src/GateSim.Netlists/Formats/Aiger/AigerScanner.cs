using System.Globalization;
using System.Text;

namespace GateSim.Netlists.Formats.Aiger;

/// <summary>The lines and the packed numbers of an AIGER file.</summary>
internal sealed class AigerScanner(byte[] content, string path)
{
    private int position;

    /// <summary>The number of the last line read. The packed gates count as none.</summary>
    public int Line { get; private set; }

    public int BytesLeft => content.Length - position;

    /// <summary>The next line that is not blank, or null at the end.</summary>
    public string? ReadLine()
    {
        while (position < content.Length)
        {
            int length = content.AsSpan(position).IndexOf((byte)'\n');
            Line++;
            string line =
                length >= 0 ? Encoding.UTF8.GetString(content, position, length).Trim() : throw CutOff("the end of this line");
            position += length + 1;
            if (line.Length > 0)
            {
                return line;
            }
        }

        return null;
    }

    /// <summary>The numbers of the next line, after its first <paramref name="skip"/> words.</summary>
    public int[] ReadNumbers(string what, int least, int most, int skip = 0)
    {
        string[] words = (ReadLine() ?? throw CutOff(what)).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)[skip..];
        if (words.Length < least || words.Length > most)
        {
            throw BytesLeft == 0 && words.Length < least ? CutOff($"the end of {what}") : Fault($"expected {what}.");
        }

        return Array.ConvertAll(words, word =>
            int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
                ? number
                : throw Fault(
                    $"{Spelling.Quote(word)} in {what} is {(word.All(char.IsAsciiDigit) ? "too large" : "not a whole number")}."
                )
        );
    }

    /// <summary>A number of seven bits a byte, lowest first.</summary>
    public long ReadDelta()
    {
        long delta = 0;
        for (int shift = 0; shift < 35; shift += 7)
        {
            byte next = position < content.Length ? content[position++] : throw CutOff("its last gate");
            delta |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                break;
            }
        }

        return delta;
    }

    /// <summary>The rest of the file, which is free text.</summary>
    public string ReadRest() => Encoding.UTF8.GetString(content, position, BytesLeft);

    public InputException Fault(string cause, int? line = null) => new(path, line ?? Math.Max(1, Line), cause);

    public InputException CutOff(string what) => Fault($"the file is cut off: it ends before {what}.");
}
