using System.Net;
using System.Text;

namespace GateSim.Reports.Pages;

/// <summary>
/// A page that needs nothing else, and the files that go beside it. Figures are embedded as images, so their ids cannot
/// clash, and the page's policy forbids scripts and every request.
/// </summary>
internal sealed class Page(string kind) : ISummary
{
    public const string Name = "index.html";

    private const string Style = """
        body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #222; background: white; max-width: 1120px; margin: 2em auto; padding: 0 1em }
        h1 { font-size: 1.5em } h2 { font-size: 1.15em; margin-top: 1.8em } h1, h2, p, .facts td { overflow-wrap: anywhere }
        .wide { overflow-x: auto } table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums }
        th, td { padding: .15em 1.2em .15em 0; text-align: left; vertical-align: top } th, td:not(:last-child), .right { white-space: nowrap }
        thead th { border-bottom: 1px solid #888 } .right { text-align: right }
        .good { color: #0072b2; font-weight: bold } .bad { color: #b34700; font-weight: bold }
        figure { display: inline-table; vertical-align: top; margin: .6em 1em .6em 0 } img { max-width: 100% }
        figcaption { display: table-caption; caption-side: bottom; font-size: .9em; color: #555; overflow-wrap: anywhere }
        """;

    private const string SheetStyle = """

        body { font-size: 13px; max-width: 900px } h2 { margin: 1em 0 0 } table, p { margin: .4em 0 } th, td { padding-block: 0 }
        figure { width: 47%; min-width: 300px; margin: 0 1em 0 0 } img { width: 100% }
        @media print { body { font-size: 9px; margin: 0 } figure { min-width: 0; width: 42% } }
        """;

    private readonly StringBuilder body = new();
    private readonly OrderedDictionary<string, string> files = [];
    private string? title;

    /// <summary>Whether it is set tightly, so that it prints on one sheet.</summary>
    public bool IsSheet { get; init; }

    public void Heading(string text)
    {
        string tag = title is null ? "h1" : "h2";
        title ??= text;
        Append($"<{tag}>{Escape(text)}</{tag}>");
    }

    public void Lines(IEnumerable<string> lines) => Append($"<p>{string.Join("<br>\n", lines.Select(Escape))}</p>");

    public void Facts(bool? isGood, params (string Label, string? Value)[] facts)
    {
        Append("<table class=\"facts\">");
        foreach ((int row, (string label, string? value)) in facts.Where(fact => fact.Value is not null).Index())
        {
            string style = isGood is { } good && row == 0 ? $" class=\"{(good ? "good" : "bad")}\"" : "";
            Append($"<tr><th>{Escape(label)}</th><td{style}>{Escape(value!)}</td></tr>");
        }

        Append("</table>");
    }

    public void Table(string[] headers, IEnumerable<string[]> rows)
    {
        Append($"<div class=\"wide\"><table><thead>{Row(headers, "th")}</thead>");
        Append(string.Join('\n', rows.Select(row => Row(row, "td"))));
        Append("</table></div>");

        string Row(string[] cells, string tag) =>
            $"<tr>{string.Concat(cells.Under(headers).Select(cell => Cell(tag, cell.Text, cell.IsRight)))}</tr>";

        static string Cell(string tag, string text, bool isRight) =>
            $"<{tag}{(isRight ? " class=\"right\"" : "")}>{Escape(text)}</{tag}>";
    }

    public void Figure(string name, string caption, string svg)
    {
        files.Add($"{kind}-{name}.svg", svg);
        string source = $"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(svg))}";
        Append($"<figure><img alt=\"{Escape(caption)}\" src=\"{source}\"><figcaption>{Escape(caption)}</figcaption></figure>");
    }

    public void Data<T>(string name, IEnumerable<T> records) => Data(name, records.Select(JsonReport.ObjectOf));

    public void Data(string name, IEnumerable<JsonObject> rows) =>
        Csv($"{kind}-{name}.csv", text => CsvTable.Write(text, [.. rows]));

    /// <summary>Ends the page with a report's own JSON and CSV, and gives every file's text by its name.</summary>
    public IReadOnlyDictionary<string, string> Finish(Report report)
    {
        files.Add($"{kind}.json", $"{report.ToJson()}\n");
        Csv($"{kind}.csv", report.WriteCsv);
        IEnumerable<string> links = files
            .Keys.Where(name => Path.GetExtension(name) != ".svg")
            .Reverse()
            .Select(name => $"<a href=\"{name}\">{name}</a>");
        files.Add(Name, Finish($" Beside this page are its figures as SVG, and {string.Join(", ", links)}."));
        return files;
    }

    /// <summary>Ends a page that has no files beside it, and gives its text.</summary>
    public string Finish(string closingMarkup = "") =>
        $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>{Escape(title ?? kind)}</title><style>{Style}{(IsSheet ? SheetStyle : "")}</style></head><body>
            {body}<p>Made by GateSim {JsonReport.ToolVersion}.{closingMarkup}</p>
            </body></html>

            """;

    private static string Escape(string text) => WebUtility.HtmlEncode(Wording.Printable(text));

    private void Append(string html) => body.Append(html).Append('\n');

    private void Csv(string name, Action<TextWriter> write)
    {
        using var text = new StringWriter();
        write(text);
        files.Add(name, text.ToString());
    }
}
