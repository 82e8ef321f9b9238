using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace GateSim.Ldpc.Codes.Formats.Tables;

/// <summary>
/// Turns text into a <see cref="NumberTable"/>. Blanks separate numbers; commas, semicolons and tabs separate cells, which
/// may be empty. Comments, empty lines and titles above the numbers are set aside.
/// </summary>
internal sealed partial class TableScanner(MatrixSource source)
{
    private const string Spaces = " \t\"'\u00A0\f\v";

    private static readonly SearchValues<char> WordEnds = SearchValues.Create(Spaces + ",;");

    private readonly List<int> cells = [];
    private readonly List<(int Number, int Start, int Count, int Width)> lines = [];
    private readonly List<int[]> sums = [];
    private readonly List<string> heading = [];
    private (int Number, int Count, string Word)? doubtfulTitle;
    private bool hasDelimiters;

    public static NumberTable Scan(MatrixSource source, string text)
    {
        var scanner = new TableScanner(source);
        if (BracketedMatrix.IsIn(text))
        {
            foreach ((int number, string row) in BracketedMatrix.Rows(source, text))
            {
                scanner.Add(number, row);
            }
        }
        else
        {
            int number = 0;
            foreach (Range range in text.AsSpan().Split('\n'))
            {
                number++;
                scanner.Add(number, text.AsSpan(range));
            }
        }

        return scanner.Finish(text.AsSpan().Count('\n') + (text.EndsWith('\n') ? 0 : 1));
    }

    /// <summary>A spreadsheet shows a failed cell as #N/A or #DIV/0!, and a narrow one as ####. Neither is a comment.</summary>
    [GeneratedRegex(
        @"^[^#%]*(#[A-Z][A-Z/0]+[!?]|#N/A|[,;]""?(#[A-Z]{2,}|#{3,})""?\s*([,;]|$))|^""?(#[A-Z]{2,}|#{3,})""?[,;]""?[-0-9]",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex FailedFormula();

    [GeneratedRegex(@",(?=0+\s*(;|$)|[0-9]+[eE][-+][0-9])")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"""\s*[-0-9]+,[0-9,]+\s*""")]
    private static partial Regex QuotedComma();

    [GeneratedRegex(@"[0-9.][ ,]+[-0-9].*;.*[0-9]|;.*[0-9.][ ,]+[-0-9]", RegexOptions.NonBacktracking)]
    private static partial Regex SeveralInACell();

    private NumberTable Finish(int lineCount)
    {
        if (lines.Count == 0)
        {
            throw doubtfulTitle is { } title
                ? NoNumber(title.Number, title.Word)
                : source.Fault(1, "the file holds no matrix: no line is made of numbers.");
        }

        if (doubtfulTitle is { } last)
        {
            if (last.Count == lines[0].Count)
            {
                throw NoNumber(last.Number, last.Word);
            }

            source.Warn($"line {last.Number} is taken as a title, since {Spelling.Quote(last.Word)} is no number.");
        }

        int[] all = [.. cells];
        return new NumberTable(
            source,
            [.. lines.Select(line => new NumberLine(line.Number, new ArraySegment<int>(all, line.Start, line.Count), line.Width))]
        )
        {
            Heading = heading,
            Sums = sums,
            LineCount = lineCount,
            HasDelimiters = hasDelimiters,
        }.WithoutSpacerColumns();
    }

    private void Add(int number, ReadOnlySpan<char> whole)
    {
        ReadOnlySpan<char> line =
            whole.IndexOfAny('#', '%') is >= 0 and int comment && !FailedFormula().IsMatch(whole) ? whole[..comment] : whole;
        int start = cells.Count;
        int sumCount = sums.Count;
        line = Respelled(line);
        WordTally words = Split(line);
        int count = CollectionsMarshal.AsSpan(cells)[start..].LastIndexOfAnyExcept(TableCell.Blank) + 1;
        if (words.First is null && count > 0)
        {
            RequireOneSeparator(number, line);
            lines.Add((number, start, count, cells.Count - start));
            hasDelimiters |= line.ContainsAny(',', ';');
            return;
        }

        if (words.First is { } word)
        {
            NoteTitle(number, line, word, words);
        }

        cells.RemoveRange(start, cells.Count - start);
        sums.RemoveRange(sumCount, sums.Count - sumCount);
        if (lines.Count == 0 && !whole.IsWhiteSpace())
        {
            heading.Add(whole.ToString());
        }
    }

    /// <summary>A line that is mostly numbers is a row with a slip in it. With few, it is one if the next is as long.</summary>
    private void NoteTitle(int number, ReadOnlySpan<char> line, string word, WordTally words)
    {
        bool isLabelled = line.Contains(':') && !char.IsAsciiDigit(line.TrimStart(Spaces)[0]);
        if (!line.ToString().Any(char.IsLetter))
        {
            InputFile.RequireLegible(word, source.Path, number);
        }

        if (lines.Count > 0 || (!isLabelled && words.Numbers > 2 * words.Others))
        {
            throw NoNumber(number, word);
        }

        doubtfulTitle = !isLabelled && words.Numbers >= words.Others ? (number, words.Numbers + words.Others, word) : null;
    }

    /// <summary>Respells a position as MATLAB and SciPy print it, (3, 5), and a real with a decimal comma.</summary>
    private static ReadOnlySpan<char> Respelled(ReadOnlySpan<char> line) =>
        line.TrimStart() is ['(', >= '0' and <= '9', ..] && line.Count('(') == 1
            ? line.ToString().Replace('(', ' ').Replace(')', ' ')
        : line.Contains(',') && line.Count(';') >= Math.Max(1, line.Count(',') - 1) && line.TrimEnd().TrimEnd(';').Contains(';')
            ? DecimalComma().Replace(line.ToString(), ".")
        : line;

    private void RequireOneSeparator(int number, ReadOnlySpan<char> line)
    {
        // A spreadsheet puts a whole line in quotes if it was pasted into one cell.
        bool isOneCell = line.Count('"') == 2 && line.TrimEnd(",; \t").Trim() is ['"', .., '"'];
        if (line.Contains('"') && !isOneCell && QuotedComma().Match(line.ToString()) is { Success: true } cell)
        {
            throw source.Fault(number, $"the cell {cell.Value} has a comma in it. Write whole numbers without separators.");
        }

        if (line.Contains(';') && SeveralInACell().IsMatch(line))
        {
            const string Advice = "If they end rows, put the matrix in square brackets.";
            throw source.Fault(number, $"semicolons stand between groups of numbers. {Advice}");
        }
    }

    private WordTally Split(ReadOnlySpan<char> line)
    {
        WordTally words = default;
        char delimiter =
            line.Contains(',') ? ','
            : line.Contains(';') ? ';'
            : '\t';
        bool isFilled = false;
        while (!line.IsEmpty)
        {
            int length = line.IndexOfAny(WordEnds) is >= 0 and int end ? end : line.Length;
            if (length > 0)
            {
                words = Take(line[..length], words);
                isFilled = true;
            }
            else if (line[0] == delimiter)
            {
                EndCell();
            }

            line = line[Math.Max(1, length)..];
        }

        EndCell();
        return words;

        void EndCell()
        {
            if (!isFilled)
            {
                cells.Add(TableCell.Blank);
            }

            isFilled = false;
        }
    }

    private WordTally Take(ReadOnlySpan<char> word, WordTally words)
    {
        if (TableCell.Parse(word, sums) is not { } cell)
        {
            return TableCell.Real(word) is null
                ? new WordTally(words.Numbers, words.Others + 1, words.First ?? word.ToString())
                : new WordTally(words.Numbers + 1, words.Others, words.First ?? word.ToString());
        }

        cells.Add(cell);
        return words with { Numbers = words.Numbers + (cell == TableCell.Dash ? 0 : 1) };
    }

    private InputException NoNumber(int number, string word) =>
        word switch
        {
            _ when !word.All(char.IsAsciiDigit) => source.Fault(number, $"{Spelling.Quote(word)} is not a whole number."),
            _ when word.AsSpan().ContainsAnyExcept('0', '1') => source.Fault(number, $"{Spelling.Quote(word)} is too large."),
            _ => source.Fault(number, "the entries run together. Put a blank or a comma between them."),
        };

    /// <summary>How many words of a line are numbers, how many are not, and the first that can be no entry.</summary>
    private readonly record struct WordTally(int Numbers, int Others, string? First);
}
