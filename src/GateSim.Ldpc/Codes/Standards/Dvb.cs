namespace GateSim.Ldpc.Codes.Standards;

/// <summary>
/// The inner codes of DVB-S2: ETSI EN 302 307-1, 5.3.2. A line of a table gives the checks of the first of 360 information
/// bits, and each next bit's lie M / 360 further on. The parity bits form an accumulator.
/// </summary>
internal static class Dvb
{
    public const int Group = 360;

    private const int NormalFrame = 64800;
    private const int ShortFrame = 16200;

    private static readonly string[] Rates = ["r14", "r13", "r25", "r12", "r35", "r23", "r34", "r45", "r56", "r89", "r910"];

    public static StandardFamily Satellite =>
        new(
            "DVB-S2",
            "dvbs2-N-RATE",
            $"N: {NormalFrame}, {ShortFrame}. RATE: {string.Join(", ", Rates[..^1])}; {Rates[^1]} at {NormalFrame}",
            from code in Codes
            select StandardFamily.Code(code.Name, name => Build(name, code.Length, code.Table.Numbers()))
        );

    /// <summary>Each code's name, its length and its table of addresses.</summary>
    public static IEnumerable<(string Name, int Length, StandardTable Table)> Codes =>
        from length in new[] { NormalFrame, ShortFrame }
        from rate in length == NormalFrame ? Rates : Rates[..^1]
        select ($"dvbs2-{length}-{rate}", length, new StandardTable("dvbs2", $"{length}-{rate}"));

    public static LdpcCode Build(string name, int length, int[][] addresses, int groupSize = Group)
    {
        int checks = length - (groupSize * addresses.Length);
        IEnumerable<IEnumerable<int>> information =
            from line in addresses
            from bit in Enumerable.Range(0, groupSize)
            select line.Select(address => (address + (bit * (checks / groupSize))) % checks);
        IEnumerable<IEnumerable<int>> parity =
            from check in Enumerable.Range(0, checks)
            select Enumerable.Range(check, Math.Min(2, checks - check));
        return new LdpcCode(name, checks, information.Concat(parity)).Transposed();
    }
}
