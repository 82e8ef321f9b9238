namespace GateSim.Fpga.Routing;

/// <summary>Decides when to give up. Failure would otherwise be the slow case, and it is the one that users probe for.</summary>
internal static class Convergence
{
    private static readonly RoutingTuning Tuning = RoutingTuning.Standard;

    /// <summary>Whether overuse has stopped falling, or falls too slowly to be gone within the iterations allowed.</summary>
    public static bool IsHopeless(List<int> overuse)
    {
        // Each iteration that cannot succeed is slower than the last, so the plain cases are not waited out. One poor
        // iteration happens by chance on the way to success, so a stall must show over two as well.
        int least = overuse.Min();
        bool hasStalledEarly =
            overuse is [.., int earlier, int before, int now]
            && now > Tuning.Stall * before
            && now > Tuning.Stall * Tuning.Stall * earlier
            && least > Math.Max(Tuning.LeastStalledOveruse, overuse[0] / Tuning.StallExcusingFall);
        bool hasRebounded =
            overuse.Count > Tuning.ConvergenceWindow && overuse[^1] > Math.Max(Tuning.Rebound * least, Tuning.CheapOveruse);
        return overuse.Count >= Tuning.MaxIterations
            || hasStalledEarly
            || hasRebounded
            || (
                overuse.Count > Tuning.ConvergenceWindow
                && least > Tuning.CheapOveruse
                && Forecast(overuse) > Tuning.NegligibleOveruse
            );
    }

    private static double Forecast(List<int> overuse)
    {
        double fallPerWindow = (double)overuse[^1] / overuse[^(Tuning.ConvergenceWindow + 1)];
        double expected = overuse[^1];
        for (int iteration = overuse.Count; iteration < Tuning.ForecastIterations; iteration += Tuning.ConvergenceWindow)
        {
            expected *= fallPerWindow;
        }

        return expected;
    }
}
