namespace GateSim.Fpga.Routing;

/// <summary>Decides when to give up. Failure would otherwise be the slow case, and it is the one that users probe for.</summary>
internal static class Convergence
{
    private const int MostIterations = 60;
    private const int Window = 4;

    /// <summary>An iteration that leaves more than this share of the overuse has made too little headway.</summary>
    private const double Stall = 0.8;

    /// <summary>The fall quickens as prices rise, so the forecast is given longer than the router is.</summary>
    private const int Horizon = 90;

    /// <summary>So little overuse is cheap to work on, and comes and goes by chance.</summary>
    public const int Negligible = 20;

    /// <summary>Whether overuse has stopped falling, or falls too slowly to be gone within the iterations allowed.</summary>
    public static bool IsHopeless(List<int> overuse)
    {
        // Each iteration that cannot succeed is slower than the last, so the plain cases are not waited out. One poor
        // iteration happens by chance on the way to success, so a stall must show over two as well.
        int least = overuse.Min();
        bool hasStalledEarly =
            overuse is [.., int earlier, int before, int now]
            && now > Stall * before
            && now > Stall * Stall * earlier
            && least > Math.Max(10 * Negligible, overuse[0] / 16);
        bool hasRebounded = overuse.Count > Window && overuse[^1] > 4 * Math.Max(least, Negligible);
        return overuse.Count >= MostIterations
            || hasStalledEarly
            || hasRebounded
            || (overuse.Count > Window && least > Negligible && Forecast(overuse) > Negligible);
    }

    private static double Forecast(List<int> overuse)
    {
        double fallPerWindow = (double)overuse[^1] / overuse[^(Window + 1)];
        double expected = overuse[^1];
        for (int iteration = overuse.Count; iteration < Horizon; iteration += Window)
        {
            expected *= fallPerWindow;
        }

        return expected;
    }
}
