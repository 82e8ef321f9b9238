namespace GateSim.Fpga.Packing;

/// <summary>
/// The resources that one unit takes: a module instance without those within it, or a kind of unit such as all the VNUs of a
/// decoder.
/// </summary>
/// <param name="Name">
/// The instance's path, or else the first level of the nets' names without its number. Empty for the top level.
/// </param>
/// <param name="Luts">LUT sites. A site that two units share counts for the unit of its first LUT.</param>
/// <param name="LutFunctions">The LUTs in them.</param>
/// <param name="FlipFlops">Flip-flops.</param>
public readonly record struct UnitUsage(string Name, int Luts, int LutFunctions, int FlipFlops)
{
    /// <summary>Block RAM, in whole tiles.</summary>
    public double BlockRams { get; init; }

    /// <summary>DSP blocks.</summary>
    public int Dsps { get; init; }

    /// <summary>Several units as one.</summary>
    public static UnitUsage Sum(string name, IEnumerable<UnitUsage> units) =>
        units.Aggregate(new UnitUsage(name, 0, 0, 0), (sum, unit) =>
            new UnitUsage(name, sum.Luts + unit.Luts, sum.LutFunctions + unit.LutFunctions, sum.FlipFlops + unit.FlipFlops)
            {
                BlockRams = sum.BlockRams + unit.BlockRams,
                Dsps = sum.Dsps + unit.Dsps,
            }
        );
}
