using System.Numerics;
using GateSim.Ldpc.Codes;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores.Layered;

/// <summary>What is decided about a layered core before its modules are written: lanes, memories, pipeline, programs.</summary>
internal sealed class LayeredPlan
{
    /// <summary>No core has more lanes unasked. This is Wi-Fi's largest circulant, and takes about 10,000 LUTs.</summary>
    private const int MostDefaultLanes = 81;

    /// <summary>If the circulants share no divisor of half this size, so many lanes are faster though some go idle.</summary>
    private const int UnalignedLanes = 16;

    /// <summary>A LUT holds so many words, so a shorter queue saves nothing.</summary>
    private const int FewestQueueWords = 32;

    /// <summary>A queue of twice the length adds about so much to a core's LUTs, and must save as much time.</summary>
    private const double LongQueueCost = 0.04;

    /// <exception cref="InputException">The codes have no checks, or not so many that could be updated at once.</exception>
    public LayeredPlan(IReadOnlyList<LdpcCode> codes, DecoderOptions options)
    {
        if (codes.FirstOrDefault(code => code.EdgeCount == 0) is { } empty)
        {
            throw new InputException(empty.Name, null, "the matrix has no ones, so there is nothing to decode.");
        }

        int lanes = LanesFor(codes, options);
        Format = new(lanes, options.ChannelBits, [.. codes.Select(code => code.Length)], options.MaxIterations);
        Numbers = new(options);
        Pipeline = new(Bank.Latency, Shifter.StagesFor(lanes), Numbers.CorrectionStages);
        Groups = [.. codes.Select(code => CheckGroup.Of(code, lanes))];
        MostReads = Groups.Max(groups => groups.Max(group => group.Accesses.Length));

        Scheduler[] schedulers = [.. codes.Zip(Groups, (code, groups) => new Scheduler(groups, code.Length, lanes, Pipeline))];
        int shortQueue = Math.Max(FewestQueueWords, (int)BitOperations.RoundUpToPowerOf2((uint)MostReads + 1));
        (QueueWords, Programs) = new[] { shortQueue, 2 * shortQueue }
            .Select(words => (Words: words, Programs: schedulers.Select(scheduler => scheduler.Schedule(words)).ToArray()))
            .MinBy(tried => tried.Programs.Sum(steps => steps.Length) * (tried.Words == shortQueue ? 1 : 1 + LongQueueCost));
        HasIdleLanes = Accesses.Any(access => access.High - access.Low < lanes);
        int differing = Accesses.Aggregate(0, (bits, access) => bits | (access.Word ^ access.NextWord));
        OwnAddressBits = differing == 0 ? 0 : Expr.BitsFor(differing);
    }

    public StreamFormat Format { get; }

    public int Lanes => Format.Lanes;

    public NumberFormat Numbers { get; }

    public Pipeline Pipeline { get; }

    /// <summary>The groups of checks of each code.</summary>
    public CheckGroup[][] Groups { get; }

    /// <summary>One iteration of each code, with null for a stall.</summary>
    public ProgramStep?[][] Programs { get; init; }

    /// <summary>The reads of the longest group.</summary>
    public int MostReads { get; }

    public int PositionBits => Expr.BitsFor(MostReads - 1);

    public int QueueWords { get; }

    /// <summary>Whether any access leaves out some lanes.</summary>
    public bool HasIdleLanes { get; }

    /// <summary>The low bits of an address in which the banks can differ. They share the rest.</summary>
    public int OwnAddressBits { get; }

    /// <summary>One bank of posteriors, each with a decision.</summary>
    public Ram Bank => new(Format.MostBeats, Numbers.PosteriorBits + 1);

    private IEnumerable<Access> Accesses => Groups.SelectMany(groups => groups).SelectMany(group => group.Accesses);

    /// <summary>The most checks of a code that can share their reads.</summary>
    public static int LayerSizeOf(LdpcCode code) => CheckGroup.Layers(code).Max(layer => layer.Size);

    /// <summary>The parallelism that the options give, or else one that keeps every lane busy.</summary>
    /// <exception cref="InputException">They give more than any layer has.</exception>
    public static int LanesFor(IReadOnlyList<LdpcCode> codes, DecoderOptions options)
    {
        int[] sizes = [.. codes.Select(LayerSizeOf)];
        int common = sizes.Aggregate((a, b) => (int)BigInteger.GreatestCommonDivisor(a, b));
        int divisor = Enumerable.Range(1, MostDefaultLanes).Last(lanes => common % lanes == 0);
        int chosen = options.Parallelism
            ?? (2 * divisor >= Math.Min(UnalignedLanes, sizes.Max()) ? divisor : Math.Min(UnalignedLanes, sizes.Max()));
        Require.That(
            chosen <= sizes.Max(),
            "parallelism",
            chosen,
            sizes.Max() == 1
                ? "1 for a matrix that is not made of circulants"
                : $"at most {sizes.Max()}, the size of the largest circulant"
        );
        return chosen;
    }
}
