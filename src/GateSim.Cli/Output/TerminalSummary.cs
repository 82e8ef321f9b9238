using Spectre.Console;

namespace GateSim.Cli.Output;

/// <summary>Prints a result for a person, in aligned blocks with blank lines between. No text is taken as markup.</summary>
internal sealed class TerminalSummary(Terminal terminal) : ISummary
{
    /// <summary>The codes of ECMA-48's Select Graphic Rendition.</summary>
    private const int Bold = 1;
    private const int Red = 31;
    private const int Green = 32;

    /// <summary>A longer label is wrapped, to leave its value room.</summary>
    private const int WidestLabel = 30;

    private readonly Glossary glossary = new();
    private bool isFirst = true;

    public void Heading(string text)
    {
        glossary.Read(text);
        Print(Wrap(text, TextLayout.Width).Select(line => Styled(line, Bold)));
    }

    public void Lines(IEnumerable<string> lines)
    {
        string[] all = [.. lines];
        Print(all.SelectMany(line => Wrap(line, TextLayout.Width, line is ['-' or '*', ' ', ..] ? "  " : "")));
        Explain(all);
    }

    public void Literal(string lead, string text) =>
        Print(
            lead.Length + 1 + text.Length <= TextLayout.Width
                ? [Wording.Printable($"{lead} {text}")]
                : [lead, $"  {Wording.Printable(text)}"]
        );

    public void Facts(bool? isGood, params (string Label, string? Value)[] facts) => Facts(null, 0, isGood, facts);

    /// <summary>Facts that stand indented under a title.</summary>
    public void Section(string title, IEnumerable<(string Label, string? Value)> facts) =>
        Facts(title, TextLayout.Gap, null, [.. facts]);

    public void Table(string[] headers, IEnumerable<string[]> rows)
    {
        string[][] cells = [.. rows.Prepend(headers).Select(row => row.Under(headers).Select(cell => cell.Text).ToArray())];
        bool[] isRight = [.. headers.Under(headers).Select(cell => cell.IsRight)];
        foreach ((int Column, int Width)[] columns in TextLayout.Fit(cells, isRight))
        {
            Print(cells.SelectMany((row, index) => LinesOf(row, columns, isHeader: index == 0)));
        }

        Explain(cells.SelectMany(row => row));

        IEnumerable<string> LinesOf(string[] row, (int Column, int Width)[] columns, bool isHeader) =>
            Row(Array.ConvertAll(columns, one => (row[one.Column], one.Width, isRight[one.Column])), isHeader)
                .Select(line => Styled(line, isHeader ? Bold : null));
    }

    private static string[] Wrap(string text, int width, string indent = "") =>
        TextLayout.Wrap(Wording.Printable(text), width, indent).Split('\n');

    /// <summary>The lines of one row. Wrapped headers end on the same line, and other cells begin on it.</summary>
    private static IEnumerable<string> Row((string Text, int Width, bool IsRight)[] cells, bool isHeader = false)
    {
        string[][] wrapped = Array.ConvertAll(cells, cell => Wrap(cell.Text, cell.Width));
        int height = wrapped.Max(lines => lines.Length);
        for (int line = 0; line < height; line++)
        {
            IEnumerable<string> parts = cells.Zip(wrapped, (cell, lines) =>
                Padded(lines.ElementAtOrDefault(isHeader ? line - height + lines.Length : line) ?? "", cell.Width, cell.IsRight)
            );
            yield return string.Join(new string(' ', TextLayout.Gap), parts).TrimEnd();
        }

        static string Padded(string text, int width, bool isRight)
        {
            int used = System.Text.Ascii.IsValid(text) ? text.Length : text.GetCellWidth();
            string blanks = new(' ', Math.Max(0, width - used));
            return isRight ? blanks + text : text + blanks;
        }
    }

    private void Facts(string? title, int indent, bool? isGood, (string Label, string? Value)[] all)
    {
        (string Label, string? Value)[] facts = Array.FindAll(all, fact => fact.Value is not null);
        int labels = Math.Min(WidestLabel, facts.Max(fact => (int?)fact.Label.Length) ?? 0);
        int values = TextLayout.Width - indent - labels - TextLayout.Gap;
        List<string> lines = title is null ? [] : [Styled(title, Bold)];
        int verdict = isGood == true ? Green : Red;
        foreach ((int index, (string label, string? value)) in facts.Index())
        {
            int? color = index == 0 && isGood is not null ? verdict : null;
            IEnumerable<string> row = Row([(label, labels, false), (value!, values, false)]);
            lines.AddRange(row.Select(line => new string(' ', indent) + Styled(line, color)));
        }

        Print(lines);
        Explain(facts.Select(fact => $"{fact.Label} {fact.Value}"));
    }

    private string Styled(string line, int? code) => terminal.HasColor && code is not null ? $"\e[{code}m{line}\e[0m" : line;

    private void Explain(IEnumerable<string> words)
    {
        glossary.Read(words);
        if (glossary.Explain() is { } terms)
        {
            Print(Wrap(terms, TextLayout.Width));
        }
    }

    private void Print(IEnumerable<string> lines)
    {
        string end = terminal.Out.NewLine;
        terminal.Out.Write((isFirst ? "" : end) + string.Concat(lines.Select(line => line + end)));
        isFirst = false;
    }
}
