using Spectre.Console;
using Spectre.Console.Rendering;

namespace GateSim.Cli.Output;

/// <summary>Prints a result for a person, in aligned blocks with a blank line between them. No text is taken as markup.</summary>
internal sealed class Summary(Terminal terminal)
{
    private bool isFirst = true;

    public void Heading(string text) => Render(Cell(text, new Style(decoration: Decoration.Bold)));

    public void Lines(IEnumerable<string> lines) => Render(new Rows(lines.Select(line => Cell(line))));

    public void Verbatim(string text) => terminal.Out.Write(text);

    /// <summary>Labels and values. A fact without a value is left out.</summary>
    public void Facts(params (string Label, string? Value)[] facts) => Facts(null, facts);

    /// <summary>Facts of which the first is a verdict.</summary>
    public void Facts(bool? isGood, params (string Label, string? Value)[] facts)
    {
        Grid grid = new Grid().AddColumns(2);
        foreach ((string label, string? value) in facts.Where(fact => fact.Value is not null))
        {
            grid.AddRow(
                Cell(label),
                Cell(value!, isGood is { } good && grid.Rows.Count == 0 ? new Style(good ? Color.Green : Color.Red) : Style.Plain)
            );
        }

        Render(grid);
    }

    /// <summary>Rows under headers. A header that begins with &gt; aligns its column to the right.</summary>
    public void Table(string[] headers, IEnumerable<string[]> rows)
    {
        var grid = new Grid();
        Array.ForEach(headers, header =>
            grid.AddColumn(new GridColumn { Alignment = header.StartsWith('>') ? Justify.Right : Justify.Left })
        );
        grid.AddRow([.. headers.Select(header => Cell(header.TrimStart('>'), new Style(decoration: Decoration.Bold)))]);
        foreach (string[] row in rows)
        {
            grid.AddRow([.. row.Select(text => Cell(text))]);
        }

        Render(grid);
    }

    /// <summary>Names come from users' files, and must not send a terminal commands.</summary>
    private static Text Cell(string text, Style? style = null) =>
        new(string.Concat(text.Select(c => char.IsControl(c) ? '?' : c)), style);

    private void Render(IRenderable block)
    {
        using var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(text),
                Ansi = terminal.HasColor ? AnsiSupport.Yes : AnsiSupport.No,
                ColorSystem = terminal.HasColor ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
                Interactive = InteractionSupport.No,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = 1000;
        console.Write(block);

        terminal.Out.Write(isFirst ? "" : terminal.Out.NewLine);
        isFirst = false;
        foreach (string line in text.ToString().TrimEnd().Split('\n'))
        {
            terminal.Out.WriteLine(line.TrimEnd());
        }
    }
}
