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
    int trials,
    bool grows
)
{
    private const int MostShapesRemembered = 100_000;

    // Enough to fill the vectors many times over, and little memory.
    private const int TrialsAtOnce = 1 << 18;
    private const int CandidatesAtOnce = 1 << 18;
    private const int OrbitsAtOnce = 1 << 12;

    private readonly Engine engine = Engine.Create(EngineKind.Fast, code, decoder with { Algorithm = enumerated });
    private readonly Engine? repeater = decoder.EffectiveProbability is null
        ? null
        : Engine.Create(EngineKind.Fast, code, decoder);
    private readonly IEnumeration enumeration = grows
        ? new GrowingEnumeration(code, decoder.MaxIterations, space.Weight)
        : new PlainEnumeration(
            code.Length,
            space,
            enumerated == DecoderAlgorithm.GallagerB && decoder.MaxIterations > 0 ? new(code) : null
        );
    private readonly Candidates candidates = new(space.Weight - 1);
    private readonly Dictionary<string, string> shapes = [];

    /// <summary>The failing orbits that belong to a run of prefixes. There may be millions.</summary>
    public IEnumerable<FailingOrbit> Search(long firstPrefix, int count, CancellationToken cancellation)
    {
        IEnumerable<(int[] Pattern, int Size)> orbits = Failing(firstPrefix, count, cancellation)
            .Select(pattern => (pattern, space.OrbitSize(pattern)));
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

    /// <summary>The shape of a pattern's subgraph. Most patterns are joined like an earlier one, as is quickly seen.</summary>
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

    private IEnumerable<int[]> Failing(long firstPrefix, int count, CancellationToken cancellation)
    {
        int[] prefix = enumeration.Prefixes.PrefixAt(firstPrefix);
        while (count > 0)
        {
            candidates.Clear();
            while (count > 0 && candidates.Frames.Count < CandidatesAtOnce)
            {
                enumeration.AddCandidates(prefix, candidates);
                count--;
                if (count > 0)
                {
                    enumeration.Prefixes.Advance(prefix);
                }
            }

            List<long> failed = engine.Run(candidates, CollectionsMarshal.AsSpan(candidates.Frames), cancellation).Failed;
            foreach (int[] pattern in enumeration.OrbitsAmong(failed.Select(candidates.PatternOf)))
            {
                yield return pattern;
            }
        }
    }

    private int[] Repeat(int[][] patterns, CancellationToken cancellation)
    {
        int[] corrected = Array.ConvertAll(patterns, _ => repeater is null ? 0 : trials);
        var source = new Trials(patterns, trials, space, decoder.Seed);
        List<long> failed = repeater?.Run(source, 0, (long)patterns.Length * trials, cancellation).Failed ?? [];
        foreach (long frame in failed)
        {
            corrected[frame / trials]--;
        }

        return corrected;
    }

    /// <summary>Each trial takes the orbit's next member, since the shift register does not share the code's symmetry.</summary>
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

        public override ulong DecoderSeedOf(long frame)
        {
            ulong ofTrial = SeededRandom.At(seed, (ulong)(frame % trials));
            return patterns[frame / trials].Aggregate(ofTrial, (key, position) => SeededRandom.At(key, (ulong)position));
        }
    }
}
