using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Placement;

/// <summary>
/// An analytic placement without fixed pins: the two smoothest eigenvectors of the netlist minimise its squared
/// wirelength (Hall, 1970). They are found by power iteration (Koren, 2005). Left alone they crowd most blocks into
/// one spot, so the blocks are dealt out to slots every few steps, as in SimPL (Kim, Lee and Markov, 2010).
/// </summary>
internal static class SpectralStart
{
    public static int[] Place(PackedDesign packing, Slots slots, SeededRandom random, PlacementTuning tuning)
    {
        var points = new (float X, float Y)[packing.Blocks.Count];
        foreach (ref (float X, float Y) point in points.AsSpan())
        {
            point = ((float)random.NextDouble(), (float)random.NextDouble());
        }

        for (int round = 0; round < tuning.SpectralRounds; round++)
        {
            points = Array.ConvertAll(slots.Assign(points), slot => ((float)slots.Tiles[slot].X, (float)slots.Tiles[slot].Y));
            for (int step = 0; step < tuning.SpectralSteps; step++)
            {
                Smooth(packing.Nets.Blocks, points);
                Decorrelate(points);
            }
        }

        return slots.Assign(points);
    }

    /// <summary>Moves each block toward the centres of its nets.</summary>
    private static void Smooth(Adjacency nets, (float X, float Y)[] points)
    {
        var pulls = new (float X, float Y, float Weight)[points.Length];
        for (int net = 0; net < nets.Count; net++)
        {
            ReadOnlySpan<int> blocks = nets[net];
            float x = 0;
            float y = 0;
            foreach (int block in blocks)
            {
                x += points[block].X;
                y += points[block].Y;
            }

            float weight = 1f / (blocks.Length - 1);
            foreach (int block in blocks)
            {
                ref (float X, float Y, float Weight) pull = ref pulls[block];
                pull = (pull.X + (weight * x / blocks.Length), pull.Y + (weight * y / blocks.Length), pull.Weight + weight);
            }
        }

        for (int block = 0; block < points.Length; block++)
        {
            (float x, float y, float weight) = pulls[block];
            points[block] = weight > 0 ? (x / weight, y / weight) : points[block];
        }
    }

    /// <summary>Centres the points and takes out of Y what X explains, or both would become the same eigenvector.</summary>
    private static void Decorrelate((float X, float Y)[] points)
    {
        double meanX = 0;
        double meanY = 0;
        foreach ((float x, float y) in points)
        {
            meanX += (double)x / points.Length;
            meanY += (double)y / points.Length;
        }

        double xx = double.Epsilon;
        double xy = 0;
        foreach ((float x, float y) in points)
        {
            xx += (x - meanX) * (x - meanX);
            xy += (x - meanX) * (y - meanY);
        }

        foreach (ref (float X, float Y) point in points.AsSpan())
        {
            point = ((float)(point.X - meanX), (float)(point.Y - meanY - (xy / xx * (point.X - meanX))));
        }
    }
}
