using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga.Packing;

/// <summary>How to pack.</summary>
public sealed record PackingOptions
{
    /// <summary>The share of a CLB's sites and input pins that may be used, above 0 and up to 1. One site always may.</summary>
    public double Fill { get; init; } = 1;

    /// <summary>
    /// Treats the design as a block inside a larger one, whose ports take no pads and are no part of Fmax. On a device
    /// without pads every design is. One without a clock is still timed from its inputs to its outputs.
    /// </summary>
    public bool OutOfContext { get; init; }

    /// <summary>The packer's constants, to vary in an experiment.</summary>
    public PackingTuning Tuning { get; init; } = new();

    internal void Validate() => Require.That(Fill is > 0 and <= 1, "fill", Fill, "above 0 and at most 1");
}

/// <summary>Packs LUTs, flip-flops and primitives into the device's tiles.</summary>
public static class Packer
{
    /// <summary>
    /// Packs related logic together. If that takes more CLBs than the device has, it packs as densely as it can. Of a design with
    /// three-state ports it packs what lies within the pads, since a pad itself joins the two directions.
    /// </summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static PackedDesign Pack(LutNetlist mapped, PackingOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new PackingOptions();
        options.Validate();
        mapped = mapped.WithinPads(cancellation);
        Device device = mapped.Device;
        var atoms = new AtomGraph(mapped, PortModelOf(mapped, options));
        var model = new TimingModel(atoms, device, options.Tuning.TypicalWires);
        var elements = new Elements(model, options.Tuning);
        ClbArchitecture clb = device.Clb;
        double fill = options.Fill;
        var dense = new ClusterLimits(clb.SitesAt(fill), clb.InputsAt(fill), clb.OutputsAt(1), SharedInputs: 0);
        ClusterLimits relaxed = dense with
        {
            Inputs = clb.InputsAt(Math.Min(fill, clb.TargetInputShare)),
            Outputs = clb.OutputsAt(clb.TargetOutputShare),
            SharedInputs = (int)Math.Ceiling(device.Fitted.PairingSharedInputs?.Value ?? 0),
        };
        return PackWith(relaxed, addUnrelated: false) is { Fits: true } loose ? loose : PackWith(dense, addUnrelated: true);

        PackedDesign PackWith(ClusterLimits limits, bool addUnrelated)
        {
            Layout clbs = new Clusterer(elements, new Cluster(elements, device, limits), options.Tuning, addUnrelated).Run(
                cancellation
            );
            Layout layout = new HardPacker(atoms, device, options.Tuning, addUnrelated).AddTo(clbs);
            return new PackedDesign(mapped, options, model, layout);
        }
    }

    private static PortModel PortModelOf(LutNetlist mapped, PackingOptions options)
    {
        if (mapped.Device.Grid.PadsPerTile > 0 && !options.OutOfContext)
        {
            return PortModel.Placed;
        }

        return mapped.Netlist.Registers.IsEmpty && !mapped.Netlist.ClockPins().Any() ? PortModel.Timed : PortModel.Ignored;
    }
}
