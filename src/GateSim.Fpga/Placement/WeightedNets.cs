using System.Runtime.InteropServices;

namespace GateSim.Fpga.Placement;

/// <summary>The nets that the annealer shortens at one temperature, each with the cost of a tile along each axis.</summary>
internal sealed class WeightedNets
{
    private readonly List<int> starts = [0],
        blocks = [];
    private readonly List<(int X, int Y)> weights = [];

    public ReadOnlySpan<(int X, int Y)> Weights => CollectionsMarshal.AsSpan(weights);

    /// <summary>Where each net begins in <see cref="Blocks"/>, and last their end.</summary>
    public ReadOnlySpan<int> Starts => CollectionsMarshal.AsSpan(starts);

    public ReadOnlySpan<int> Blocks => CollectionsMarshal.AsSpan(blocks);

    public void Clear()
    {
        CollectionsMarshal.SetCount(starts, 1);
        blocks.Clear();
        weights.Clear();
    }

    public void Add(ReadOnlySpan<int> netBlocks, int weightOfX, int weightOfY)
    {
        blocks.AddRange(netBlocks);
        starts.Add(blocks.Count);
        weights.Add((weightOfX, weightOfY));
    }
}
