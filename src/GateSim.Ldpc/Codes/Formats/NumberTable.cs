using System.Globalization;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>A line of whole numbers, and its number in the file.</summary>
internal readonly record struct NumberLine(int Number, int[] Values);

/// <summary>
/// The lines of whole numbers that every matrix format comes down to. Blank lines, comments and a title above the
/// numbers are left out; blanks, tabs, commas and semicolons all separate.
/// </summary>
internal sealed class NumberTable
{
    private const string Separators = " \t,;\"\u00A0\f\v";

    public NumberTable(string path, string text)
    {
        Path = path;
        List<int> values = [];
        int number = 0;
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            number++;
            ReadOnlySpan<char> line = text.AsSpan(range);
            line = line.IndexOfAny('#', '%') is >= 0 and int comment ? line[..comment] : line;
            values.Clear();
            if (Parse(line, values) is { } word)
            {
                bool isTitle =
                    Lines.Count == 0
                    && line.TrimStart(Separators) is [var first, _, ..]
                    && !char.IsAsciiDigit(first)
                    && first != '-';
                if (!isTitle)
                {
                    throw new InputException(
                        path,
                        number,
                        word.All(char.IsAsciiDigit)
                            ? $"{Spelling.Quote(word)} is too large."
                            : $"{Spelling.Quote(word)} is not a whole number."
                    );
                }
            }
            else if (values.Count > 0)
            {
                Lines.Add(new NumberLine(number, [.. values]));
            }
        }

        LineCount = text.EndsWith('\n') ? number - 1 : number;
        if (Lines.Count == 0)
        {
            throw new InputException(path, 1, "the file holds no matrix: no line is made of numbers.");
        }
    }

    public string Path { get; }

    public string Name => System.IO.Path.GetFileName(Path);

    public List<NumberLine> Lines { get; } = [];

    /// <summary>The number of lines in the file, blank ones too.</summary>
    public int LineCount { get; }

    public bool IsRectangular => Lines.TrueForAll(line => line.Values.Length == Lines[0].Values.Length);

    /// <summary>A companion file, or null if there is none.</summary>
    public static NumberTable? ReadIfPresent(string path) =>
        File.Exists(path) ? new NumberTable(path, InputFile.ReadText(path)) : null;

    /// <summary>The line at an index, or an error that says what the file was cut off before.</summary>
    public NumberLine Expect(int index, string what) =>
        index < Lines.Count ? Lines[index] : throw Fault(Lines[^1], $"the file is cut off: it ends before {what}.");

    /// <summary>As <see cref="Expect(int, string)"/>, for a line of a known length.</summary>
    public NumberLine Expect(int index, string what, int count)
    {
        NumberLine line = Expect(index, what);
        return line.Values.Length == count
            ? line
            : throw Fault(line, $"{CutOffAt(line, count)}expected {count} numbers ({what}), but found {line.Values.Length}.");
    }

    /// <summary>The start of a message about a line that should hold <paramref name="count"/> numbers, if it is the last and short.</summary>
    public string CutOffAt(NumberLine line, int count) =>
        line.Number == Lines[^1].Number && line.Values.Length < count ? "the file is cut off: " : "";

    public void ExpectEnd(int index, string after)
    {
        if (index < Lines.Count)
        {
            throw Fault(Lines[index], $"there are more numbers after {after}.");
        }
    }

    public void CheckSize(NumberLine line, long rows, long columns, long edges = 0)
    {
        if (LdpcCode.SizeFault(rows, columns, edges) is { } cause)
        {
            throw Fault(line, cause);
        }
    }

    /// <summary>Checks that positions lie in a range and that none is repeated.</summary>
    public void CheckPositions(NumberLine line, int[] positions, string what, int first, int last)
    {
        int[] sorted = [.. positions.Order()];
        for (int index = 0; index < sorted.Length; index++)
        {
            if (sorted[index] < first || sorted[index] > last)
            {
                throw Fault(line, $"{what} {sorted[index]} is outside {first} to {last}.");
            }

            if (index > 0 && sorted[index] == sorted[index - 1])
            {
                throw Fault(line, $"{what} {sorted[index]} is listed twice.");
            }
        }
    }

    public InputException Fault(NumberLine line, string cause) => new(Path, line.Number, cause);

    /// <summary>Adds the line's numbers to the list, and returns the first word that is not one.</summary>
    private static string? Parse(ReadOnlySpan<char> line, List<int> values)
    {
        foreach (Range range in line.SplitAny(Separators))
        {
            ReadOnlySpan<char> word = line[range];
            if (int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value))
            {
                values.Add(value);
            }
            else if (double.TryParse(word, CultureInfo.InvariantCulture, out double real) && real is 0 or 1 or -1)
            {
                // MATLAB and NumPy write a 0/1 table as reals. Any other real could be a thousands separator.
                values.Add((int)real);
            }
            else if (!word.IsEmpty)
            {
                return word.ToString();
            }
        }

        return null;
    }
}
