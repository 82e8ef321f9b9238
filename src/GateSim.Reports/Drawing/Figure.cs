using System.Xml.Linq;

namespace GateSim.Reports.Drawing;

/// <summary>A picture, and the values that it shows as the rows of a table.</summary>
internal sealed record Figure(XElement Svg, JsonObject[] Rows)
{
    public string Text => $"{Svg.ToString().ReplaceLineEndings("\n")}\n";
}
