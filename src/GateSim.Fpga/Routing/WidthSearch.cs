namespace GateSim.Fpga.Routing;

/// <summary>
/// Searches the even widths, two trials a round: around a guess, outward in growing steps until it has a width that
/// fails below one that routes, and then by thirds. The rounds are the same whether or not their trials run at once.
/// </summary>
internal static class WidthSearch
{
    /// <summary>Widths are counted in pairs of tracks, one for each direction.</summary>
    private const int Most = RoutingOptions.MaxChannelWidth / 2;

    /// <summary>The narrowest width that it finds to route, or null. Each width is tried once at most.</summary>
    public static int? Find(int? knownToFail, int? knownToRoute, double guess, Func<int[], bool[]> routesAt)
    {
        int failing = (knownToFail / 2) ?? 0;
        int routing = ((knownToRoute + 1) / 2) ?? (Most + 1);
        int? narrowest = knownToRoute;
        int middle = (int)Math.Clamp(guess / 2, failing, routing);
        int step = Math.Max(1, middle / 32);
        for (int[] trials = [middle - step, middle + step]; routing - failing > 1; trials = NextTrials())
        {
            trials = [.. trials.Select(trial => Math.Clamp(trial, failing + 1, routing - 1)).Distinct().Order()];
            bool[] routes = routesAt(Array.ConvertAll(trials, trial => 2 * trial));
            for (int index = 0; index < trials.Length && trials[index] < routing; index++)
            {
                if (routes[index])
                {
                    routing = trials[index];
                    narrowest = 2 * routing;
                }
                else
                {
                    failing = trials[index];
                }
            }

            step *= 2;
        }

        return narrowest;

        int[] NextTrials() =>
            failing == 0 ? [routing - step, routing - (step / 2)]
            : routing > Most ? [failing + step, failing + (2 * step)]
            : [failing + ((routing - failing + 1) / 3), routing - ((routing - failing + 1) / 3)];
    }
}
