using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;

namespace GateSim.Ldpc.Patterns;

/// <summary>An orbit of failing patterns.</summary>
/// <param name="Pattern">Its least member.</param>
/// <param name="Size">The number of its members.</param>
/// <param name="Shape">The shape of their subgraph.</param>
/// <param name="CorrectedTrials">In how many of its trials a probabilistic decoder corrected one.</param>
internal readonly record struct FailingOrbit(int[] Pattern, int Size, string Shape, int CorrectedTrials);

/// <summary>
/// Finds the failing patterns after some prefixes. A probabilistic decoder has no fixed set of them, so it is tried on
/// those of a deterministic one. One thread uses it at a time.
/// </summary>
internal sealed class PatternSearch(
    LdpcCode code,
    DecoderOptions decoder,
    DecoderAlgorithm enumerated,
    PatternSpace space,
    int trials
)
{
    private const int MostShapesRemembered = 100_000;

    // Enough to fill the vectors many times over, and little memory.
    private const int TrialsAtOnce = 1 << 18;
    private const int OrbitsAtOnce = 1 << 12;

    private readonly Engine engine = Engine.Create(EngineKind.Fast, code, decoder with { Algorithm = enumerated });
    private readonly Engine? repeater = decoder.EffectiveProbability is null
        ? null
        : Engine.Create(EngineKind.Fast, code, decoder);
    private readonly FirstIterationSieve? sieve =
        enumerated == DecoderAlgorithm.GallagerB && decoder.MaxIterations > 0 ? new(code) : null;
    private readonly bool[] isKept = [.. Enumerable.Repeat(true, code.Length)];
    private readonly List<long> frames = [];
    private readonly Dictionary<string, string> shapes = [];

    /// <summary>The failing orbits whose least members begin with a run of prefixes, in order. There may be millions.</summary>
    public IEnumerable<FailingOrbit> Search(long firstPrefix, int count, CancellationToken cancellation)
    {
        var patterns = new Patterns(space.Weight - 1, count);
        int[] prefix = space.PrefixAt(firstPrefix);
        frames.Clear();
        for (int row = 0; row < count; row++)
        {
            if (row > 0)
            {
                space.Advance(prefix);
            }

            prefix.CopyTo(patterns.Prefix(row));
            AddFrames(row, prefix);
        }

        IEnumerable<(int[] Pattern, int Size)> orbits = engine
            .Run(patterns, CollectionsMarshal.AsSpan(frames), cancellation)
            .Failed.Select(patterns.Positions)
            .Select(pattern => (pattern, Size: space.OrbitSize(pattern)))
            .Where(orbit => orbit.Size > 0);
        foreach ((int[] Pattern, int Size)[] some in orbits.Chunk(Math.Clamp(TrialsAtOnce / trials, 1, OrbitsAtOnce)))
        {
            int[] corrected = Repeat(Array.ConvertAll(some, orbit => orbit.Pattern), cancellation);
            foreach ((int index, (int[] pattern, int size)) in some.Index())
            {
                cancellation.ThrowIfCancellationRequested();
                yield return new FailingOrbit(pattern, size, ShapeOf(pattern), corrected[index]);
            }
        }
    }

    /// <summary>The shape of a pattern's subgraph. Most patterns are joined just as an earlier one was, which is quick to see.</summary>
    public string ShapeOf(int[] pattern)
    {
        int[] checks = [.. pattern.SelectMany(variable => code.ChecksOf(variable).ToArray().Append(-1))];
        string joins = string.Join(',', checks.Select(check => check < 0 ? -1 : Array.IndexOf(checks, check)));
        if (shapes.Count == MostShapesRemembered)
        {
            shapes.Clear();
        }

        return CollectionsMarshal.GetValueRefOrAddDefault(shapes, joins, out _) ??= new InducedSubgraph(code, pattern).Shape();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFrames(long row, int[] prefix)
    {
        sieve?.Sift(prefix, isKept);
        int last = prefix is [.., int highest] ? highest + 1 : 0;
        for (int gap; (gap = isKept.AsSpan(last).IndexOf(true)) >= 0; last++)
        {
            frames.Add((row << 32) | (uint)(last += gap));
        }
    }

    private int[] Repeat(int[][] patterns, CancellationToken cancellation)
    {
        int[] corrected = Array.ConvertAll(patterns, _ => repeater is null ? 0 : trials);
        repeater
            ?.Run(new Trials(patterns, trials, space, decoder.Seed), 0, (long)patterns.Length * trials, cancellation)
            .Failed.ForEach(frame => corrected[frame / trials]--);
        return corrected;
    }

    /// <summary>A frame's upper half is the row of its prefix, and its lower half is its last position.</summary>
    private sealed class Patterns(int width, int count) : FrameSource
    {
        private readonly int[] prefixes = new int[width * count];

        public Span<int> Prefix(long row) => prefixes.AsSpan((int)row * width, width);

        public int[] Positions(long frame) => [.. Prefix(frame >> 32), (int)frame];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void MarkErrors(ReadOnlySpan<long> frames, LaneMatrix errors)
        {
            for (int lane = 0; lane < frames.Length; lane++)
            {
                errors.Flip((int)frames[lane], lane);
                foreach (int position in Prefix(frames[lane] >> 32))
                {
                    errors.Flip(position, lane);
                }
            }
        }
    }

    /// <summary>Each trial takes the next member of the orbit, since the shift register does not share the code's symmetry.</summary>
    private sealed class Trials(int[][] patterns, int trials, PatternSpace space, ulong seed) : FrameSource
    {
        public override void MarkErrors(ReadOnlySpan<long> frames, LaneMatrix errors)
        {
            for (int lane = 0; lane < frames.Length; lane++)
            {
                foreach (int position in patterns[frames[lane] / trials])
                {
                    errors.Flip(space.Rotate(position, (int)(frames[lane] % trials)), lane);
                }
            }
        }

        public override ulong DecoderSeedOf(long frame) =>
            patterns[frame / trials]
                .Aggregate(SeededRandom.At(seed, (ulong)(frame % trials)), (key, position) =>
                    SeededRandom.At(key, (ulong)position)
                );
    }
}
