using System.Diagnostics;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Mapping;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Placement;
using GateSim.Fpga.Routing;
using GateSim.Fpga.Timing;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;

namespace GateSim.Benchmarks.Estimates;

/// <summary>Each stage on a code and on one ten times as long, within this process and after a run that warms it up.</summary>
internal static class GrowthTable
{
    /// <summary>Enough for the longer code. A random graph's cut grows with N, and the grid's side only with its root.</summary>
    private const int Tracks = 1200;

    public static void Print()
    {
        Measure(1296);
        (List<StageCost> small, long smallWire) = Measure(1296);
        (List<StageCost> large, long largeWire) = Measure(12960);
        Markdown.Header("Stage", "s at 1,296", "s at 12,960", "Ratio", "MB at 1,296", "MB at 12,960", "Ratio");
        foreach ((StageCost from, StageCost to) in small.Zip(large))
        {
            Markdown.Row(
                from.Name,
                $"{from.Seconds:F2}",
                $"{to.Seconds:F2}",
                $"{to.Seconds / from.Seconds:F0}",
                $"{from.Megabytes:F0}",
                $"{to.Megabytes:F0}",
                $"{to.Megabytes / from.Megabytes:F0}"
            );
        }

        double growth = (double)largeWire / smallWire;
        Console.WriteLine(
            $"\nWirelength grows {growth:F0} times, "
                + $"and wirelength times its logarithm {growth * Math.Log(largeWire, smallWire):F0} times."
        );
    }

    private static (List<StageCost> Costs, long Wirelength) Measure(int length)
    {
        List<StageCost> costs = [];
        LdpcCode code = CodeCatalog.Load($"qc:z={length / 24},n={length},dv=4,dc=8");
        Netlists.Netlist netlist = Stage("Build", () => DecoderHardware.Build(code, new DecoderOptions()));
        LutNetlist mapped = Stage("Map", () => Mapper.Map(netlist, DeviceCatalog.Load("k6-frac-n10"), MappingOptions.AsWritten));
        PackedDesign packing = Stage("Pack", () => Packer.Pack(mapped, new PackingOptions { OutOfContext = true }));
        PlacedDesign placement = Stage("Place", () => Placer.Place(packing));
        RoutedDesign routing = Stage("Route", () => Router.Route(placement, new RoutingOptions { ChannelWidth = Tracks }));
        Stage("Time", () =>
            routing.IsRouted
                ? TimingAnalyzer.Analyze(routing)
                : throw new InvalidOperationException($"{Tracks} tracks are too few.")
        );
        return (costs, routing.Wirelength);

        T Stage<T>(string name, Func<T> work)
        {
            long allocated = GC.GetTotalAllocatedBytes(precise: true);
            long start = Stopwatch.GetTimestamp();
            T result = work();
            costs.Add(
                new StageCost(
                    name,
                    Stopwatch.GetElapsedTime(start).TotalSeconds,
                    (GC.GetTotalAllocatedBytes(precise: true) - allocated) / 1e6
                )
            );
            return result;
        }
    }

    /// <summary>The memory is all that the stage allocates, which bounds what it holds at once.</summary>
    private sealed record StageCost(string Name, double Seconds, double Megabytes);
}
