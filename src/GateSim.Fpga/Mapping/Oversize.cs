using GateSim.Fpga.Devices;
using static System.FormattableString;

namespace GateSim.Fpga.Mapping;

/// <summary>A large design plainly cannot fit, and <see cref="MappingOptions.RefusesOversize"/> asked not to map it.</summary>
public sealed class OversizeException : Exception
{
    internal OversizeException(ImmutableArray<string> shortages, int flipFlops)
        : base($"it needs {string.Join(" and ", shortages)}")
    {
        Shortages = shortages;
        FlipFlops = flipFlops;
    }

    /// <summary>What it lacks, each as a phrase such as "200,000 flip-flops, where the device has 106,400".</summary>
    public ImmutableArray<string> Shortages { get; }

    /// <summary>The design's flip-flops.</summary>
    public int FlipFlops { get; }
}

/// <summary>Counts what a design needs once its cells are the device's, while its logic is still gates.</summary>
internal static class Oversize
{
    public static void Refuse(Netlist netlist, Device device, MappingTuning tuning, bool keepsStructure)
    {
        // Without optimisation, each gate that a register, a cell or a kept net reads will be a LUT's output.
        int roots = keepsStructure
            ? LutEmitter.PinnedSignalsOf(netlist).Select(signal => signal.Net).Distinct().Count(netlist.IsLogic)
            : 0;
        (string Name, double Needed, double? Available)[] resources =
        [
            ("flip-flops", netlist.Registers.Length, device.FlipFlopCount),
            ("LUTs at least", roots / (device.Clb.PairedLutInputs > 0 ? 2 : 1), device.LutCount),
            .. device.HardTiles.Select(tile =>
                ($"{tile.Kind.Name}s", LutNetlist.BlocksOf(netlist, tile), (double?)device.BlockCount(tile))
            ),
        ];
        ImmutableArray<string> shortages =
        [
            .. resources
                .Where(need => need.Needed > tuning.PlainExcess * need.Available)
                .Select(need => Invariant($"{need.Needed:#,0.#} {need.Name}, where the device has {need.Available:N0}")),
        ];
        if (shortages is not [])
        {
            throw new OversizeException(shortages, netlist.Registers.Length);
        }
    }
}
