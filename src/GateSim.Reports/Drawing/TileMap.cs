using System.Xml.Linq;
using GateSim.Fpga.Devices;

namespace GateSim.Reports.Drawing;

/// <summary>A rectangle of a device, with numbered rows and columns and a key. All tiles of a colour are one path, to stay small.</summary>
internal sealed class TileMap(Region area)
{
    private const double Left = 56,
        Top = 12,
        Below = 44,
        KeyWidth = 150,
        KeyRow = 18;

    private readonly double scale = Math.Min(36, Math.Min(330.0 / area.Width, 520.0 / area.Height));
    private readonly List<XElement> layers = [];

    /// <summary>Paints upright stripes of tiles, each given by the shares of the width at which it starts and ends.</summary>
    public void Paint(string color, IEnumerable<(Tile Tile, double From, double To)> stripes)
    {
        List<(double Left, double Right, int Row)> runs = [];
        foreach ((Tile tile, double from, double to) in stripes.OrderBy(stripe => (stripe.Tile.Y, stripe.Tile.X)))
        {
            (int x, int row) = (tile.X - area.X, area.Y + area.Height - 1 - tile.Y);
            if (runs is [.., var last] && (last.Right, last.Row) == (x + from, row))
            {
                runs[^1] = last with { Right = x + to };
            }
            else
            {
                runs.Add((x + from, x + to, row));
            }
        }

        string path = string.Concat(runs.Select(run => $"M{run.Left:0.##} {run.Row}H{run.Right:0.##}v1H{run.Left:0.##}z"));
        layers.Add(
            Svg.Transformed(
                $"translate({Left} {Top}) scale({scale:0.####})",
                Svg.Element("path", ("d", path), ("fill", color), ("shape-rendering", "crispEdges"))
            )
        );
    }

    public void Paint(string color, IEnumerable<Tile> tiles) => Paint(color, tiles.Select(tile => (tile, 0.0, 1.0)));

    /// <summary>Draws a path through tiles, and numbers its stops from 0.</summary>
    public void Trace(Tile[] stops)
    {
        layers.Add(Svg.Line(stops.Select(CenterOf), "white", 5));
        layers.Add(Svg.Line(stops.Select(CenterOf), Palette.Ink, 2));
        List<(double X, double Y)> numbered = [];
        foreach ((int index, (double x, double y)) in stops.Select(CenterOf).Index())
        {
            // A stop that would hide an earlier one's number goes without.
            if (!numbered.Exists(other => double.Hypot(other.X - x, other.Y - y) < 16))
            {
                numbered.Add((x, y));
                layers.AddRange(Svg.Circle(x, y, 8, "white"), Svg.Text(x, y, $"{index}"));
            }
        }
    }

    public string Draw(string keyTitle, IReadOnlyList<(string Color, string Label)> key)
    {
        (double right, double bottom) = (Left + (area.Width * scale), Top + (area.Height * scale));
        return Svg.Document(
            right + KeyWidth,
            Math.Max(bottom + Below, Top + ((key.Count + 2) * KeyRow)),
            [
                .. layers,
                Svg.Rectangle(Left, Top, right - Left, bottom - Top, "none", Palette.Ink),
                .. Ticks(area.X, area.Width).Select(x => Svg.Text(CenterOf(new Tile(x, 0)).X, bottom + 12, $"{x}")),
                .. Ticks(area.Y, area.Height).Select(y => Svg.Text(Left - 6, CenterOf(new Tile(0, y)).Y, $"{y}", "end")),
                Svg.Text((Left + right) / 2, bottom + 32, "Column, tiles"),
                Svg.Transformed("rotate(-90)", Svg.Text(-(Top + bottom) / 2, 12, "Row, tiles")),
                Svg.Text(right + 12, Top + 6, keyTitle, "start"),
                .. key.SelectMany(
                    (entry, row) =>
                        new[]
                        {
                            Svg.Rectangle(right + 12, Top + ((row + 1) * KeyRow), 14, 14, entry.Color, Palette.Ink),
                            Svg.Text(right + 32, Top + ((row + 1) * KeyRow) + 7, Plots.Label(entry.Label, 16), "start"),
                        }
                ),
            ]
        );
    }

    private (double X, double Y) CenterOf(Tile tile) =>
        (Left + ((tile.X - area.X + 0.5) * scale), Top + ((area.Y + area.Height - tile.Y - 0.5) * scale));

    private IEnumerable<int> Ticks(int first, int count)
    {
        int step = Array.Find([1, 2, 5, 10, 20, 50, 100, 200, 500], step => step * scale >= 36 || step == 500);
        return Enumerable.Range(first, count).Where(position => position % step == 0);
    }
}
