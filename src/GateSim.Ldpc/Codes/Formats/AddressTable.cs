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

    private static readonly int[] StandardLengths = [16200, 32400, 64800];

    /// <summary>As rows, the lines would leave most columns empty: a table names one check in twelve at most.</summary>
    public static bool Resembles(NumberTable table) =>
        !table.IsRectangular
        && table.Lines.All(line => line.Values.Min() >= 0)
        && 2L * table.Lines.Sum(line => line.Count) < table.Largest;

    /// <summary>It is one if it makes a standard's length, or if the user gives the standards' group and no shift could be so large.</summary>
    public static bool Recognises(NumberTable table) =>
        Resembles(table)
        && (
            StandardLength(table) is not null || (table.Options.CirculantSize == StandardGroup && table.Largest >= StandardGroup)
        );

    public static LdpcCode Read(NumberTable table)
    {
        (int group, int first) = (GroupOf(table), table.Options.IndexBase ?? 0);
        long dimension = (long)table.Lines.Length * group;
        long checks = StandardLength(table) - dimension ?? (LeastStep(table) * group);
        var ones = new Ones(table.Source, null, checks, dimension + checks);
        table.Source.Warn(
            $"this is read as a DVB address table in groups of {group}, which makes {checks:N0} checks and {dimension + checks:N0} bits."
        );
        foreach ((int index, NumberLine line) in table.Lines.Index())
        {
            if (line.Values.Min() < first)
            {
                throw table.Fault(line, $"address {line.Values.Min()} is below {first}, which the addresses count from.");
            }

            for (int bit = 0; bit < group; bit++)
            {
                foreach (int address in line.Values)
                {
                    ones.Add(table.Place(line), (address - first + (bit * checks / group)) % checks, (index * group) + bit);
                }
            }
        }

        for (int check = 0; check < checks; check++)
        {
            ones.Add(null, check, dimension + check);
            if (check > 0)
            {
                ones.Add(null, check, dimension + check - 1);
            }
        }

        return ones.ToCode();
    }

    /// <summary>The length of the code, if it is one of the standards'.</summary>
    private static int? StandardLength(NumberTable table) =>
        GroupOf(table) == StandardGroup
            ? StandardLengths
                .Select(length => (int?)length)
                .FirstOrDefault(length =>
                    (length / StandardGroup) - table.Lines.Length - LeastStep(table) is >= 0 and <= MostGroupsShort
                )
            : null;

    private static int GroupOf(NumberTable table) => table.Options.CirculantSize ?? StandardGroup;

    private static long LeastStep(NumberTable table) => ((table.Largest - (table.Options.IndexBase ?? 0)) / GroupOf(table)) + 1L;
}
