using System.Runtime.InteropServices;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Families;

namespace GateSim.Fpga.Packing;

/// <summary>How much of a CLB the packer may use, and how many inputs two LUTs must share to be paired.</summary>
internal readonly record struct ClusterLimits(int Sites, int Inputs, int Outputs, int SharedInputs);

/// <summary>The CLB that is being filled. It finds each element the best of the sites that the device admits it to.</summary>
internal sealed class Cluster(Elements elements, Device device, ClusterLimits limits)
{
    private readonly ClbArchitecture clb = device.Clb;
    private readonly Family family = device.Family;
    private readonly OpenSite[] sites = [.. Enumerable.Range(0, device.Clb.Sites).Select(_ => new OpenSite())];
    private readonly SliceLoad[] slices = new SliceLoad[device.Clb.Slices];
    private readonly NetUse[] nets = new NetUse[elements.Atoms.Netlist.NetCount];
    private (int Inputs, int Outputs) pins;
    private int usedSites;

    /// <summary>The block that it will be.</summary>
    public BlockId Block { get; private set; } = new(0);

    /// <summary>Whether the limits leave room for a carry chain in each of two slices.</summary>
    public bool HasRoomForTwoChains => clb.Slices > 1 && limits.Sites >= 2 * clb.SitesPerSlice;

    public int FirstSiteOfLastSlice => clb.Sites - clb.SitesPerSlice;

    /// <summary>Whether the CLB has pins for an element. An empty one takes any.</summary>
    public bool HasPinsFor(int element)
    {
        (int inputs, int outputs) = PinsWith(element);
        return usedSites == 0 || (inputs <= limits.Inputs && outputs <= limits.Outputs);
    }

    /// <summary>The first site that an element could go to, or -1 for good. Sharing a site comes before opening one.</summary>
    public int FindSite(int element)
    {
        Element item = elements[element];
        int best = -1;
        int bestMerit = int.MinValue;
        for (int slice = 0; slice < slices.Length; slice++)
        {
            if (slices[slice].With(item.Slice) is not { } load || !family.Admits(load, slice))
            {
                continue;
            }

            int end = (slice + 1) * clb.SitesPerSlice;
            for (int index = slice * clb.SitesPerSlice; index + item.Parts.Length <= end; index += Math.Max(1, item.Alignment))
            {
                bool shares = item.Alignment == 0 && sites[index].Parts.Count > 0;
                int merit = shares ? MeritOfSharing(sites[index], item.Parts[0]) : MeritOfOpening(index, item.Parts.Length);

                // Flip-flops gather in the slice that has their controls, and plain LUTs keep out of their way.
                int preference = item.Slice.Controls == 0 ? index : (slices[slice].Controls != 0 ? sites.Length : 0) - index;
                if (merit >= 0 && (merit * 4 * sites.Length) + preference > bestMerit)
                {
                    best = index;
                    bestMerit = (merit * 4 * sites.Length) + preference;
                }
            }
        }

        return best;
    }

    public void Add(int element, int firstSite)
    {
        Element item = elements[element];
        pins = PinsWith(element);
        foreach (NetId net in elements.Nets[element])
        {
            nets[net.Index] = With(UseOf(net), element, net);
        }

        slices[firstSite / clb.SitesPerSlice] = slices[firstSite / clb.SitesPerSlice].With(item.Slice)!.Value;
        for (int index = 0; index < item.Parts.Length; index++)
        {
            OpenSite site = sites[firstSite + index];
            SitePart part = item.Parts[index];
            usedSites += site.Parts.Count == 0 ? 1 : 0;
            site.Load = site.Load.With(part.Load, part.InputsInCommon(CollectionsMarshal.AsSpan(site.LutInputs)));
            part.AddInputsTo(site.LutInputs);

            // A site's first outputs are its fastest, so they go to the LUTs that others read, the most critical first.
            float priority =
                item.Alignment > 0
                    ? float.MaxValue
                    : item.Criticality + (part.Load.FlipFlops == 0 || part.Load.Outputs > 1 ? 1 : 0);
            site.Parts.Add(new Occupant(part, priority));
        }
    }

    /// <summary>Hands over the sites and starts the next CLB.</summary>
    public void Close(ImmutableArray<Site>.Builder packed)
    {
        for (int index = 0; index < sites.Length; index++)
        {
            OpenSite open = sites[index];
            if (open.Parts.Count == 0)
            {
                continue;
            }

            var site = new Site(Block, index / clb.SitesPerSlice, index % clb.SitesPerSlice);
            open.Parts.Sort((left, right) => right.Priority.CompareTo(left.Priority));
            foreach (Occupant occupant in open.Parts)
            {
                site = site.With(occupant.Part.Contents);
            }
            packed.Add(site);
            open.Parts.Clear();
            open.LutInputs.Clear();
            open.Load = default;
        }

        Array.Clear(slices);
        pins = default;
        usedSites = 0;
        Block = new BlockId(Block + 1);
    }

    /// <summary>0 if some sites are empty and the limits let them be used, and otherwise -1.</summary>
    private int MeritOfOpening(int first, int count)
    {
        bool can = usedSites == 0 || usedSites + count <= limits.Sites;
        for (int index = first; index < first + count; index++)
        {
            can &= sites[index].Parts.Count == 0;
        }

        return can ? 0 : -1;
    }

    /// <summary>More for more inputs in common, or -1 if the site cannot take the part too.</summary>
    private int MeritOfSharing(OpenSite site, SitePart part)
    {
        bool pairs = site.Load.Luts == 1 && part.Load.Luts == 1;
        int shared =
            pairs && Math.Max(site.Load.LutInputs, part.Load.LutInputs) <= clb.PairedLutInputs
                ? part.InputsInCommon(CollectionsMarshal.AsSpan(site.LutInputs))
                : 0;
        if (!family.Admits(clb, site.Load.With(part.Load, shared)) || (pairs && shared < limits.SharedInputs))
        {
            return -1;
        }

        return pairs ? 2 + shared : 1;
    }

    /// <summary>The CLB's pins if it took an element. That may free some, by bringing in a net's driver or last reader.</summary>
    private (int Inputs, int Outputs) PinsWith(int element)
    {
        (int inputs, int outputs) = pins;
        foreach (NetId net in elements.Nets[element])
        {
            NetUse before = UseOf(net);
            NetUse after = With(before, element, net);
            bool leaves =
                after.IsDriven && (elements.Atoms.LeavesDesign[net.Index] || after.Elements < elements.OnNet[net.Index].Length);
            inputs += (after.IsDriven ? 0 : 1) - (before.IsDriven || before.Elements == 0 ? 0 : 1);
            outputs += (leaves ? 1 : 0) - (before.IsDriven ? 1 : 0);
        }

        return (inputs, outputs);
    }

    private NetUse UseOf(NetId net) => nets[net.Index].Clb == Block ? nets[net.Index] : default;

    private NetUse With(NetUse use, int element, NetId net) =>
        new(Block, use.Elements + 1, use.IsDriven || elements.DriverOf(net) == element);

    /// <summary>A net's elements in the last CLB that had any, and whether its driver is among them.</summary>
    private readonly record struct NetUse(BlockId Clb, int Elements, bool IsDriven);

    private sealed record Occupant(SitePart Part, float Priority);

    private sealed class OpenSite
    {
        public List<Occupant> Parts { get; } = [];

        public List<NetId> LutInputs { get; } = [];

        public SiteLoad Load { get; set; }
    }
}
