using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping.Inference;
using GateSim.Fpga.Mapping.Optimization;

namespace GateSim.Fpga.Mapping;

/// <summary>How to map.</summary>
public sealed record MappingOptions
{
    /// <summary>No optimisation, for a design whose structure is what is being studied, as a bare decoder's is.</summary>
    public static MappingOptions AsWritten { get; } = new() { Optimize = false };

    /// <summary>Takes each gate as one LUT, less buffers and unused logic, as a place-and-route tool does.</summary>
    public bool KeepLuts { get; init; }

    /// <summary>Whether to restructure logic and registers for area, as a synthesis tool does.</summary>
    public bool Optimize { get; init; } = true;

    /// <summary>Whether to throw an <see cref="OversizeException"/> for a large design that plainly cannot fit.</summary>
    public bool RefusesOversize { get; init; }

    /// <summary>The mapper's constants, to vary in an experiment.</summary>
    public MappingTuning Tuning { get; init; } = new();
}

/// <summary>
/// Maps a netlist to what a device has: cells to its primitives, and then gates to LUTs, for least depth and then least area.
/// </summary>
public static class Mapper
{
    /// <summary>Maps a netlist. Ports, kept nets and the registers that remain keep their names.</summary>
    /// <exception cref="InputException">LUTs are to be kept, but the netlist is not made of the device's LUTs.</exception>
    /// <exception cref="OversizeException">It is too large, and the options ask to be told so.</exception>
    public static LutNetlist Map(
        Netlist netlist,
        Device device,
        MappingOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new MappingOptions();
        MappingTuning tuning = options.Tuning;
        tuning.Validate();
        bool keepLuts = options.KeepLuts;
        var inference = new CellMapper(device, tuning, cancellation);
        if (keepLuts)
        {
            RequireLuts(netlist, device);
            keepLuts = inference.CanKeepLuts(netlist);
        }

        bool optimizes = !keepLuts && options.Optimize;
        MappingTrail trail = inference.Map(new MappingTrail(netlist, []), optimizes);
        trail = trail.Then(new Normalizer(trail.Netlist, device.Clb, keepLuts, optimizes ? tuning.SmallestControlSet : null));
        if (options.RefusesOversize && trail.Netlist.NetCount >= tuning.FewestRefusedNets)
        {
            Oversize.Refuse(trail.Netlist, device, tuning, keepsStructure: !optimizes);
        }

        if (keepLuts)
        {
            trail = trail.Then(CutSelector.OnePerGate(trail.Netlist));
        }
        else if (optimizes)
        {
            trail = Optimizer.Map(trail, device, tuning, cancellation);
        }
        else
        {
            trail = trail.Then(new Regrouper(trail.Netlist, device.Clb.LutInputs, tuning));
            trail = trail.Then(new CutSelector(trail.Netlist, device, tuning, device.Clb.LutInputs).Select(cancellation));
        }

        return new LutNetlist(device, [.. trail.Steps], inference.Warnings) { Options = options, KeepsLuts = keepLuts };
    }

    private static void RequireLuts(Netlist netlist, Device device)
    {
        NetId widest = netlist.Nets.MaxBy(net => netlist.IsLogic(net) ? netlist.FaninsOf(net).Length : 0);
        (string name, int inputs) = netlist.Provenance.WideTable ?? (netlist.NameOf(widest), netlist.FaninsOf(widest).Length);
        if (netlist.Cells.FirstOrDefault(cell => cell.Type is not (Primitive or PadReadBack)) is { } word)
        {
            throw Refusal($"{Spelling.Quote(netlist.Name)} has a whole {word.Type.Name}, which is no cell of a device.");
        }

        if (inputs > device.Clb.LutInputs)
        {
            throw Refusal($"{Spelling.Quote(name)} has {inputs} inputs, but a LUT of {device.Name} has {device.Clb.LutInputs}.");
        }

        static InputException Refusal(string obstacle) =>
            new($"{obstacle} The design has to be mapped: leave out {OptionName.NoMap}.");
    }
}
