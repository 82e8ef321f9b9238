using GateSim.Fpga.Inspection;
using GateSim.Fpga.Timing;
using GateSim.Reports.Pages;

namespace GateSim.Reports.Explorer;

/// <summary>The die with its controls, beside the modules and the worst paths, which show without scripts too.</summary>
internal static class ExplorerSection
{
    /// <summary>Paths are listed until they have so many steps together, since one through a divider has thousands.</summary>
    private const int MostSteps = 2000;

    public static void Add(Page page, RoutedView view, ModuleTree modules)
    {
        PathView[] paths = [.. view.Paths.TakeWhile((_, index) => index == 0 || StepsUpTo(index) <= MostSteps)];
        (Html data, int leftOut) = new ExplorerData(view, modules, paths).Pack();
        string omission =
            leftOut == 0
                ? ""
                : $" To keep this page small, the routes of the {leftOut:N0} nets with the most slack are left out, "
                    + "and those nets are drawn as dashed straight lines.";
        page.UseScripts("design.js", "die.js", "modules.js", "explorer.js");
        page.Add(
            $"""
            <noscript><p>With scripts on, the die can be zoomed and searched here.
            The pictures below show it without them.</p></noscript>
            <div id="explorer"><div id="viewer" hidden>
            <div class="tools"><input id="search" type="search" placeholder="Search for a net or module"
            aria-label="Search for a net or module" autocomplete="off">
            <label>Colour by <select id="coloring"></select></label>
            <span><button id="zoom-in" aria-label="Zoom in">+</button>
            <button id="zoom-out" aria-label="Zoom out">&minus;</button>
            <button id="fit">Design</button> <button id="whole">Whole die</button></span><div id="found" hidden></div></div>
            <canvas id="die" tabindex="0" aria-label="The die. The arrow keys move it, and plus and minus zoom."></canvas>
            <div id="key"></div>
            <p class="terms">Drag to move, scroll or pinch to zoom, and point at or click a tile for its contents.
            Close up, each small square is a cell. Routes run between the middles of tiles,
            since the router chooses wires and not tracks.{omission}</p>
            </div><div id="side"><div id="selection" aria-live="polite" hidden></div>
            {ModuleTable(modules)}{Paths(paths)}</div></div>
            <script id="design" type="application/octet-stream">{data}</script>
            """,
            modules.Rows.Select(row => $"{row.Label} {modules.Meanings.GetValueOrDefault(row.Usage.Name)}")
        );

        int StepsUpTo(int index) => view.Paths.Take(index + 1).Sum(path => path.Steps.Length);
    }

    public static Html ModuleTable(ModuleTree modules)
    {
        (string Title, Func<ModuleRow, double> Of)[] all =
        [
            ("LUTs", row => row.Usage.Luts),
            ("Flip-flops", row => row.Usage.FlipFlops),
            ("Block RAMs", row => row.Usage.BlockRams),
            ("DSP blocks", row => row.Usage.Dsps),
        ];
        (string Title, Func<ModuleRow, double> Of)[] columns =
        [
            .. all.Where((column, index) => index < 2 || modules.Rows.Any(row => column.Of(row) > 0)),
        ];
        IEnumerable<Html> titles = columns.Select(Html (column) => $"<th class=\"right\">{column.Title}</th>");
        return $"""
            <h3>Resources by module</h3><div class="wide"><table id="modules"><thead><tr><th>Module</th>{titles}</tr></thead>
            <tbody>{modules.Rows.Select(RowOf)}</tbody></table></div>
            """;

        Html RowOf(ModuleRow row) =>
            $"<tr data-parent=\"{row.Parent}\"><td style=\"padding-left: {row.Depth}em\">"
            + $"<i style=\"background: {ColorOf(row)}\"></i><span>{row.Label}</span></td>"
            + $"{columns.Select(Html (column) => $"<td class=\"right\">{column.Of(row):#,0.##}</td>")}"
            + $"<td class=\"terms\">{modules.Meanings.GetValueOrDefault(row.Usage.Name)}</td></tr>\n";

        string ColorOf(ModuleRow row) => row.Family is { } family ? modules.Key[modules.SwatchOf(family)].Color : "none";
    }

    private static Html Paths(PathView[] paths)
    {
        if (paths is [])
        {
            return Html.Empty;
        }

        bool hasClocks = paths.DistinctBy(path => path.Clock).Skip(1).Any();
        return $"""
            <h3>Worst paths</h3><p class="terms">A path's slack is by how much it is shorter than the longest of its clock.
            Open one to see its steps.</p>
            {paths.Select(Details)}
            """;

        Html Details(PathView path)
        {
            PathStep[] steps = [.. path.Steps.Select(step => step.Step)];
            string clock = hasClocks ? $" on {path.Clock}" : "";
            return $"<details class=\"path\"><summary><b>{path.PeriodPs / 1000.0:F2} ns</b>, slack {path.SlackPs / 1000.0:F2}"
                + $"{clock}: {steps[0].Name} to {steps[^1].Name}</summary>{Steps(steps)}</details>\n";
        }
    }

    private static Html Steps(PathStep[] steps)
    {
        bool hasSources = steps.Any(step => step.Source is not null);
        List<string[]> rows = [];
        long arrival = 0;
        foreach (PathStep step in steps)
        {
            arrival += step.RoutingPs + step.LogicPs;
            string[] cell = hasSources ? [step.Name, step.Source ?? ""] : [step.Name];
            string tile = $"({step.Tile.X}, {step.Tile.Y})";
            rows.Add([$"{rows.Count}", .. cell, tile, $"{step.RoutingPs:N0}", $"{step.LogicPs:N0}", $"{arrival:N0}"]);
        }

        string[] names = hasSources ? ["Cell", "Source"] : ["Cell"];
        return Page.TableOf([">Step", .. names, "Tile", ">Wire, ps", ">Logic, ps", ">Arrival, ps"], rows);
    }
}
