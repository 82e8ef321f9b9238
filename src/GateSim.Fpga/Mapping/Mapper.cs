using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping;

/// <summary>How to map.</summary>
public sealed record MappingOptions
{
    /// <summary>Takes each gate of the netlist as one LUT, less buffers and unused logic, as a place-and-route tool does.</summary>
    public bool KeepLuts { get; init; }
}

/// <summary>Maps a netlist to a device's LUTs and flip-flops: least depth first, then least area.</summary>
public static class Mapper
{
    /// <summary>Maps a netlist. Ports, live registers and kept nets keep their names.</summary>
    /// <exception cref="InputException">LUTs are to be kept, but one is wider than the device's.</exception>
    public static LutNetlist Map(
        Netlist netlist,
        Device device,
        MappingOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        int lutInputs = device.Clb.LutInputs;
        bool keepLuts = options?.KeepLuts ?? false;
        if (keepLuts)
        {
            RequireLuts(netlist, device);
        }

        List<Rewrite> steps = [new Normalizer(netlist, device.Clb, keepLuts).Run()];
        if (!keepLuts)
        {
            steps.Add(new Regrouper(steps[^1].Target, lutInputs).Run());
        }

        Netlist subject = steps[^1].Target;
        int[]?[] cuts = keepLuts ? CutSelector.OnePerGate(subject) : new CutSelector(subject, lutInputs).Select(cancellation);
        steps.Add(new LutEmitter(subject, cuts).Run());

        // A LUT may turn out not to depend on one of its leaves, and leave that one unused.
        if (Normalizer.HasDeadLogic(steps[^1].Target))
        {
            steps.Add(new Normalizer(steps[^1].Target, device.Clb, keepLuts: true).Run());
        }

        return new LutNetlist(device, [.. steps]);
    }

    private static void RequireLuts(Netlist netlist, Device device)
    {
        NetId widest = netlist.Nets.MaxBy(net => netlist.FaninsOf(net).Length);
        (string name, int inputs) = netlist.WideTable ?? (netlist.NameOf(widest), netlist.FaninsOf(widest).Length);
        if (inputs > device.Clb.LutInputs)
        {
            throw new InputException(
                $"{Spelling.Quote(name)} has {inputs} inputs, but a LUT of {device.Name} has {device.Clb.LutInputs}. "
                    + "The design has to be mapped: leave out --no-map."
            );
        }
    }
}
