using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Packing;

/// <summary>How much of a CLB the packer may use, and how many inputs two LUTs must share to be paired.</summary>
internal readonly record struct ClusterLimits(int Sites, int Inputs, int Outputs, int SharedInputs);

/// <summary>The CLB that is being filled. It knows the device's rules, and finds each element its site.</summary>
internal sealed class Cluster(Elements elements, ClbArchitecture clb, ClusterLimits limits)
{
    private readonly OpenSite[] sites = [.. Enumerable.Range(0, clb.Sites).Select(_ => new OpenSite())];
    private readonly int[] controlSets = new int[clb.Slices];
    private readonly NetUse[] nets = new NetUse[elements.Cells.CellCount];
    private int number = 1;
    private (int Inputs, int Outputs) pins;
    private int usedSites;

    /// <summary>The site that an element could go to, or -1. Sharing a site comes before opening one.</summary>
    public int FindSite(int element)
    {
        if (PinsWith(element) is var (inputs, outputs) && (inputs > limits.Inputs || outputs > limits.Outputs))
        {
            return -1;
        }

        Element item = elements[element];
        (int best, int bestMerit) = (-1, int.MinValue);
        for (int index = 0; index < sites.Length; index++)
        {
            int controlSet = controlSets[index / clb.SitesPerSlice];
            if (item.ControlSet != 0 && controlSet != 0 && controlSet != item.ControlSet)
            {
                continue;
            }

            // Flip-flops gather in the slice that has their controls, and plain LUTs keep out of their way.
            int merit =
                sites[index].Members.Count > 0 ? MeritOfSharing(sites[index], item)
                : usedSites < limits.Sites ? 0
                : -1;
            int preference = item.ControlSet == 0 ? index : (controlSet != 0 ? sites.Length : 0) - index;
            if (merit >= 0 && (merit * 4 * sites.Length) + preference > bestMerit)
            {
                (best, bestMerit) = (index, (merit * 4 * sites.Length) + preference);
            }
        }

        return best;
    }

    public void Add(int element, int siteIndex)
    {
        (Element item, OpenSite site) = (elements[element], sites[siteIndex]);
        pins = PinsWith(element);
        foreach (int net in elements.Nets[element])
        {
            nets[net] = UseWith(element, net);
        }

        usedSites += site.Members.Count == 0 ? 1 : 0;
        site.Members.Add(item);
        site.Outputs += item.Outputs;
        site.FlipFlops += item.FlipFlop >= 0 ? 1 : 0;
        site.Luts += FeedOf(item) == Feed.Bypass ? 0 : 1;
        foreach (int net in LutInputsOf(item))
        {
            if (!site.LutInputs.Contains(net))
            {
                site.LutInputs.Add(net);
            }
        }

        if (item.ControlSet != 0)
        {
            controlSets[siteIndex / clb.SitesPerSlice] = item.ControlSet;
        }
    }

    /// <summary>Hands over the sites and starts the next CLB.</summary>
    public void Close(ImmutableArray<Site>.Builder packed)
    {
        for (int index = 0; index < sites.Length; index++)
        {
            if (sites[index].Members.Count > 0)
            {
                packed.Add(Describe(sites[index], index / clb.SitesPerSlice));
                sites[index].Clear();
            }
        }

        Array.Clear(controlSets);
        (pins, usedSites) = (default, 0);
        number++;
    }

    private Site Describe(OpenSite open, int slice)
    {
        // A site's first outputs are its fastest, so they go to the LUTs that others read, the most critical first.
        open.Members.Sort((left, right) => Urgency(right).CompareTo(Urgency(left)));
        var site = new Site(number - 1, slice, -1, -1, PackedFlipFlop.None, PackedFlipFlop.None);
        foreach (Element item in open.Members)
        {
            var flipFlop = new PackedFlipFlop(item.FlipFlop, FeedOf(item));
            site =
                item.Lut < 0 ? site
                : site.Lut < 0 ? site with { Lut = item.Lut }
                : site with { SecondLut = item.Lut };
            site =
                item.FlipFlop < 0 ? site
                : site.FlipFlop.Cell < 0 ? site with { FlipFlop = flipFlop }
                : site with { SecondFlipFlop = flipFlop };
        }

        return site;

        static float Urgency(Element item) => item.Criticality + (item.FlipFlop < 0 || item.Outputs > 1 ? 1 : 0);
    }

    private Feed FeedOf(Element item) =>
        item.Lut >= 0 ? Feed.Lut
        : clb.HasBypass ? Feed.Bypass
        : Feed.LutAsWire;

    private ReadOnlySpan<int> LutInputsOf(Element item) =>
        item.Lut >= 0 ? elements.Cells.Inputs[item.Lut]
        : clb.HasBypass || elements.Cells.DataConnectionOf(item.FlipFlop) < 0 ? []
        : elements.Cells.Inputs[item.FlipFlop][..1];

    /// <summary>More for more inputs in common, or -1 if the site cannot take the element too.</summary>
    private int MeritOfSharing(OpenSite site, Element item)
    {
        if (site.Outputs + item.Outputs > clb.OutputsPerSite || (item.FlipFlop >= 0 && site.FlipFlops == clb.FlipFlopsPerSite))
        {
            return -1;
        }

        if (FeedOf(item) == Feed.Bypass)
        {
            return site.Members.Count == site.Luts ? 1 : -1;
        }

        if (site.Luts != 1)
        {
            return site.Luts == 0 ? 1 : -1;
        }

        ReadOnlySpan<int> own = LutInputsOf(item);
        int shared = 0;
        foreach (int net in Math.Max(own.Length, site.LutInputs.Count) <= clb.PairedLutInputs ? own : [])
        {
            shared += site.LutInputs.Contains(net) ? 1 : 0;
        }

        bool fits = clb.PairedLutInputs > 0 && site.LutInputs.Count + own.Length - shared <= clb.PairedLutInputs;
        return fits && shared >= limits.SharedInputs ? 2 + shared : -1;
    }

    /// <summary>The CLB's pins if it took an element. That may free some, by bringing a net's driver or its last reader in.</summary>
    private (int Inputs, int Outputs) PinsWith(int element)
    {
        (int inputs, int outputs) = pins;
        foreach (int net in elements.Nets[element])
        {
            (NetUse before, NetUse after) = (UseOf(net), UseWith(element, net));
            bool leaves = after.IsDriven && (elements.IsPort[net] || after.Elements < elements.OnNet[net].Length);
            inputs += (after.IsDriven ? 0 : 1) - (before.IsDriven || before.Elements == 0 ? 0 : 1);
            outputs += (leaves ? 1 : 0) - (before.IsDriven ? 1 : 0);
        }

        return (inputs, outputs);
    }

    private NetUse UseOf(int net) => nets[net].Cluster == number ? nets[net] : default;

    private NetUse UseWith(int element, int net) =>
        new(number, UseOf(net).Elements + 1, UseOf(net).IsDriven || elements.ElementOf[net] == element);

    /// <summary>A net's elements in the last CLB that had any, and whether its driver is among them.</summary>
    private readonly record struct NetUse(int Cluster, int Elements, bool IsDriven);

    private sealed class OpenSite
    {
        public List<Element> Members { get; } = [];

        public List<int> LutInputs { get; } = [];

        public int Luts { get; set; }

        public int FlipFlops { get; set; }

        public int Outputs { get; set; }

        public void Clear()
        {
            Members.Clear();
            LutInputs.Clear();
            (Luts, FlipFlops, Outputs) = (0, 0, 0);
        }
    }
}
