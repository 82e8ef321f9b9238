using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace GateSim.Netlists.Formats.Aiger;

/// <summary>The lines and the packed numbers of an AIGER file.</summary>
internal sealed class AigerScanner(byte[] content, string path)
{
    private readonly List<int> numbers = [];
    private int position;

    /// <summary>The number of the last line read. The packed gates count as none.</summary>
    public int Line { get; private set; }

    public string Path => path;

    public int BytesLeft => content.Length - position;

    private static ReadOnlySpan<byte> Blanks => " \t\r\f\v"u8;

    /// <summary>The next line that is not blank, or null at the end.</summary>
    public string? ReadLine() => NextLine() is [_, ..] line ? Encoding.UTF8.GetString(line) : null;

    /// <summary>The next line's numbers after its first <paramref name="skip"/> words. They last until the next call.</summary>
    public ReadOnlySpan<int> ReadNumbers(string what, int least, int most, int skip = 0)
    {
        ReadOnlySpan<byte> line = NextLine() is [_, ..] found ? found : throw CutOff(what);
        numbers.Clear();
        foreach (Range range in line.SplitAny(Blanks))
        {
            ReadOnlySpan<byte> word = line[range];
            if (word.IsEmpty || skip-- > 0)
            {
                continue;
            }

            if (!int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
            {
                string flaw = word.ContainsAnyExceptInRange((byte)'0', (byte)'9') ? "not a whole number" : "too large";
                throw Fault($"{Spelling.Quote(Encoding.UTF8.GetString(word))} in {what} is {flaw}.");
            }

            numbers.Add(number);
        }

        if (numbers.Count < least || numbers.Count > most)
        {
            throw BytesLeft == 0 && numbers.Count < least ? CutOff($"the end of {what}") : Fault($"expected {what}.");
        }

        return CollectionsMarshal.AsSpan(numbers);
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

    private ReadOnlySpan<byte> NextLine()
    {
        ReadOnlySpan<byte> line = [];
        while (line.IsEmpty && position < content.Length)
        {
            int length = content.AsSpan(position).IndexOf((byte)'\n');
            Line++;
            line = length >= 0 ? content.AsSpan(position, length).Trim(Blanks) : throw CutOff("the end of this line");
            position += length + 1;
        }

        return line;
    }
}
