using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping.Optimization;

/// <summary>
/// Guesses how many sites a cover takes on a device that puts two small LUTs with common inputs into one. It pairs greedily and
/// knows nothing of clusters, which is enough to tell two covers of one design apart.
/// </summary>
internal static class SiteEstimate
{
    /// <summary>The readers of a wider net lie far apart, so it seldom makes a pair, and searching them would be slow.</summary>
    private const int MostReaders = 16;

    public static int Of(Netlist cover, Device device)
    {
        int pins = device.Clb.PairedLutInputs;
        int leastShared = (int)Math.Ceiling(device.Fitted.PairingSharedInputs?.Value ?? 1);
        var inputs = Adjacency.Of(cover.Nets.Select(InputsOf));
        Adjacency readers = inputs.Transpose(cover.NetCount);
        var isPaired = new bool[cover.NetCount];
        int sites = cover.Count(NetKind.Lut);
        for (int lut = 0; lut < cover.NetCount; lut++)
        {
            if (!isPaired[lut] && PartnerOf(lut) is { } partner)
            {
                isPaired[lut] = true;
                isPaired[partner] = true;
                sites--;
            }
        }

        return sites;

        IEnumerable<int> InputsOf(NetId net) =>
            cover.KindOf(net) == NetKind.Lut && cover.FaninsOf(net).Length <= pins
                ? Array.ConvertAll(cover.FaninsOf(net).ToArray(), fanin => fanin.Index)
                : [];

        int? PartnerOf(int lut)
        {
            int? best = null;
            int mostShared = leastShared - 1;
            foreach (int net in inputs[lut])
            {
                ReadOnlySpan<int> others = readers[net].Length <= MostReaders ? readers[net] : [];
                foreach (int other in others)
                {
                    int shared = inputs[other].CountAny(inputs[lut]);
                    bool fits = inputs[lut].Length + inputs[other].Length - shared <= pins;
                    if (other != lut && !isPaired[other] && fits && shared > mostShared)
                    {
                        best = other;
                        mostShared = shared;
                    }
                }
            }

            return best;
        }
    }
}
