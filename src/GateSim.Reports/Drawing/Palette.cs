using OxyPlot;

namespace GateSim.Reports.Drawing;

/// <summary>A colour and what it stands for.</summary>
internal sealed record Swatch(string Color, string Label);

/// <summary>Colours that colour-blind readers can tell apart.</summary>
internal static class Palette
{
    public const string Ink = "#222222";
    public const string Faint = "#e6e6e6";

    /// <summary>For a quantity that belongs to no module or decoder.</summary>
    public const string Neutral = "#66788a";

    /// <summary>For all the modules that are too small to have a colour.</summary>
    public const string Others = "#a3a3a3";

    /// <summary>A code's bits and checks have the colours of the units that hold them.</summary>
    public const string Variables = "#0072b2";
    public const string Checks = "#e69f00";

    /// <summary>For what is past the end of <see cref="Levels"/>. It differs from the darkest in lightness and in hue.</summary>
    public const string Beyond = "#00c8ff";

    /// <summary>Okabe and Ito's set, with Tol's wine for their yellow, which is too pale on white.</summary>
    public static ImmutableArray<string> Kinds { get; } =
    [Variables, Checks, "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#882255", "#444444"];

    /// <summary>From Tol's muted set, for the kinds of resource, so that none is taken for a module.</summary>
    public static ImmutableArray<string> Resources { get; } =
    ["#ddcc77", "#332288", "#44aa99", "#aa4499", "#117733", "#88ccee", "#cc6677", "#999933"];

    /// <summary>Ten steps of inferno, which darken evenly. Darker is nearer to a limit.</summary>
    public static ImmutableArray<string> Levels { get; } =
    [.. OxyPalettes.Inferno(12).Colors.Take(1..11).Reverse().Select(color => $"#{color.R:x2}{color.G:x2}{color.B:x2}")];
}
