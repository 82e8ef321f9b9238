using System.Xml.Linq;
using GateSim.Fpga.Devices;

namespace GateSim.Reports.Drawing;

/// <summary>What the tiles of a device show.</summary>
/// <param name="Title">The quantity.</param>
/// <param name="Key">Its colours.</param>
/// <param name="Tiles">The tiles that have a value, each with its place in the key.</param>
internal sealed record Coloring(string Title, Swatch[] Key, (Tile Tile, int Swatch, JsonNode Value)[] Tiles);

/// <summary>A rectangle of a device, with numbered rows and columns and a key.</summary>
internal sealed class TileMap(Region area)
{
    private const double Left = 56;
    private const double Top = 12;
    private const double Below = 44;
    private const double KeyWidth = 215;

    private readonly double scale = Math.Min(36, Math.Min(330.0 / area.Width, 520.0 / area.Height));

    /// <summary>A path to draw on top: the line to each of its steps, which are numbered from 0.</summary>
    public (Tile Stop, Tile[] Line)[] Path { get; init; } = [];

    public Figure Draw(Coloring coloring)
    {
        double right = Left + (area.Width * scale);
        double bottom = Top + (area.Height * scale);
        Swatch[] key = [.. coloring.Key, new(Palette.Faint, "unused")];
        IEnumerable<XElement> squares = coloring.Tiles.GroupBy(
            tile => tile.Swatch,
            tile => (tile.Tile.X - area.X, area.Y + area.Height - 1 - tile.Tile.Y),
            (swatch, places) => Svg.Squares(places, key[swatch].Color)
        );
        XElement[] shapes =
        [
            Svg.Rectangle(Left, Top, right - Left, bottom - Top, Palette.Faint),
            Svg.Transformed($"translate({Left} {Top}) scale({scale:0.####})", squares),
            Svg.Rectangle(Left, Top, right - Left, bottom - Top, "none", Palette.Ink),
            .. Trace(),
            .. Ticks(area.X, area.Width).Select(x => Svg.Text(CenterOf(new Tile(x, 0)).X, bottom + 12, $"{x}")),
            .. Ticks(area.Y, area.Height).Select(y => Svg.Text(Left - 6, CenterOf(new Tile(0, y)).Y, $"{y}", "end")),
            Svg.Text((Left + right) / 2, bottom + 32, "Column, tiles"),
            Svg.Upright(12, (Top + bottom) / 2, "Row, tiles"),
            .. Svg.Key(right + 12, Top, coloring.Title, key),
        ];
        IEnumerable<JsonObject> rows = Path is []
            ? coloring.Tiles.Select(tile =>
                JsonReport.Join(RowOf(tile.Tile), new() { [coloring.Title] = tile.Value.DeepClone() })
            )
            : Path.Select((step, index) => JsonReport.Join(new() { ["Step"] = index }, RowOf(step.Stop)));
        double height = Math.Max(bottom + Below, Top + ((key.Length + 2) * Svg.KeyRow));
        return new Figure(Svg.Document(right + KeyWidth, height, shapes), [.. rows]);
    }

    private static JsonObject RowOf(Tile tile) => new() { ["Column"] = tile.X, ["Row"] = tile.Y };

    private List<XElement> Trace()
    {
        (double X, double Y)[] line = [.. Path.SelectMany(step => step.Line.Append(step.Stop)).Select(CenterOf)];
        List<XElement> shapes = line is [] ? [] : [Svg.Line(line, "white", 5), Svg.Line(line, Palette.Ink, 2)];
        List<(double X, double Y)> numbered = [];
        foreach ((int index, (double x, double y)) in Path.Select(step => CenterOf(step.Stop)).Index())
        {
            // A stop that would hide an earlier one's number goes without.
            if (!numbered.Exists(other => double.Hypot(other.X - x, other.Y - y) < 16))
            {
                numbered.Add((x, y));
                shapes.AddRange(Svg.Circle(x, y, 8, "white"), Svg.Text(x, y, $"{index}"));
            }
        }

        return shapes;
    }

    private (double X, double Y) CenterOf(Tile tile) =>
        (Left + ((tile.X - area.X + 0.5) * scale), Top + ((area.Y + area.Height - tile.Y - 0.5) * scale));

    private IEnumerable<int> Ticks(int first, int count)
    {
        int step = Svg.TickStep(scale);
        return Enumerable.Range(first, count).Where(position => position % step == 0);
    }
}
