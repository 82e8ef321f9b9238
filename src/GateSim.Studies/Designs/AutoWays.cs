using System.Numerics;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Placement;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;

namespace GateSim.Studies.Designs;

/// <summary>
/// Gives each check node the parts that suit a placement: places the decoder, regroups each check's inputs by where they came to
/// lie, and places it afresh to see whether that has helped. No placement is handed on, so the gain lies in the netlist alone.
/// </summary>
public static class AutoWays
{
    /// <summary>Each costs a mapping too, and more of them find nothing better.</summary>
    private const int Placements = 3;

    /// <summary>
    /// The options with the parts of <see cref="Ways.Auto"/> worked out, if they ask for it. The parts follow from the code, the
    /// decoder with its seed, and the device alone, so every command gets the same.
    /// </summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static DecoderOptions Resolve(
        LdpcCode code,
        DecoderOptions decoder,
        Device device,
        CancellationToken cancellation = default
    )
    {
        if (decoder.Ways != Ways.Auto)
        {
            return decoder;
        }

        CheckPartition partition = CheckPartition.InOrder(code, device.Clb.LutInputs);
        DecoderOptions best = decoder with { Ways = Ways.Of(partition) };
        double least = double.MaxValue;
        for (int round = 0; round < Placements; round++)
        {
            DecoderOptions tried = decoder with { Ways = Ways.Of(partition) };
            if (Place(code, tried, device, cancellation) is not { } placement)
            {
                break;
            }

            if (placement.ExpectedWirelength < least)
            {
                best = tried;
                least = placement.ExpectedWirelength;
            }

            partition = partition.Regrouped([.. PlacesOfVariables(code, placement)]);
        }

        return best;
    }

    /// <summary>Null if the decoder does not fit.</summary>
    private static PlacedDesign? Place(LdpcCode code, DecoderOptions decoder, Device device, CancellationToken cancellation)
    {
        if (device.FlipFlopCount < 2L * code.Length)
        {
            return null;
        }

        LutNetlist mapped = Mapper.Map(DecoderHardware.Build(code, decoder), device, MappingOptions.AsWritten, cancellation);
        return Packer.Pack(mapped, new PackingOptions { OutOfContext = true }, cancellation) is { Fits: true } packing
            ? Placer.Place(packing, new PlacementOptions { Seed = decoder.Seed }, cancellation: cancellation)
            : null;
    }

    /// <summary>A variable node lies where its decision is held. One in no check may have been mapped away.</summary>
    private static IEnumerable<Vector2> PlacesOfVariables(LdpcCode code, PlacedDesign placement)
    {
        ILookup<string, Tile> tiles = placement.FlipFlops().ToLookup(flipFlop => flipFlop.Name, flipFlop => flipFlop.Tile);
        return Enumerable
            .Range(0, code.Length)
            .Select(variable => tiles[$"vnu{variable}/d"].FirstOrDefault())
            .Select(tile => new Vector2(tile.X, tile.Y));
    }
}
