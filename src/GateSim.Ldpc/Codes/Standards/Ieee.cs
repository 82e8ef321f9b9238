namespace GateSim.Ldpc.Codes.Standards;

/// <summary>The codes of IEEE 802.</summary>
internal static class Ieee
{
    private const int BlockColumns = 24;

    /// <summary>WiMAX states its shifts for this circulant size.</summary>
    private const int LargestWiMaxSize = 96;

    private static readonly int[] WiFiLengths = [648, 1296, 1944];
    private static readonly string[] WiFiRates = ["r12", "r23", "r34", "r56"];
    private static readonly string[] WiMaxRates = ["r12", "r23a", "r23b", "r34a", "r34b", "r56"];

    public static StandardFamily WiFi =>
        new(
            "IEEE 802.11n",
            "wifi-N-RATE",
            $"N: {string.Join(", ", WiFiLengths)}. RATE: {string.Join(", ", WiFiRates)}",
            from length in WiFiLengths
            from rate in WiFiRates
            select StandardFamily.Code($"wifi-{length}-{rate}", name =>
                Circulant.Lift(name, new StandardTable("wifi", $"{length}-{rate}").Circulants(), length / BlockColumns)
            )
        );

    public static StandardFamily WiMax =>
        new(
            "IEEE 802.16e",
            "wimax-N-RATE",
            $"N: 576 to 2304 in steps of 96. RATE: {string.Join(", ", WiMaxRates)}",
            from size in Enumerable.Sequence(24, LargestWiMaxSize, 4)
            from rate in WiMaxRates
            select StandardFamily.Code($"wimax-{size * BlockColumns}-{rate}", name => BuildWiMax(name, size, rate))
        );

    /// <summary>The matrix is from a Reed-Solomon code, with its columns in an order that only the standard gives.</summary>
    public static StandardFamily Ethernet =>
        StandardFamily.OfOne("IEEE 802.3an", "10gbase-t", name => new(name, 2048, new StandardTable("ethernet", name).Numbers()));

    /// <summary>Shifts scale with the circulant size, except those of the rate 2/3 code A, which wrap around it.</summary>
    private static LdpcCode BuildWiMax(string name, int size, string rate)
    {
        IEnumerable<Circulant> stated = new StandardTable("wimax", rate).Circulants();
        IEnumerable<Circulant> scaled = stated.Select(block => block with { Shift = block.Shift * size / LargestWiMaxSize });
        return Circulant.Lift(name, rate == "r23a" ? stated : scaled, size);
    }
}
