namespace GateSim.Cli.Output;

internal static class Durations
{
    /// <summary>A time in the unit that suits it, from seconds to years.</summary>
    public static string Text(double seconds) =>
        seconds switch
        {
            < 10 => $"{seconds:F1} s",
            < 120 => $"{seconds:F0} s",
            < 2 * 3600 => $"{seconds / 60:F0} min",
            < 2 * 86_400 => $"{seconds / 3600:F1} h",
            < 730 * 86_400 => $"{seconds / 86_400:F0} days",
            _ => $"{seconds / (365.25 * 86_400):N0} years",
        };
}
