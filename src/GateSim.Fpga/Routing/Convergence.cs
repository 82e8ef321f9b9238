namespace GateSim.Fpga.Routing;

/// <summary>Decides when to give up. Failure would otherwise be the slow case, and it is the one that users probe for.</summary>
internal static class Convergence
{
    /// <summary>Whether overuse has stopped falling, or falls too slowly to be gone within the iterations allowed.</summary>
    public static bool IsHopeless(List<int> overuse, RoutingTuning tuning)
    {
        // Each iteration that cannot succeed is slower than the last, so the plain cases are not waited out. One poor
        // iteration happens by chance on the way to success, so a stall must show over two as well.
        int least = overuse.Min();
        bool hasStalledEarly =
            overuse is [.., int earlier, int before, int now]
            && now > tuning.Stall * before
            && now > tuning.Stall * tuning.Stall * earlier
            && least > Math.Max(tuning.LeastStalledOveruse, overuse[0] / tuning.StallExcusingFall);
        bool hasRebounded =
            overuse.Count > tuning.ConvergenceWindow && overuse[^1] > Math.Max(tuning.Rebound * least, tuning.CheapOveruse);
        return overuse.Count >= tuning.MaxIterations
            || hasStalledEarly
            || hasRebounded
            || (
                overuse.Count > tuning.ConvergenceWindow
                && least > tuning.CheapOveruse
                && Forecast(overuse, tuning) > tuning.NegligibleOveruse
            );
    }

    private static double Forecast(List<int> overuse, RoutingTuning tuning)
    {
        double fallPerWindow = (double)overuse[^1] / overuse[^(tuning.ConvergenceWindow + 1)];
        double expected = overuse[^1];
        for (int iteration = overuse.Count; iteration < tuning.ForecastIterations; iteration += tuning.ConvergenceWindow)
        {
            expected *= fallPerWindow;
        }

        return expected;
    }
}
