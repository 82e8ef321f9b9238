using GateSim.Fpga.Packing;
using GateSim.Studies.Designs;

namespace GateSim.Reports.Estimates;

/// <summary>The resources of a design's largest modules.</summary>
internal static class ModuleSummary
{
    private const int MostModules = 8;

    private static readonly Dictionary<string, string> OfDecoder = new()
    {
        ["vnu"] = "variable-node units, one for each bit",
        ["cnu"] = "check-node units, one for each check",
        ["syndrome"] = "tells whether every check is satisfied",
        ["control"] = "counts iterations and ends a frame",
        ["maximum"] = "finds the bits most likely to be wrong",
        ["random"] = "makes the random bits",
    };

    /// <summary>What each module is, if the design is one of our bare decoders.</summary>
    public static Dictionary<string, string> MeaningsIn(DesignFigures figures) =>
        figures is { AverageIterations: not null, Codes: null } ? OfDecoder : [];

    public static void Write(ISummary summary, DesignFigures figures)
    {
        ImmutableArray<UnitUsage> units = figures.Units;
        Dictionary<string, string> meanings = MeaningsIn(figures);
        if (units.All(unit => unit.Name.Length == 0))
        {
            return;
        }

        UnitUsage[] rest = [.. units.Skip(MostModules)];
        UnitUsage[] shown = rest is []
            ? [.. units]
            : [.. units.Take(MostModules), UnitUsage.Sum($"({rest.Length} others)", rest)];
        summary.Table(
            [
                "Module",
                ">LUTs",
                ">Functions",
                ">Flip-flops",
                units.Any(unit => unit.BlockRams > 0) ? ">Block RAMs" : "",
                units.Any(unit => unit.Dsps > 0) ? ">DSP blocks" : "",
                meanings.Count > 0 ? "What it is" : "",
            ],
            shown.Select(
                string[] (unit) =>
                    [
                        Wording.Module(unit.Name),
                        $"{unit.Luts:N0}",
                        $"{unit.LutFunctions:N0}",
                        $"{unit.FlipFlops:N0}",
                        $"{unit.BlockRams:#,0.##}",
                        $"{unit.Dsps:N0}",
                        meanings.GetValueOrDefault(unit.Name, ""),
                    ]
            )
        );
    }
}
