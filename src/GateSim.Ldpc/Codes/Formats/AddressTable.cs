using GateSim.Ldpc.Codes.Formats.Tables;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>
/// The table of parity bit addresses of DVB-S2 (ETSI EN 302 307-1, 5.3.2), DVB-T2 and DVB-S2X. A line gives the checks of
/// the first of 360 information bits; each next bit's lie M / 360 further on. The parity bits form an accumulator.
/// </summary>
internal static class AddressTable
{
    private const int StandardGroup = Standards.Dvb.Group;

    /// <summary>The largest address is random, and may fall short of M by a group or two.</summary>
    private const int MostGroupsShort = 2;

    /// <summary>The groups of checks in the standards' smallest matrix, which is the short frame's at the rate 8/9.</summary>
    private const int LeastStandardStep = 5;

    /// <summary>Halfway between checks of equal weight, at 0, and addresses that fall at random, at 1.</summary>
    private const double MostDispersion = 0.5;

    private static readonly int[] StandardLengths = [16200, 32400, 64800];

    /// <summary>
    /// As rows, the lines would leave most columns empty: a table names one check in twelve at most. If they are all of one
    /// length, they are too many for a base matrix, which is wider than it is high.
    /// </summary>
    public static bool Resembles(NumberTable table) =>
        (!table.IsRectangular || table.Lines.Length > table.Longest)
        && table.Lines.All(line => line.Values.Min() >= 0)
        && 2L * table.Lines.Sum(line => line.Count) < table.Largest;

    /// <summary>
    /// A table is one of addresses if it is whole and makes a standard's length, or if the user gives the standards' group and it
    /// has too few checks to be a part of a standard's.
    /// </summary>
    public static bool Recognises(NumberTable table) =>
        Resembles(table) && (StandardLength(table) is not null || (HasGivenGroup(table) && LeastStep(table) < LeastStandardStep));

    /// <summary>Whether the user gives the standards' group, and no shift could be so large as the table's numbers.</summary>
    public static bool HasGivenGroup(NumberTable table) =>
        table.Options.CirculantSize == StandardGroup && table.Largest >= StandardGroup;

    /// <summary>The question about a table that resembles one, and is not recognised.</summary>
    public static InputException Doubt(NumberTable table)
    {
        long length = (table.Lines.Length + LeastStep(table)) * GroupOf(table);
        string flaw = Shortfall(table) is { } part
            ? $"these are {part}"
            : $"as addresses these rows make a code of {length:N0} bits, which no standard has, so some may be missing";
        return table.Source.Fault(
            $"{flaw}. As it stands, this could be a DVB-S2 address table, or a list of columns for each row. "
                + $"Give {OptionName.Format} addresses for the first, or {OptionName.Format} rows for the second."
        );
    }

    public static LdpcCode Read(NumberTable table)
    {
        int group = GroupOf(table);
        int first = table.Options.IndexBase ?? 0;
        long dimension = (long)table.Lines.Length * group;
        long checks = StandardLength(table) - dimension ?? (LeastStep(table) * group);
        long edges = (table.Lines.Sum(line => (long)line.Count) * group) + (2 * checks) - 1;
        table.Source.CheckSize(null, checks, dimension + checks, edges);
        table.Source.Warn(
            $"this is read as a DVB address table in groups of {group}, "
                + $"which makes {checks:N0} checks and {dimension + checks:N0} bits."
                + (Shortfall(table) is { } part ? $" It has {part}." : "")
        );
        foreach (NumberLine line in table.Lines)
        {
            if (line.Values.Min() < first)
            {
                throw table.Fault(line, $"address {line.Values.Min()} is below {first}, which the addresses count from.");
            }

            if (line.Values.CountBy(address => address).FirstOrDefault(uses => uses.Value > 1) is { Value: > 1 } repeated)
            {
                throw table.Fault(line, $"address {repeated.Key} is listed twice in this row.");
            }
        }

        int[][] addresses = [.. table.Lines.Select(line => line.Values.Select(address => address - first).ToArray())];
        return Standards.Dvb.Build(table.Source.Name, (int)(dimension + checks), addresses, group);
    }

    /// <summary>The length of the code, if it is one of the standards' and no row is missing.</summary>
    private static int? StandardLength(NumberTable table) =>
        GroupOf(table) == StandardGroup && Shortfall(table) is null
            ? StandardLengths.Select(length => (int?)length).FirstOrDefault(length => HasLength(table, length!.Value))
            : null;

    /// <summary>
    /// Addresses that end short of the last group of checks are either chance or the mark of missing rows. A table is designed to
    /// give all checks about as many bits, and does so only with its true step, which tells the two apart.
    /// </summary>
    private static bool HasLength(NumberTable table, int length)
    {
        int step = (length / StandardGroup) - table.Lines.Length;
        long groupsShort = step - LeastStep(table);
        if (groupsShort is <= 0 or > MostGroupsShort)
        {
            return groupsShort == 0;
        }

        double dispersion = Dispersion(table, step);
        return dispersion < MostDispersion
            && Enumerable.Range(1, (int)groupsShort).All(less => dispersion < Dispersion(table, step - less));
    }

    /// <summary>The variance of the checks' weights over their mean. An address reaches its whole residue class.</summary>
    private static double Dispersion(NumberTable table, int step)
    {
        var weights = new int[step];
        foreach (int address in table.Lines.SelectMany(line => line.Values))
        {
            weights[address % step]++;
        }

        double mean = weights.Average();
        return weights.Average(weight => (weight - mean) * (weight - mean)) / mean;
    }

    /// <summary>If a built-in code's table begins with these lines and goes on, which part of it they are, in words.</summary>
    private static string? Shortfall(NumberTable table)
    {
        int first = table.Options.IndexBase ?? 0;
        foreach ((string name, _, Standards.StandardTable standard) in Standards.Dvb.Codes)
        {
            int[][] lines = standard.Numbers();
            if (lines.Length > table.Lines.Length && table.Lines.Zip(lines, AreAlike).All(isAlike => isAlike))
            {
                return $"only the first {table.Lines.Length} of the {lines.Length} rows of {name}";
            }
        }

        return null;

        bool AreAlike(NumberLine line, int[] addresses) =>
            line.Values.Select(address => address - first).Order().SequenceEqual(addresses.Order());
    }

    private static int GroupOf(NumberTable table) => table.Options.CirculantSize ?? StandardGroup;

    private static long LeastStep(NumberTable table) => ((table.Largest - (table.Options.IndexBase ?? 0)) / GroupOf(table)) + 1L;
}
