using System.Xml.Linq;

namespace GateSim.Reports.Drawing;

/// <summary>Draws which of some bits or checks are at fault in each iteration, with a row for each that ever is.</summary>
/// <param name="Noun">What they are.</param>
/// <param name="Fault">What is then the matter with one.</param>
/// <param name="Color">Their colour.</param>
internal sealed record FrameDrawing(string Noun, string Fault, string Color)
{
    private const double Left = 64;
    private const double Top = 10;
    private const double Width = 430;
    private const double Height = 460;
    private const double LargestSquare = 18;

    /// <summary>A smaller square cannot be pointed at or numbered.</summary>
    private const double LeastNumbered = 11;

    public Figure Draw(int[][] iterations)
    {
        int[] positions = [.. iterations.SelectMany(faults => faults).Distinct().Order()];
        (int X, int Y)[] squares =
        [
            .. iterations.SelectMany((faults, x) => faults.Select(fault => (x, Array.BinarySearch(positions, fault)))),
        ];
        double across = Math.Min(2 * LargestSquare, Width / iterations.Length);
        double down = Math.Min(LargestSquare, Height / Math.Max(1, positions.Length));
        double right = Left + (across * iterations.Length);
        double bottom = Top + (down * positions.Length);
        bool isRoomy = down >= LeastNumbered;
        IEnumerable<int> rules = Enumerable.Range(1, isRoomy ? positions.Length : 0);
        IEnumerable<int> rows = Svg.Multiples((int)Math.Ceiling(LeastNumbered / down), positions.Length)
            .Where(row => isRoomy || row % 2 == 0);
        IEnumerable<int> columns = Svg.Multiples(Svg.TickStep(across, 28), iterations.Length);
        XElement[] shapes =
        [
            Svg.Transformed($"translate({Left} {Top}) scale({across:0.####} {down:0.####})", Svg.Squares(squares, Color)),
            .. rules.Select(row => Svg.Line([(Left, Top + (row * down)), (right, Top + (row * down))], "white")),
            Svg.Rectangle(Left, Top, right - Left, bottom - Top, "none", Palette.Others),
            .. rows.Select(row => Svg.Text(Left - 6, Top + ((row + 0.5) * down), $"{positions[row]}", "end")),
            .. columns.Select(iteration => Svg.Text(Left + ((iteration + 0.5) * across), bottom + 12, $"{iteration}")),
            Svg.Text((Left + right) / 2, bottom + 32, "Iteration"),
            Svg.Upright(10, Math.Max(30, (Top + bottom) / 2), Noun),
            .. iterations.Select(Tip),
        ];
        return new Figure(
            Svg.Document(Math.Max(right + 20, 200), Math.Max(bottom + 44, 80), shapes),
            Array.ConvertAll(squares, square => new JsonObject { ["Iteration"] = square.X, [Noun] = positions[square.Y] })
        );

        XElement Tip(int[] faults, int iteration) =>
            Svg.Target((Left + (iteration * across), Top), (Left + ((iteration + 1) * across), bottom))
                .WithTip([$"Iteration {iteration}", $"{Fault}: {(faults is [] ? "none" : Spelling.List(faults, most: 12))}"]);
    }
}
