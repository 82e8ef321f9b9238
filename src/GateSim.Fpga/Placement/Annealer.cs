using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Placement;

/// <summary>
/// Simulated annealing with a range limit (Betz and Rose, 1997). It departs from theirs in starting warm, from an
/// analytic placement, and in a fixed schedule. A rejected move costs <see cref="SpanCost"/> a small fraction of a
/// made one, so the range is kept wide enough that most are rejected.
/// </summary>
/// <remarks>
/// A large design is cut into <see cref="Strips"/> at each temperature, which are annealed side by side. Their number follows
/// from the design alone, and none sees another's moves before the next temperature, so the threads never change the result.
/// </remarks>
internal sealed class Annealer(PackedDesign packing, Slots slots, int[] start, SeededRandom random, PlacementTuning tuning)
{
    private readonly NetWeights weights = new(packing, tuning);
    private readonly int[] slotOf = [.. start];
    private readonly Tile[] tiles = Array.ConvertAll(start, slot => slots.Tiles[slot]);

    /// <summary>Anneals with a share of the full number of moves, and returns each block's tile.</summary>
    public Tile[] Run(double effort, int threads, IProgress<StageProgress>? progress, CancellationToken cancellation)
    {
        int moves = (int)(
            effort
            * tuning.MovesPerTemperature
            * tiles.Length
            * Math.Round(Math.Cbrt(Math.Min(tiles.Length, tuning.LinearFromBlocks)), 3)
            * Math.Sqrt(Math.Min(1, (double)tuning.ThinnedFromBlocks / tiles.Length))
        );
        int stripCount = Math.Min(tuning.MostStrips, 1 << int.Log2(Math.Max(1, packing.Clbs / tuning.FewestClbsInAStrip)));
        Mover[] movers =
        [
            .. Enumerable
                .Range(0, stripCount)
                .Select(_ => new Mover(packing.Blocks, slots, stripCount == 1 ? random : new(random.Next()), tuning)),
        ];
        double widest = Math.Max(slots.Area.Width, slots.Area.Height);
        double narrowest = Math.Min(widest, 2 / Math.Sqrt(slots.Density));
        double range = Math.Max(narrowest, widest * tuning.InitialRange);
        double temperature = 0;
        for (int step = 0; step < tuning.Temperatures && moves > 0; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report(new StageProgress(Stage.Place, (double)step / tuning.Temperatures));
            WeightedNets nets = weights.Update(tiles, 1 + (tuning.FinalCriticalityExponent * step / tuning.Temperatures));
            temperature =
                step == 0
                    ? tuning.InitialTemperature * NetWeights.Unit * weights.Wirelength / tiles.Length
                    : temperature * tuning.Cooling;
            var strips = new Strips(slots.Area, stripCount, step);
            float heat = step == tuning.Temperatures - 1 ? 0 : (float)temperature;
            int made = 0;
            Crew.ForEach(stripCount, threads, (_, strip) =>
            {
                movers[strip].Take(strips, strip, slotOf, tiles, nets);
                Interlocked.Add(ref made, movers[strip].Anneal(moves, heat, (int)range));
            });
            foreach (Mover mover in movers)
            {
                mover.GiveBack(slotOf, tiles);
            }

            range = Math.Clamp(
                range * Math.Clamp(0.5 + (0.5 * ((double)made / moves) / tuning.TargetAcceptance), 0.5, 1.5),
                narrowest,
                widest
            );
        }

        return tiles;
    }
}
