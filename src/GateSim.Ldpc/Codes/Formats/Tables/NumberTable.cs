using System.Globalization;
using System.Text.RegularExpressions;

namespace GateSim.Ldpc.Codes.Formats.Tables;

/// <summary>A line of a table: its number in the file, its cells up to the last filled one, and how many it has in all.</summary>
internal readonly record struct NumberLine(int Number, ArraySegment<int> Values, int Width)
{
    public int Count => Values.Count;

    public ReadOnlySpan<int> Span => Values;

    public NumberLine With(ArraySegment<int> values) => new(Number, values, values.Count);
}

/// <summary>The lines of cells that every matrix in text comes down to. There is at least one, and none is empty.</summary>
internal sealed partial record NumberTable(MatrixSource Source, NumberLine[] Lines)
{
    /// <summary>The titles and comments above the numbers.</summary>
    public IReadOnlyList<string> Heading { get; init; } = [];

    /// <summary>The terms of the cells that are sums.</summary>
    public IReadOnlyList<int[]> Sums { get; init; } = [];

    /// <summary>The number of lines in the file, blank ones too. Null for an array, whose rows stand in no lines.</summary>
    public int? LineCount { get; init; }

    /// <summary>Whether commas or semicolons mark the cells. Between tabs, an empty cell may be only for alignment.</summary>
    public bool HasDelimiters { get; init; }

    public bool HadSpacerColumns { get; private init; }

    public MatrixOptions Options => Source.Options;

    public int Longest => Lines.Max(line => line.Count);

    public int Largest => Lines.Max(line => line.Values.Max());

    public bool IsRectangular => Array.TrueForAll(Lines, line => line.Count == Lines[0].Count);

    public bool HasGaps => Holds(TableCell.Blank);

    /// <summary>A companion file, or null if there is none.</summary>
    public static NumberTable? ReadIfPresent(string path) =>
        File.Exists(path) ? TableScanner.Scan(new MatrixSource(path, new()), InputFile.ReadText(path)).Numbers() : null;

    public bool Holds(int cell) => Array.Exists(Lines, line => line.Span.Contains(cell));

    public NumberTable Skip(int count) => this with { Lines = Lines[count..] };

    /// <summary>The number that the heading gives for one of some names, as in "rows: 6".</summary>
    public int? Stated(params string[] names) =>
        Heading
            .Select(line => Statement().Match(line))
            .Where(match => names.Contains(match.Groups[1].Value, StringComparer.OrdinalIgnoreCase))
            .Select(match => (int?)int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture))
            .FirstOrDefault();

    public NumberTable WithoutGaps() => HasGaps ? Keep((_, cell) => cell != TableCell.Blank) : this;

    /// <summary>Leaves out the columns that are blank in every line, as margins are, if they are the only gaps.</summary>
    public NumberTable WithoutSpacerColumns()
    {
        if (!HasGaps)
        {
            return this;
        }

        var isUsed = new bool[Longest];
        foreach ((int column, int cell) in Lines.SelectMany(line => line.Values.Index()))
        {
            isUsed[column] |= cell != TableCell.Blank;
        }

        NumberTable closer = Keep((column, _) => isUsed[column]);
        return closer.HasGaps ? this : closer with { HadSpacerColumns = true };
    }

    /// <summary>The table for a format in which every cell is one number.</summary>
    public NumberTable Numbers()
    {
        NumberTable table = HasDelimiters ? this : WithoutGaps();
        foreach (NumberLine line in table.Lines)
        {
            if (line.Span.IndexOfAnyInRange(TableCell.Blank, TableCell.FirstSum + Sums.Count - 1) is >= 0 and int column)
            {
                throw Fault(line, $"entry {column + 1} is {Describe(line.Values[column])}, where a whole number is needed.");
            }
        }

        return table;
    }

    public string Describe(int cell) =>
        cell switch
        {
            TableCell.Blank => "blank",
            TableCell.Dash => "a dash",
            TableCell.NaN => "NaN",
            _ => TableCell.IsSum(cell) ? string.Join('+', Sums[cell - TableCell.FirstSum]) : $"{cell}",
        };

    /// <summary>The line at an index, or an error that says what the file was cut off before.</summary>
    public NumberLine Expect(int index, string what) =>
        index < Lines.Length ? Lines[index] : throw Fault(Lines[^1], $"the file is cut off: it ends before {what}.");

    /// <summary>As <see cref="Expect(int, string)"/>, for a line of a known length.</summary>
    public NumberLine Expect(int index, string what, int count)
    {
        NumberLine line = Expect(index, what);
        return line.Count == count
            ? line
            : throw Fault(line, $"{CutOffAt(line, count)}expected {count} numbers ({what}), but found {line.Count}.");
    }

    /// <summary>Requires so many lines in all.</summary>
    public void ExpectLines(long count, string what)
    {
        if (Lines.Length != count)
        {
            throw count > Lines.Length
                ? Fault(Lines[^1], $"the file is cut off: it ends before the last of {what}.")
                : Fault(Lines[Math.Max(0, count)], $"there are more numbers after {what}.");
        }
    }

    /// <summary>How a message begins about a line that should hold so many numbers, if it is the last one and is short.</summary>
    public string CutOffAt(NumberLine line, int count) =>
        line.Number == Lines[^1].Number && line.Count < count ? "the file is cut off: " : "";

    public int? Place(NumberLine line) => LineCount is null ? null : line.Number;

    public InputException Fault(NumberLine line, string cause) =>
        Source.Fault(Place(line), LineCount is null ? $"in row {line.Number}, {cause}" : cause);

    [GeneratedRegex(@"^[#%\s""]*([A-Za-z]+)\s*[:=][\s,;]*([0-9]{1,9})[\s,;""]*$")]
    private static partial Regex Statement();

    private NumberTable Keep(Func<int, int, bool> keeps)
    {
        return this with { Lines = Array.ConvertAll(Lines, Kept) };

        NumberLine Kept(NumberLine line)
        {
            int[] kept = [.. line.Values.Where((cell, column) => keeps(column, cell))];
            return new NumberLine(line.Number, kept, kept.Length + line.Width - line.Count);
        }
    }
}
