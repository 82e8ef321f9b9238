using System.Globalization;
using System.Text;
using System.Xml.Linq;

namespace GateSim.Reports.Drawing;

/// <summary>The few SVG elements that the drawings are made of. They are built as XML, so any text stays text.</summary>
internal static class Svg
{
    public const string Font = "Helvetica, Arial, sans-serif";
    public const double KeyRow = 18;

    private static readonly int[] RoundDigits = [1, 2, 5];
    private static readonly XNamespace Space = "http://www.w3.org/2000/svg";

    public static XElement Document(double width, double height, IEnumerable<XElement> content)
    {
        XElement root = Element("svg", ("width", width), ("height", height), ("font-family", Font), ("font-size", 12));
        root.SetAttributeValue("viewBox", $"0 0 {root.Attribute("width")!.Value} {root.Attribute("height")!.Value}");
        root.Add(Rectangle(0, 0, width, height, "white"), content);
        return root;
    }

    /// <summary>Gives a shape lines of text to show under the pointer, and perhaps a place in the page to lead to.</summary>
    public static XElement WithTip(this XElement shape, IEnumerable<string?> lines, string? link = null)
    {
        shape.Add(
            new XElement(
                Space + "title",
                string.Join('\n', lines.OfType<string>().Where(line => line.Length > 0).Select(Wording.Printable))
            )
        );
        return link is null ? shape : new XElement(Space + "a", new XAttribute("href", $"#{link}"), shape);
    }

    /// <summary>An unseen rectangle between two corners, for a tip.</summary>
    public static XElement Target((double X, double Y) one, (double X, double Y) other) =>
        Element(
            "rect",
            ("x", Math.Min(one.X, other.X)),
            ("y", Math.Min(one.Y, other.Y)),
            ("width", Math.Abs(one.X - other.X)),
            ("height", Math.Abs(one.Y - other.Y)),
            ("fill-opacity", 0)
        );

    /// <summary>Squares of side 1 as one path, in which a run along a row is one stroke. That keeps a large raster small.</summary>
    public static XElement Squares(IEnumerable<(int X, int Y)> squares, string color, double growth = 0)
    {
        var path = new StringBuilder("M0 .5");
        (int X, int Y)[] sorted = [.. squares.OrderBy(square => (square.Y, square.X))];
        (int X, int Y) pen = default;
        for (int first = 0, end = 1; first < sorted.Length; first = end++)
        {
            while (end < sorted.Length && sorted[end] == (sorted[end - 1].X + 1, sorted[first].Y))
            {
                end++;
            }

            path.Append(CultureInfo.InvariantCulture, $"m{sorted[first].X - pen.X} {sorted[first].Y - pen.Y}h{end - first}");
            pen = (sorted[first].X + end - first, sorted[first].Y);
        }

        return Element(
            "path",
            ("d", $"{path}"),
            ("stroke", color),
            ("fill", "none"),
            ("stroke-width", 1 + growth),
            ("shape-rendering", growth > 0 ? "auto" : "crispEdges")
        );
    }

    /// <summary>A round distance between the numbers along an axis that leaves them room, given the pixels in one unit.</summary>
    public static int TickStep(double scale, double room = 36) =>
        Enumerable
            .Range(0, 8)
            .SelectMany(power => RoundDigits, (power, digit) => digit * (int)Math.Pow(10, power))
            .First(step => step * scale >= room);

    /// <summary>A column of colours and their meanings under a title.</summary>
    public static IEnumerable<XElement> Key(double x, double y, string title, IEnumerable<Swatch> swatches) =>
        swatches
            .SelectMany(
                (swatch, row) =>
                    new[]
                    {
                        Rectangle(x, y + ((row + 1) * KeyRow), 14, 14, swatch.Color, Palette.Ink),
                        Text(x + 20, y + ((row + 1) * KeyRow) + 7, Plots.Label(swatch.Label, 24), "start"),
                    }
            )
            .Prepend(Text(x, y + 6, title, "start"));

    public static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(
            Space + name,
            attributes.Select(pair => new XAttribute(pair.Name, pair.Value is double number ? Math.Round(number, 2) : pair.Value))
        );

    public static XElement Rectangle(double x, double y, double width, double height, string fill, string stroke = "none") =>
        Element("rect", ("x", x), ("y", y), ("width", width), ("height", height), ("fill", fill), ("stroke", stroke));

    public static XElement Circle(double x, double y, double radius, string fill) =>
        Element("circle", ("cx", x), ("cy", y), ("r", radius), ("fill", fill), ("stroke", Palette.Ink));

    public static XElement Line(IEnumerable<(double X, double Y)> points, string stroke = Palette.Ink, double width = 1) =>
        Element(
            "polyline",
            ("points", string.Join(' ', points.Select(point => $"{point.X:0.#},{point.Y:0.#}"))),
            ("fill", "none"),
            ("stroke", stroke),
            ("stroke-width", width),
            ("stroke-linejoin", "round")
        );

    /// <summary>A text whose middle is at a height.</summary>
    public static XElement Text(double x, double y, string text, string anchor = "middle", string color = Palette.Ink)
    {
        XElement element = Element("text", ("x", x), ("y", y + 4), ("text-anchor", anchor), ("fill", color));
        element.Value = Wording.Printable(text);
        return element;
    }

    public static XElement Transformed(string transform, params IEnumerable<XElement> content)
    {
        XElement group = Element("g", ("transform", transform));
        group.Add(content);
        return group;
    }
}
