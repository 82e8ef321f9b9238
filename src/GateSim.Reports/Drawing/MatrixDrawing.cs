using System.Xml.Linq;
using GateSim.Ldpc.Codes;

namespace GateSim.Reports.Drawing;

/// <summary>Draws a parity-check matrix with a dot for each one. A large one is drawn in bins, darker with more ones.</summary>
internal sealed class MatrixDrawing
{
    private const double Left = 64;
    private const double Top = 14;
    private const double Width = 864;
    private const double MostHeight = 600;

    /// <summary>More dots would make a large file, and a black picture.</summary>
    private const int MostDots = 30_000;
    private const int BinsAcross = 288;
    private const int Shades = 4;

    /// <summary>A dot that is thinner than this many pixels fades out.</summary>
    private const double LeastDot = 2;

    private readonly LdpcCode code;
    private readonly int circulant;
    private readonly int bin;
    private readonly double scale;

    public MatrixDrawing(LdpcCode code, int circulant)
    {
        this.code = code;
        bin = code.EdgeCount <= MostDots ? 1 : (Math.Max(code.Length, code.CheckCount) + BinsAcross - 1) / BinsAcross;
        scale = Math.Min(24, Math.Min(Width / code.Length, MostHeight / code.CheckCount));
        this.circulant = circulant > 1 && circulant * scale >= 6 ? circulant : 0;
    }

    public string Caption => $"The parity-check matrix. Each row is a check, each column a bit, and {Marks}{Lines}";

    private string Marks =>
        bin == 1
            ? "each dot says that the check includes the bit."
            : $"each square of {bin} by {bin} is darker the more ones it holds.";

    private string Lines =>
        circulant > 0
            ? " The lines part the circulants, "
                + $"which are blocks of {circulant} by {circulant} whose rows are shifts of each other."
            : "";

    public Figure Draw()
    {
        KeyValuePair<(int X, int Y), int>[] ones =
        [
            .. Enumerable
                .Range(0, code.CheckCount)
                .SelectMany(check => code.VariablesOf(check).ToArray(), (check, variable) => (variable / bin, check / bin))
                .CountBy(square => square),
        ];
        int most = ones.Max(square => (int?)square.Value) ?? 1;
        double right = Left + (code.Length * scale);
        double bottom = Top + (code.CheckCount * scale);
        IEnumerable<double> uprights = Svg.Multiples(circulant, code.Length).Select(x => Left + (x * scale));
        IEnumerable<double> levels = Svg.Multiples(circulant, code.CheckCount).Select(y => Top + (y * scale));
        IEnumerable<int> bits = Svg.Multiples(Svg.TickStep(scale, 56), code.Length);
        IEnumerable<int> checks = Svg.Multiples(Svg.TickStep(scale), code.CheckCount);
        XElement[] shapes =
        [
            .. uprights.Select(x => Svg.Line([(x, Top), (x, bottom)], Palette.Faint)),
            .. levels.Select(y => Svg.Line([(Left, y), (right, y)], Palette.Faint)),
            Svg.Transformed(
                $"translate({Left} {Top}) scale({scale * bin:0.######})",
                ones.GroupBy(ShadeOf, one => one.Key, Shade)
            ),
            Svg.Rectangle(Left, Top, right - Left, bottom - Top, "none", Palette.Others),
            .. bits.Select(x => Svg.Text(Left + ((x + 0.5) * scale), bottom + 12, $"{x}")),
            .. checks.Select(y => Svg.Text(Left - 6, Top + ((y + 0.5) * scale), $"{y}", "end")),
            Svg.Text((Left + right) / 2, bottom + 32, "Bit"),
            Svg.Upright(10, Math.Max(30, (Top + bottom) / 2), "Check"),
        ];
        return new Figure(Svg.Document(right + 24, Math.Max(bottom + 44, 90), shapes), Array.ConvertAll(ones, RowOf));

        int ShadeOf(KeyValuePair<(int X, int Y), int> square) =>
            (int)Math.Ceiling(Shades * Math.Sqrt((double)square.Value / most));
    }

    private JsonObject RowOf(KeyValuePair<(int X, int Y), int> square) =>
        new()
        {
            ["Check"] = square.Key.Y * bin,
            ["Bit"] = square.Key.X * bin,
            ["Ones"] = square.Value,
        };

    private XElement Shade(int shade, IEnumerable<(int X, int Y)> squares)
    {
        XElement path = Svg.Squares(squares, Palette.Ink, Math.Max(0, (LeastDot / (scale * bin)) - 1));
        path.SetAttributeValue("opacity", (double)shade / Shades);
        return path;
    }
}
