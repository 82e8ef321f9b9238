using System.Xml.Linq;

namespace GateSim.Reports.Drawing;

/// <summary>Draws which of some bits or checks are at fault in each iteration, with a row for each that ever is.</summary>
/// <param name="Noun">What they are.</param>
/// <param name="Fault">What is then the matter with one.</param>
/// <param name="Color">Their colour.</param>
internal sealed record FrameDrawing(string Noun, string Fault, string Color)
{
    private const double Left = 64,
        Top = 10,
        Width = 430,
        Height = 460,
        LargestSquare = 18;

    /// <summary>A smaller square cannot be pointed at or numbered.</summary>
    private const double LeastNumbered = 11;

    public Figure Draw(int[][] iterations)
    {
        int[] positions = [.. iterations.SelectMany(faults => faults).Distinct().Order()];
        (int X, int Y)[] squares =
        [
            .. iterations.SelectMany(
                (faults, iteration) => faults.Select(fault => (iteration, Array.BinarySearch(positions, fault)))
            ),
        ];
        double across = Math.Min(2 * LargestSquare, Width / iterations.Length);
        double down = Math.Min(LargestSquare, Height / Math.Max(1, positions.Length));
        double right = Left + (across * iterations.Length);
        double bottom = Top + (down * positions.Length);
        int step = Svg.TickStep(across, 28);
        XElement svg = Svg.Document(
            Math.Max(right + 20, 200),
            Math.Max(bottom + 44, 80),
            [
                Svg.Transformed($"translate({Left} {Top}) scale({across:0.####} {down:0.####})", Svg.Squares(squares, Color)),
                .. Enumerable
                    .Range(1, down < LeastNumbered ? 0 : positions.Length)
                    .Select(row => Svg.Line([(Left, Top + (row * down)), (right, Top + (row * down))], "white")),
                Svg.Rectangle(Left, Top, right - Left, bottom - Top, "none", Palette.Others),
                .. positions
                    .Index()
                    .Where(row =>
                        row.Index % (int)Math.Ceiling(LeastNumbered / down) == 0 && (down >= LeastNumbered || row.Index % 2 == 0)
                    )
                    .Select(row => Svg.Text(Left - 6, Top + ((row.Index + 0.5) * down), $"{row.Item}", "end")),
                .. Enumerable
                    .Range(0, iterations.Length)
                    .Where(iteration => iteration % step == 0)
                    .Select(iteration => Svg.Text(Left + ((iteration + 0.5) * across), bottom + 12, $"{iteration}")),
                Svg.Text((Left + right) / 2, bottom + 32, "Iteration"),
                Svg.Transformed("rotate(-90)", Svg.Text(-Math.Max(30, (Top + bottom) / 2), 10, Noun)),
                .. iterations.Select(
                    (faults, iteration) =>
                        Svg.Target((Left + (iteration * across), Top), (Left + ((iteration + 1) * across), bottom))
                            .WithTip([
                                $"Iteration {iteration}",
                                $"{Fault}: {(faults is [] ? "none" : Spelling.List(faults, most: 12))}",
                            ])
                ),
            ]
        );
        return new Figure(
            svg,
            Array.ConvertAll(squares, square => new JsonObject { ["Iteration"] = square.X, [Noun] = positions[square.Y] })
        );
    }
}
