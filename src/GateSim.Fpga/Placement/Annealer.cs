using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;

namespace GateSim.Fpga.Placement;

/// <summary>
/// Simulated annealing with a range limit (Betz and Rose, 1997). It departs from theirs in starting warm, from an
/// analytic placement, and in a fixed schedule. A rejected move costs <see cref="SpanCost"/> a small fraction of a
/// made one, so the range is kept wide enough that most are rejected.
/// </summary>
/// <remarks>
/// A large design is cut into <see cref="Strips"/> at each temperature, which are annealed side by side. Their number follows from the
/// design alone, and none sees another's moves before the next temperature, so the threads never change the result.
/// </remarks>
internal sealed class Annealer(PackedDesign packing, Slots slots, int[] start, SeededRandom random)
{
    private static readonly PlacementTuning Tuning = PlacementTuning.Standard;

    private readonly NetWeights weights = new(packing);
    private readonly int[] slotOf = [.. start];
    private readonly Tile[] tiles = Array.ConvertAll(start, slot => slots.Tiles[slot]);

    /// <summary>Anneals with a share of the full number of moves, and returns each block's tile.</summary>
    public Tile[] Run(double effort, int threads, IProgress<StageProgress>? progress, CancellationToken cancellation)
    {
        int moves = (int)(
            effort
            * Tuning.MovesPerTemperature
            * tiles.Length
            * Math.Round(Math.Cbrt(Math.Min(tiles.Length, Tuning.LinearFromBlocks)), 3)
            * Math.Sqrt(Math.Min(1, (double)Tuning.ThinnedFromBlocks / tiles.Length))
        );
        int stripCount = Math.Min(Tuning.MostStrips, 1 << int.Log2(Math.Max(1, packing.Clbs / Tuning.FewestClbsInAStrip)));
        Mover[] movers =
        [
            .. Enumerable
                .Range(0, stripCount)
                .Select(_ => new Mover(packing.Blocks, slots, stripCount == 1 ? random : new(random.Next()))),
        ];
        double widest = Math.Max(slots.Area.Width, slots.Area.Height);
        double narrowest = Math.Min(widest, 2 / Math.Sqrt(slots.Density));
        double range = Math.Max(narrowest, widest * Tuning.InitialRange);
        double temperature = 0;
        for (int step = 0; step < Tuning.Temperatures && moves > 0; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report(new StageProgress(Stage.Place, (double)step / Tuning.Temperatures));
            WeightedNets nets = weights.Update(tiles, 1 + (Tuning.FinalCriticalityExponent * step / Tuning.Temperatures));
            temperature =
                step == 0
                    ? Tuning.InitialTemperature * NetWeights.Unit * weights.Wirelength / tiles.Length
                    : temperature * Tuning.Cooling;
            var strips = new Strips(slots.Area, stripCount, step);
            float heat = step == Tuning.Temperatures - 1 ? 0 : (float)temperature;
            int made = 0;
            Crew.ForEach(stripCount, threads, (_, strip) =>
            {
                movers[strip].Take(strips, strip, slotOf, tiles, nets);
                Interlocked.Add(ref made, movers[strip].Anneal(moves, heat, (int)range));
            });
            Array.ForEach(movers, mover => mover.GiveBack(slotOf, tiles));
            range = Math.Clamp(
                range * Math.Clamp(0.5 + (0.5 * ((double)made / moves) / Tuning.TargetAcceptance), 0.5, 1.5),
                narrowest,
                widest
            );
        }

        return tiles;
    }
}
