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
        string text = string.Join('\n', lines.OfType<string>().Where(line => line.Length > 0).Select(Wording.Printable));
        shape.Add(new XElement(Space + "title", text));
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

    /// <summary>Squares of side 1 as one path. A run along a row is one stroke, which keeps a large raster small.</summary>
    public static XElement Squares(IEnumerable<(int X, int Y)> squares, string color, double growth = 0)
    {
        var path = new StringBuilder("M0 .5");
        (int X, int Y)[] sorted = [.. squares.OrderBy(square => (square.Y, square.X))];
        (int X, int Y) pen = default;
        int first = 0;
        while (first < sorted.Length)
        {
            int end = first + 1;
            while (end < sorted.Length && sorted[end] == (sorted[end - 1].X + 1, sorted[first].Y))
            {
                end++;
            }

            path.Append(CultureInfo.InvariantCulture, $"m{sorted[first].X - pen.X} {sorted[first].Y - pen.Y}h{end - first}");
            pen = (sorted[first].X + end - first, sorted[first].Y);
            first = end;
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

    /// <summary>The multiples of a step from 0 up to an end. A step of 0 has none.</summary>
    public static IEnumerable<int> Multiples(int step, int end) =>
        step == 0 || end == 0 ? [] : Enumerable.Sequence(0, end - 1, step);

    /// <summary>A column of colours and their meanings under a title.</summary>
    public static IEnumerable<XElement> Key(double x, double y, string title, IEnumerable<Swatch> swatches)
    {
        yield return Text(x, y + 6, title, "start");
        foreach ((int row, Swatch swatch) in swatches.Index())
        {
            double top = y + ((row + 1) * KeyRow);
            yield return Rectangle(x, top, 14, 14, swatch.Color, Palette.Ink);
            yield return Text(x + 20, top + 7, Plots.Label(swatch.Label, 24), "start");
        }
    }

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

    /// <summary>A text that reads upward, as the title of a vertical axis does.</summary>
    public static XElement Upright(double x, double y, string text) => Transformed("rotate(-90)", Text(-y, x, text));

    public static XElement Transformed(string transform, params IEnumerable<XElement> content)
    {
        XElement group = Element("g", ("transform", transform));
        group.Add(content);
        return group;
    }
}
