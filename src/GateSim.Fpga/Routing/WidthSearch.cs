namespace GateSim.Fpga.Routing;

/// <summary>Searches the even widths outward from a guess in growing steps, and then by halves.</summary>
internal static class WidthSearch
{
    public static int? Find(double guess, Func<int, bool> routesAt)
    {
        // Counted in pairs of tracks, one for each direction.
        const int Most = RoutingOptions.MaxChannelWidth / 2;
        (int failing, int routing) = (0, Most + 1);
        int trial = (int)Math.Clamp(guess / 2, 1, Most);
        for (int step = Math.Max(1, trial / 24); routing - failing > 1; step *= 2)
        {
            (failing, routing) = routesAt(2 * trial) ? (failing, trial) : (trial, routing);
            trial =
                failing == 0 ? Math.Max(1, routing - step)
                : routing > Most ? Math.Min(Most, failing + step)
                : (failing + routing) / 2;
        }

        return routing > Most ? null : 2 * routing;
    }
}
