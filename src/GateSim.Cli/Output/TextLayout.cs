namespace GateSim.Cli.Output;

/// <summary>Fits sentences and tables into a terminal's usual width.</summary>
internal static class TextLayout
{
    public const int Width = 80;
    public const int Gap = 2;

    /// <summary>A narrower column of text is harder to read than a second table.</summary>
    private const int NarrowestText = 18;

    /// <summary>Breaks a text at blanks. A word that is too long is broken too, if it can be after a slash or a comma.</summary>
    public static string Wrap(string text, int width, string indent = "")
    {
        List<string> lines = [];
        string rest = text;
        while (rest.Length > width)
        {
            int end = BreakIn(rest, width, start: lines.Count == 0 ? 0 : indent.Length);
            lines.Add(rest[..end]);
            rest = indent + rest[end..].TrimStart(' ');
        }

        return string.Join('\n', [.. lines, rest]);
    }

    /// <summary>
    /// The columns of a table with their widths. Headers are wrapped first, and then text. A table that is still too wide becomes
    /// several, each of which repeats the first columns, as many as tell its rows apart.
    /// </summary>
    /// <param name="rows">The headers, and then the cells.</param>
    /// <param name="isNumeric">For each column, whether its cells must stay whole.</param>
    public static IEnumerable<(int Column, int Width)[]> Fit(string[][] rows, bool[] isNumeric)
    {
        int[] all = [.. Enumerable.Range(0, isNumeric.Length)];
        int[] whole = Array.ConvertAll(all, column => rows.Max(row => row[column].Length));
        int[] underHeader = Array.ConvertAll(all, column =>
            rows.Skip(1).Select(row => row[column]).Concat(rows[0][column].Split(' ')).Max(cell => cell.Length)
        );
        int[] least = Array.ConvertAll(all, column =>
            isNumeric[column] ? underHeader[column] : Math.Min(underHeader[column], NarrowestText)
        );
        int keys = all.FirstOrDefault(count => count > 0 && (TellApart(count) || Span(all[..(count + 1)], least) > Width / 2), 1);
        List<int> part = [.. all[..keys]];
        foreach (int column in all[keys..])
        {
            if (part.Count > keys && Span([.. part, column], least) > Width)
            {
                yield return Narrowed(part);
                part = [.. all[..keys]];
            }

            part.Add(column);
        }

        yield return Narrowed(part);

        bool TellApart(int count) => rows.DistinctBy(row => string.Join('\n', row[..count])).Count() == rows.Length;

        (int, int)[] Narrowed(List<int> columns)
        {
            int[] widths = [.. whole];
            foreach (int[] floor in new[] { underHeader, least })
            {
                while (Span(columns, widths) > Width && columns.Any(column => widths[column] > floor[column]))
                {
                    int widest = columns.MaxBy(column => widths[column] - floor[column]);
                    widths[widest]--;
                }
            }

            return [.. columns.Select(column => (column, Math.Max(1, WrappedWidth(column, Math.Max(1, widths[column])))))];
        }

        int WrappedWidth(int column, int width) =>
            rows.SelectMany(row => Wrap(row[column], width).Split('\n')).Max(line => line.Length);
    }

    /// <summary>Where the first line of a text that is too long ends. A break within its indent would gain nothing.</summary>
    private static int BreakIn(string text, int width, int start)
    {
        int blank = text.LastIndexOf(' ', width);
        int mark = text.LastIndexOfAny(['/', ','], width - 1);
        int forced = char.IsLowSurrogate(text[width]) ? width - 1 : width;
        return blank > start ? blank
            : mark > start ? mark + 1
            : forced;
    }

    private static int Span(IReadOnlyCollection<int> columns, int[] widths) => columns.Sum(column => widths[column] + Gap) - Gap;
}
