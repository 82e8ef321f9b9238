using System.Globalization;
using System.Text.RegularExpressions;

namespace GateSim.Tests.Support;

/// <summary>The figures in a log of <c>nextpnr-ice40</c>.</summary>
internal static partial class NextpnrLog
{
    public static int LogicCells(string log) => (int)Number(Cells().Match(log).Groups[1]);

    /// <summary>That of the slowest clock. Each clock's last figure is the routed one.</summary>
    public static double FmaxMhz(string log) =>
        Frequency().Matches(log).GroupBy(line => line.Groups[1].Value).Min(clock => Number(clock.Last().Groups[2]));

    private static double Number(Group text) => double.Parse(text.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"Max frequency for clock +'(.*)': ([\d.]+)")]
    private static partial Regex Frequency();

    [GeneratedRegex(@"ICESTORM_LC: +(\d+)")]
    private static partial Regex Cells();
}
