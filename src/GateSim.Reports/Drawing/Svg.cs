using System.Xml.Linq;

namespace GateSim.Reports.Drawing;

/// <summary>The few SVG elements that the drawings are made of. They are built as XML, so any text stays text.</summary>
internal static class Svg
{
    public const string Font = "Helvetica, Arial, sans-serif";

    private static readonly XNamespace Space = "http://www.w3.org/2000/svg";

    public static string Document(double width, double height, IEnumerable<XElement> content)
    {
        XElement root = Element("svg", ("width", width), ("height", height), ("font-family", Font), ("font-size", 12));
        root.SetAttributeValue("viewBox", $"0 0 {root.Attribute("width")!.Value} {root.Attribute("height")!.Value}");
        root.Add(Rectangle(0, 0, width, height, "white"), content);
        return $"{root.ToString().ReplaceLineEndings("\n")}\n";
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
    public static XElement Text(double x, double y, string text, string anchor = "middle")
    {
        XElement element = Element("text", ("x", x), ("y", y + 4), ("text-anchor", anchor), ("fill", Palette.Ink));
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
