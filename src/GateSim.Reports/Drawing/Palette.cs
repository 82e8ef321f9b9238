namespace GateSim.Reports.Drawing;

/// <summary>Colours that colour-blind readers can tell apart.</summary>
internal static class Palette
{
    public const string Ink = "#222222";
    public const string Faint = "#e6e6e6";

    /// <summary>Okabe and Ito's set, with a grey for their yellow, which is too pale on white.</summary>
    public static ImmutableArray<string> Kinds { get; } =
    ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#777777", "#000000"];

    /// <summary>Ten steps of viridis, which brightens evenly.</summary>
    public static ImmutableArray<string> Levels { get; } =
    [.. OxyPlot.OxyPalettes.Viridis(10).Colors.Select(color => $"#{color.R:x2}{color.G:x2}{color.B:x2}")];
}
