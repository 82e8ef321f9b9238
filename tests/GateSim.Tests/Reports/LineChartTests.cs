using System.Xml.Linq;
using GateSim.Reports.Drawing;

namespace GateSim.Tests.Reports;

public class LineChartTests
{
    private static readonly LineChart Chart = new("x", "y") { Flag = "flagged" };

    [Test]
    public void Crosses_with_the_same_value_stand_side_by_side()
    {
        Mark[] marks = [new(1, 5, IsFlagged: true), new(2, 9)];
        Figure figure = Chart.Draw([new("one", marks), new("two", marks), new("three", marks)]);
        Assert.That(
            XElement
                .Parse(figure.Text)
                .Descendants()
                .Where(shape => shape.Name.LocalName == "rect" && shape.ToString().Contains("flagged", StringComparison.Ordinal))
                .Select(target => (double)target.Attribute("x")),
            Is.Unique.And.Exactly(3).Items
        );
    }

    [Test]
    public void A_band_for_points_without_a_value_leaves_the_scale_written_as_it_is_elsewhere() =>
        Assert.That(
            Chart.Draw([new("one", [new(1, 5_000), new(2, 18_000), new(3, null, IsFlagged: true)])]).Text,
            Does.Contain(">10,000<")
        );
}
