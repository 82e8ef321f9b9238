using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;

namespace GateSim.Fpga.Packing;

/// <summary>How to pack.</summary>
public sealed record PackingOptions
{
    /// <summary>The share of a CLB's sites and input pins that may be used, above 0 and up to 1. One site always may.</summary>
    public double Fill { get; init; } = 1;

    /// <summary>
    /// Treats the design as a block inside a larger one, whose ports take no pads and are not timed. On a device
    /// without pads every design is.
    /// </summary>
    public bool OutOfContext { get; init; }

    internal void Validate() => Require.That(Fill is > 0 and <= 1, "fill", Fill, "above 0 and at most 1");
}

/// <summary>Packs LUTs and flip-flops into CLBs.</summary>
public static class Packer
{
    /// <summary>Packs related logic together. If that takes more CLBs than the device has, it packs as densely as it can.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static PackedDesign Pack(LutNetlist mapped, PackingOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new PackingOptions();
        options.Validate();
        Device device = mapped.Device;
        var cells = new CellGraph(mapped.Netlist, hasPads: device.Grid.PadsPerTile > 0 && !options.OutOfContext);
        var elements = new Elements(cells, device);
        PackedDesign loose = PackWith(Math.Min(options.Fill, device.Clb.TargetInputShare), addUnrelated: false);
        return loose.Fits ? loose : PackWith(options.Fill, addUnrelated: true);

        PackedDesign PackWith(double inputShare, bool addUnrelated)
        {
            var cluster = new Cluster(elements, device.Clb, device.Clb.SitesAt(options.Fill), device.Clb.InputsAt(inputShare));
            return new PackedDesign(mapped, options, cells, new Clusterer(elements, cluster, addUnrelated).Run(cancellation));
        }
    }
}
