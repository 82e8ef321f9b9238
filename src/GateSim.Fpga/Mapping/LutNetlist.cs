using GateSim.Fpga.Devices;
using GateSim.Fpga.Families;
using GateSim.Fpga.Mapping.Checking;

namespace GateSim.Fpga.Mapping;

/// <summary>
/// A mapped design: a netlist of LUTs, registers, kept nets and the device's own cells, with no inversions between them but at
/// clocks.
/// </summary>
public sealed class LutNetlist
{
    internal LutNetlist(Device device, ImmutableArray<MappingStep> steps, ImmutableArray<string> warnings = default)
    {
        Device = device;
        Steps = steps;
        Warnings = [.. steps[0].Source.Warnings, .. warnings.IsDefault ? [] : warnings];
        ResetGates = EnabledResets.GatesOf(Netlist, device.Clb);
        int[] luts = [.. Netlist.Nets.Select(net => IsLut(net) ? 1 : 0)];
        LutFunctions = luts.Sum();
        Depth = Levels.Deepest(Netlist, luts);
    }

    /// <summary>The mapped netlist.</summary>
    public Netlist Netlist => Steps[^1].Target;

    /// <summary>The device that it was mapped for.</summary>
    public Device Device { get; }

    /// <summary>The number of LUTs that are logic, before any are paired into one site.</summary>
    public int LutFunctions { get; }

    /// <summary>The number of flip-flops and latches, without those inside block RAMs and DSP blocks.</summary>
    public int FlipFlops => Netlist.Registers.Length;

    /// <summary>The most LUTs on any combinational path.</summary>
    public int Depth { get; }

    /// <summary>The LUT sites that are RAM or shift registers.</summary>
    public int MemoryLuts => SizeOf(Netlist, PrimitiveKind.LutRam) + SizeOf(Netlist, PrimitiveKind.ShiftRegister);

    /// <summary>The multiplexers behind LUTs, such as AMD's F7 and F8.</summary>
    public int WideMuxes => Netlist.Cells.Count(cell => (cell.Type as Primitive)?.Kind == PrimitiveKind.WideMux);

    /// <summary>The block RAM, in whole tiles: on AMD's parts a block of 18 Kb is half of one.</summary>
    public double BlockRams => BlocksOf(Netlist, Device.BlockRam);

    /// <summary>The DSP blocks.</summary>
    public int Dsps => SizeOf(Netlist, PrimitiveKind.Dsp);

    /// <summary>What reading and mapping had to assume, or to build from logic, in sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    internal MappingOptions Options { get; init; } = new();

    /// <summary>Whether its LUTs are those that it came with.</summary>
    internal bool KeepsLuts { get; init; }

    /// <summary>The way from the original netlist to this one, for the checker.</summary>
    internal ImmutableArray<MappingStep> Steps { get; }

    /// <inheritdoc cref="EnabledResets.GatesOf"/>
    internal Dictionary<NetId, Signal> ResetGates { get; }

    /// <summary>How many LUTs have each number of inputs.</summary>
    public ImmutableSortedDictionary<int, int> LutsBySize() =>
        Netlist.Nets.Where(IsLut).CountBy(net => Netlist.FaninsOf(net).Length).ToImmutableSortedDictionary();

    /// <summary>The blocks that it takes of each of the device's kinds of tile, by a name such as "block RAM".</summary>
    public ImmutableSortedDictionary<string, double> BlocksByKind() =>
        Device.HardTiles.ToImmutableSortedDictionary(
            tile => tile.Kind.Name,
            tile => BlocksOf(Netlist, tile),
            StringComparer.Ordinal
        );

    /// <summary>Shows, with code that the mapper does not share, that the mapped netlist equals the original.</summary>
    /// <exception cref="CheckFailedException">It does not.</exception>
    public void Check() => MappingChecker.Check(this);

    /// <summary>The mapping of what lies within the design's pads, which is all of it unless a port is three-state.</summary>
    internal LutNetlist WithinPads(CancellationToken cancellation)
    {
        Netlist inner = PadReadBack.Cut(Steps[0].Source);
        return inner == Steps[0].Source ? this : Mapper.Map(inner, Device, Options, cancellation);
    }

    internal static double BlocksOf(Netlist netlist, HardTile? tile) =>
        tile is null ? 0 : (double)SizeOf(netlist, tile.Kind) / tile.SitesPerBlock;

    private static int SizeOf(Netlist netlist, PrimitiveKind kind) =>
        netlist.Cells.Sum(cell => cell.Type is Primitive primitive && primitive.Kind == kind ? primitive.Size : 0);

    private bool IsLut(NetId net) => Netlist.KindOf(net) == NetKind.Lut && !ResetGates.ContainsKey(net);
}
