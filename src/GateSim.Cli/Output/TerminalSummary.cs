using Spectre.Console;
using Spectre.Console.Rendering;

namespace GateSim.Cli.Output;

/// <summary>Prints a result for a person, in aligned blocks with a blank line between them. No text is taken as markup.</summary>
internal sealed class TerminalSummary(Terminal terminal) : ISummary
{
    private bool isFirst = true;

    public void Heading(string text) => Render(Cell(text, new Style(decoration: Decoration.Bold)));

    public void Lines(IEnumerable<string> lines) => Render(new Rows(lines.Select(line => Cell(line))));

    public void Verbatim(string text) => terminal.Out.Write(text);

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

    public void Table(string[] headers, IEnumerable<string[]> rows)
    {
        var grid = new Grid();
        foreach ((_, bool isRight) in headers.Under(headers))
        {
            grid.AddColumn(new GridColumn { Alignment = isRight ? Justify.Right : Justify.Left });
        }

        foreach (string[] row in rows.Prepend(headers))
        {
            grid.AddRow([
                .. row.Under(headers)
                    .Select(cell => Cell(cell.Text, row == headers ? new Style(decoration: Decoration.Bold) : Style.Plain)),
            ]);
        }

        Render(grid);
    }

    private static Text Cell(string text, Style? style = null) => new(Wording.Printable(text), style);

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
