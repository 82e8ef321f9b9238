namespace GateSim.Fpga.Routing;

/// <summary>Decides when to give up. Failure would otherwise be the slow case, and it is the one that users probe for.</summary>
internal static class Convergence
{
    private const int MostIterations = 60;
    private const int Window = 4;

    /// <summary>The fall quickens as prices rise, so the forecast is given longer than the router is.</summary>
    private const int Horizon = 90;

    /// <summary>So little overuse is cheap to work on, and comes and goes by chance.</summary>
    public const int Negligible = 20;

    /// <summary>Whether overuse has stopped falling, or falls too slowly to be gone within the iterations allowed.</summary>
    public static bool IsHopeless(List<int> overuse)
    {
        if (overuse.Count >= MostIterations || overuse.Count <= Window || overuse.Min() <= Negligible)
        {
            return overuse.Count >= MostIterations;
        }

        double fallPerWindow = (double)overuse[^1] / Math.Max(1, overuse[^(Window + 1)]);
        double expected = overuse[^1];
        for (int iteration = overuse.Count; iteration < Horizon; iteration += Window)
        {
            expected *= fallPerWindow;
        }

        return expected > Negligible;
    }
}
