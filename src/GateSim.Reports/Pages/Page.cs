using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using GateSim.Reports.Drawing;

namespace GateSim.Reports.Pages;

/// <summary>
/// A page that needs nothing else, and the files that go beside it. Its policy forbids every request, and every script but its
/// own. Its pictures and tables show without that script too.
/// </summary>
internal sealed class Page(string kind) : ISummary
{
    public const string Name = "index.html";

    private readonly List<Html> body = [];
    private readonly List<string> scripts = ["page.js"];
    private readonly List<string> sections = [];
    private readonly OrderedDictionary<string, string> files = [];
    private readonly Glossary glossary = new();
    private string? title;

    /// <summary>Whether it is set tightly, so that it prints on one sheet.</summary>
    public bool IsSheet { get; init; }

    /// <summary>The colours of its charts' curves.</summary>
    public Styles Curves { get; } = Styles.ForCurves();

    public static Html FactsOf(bool? isGood, params (string Label, string? Value)[] facts)
    {
        Html verdict = isGood is { } good ? Html.Trusted(good ? " class=\"good\"" : " class=\"bad\"") : Html.Empty;
        return $"<table class=\"facts\">{facts.Where(fact => fact.Value is not null).Select(Row)}</table>";

        Html Row((string Label, string? Value) fact, int row) =>
            $"<tr><th>{fact.Label}</th><td{(row == 0 ? verdict : Html.Empty)}>{fact.Value}</td></tr>\n";
    }

    public static Html TableOf<T>(IEnumerable<T> items, params (string Header, Func<T, string> Cell)[] columns) =>
        TableOf(
            [.. columns.Select(column => column.Header)],
            items.Select(item => columns.Select(column => column.Cell(item)).ToArray())
        );

    public static Html TableOf(string[] headers, IEnumerable<string[]> rows)
    {
        IEnumerable<Html> body = rows.Select(row => Row(row, "td"));
        return $"<div class=\"wide\"><table><thead>{Row(headers, "th")}</thead>{body}</table></div>";

        Html Row(string[] cells, string tag) =>
            $"<tr>{cells.Under(headers).Select(cell => Cell(tag, cell.Text, cell.IsRight))}</tr>\n";

        static Html Cell(string tag, string text, bool isRight) =>
            $"<{tag}{Html.Trusted(isRight ? " class=\"right\"" : "")}>{text}</{tag}>";
    }

    public void Heading(string text)
    {
        glossary.Read(text);
        if (title is null)
        {
            title = text;
            return;
        }

        sections.Add(text);
        body.Add($"<h2 id=\"section-{sections.Count}\">{text}</h2>");
    }

    public void Lines(IEnumerable<string> lines)
    {
        string[] all = [.. lines];
        Add($"<p>{all.Select(Html (line) => $"{line}<br>\n")}</p>", all);
    }

    public void Literal(string lead, string text) => Add($"<p>{lead} <code>{text}</code></p>", lead);

    public void Facts(bool? isGood, params (string Label, string? Value)[] facts) =>
        Add(FactsOf(isGood, facts), facts.Where(fact => fact.Value is not null).Select(fact => $"{fact.Label} {fact.Value}"));

    public void Table(string[] headers, IEnumerable<string[]> rows)
    {
        string[][] all = [.. rows];
        Add(TableOf(headers, all), all.Prepend(headers).SelectMany(row => row.Under(headers), (_, cell) => cell.Text));
    }

    /// <summary>Adds a block, and under it the meanings of the terms that its words are the first to use.</summary>
    public void Add(Html block, params IEnumerable<string> words)
    {
        body.Add(block);
        glossary.Read(words);
        if (glossary.Explain() is { } terms)
        {
            body.Add($"<p class=\"terms\">{terms}</p>");
        }
    }

    public void UseScripts(params string[] names) => scripts.AddRange(names);

    public void Figure(string name, string caption, Figure figure)
    {
        string file = $"{kind}-{name}";
        files.Add($"{file}.svg", figure.Text);
        string table = Csv($"{file}.data.csv", text => CsvTable.Write(text, figure.Rows));
        Html picture = Inline(figure.Svg, name, caption);
        Add(
            $"<figure data-name=\"{file}\" data-csv=\"{Assets.Pack(Encoding.UTF8.GetBytes(table))}\" style=\"width: "
                + $"{(double)figure.Svg.Attribute("width")!}px\">{picture}<figcaption>{caption}</figcaption></figure>",
            caption
        );
    }

    public void Data<T>(string name, IEnumerable<T> records) => Data(name, records.Select(JsonReport.ObjectOf));

    public void Data(string name, IEnumerable<JsonObject> rows) =>
        Csv($"{kind}-{name}.csv", text => CsvTable.Write(text, [.. rows]));

    /// <summary>Ends the page with a report's own JSON and CSV, and gives every file's text by its name.</summary>
    public IReadOnlyDictionary<string, string> Finish(Report report)
    {
        files.Add($"{kind}.json", $"{report.ToJson()}\n");
        Csv($"{kind}.csv", report.WriteCsv);
        IEnumerable<Html> links = files
            .Keys.Where(name => Path.GetExtension(name) != ".svg" && !name.EndsWith(".data.csv", StringComparison.Ordinal))
            .Reverse()
            .Select(Html (name) => $", <a href=\"{name}\">{name}</a>");
        Html folder = $"The folder that it was written to also has each picture as SVG and CSV{links}.";
        files.Add(Name, Finish($" This page can be sent on by itself. {folder}"));
        return files;
    }

    /// <summary>Ends a page that has no files beside it, and gives its text.</summary>
    public string Finish(Html? closing = null)
    {
        string script = string.Concat(scripts.Select(Assets.Read));
        string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        Html policy = $"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{hash}'";
        Html style = Html.Trusted(Assets.Read("page.css"));
        List<string> listed = !IsSheet && sections.Count > 1 ? sections : [];
        IEnumerable<Html> contents = listed.Select(Html (text, index) => $"<a href=\"#section-{index + 1}\">{text}</a> ");
        IEnumerable<Html> blocks = body.Select(Html (block) => $"{block}\n");
        Html page = $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <link rel="icon" href="data:,"><title>{title ?? kind}</title><style>{style}</style></head>
            <body class="{(IsSheet ? "sheet" : "report")}"><h1>{title ?? kind}</h1><nav>{contents}</nav>
            {blocks}<footer>Made by GateSim {JsonReport.ToolVersion}.{closing ?? Html.Empty}</footer>
            <script type="module">{Html.Trusted(script)}</script></body></html>

            """;
        return page.ToString();
    }

    /// <summary>A picture as a part of the page, with ids that no other picture has.</summary>
    private static Html Inline(XElement svg, string name, string caption)
    {
        var copy = new XElement(svg);
        copy.SetAttributeValue("role", "img");
        copy.SetAttributeValue("aria-label", Wording.Printable(caption));
        foreach (XAttribute id in copy.Descendants().Attributes("id"))
        {
            id.Value = $"{name}-{id.Value}";
        }

        foreach (XAttribute clip in copy.Descendants().Attributes("clip-path"))
        {
            clip.Value = clip.Value.Replace("#", $"#{name}-", StringComparison.Ordinal);
        }

        return Html.Trusted(copy.ToString(SaveOptions.DisableFormatting).ReplaceLineEndings("\n"));
    }

    private string Csv(string name, Action<TextWriter> write)
    {
        using var text = new StringWriter();
        write(text);
        files[name] = text.ToString();
        return files[name];
    }
}
