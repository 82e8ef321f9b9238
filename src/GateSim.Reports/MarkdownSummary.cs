using System.Text.RegularExpressions;

namespace GateSim.Reports;

/// <summary>Writes a result as Markdown, in which no name is taken for markup, a mention or a formula.</summary>
internal sealed partial class MarkdownSummary(TextWriter output) : ISummary
{
    private readonly Glossary glossary = new();
    private bool isFirst = true;

    public void Heading(string text) => Block($"### {Escape(text)}");

    public void Lines(IEnumerable<string> lines) => Block(string.Join("\n\n", lines.Select(Escape)));

    public void Literal(string lead, string text) => Block($"{Escape(lead)}\n\n    {Wording.Printable(text)}");

    public void Facts(bool? isGood, params (string Label, string? Value)[] facts)
    {
        var known = facts.Where(fact => fact.Value is not null);
        Block(string.Join('\n', known.Select(fact => $"- **{Escape(fact.Label)}:** {Escape(fact.Value!)}")));
    }

    public void Table(string[] headers, IEnumerable<string[]> rows)
    {
        string rule = Line(headers.Under(headers).Select(cell => cell.IsRight ? "---:" : "---"));
        Block(string.Join('\n', rows.Select(Row).Prepend(rule).Prepend(Row(headers))));

        string Row(string[] cells) => Line(cells.Under(headers).Select(cell => Escape(cell.Text)));

        static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
    }

    /// <summary>A forge links a mention or an address despite a backslash, so a character without width parts those.</summary>
    private static string Escape(string text) =>
        Linkable().Replace(Markup().Replace(Wording.Printable(text), @"\$0"), "$0&#8203;");

    private void Block(string markdown)
    {
        output.Write($"{(isFirst ? "" : "\n")}{markdown}\n");
        isFirst = false;
        glossary.Read(markdown);
        if (!markdown.StartsWith('#') && glossary.Explain() is { } terms)
        {
            output.Write($"\n{terms}\n");
        }
    }

    [GeneratedRegex(@"[\\`*_\[\]<>|~&#$!]")]
    private static partial Regex Markup();

    [GeneratedRegex(@"@|:(?=//)|www(?=\.)")]
    private static partial Regex Linkable();
}
