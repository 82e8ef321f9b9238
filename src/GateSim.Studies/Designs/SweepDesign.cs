using GateSim.Fpga.Devices;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;

namespace GateSim.Studies.Designs;

/// <summary>One combination of a sweep. It is estimated once for each seed.</summary>
/// <param name="Code">The code.</param>
/// <param name="Decoder">The decoder, with its partition. Of a netlist, only its seed counts.</param>
/// <param name="Device">The device.</param>
/// <param name="Fill">The share of each CLB that may be used.</param>
/// <param name="ChannelWidth">The tracks, or null for the device's.</param>
/// <param name="Alpha">The crossover probability at which energy is measured, or null.</param>
/// <param name="EbN0Db">The Eb/N0 in dB at which energy is measured, or null.</param>
public sealed record SweepDesign(
    Named<LdpcCode> Code,
    DecoderOptions Decoder,
    Named<Device> Device,
    double Fill,
    int? ChannelWidth,
    double? Alpha,
    double? EbN0Db
)
{
    /// <summary>The code.</summary>
    /// <exception cref="InvalidOperationException">The design is a <see cref="Netlist"/>.</exception>
    public Named<LdpcCode> Code
    {
        get => Netlist is null ? field : throw new InvalidOperationException("The design is a netlist, and has no code.");
        init;
    } = Code;

    /// <summary>The netlist that is estimated in place of a decoder, if one is.</summary>
    public Named<Netlist>? Netlist { get; internal init; }

    /// <summary>The name of the code or the netlist.</summary>
    public string Name => Netlist?.Name ?? Code.Name;

    /// <summary>The code's length, or null for a netlist.</summary>
    public int? Length => Netlist is null ? Code.Value.Length : null;

    /// <inheritdoc/>
    public override string ToString() => $"{Name} on {Device.Name}";
}
