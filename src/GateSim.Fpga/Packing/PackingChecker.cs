using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Packing;

/// <summary>Holds the sites of a packing against the netlist and every site, pin and control-set rule of the device.</summary>
internal sealed class PackingChecker(PackedDesign packing)
{
    private readonly Netlist netlist = packing.Mapped.Netlist;
    private readonly ClbArchitecture clb = packing.Device.Clb;

    /// <summary>How many pins and ports read each net.</summary>
    private readonly int[] readers = new int[packing.Mapped.Netlist.NetCount];

    public static void Check(PackedDesign packing) => new PackingChecker(packing).Check();

    private static void Require(bool holds, string fault, int clb)
    {
        if (!holds)
        {
            CheckFailedException.Throw(Stage.Pack, $"CLB {clb} {fault}");
        }
    }

    private void Check()
    {
        var timesPacked = new int[netlist.NetCount];
        foreach (int cell in packing.Sites.SelectMany(site => site.Cells))
        {
            timesPacked[cell]++;
        }

        foreach (NetId net in netlist.Nets)
        {
            if (timesPacked[net.Index] != (netlist.KindOf(net) is NetKind.Lut or NetKind.Register ? 1 : 0))
            {
                CheckFailedException.Throw(Stage.Pack, $"{netlist.NameOf(net)} is packed {timesPacked[net.Index]} times");
            }

            Array.ForEach(PinsOf(net.Index), driver => readers[driver]++);
        }

        foreach (Port output in netlist.Outputs)
        {
            readers[DriverOf(output.Signal)]++;
        }

        foreach (IGrouping<int, Site> sites in packing.Sites.GroupBy(site => site.Clb))
        {
            CheckClb(sites.Key, [.. sites]);
        }
    }

    private void CheckClb(int number, Site[] sites)
    {
        HashSet<int> cells = [.. sites.SelectMany(site => site.Cells)];
        HashSet<int> entering = [.. cells.SelectMany(PinsOf).Where(net => net != 0 && !cells.Contains(net))];
        Require(sites.Length <= clb.SitesAt(packing.Options.Fill), "uses too many sites", number);
        Require(entering.Count <= clb.InputsAt(packing.Options.Fill), "has too many inputs", number);
        foreach (IGrouping<int, Site> slice in sites.GroupBy(site => site.Slice))
        {
            Require((uint)slice.Key < clb.Slices && slice.Count() <= clb.SitesPerSlice, "has an overfull slice", number);
            int[][] flipFlops = [.. slice.SelectMany(FlipFlopsOf).Select(flipFlop => PinsOf(flipFlop.Cell))];
            Require(
                flipFlops.All(pins => pins[1] == flipFlops[0][1] && pins[2] == flipFlops[0][2]),
                "has two control sets in a slice",
                number
            );
        }

        Array.ForEach(sites, CheckSite);
    }

    private void CheckSite(Site site)
    {
        PackedFlipFlop[] flipFlops = FlipFlopsOf(site);
        int[] luts = Array.FindAll([site.Lut, site.SecondLut], lut => lut >= 0);
        Require(luts.All(lut => netlist.KindOf(new NetId(lut)) == NetKind.Lut), "has a flip-flop in a LUT's place", site.Clb);

        int[] fedByLut = DataOf(Feed.Lut);
        int[] passedThrough = DataOf(Feed.LutAsWire);
        int functions = luts.Length + passedThrough.Length;
        int inputs = luts.SelectMany(PinsOf).Concat(passedThrough).Distinct().Count(net => net != 0);
        int outputs = flipFlops.Length + luts.Count(lut => readers[lut] > (fedByLut.Contains(lut) ? 1 : 0));
        Require(
            functions < 2 || (functions == 2 && inputs <= clb.PairedLutInputs),
            "pairs LUTs that have too many inputs",
            site.Clb
        );
        Require(flipFlops.Length <= clb.FlipFlopsPerSite, "has too many flip-flops in a site", site.Clb);
        Require(
            fedByLut.All(luts.Contains) && fedByLut.Distinct().Count() == fedByLut.Length,
            "has a flip-flop that its LUT does not feed",
            site.Clb
        );
        Require(DataOf(Feed.Bypass).Length <= (clb.HasBypass ? 1 : 0), "uses a bypass pin that it does not have", site.Clb);
        Require(outputs <= clb.OutputsPerSite, "has a site with too many outputs", site.Clb);
        Require(clb.ShowsRegisteredLut || fedByLut.All(lut => readers[lut] == 1), "hides a LUT that others read", site.Clb);

        int[] DataOf(Feed feed) =>
            [.. flipFlops.Where(flipFlop => flipFlop.Feed == feed).Select(flipFlop => PinsOf(flipFlop.Cell)[0])];
    }

    private PackedFlipFlop[] FlipFlopsOf(Site site)
    {
        PackedFlipFlop[] flipFlops = Array.FindAll([site.FlipFlop, site.SecondFlipFlop], flipFlop => flipFlop.Cell >= 0);
        Require(
            flipFlops.All(flipFlop => netlist.KindOf(new NetId(flipFlop.Cell)) == NetKind.Register),
            "has a LUT in a flip-flop's place",
            site.Clb
        );
        return flipFlops;
    }

    /// <summary>The nets on a LUT's inputs, or on a flip-flop's data, enable and reset pins. Constants are net 0.</summary>
    private int[] PinsOf(int cell) =>
        netlist.KindOf(new NetId(cell)) switch
        {
            NetKind.Lut => Array.ConvertAll(netlist.FaninsOf(new NetId(cell)).ToArray(), DriverOf),
            NetKind.Register when netlist.RegisterAt(new NetId(cell)) is var pins =>
            [
                DriverOf(pins.Data),
                DriverOf(pins.Enable),
                DriverOf(pins.Reset),
            ],
            _ => [],
        };

    private int DriverOf(Signal signal) => netlist.DriverOf(signal).Index;
}
