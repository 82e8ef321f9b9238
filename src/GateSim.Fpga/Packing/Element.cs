using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Packing;

/// <summary>An element's share of one site.</summary>
/// <param name="Contents">Its atoms there.</param>
/// <param name="Load">What they ask of the site.</param>
/// <param name="LutInputs">The nets on the LUT's pins.</param>
internal sealed record SitePart(Site Contents, SiteLoad Load, NetId[] LutInputs)
{
    public static SitePart Empty { get; } = new(default, default, []);

    public SitePart WithBypass() => this with { Load = Load with { Bypasses = 1 } };

    public int InputsInCommon(ReadOnlySpan<NetId> others)
    {
        int shared = 0;
        foreach (NetId net in LutInputs)
        {
            shared += others.Contains(net) ? 1 : 0;
        }

        return shared;
    }

    /// <summary>Adds the nets on its LUT's pins to a list, less those that are there.</summary>
    public void AddInputsTo(List<NetId> nets)
    {
        foreach (NetId net in LutInputs)
        {
            if (!nets.Contains(net))
            {
                nets.Add(net);
            }
        }
    }

    public SitePart With(SitePart other)
    {
        List<NetId> inputs = [];
        AddInputsTo(inputs);
        other.AddInputsTo(inputs);
        return new SitePart(Contents.With(other.Contents), Load.With(other.Load, InputsInCommon(other.LutInputs)), [.. inputs]);
    }
}

/// <summary>
/// What is packed as one: a LUT, a flip-flop, or a LUT with the flip-flop that it feeds; or a primitive with the LUTs and
/// flip-flops that belong beside it, on adjacent sites of one slice.
/// </summary>
/// <param name="Parts">Its sites.</param>
/// <param name="Slice">What it asks of their slice.</param>
/// <param name="Alignment">
/// It begins at a multiple of so many sites, all of them empty. With 0 it is a single part that may share one.
/// </param>
internal sealed record Element(SitePart[] Parts, SliceLoad Slice, int Alignment)
{
    /// <summary>That of its most critical connection.</summary>
    public float Criticality { get; init; }

    public bool IsLoneFlipFlop => Alignment == 0 && !Parts[0].Contents.Lut.Exists;
}
