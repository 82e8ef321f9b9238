using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.ErrorRates;
using GateSim.Studies.Storage;

namespace GateSim.Studies.ErrorRates;

/// <summary>
/// Monte Carlo error rates. Frames are numbered, and a point is exactly the frames up to its last failure or its limit,
/// however they were cut up to be decoded.
/// </summary>
/// <remarks>
/// A shard cannot know where that last failure lies. It stops at a quota of its own, a safe margin above its share, or
/// sooner if its siblings show that it is past the end. A merge takes the shards' blocks in order, and itself decodes the
/// block in which the point ends, and any that bad luck left out.
/// </remarks>
public sealed class ErrorRateStudy : Study
{
    /// <summary>A piece grows until it takes this long: enough to pay for its stragglers, and little to lose or redo.</summary>
    private const double PieceSeconds = 0.04;

    /// <summary>A slow decoder's piece still grows to so many batches, since its lanes run empty at the end of each.</summary>
    private const int BatchesInAPiece = 16;

    /// <summary>A point ends after so many times the frames that one at the target takes. It is then well below that.</summary>
    private const double TargetMargin = 2;

    /// <summary>A shard's share of the failures is binomial, and rarely so many deviations high.</summary>
    private const double QuotaDeviations = 4;

    /// <summary>A small share has a longer tail than its deviation says.</summary>
    private const double SpareFailures = 3;

    private readonly Link link;
    private readonly Dictionary<int, Ledger> ledgers = [];

    /// <summary>For each point, the stretches of shards that are yet to be joined.</summary>
    private readonly PriorityQueue<Stretch, long>[] unjoined;

    /// <summary>The decoders as they were asked for, with the numbers that were not given still open.</summary>
    private readonly ImmutableArray<DecoderOptions> asked;

    private (DecoderOptions Decoder, double Level)[] points;
    private ErrorRatePlan savedPlan;

    /// <summary>Plans the study.</summary>
    /// <exception cref="InputException">A value is out of range.</exception>
    public ErrorRateStudy(ErrorRatePlan plan)
    {
        plan.Validate();
        asked = plan.Decoders;
        Plan = plan.Sends is null ? plan : plan with { Code = plan.Code.WithSends(plan.Sends), Sends = null };
        link = new Link(Plan);
        Use(asked);
        unjoined = Array.ConvertAll(points, _ => new PriorityQueue<Stretch, long>());
    }

    /// <inheritdoc/>
    public override string Kind => "fer";

    /// <summary>What is measured, with all the numbers of its decoders.</summary>
    public ErrorRatePlan Plan { get; private set; }

    /// <summary>The results so far, decoder by decoder. Points beyond the target are left out.</summary>
    public ImmutableArray<ErrorRatePoint> Points => [.. Curves.SelectMany(curve => Wanted(curve).Order()).Select(PointAt)];

    /// <summary>The points that have reached their failures or their frames, and so will not change.</summary>
    internal ImmutableArray<ErrorRatePoint> FinishedPoints => [.. Points.Where(IsFinished)];

    /// <summary>For each decoder with finished points, where it meets the target. There are none without a target.</summary>
    public ImmutableArray<Crossing> Crossings =>
        Plan.TargetFer is { } target
            ? [.. Curves.Select(FinishedIn).Where(curve => curve is not []).Select(curve => Crossing.Of(curve, target, link))]
            : [];

    /// <summary>K, the information bits of a frame. Null for a long code whose rank nothing else needs.</summary>
    internal int? Dimension => link.CountsInformation || Plan.Code.Length <= LdpcCode.LongestRanked ? link.Dimension : null;

    internal override object SavedPlan => savedPlan;

    internal override object SavedWork => Enumerable.Range(0, points.Length).Select(point => LedgerOf(point).Stretches).ToArray();

    private long MaxFrames => Math.Min(Plan.MaxFrames ?? long.MaxValue, FramesForTarget);

    private long FramesForTarget =>
        Plan is { TargetFer: { } target, MinFailures: > 0 }
            ? long.CreateSaturating(TargetMargin * Plan.MinFailures / target)
            : long.MaxValue;

    /// <summary>Each decoder's points, in the order in which they are measured.</summary>
    private IEnumerable<int[]> Curves =>
        Enumerable
            .Range(0, points.Length)
            .Chunk(link.Levels.Length)
            .Select(curve => Plan.TargetFer is null ? curve : [.. curve.OrderBy(point => link.QuietOf(points[point].Level))]);

    /// <summary>The failures at which this shard stops.</summary>
    private long Quota
    {
        get
        {
            double share = (double)Plan.MinFailures / Shard.Count;
            return Plan.MinFailures == 0
                ? long.MaxValue
                : Math.Min(Plan.MinFailures, long.CreateSaturating(share + (QuotaDeviations * Math.Sqrt(share)) + SpareFailures));
        }
    }

    /// <summary>Runs a study to its end, with no checkpoint.</summary>
    internal static ErrorRateStudy Measure(ErrorRatePlan plan, int threads, CancellationToken cancellation)
    {
        var study = new ErrorRateStudy(plan);
        study.Run(new RunOptions { Threads = threads }, cancellation: cancellation);
        return study;
    }

    internal override object SavedPlanAsBegunIn(StudyFile file) => Saved([.. AsBegunIn(file).Select(Suited)]);

    private protected override void TakeNumbersOf(StudyFile file) => Use(AsBegunIn(file));

    private protected override void Clear() => ledgers.Clear();

    private protected override void Absorb(StudyFile file)
    {
        bool isOwn = file.Shard == Shard;
        foreach ((int point, List<Stretch> stretches) in file.Work<List<Stretch>[]>().Index())
        {
            foreach (Stretch stretch in stretches)
            {
                if (isOwn)
                {
                    LedgerOf(point).Add(stretch);
                }
                else
                {
                    unjoined[point].Enqueue(stretch, stretch.First);
                }
            }
        }
    }

    private protected override IEnumerable<RunProgress> Advance(RunOptions options, CancellationToken cancellation)
    {
        Siblings? siblings = options.SiblingFolder is { } folder && Plan.MinFailures > 0 ? new Siblings(this, folder) : null;
        foreach (int[] curve in Curves)
        {
            DecoderOptions decoder = points[curve[0]].Decoder;
            var workers = new Workers<Engine>(options.Threads, () => Engine.Create(Plan.Engine, Plan.Code, decoder));
            foreach (int point in Wanted(curve))
            {
                Channel channel = link.ChannelAt(points[point].Level, decoder);
                foreach (Ledger ledger in Fill(point, channel, workers, cancellation))
                {
                    double ofFrames = MaxFrames == long.MaxValue ? 0 : (double)ledger.End / MaxFrames;
                    double fraction = Math.Max((double)ledger.Total.Failures / Quota, ofFrames);
                    yield return new RunProgress(point, fraction, ledger.Seconds, ledger.Total.Frames, ledger.Total.Failures);
                    if (siblings?.HaveEnoughBefore(point, ledger) == true)
                    {
                        break;
                    }
                }
            }
        }
    }

    /// <summary>
    /// A curve up to the first point that has met the target by the time that the next is asked for. A shard sees only its own
    /// frames, so it goes on unless it is sure. Should it stop too soon all the same, the merge makes up for it.
    /// </summary>
    private IEnumerable<int> Wanted(int[] curve)
    {
        foreach (int point in curve)
        {
            yield return point;
            if (Plan.TargetFer is { } target && Meets(PointAt(point), target))
            {
                yield break;
            }
        }

        bool Meets(ErrorRatePoint point, double target) =>
            Shard.Count > 1 ? point.Interval.High <= target : IsFinished(point) && point.FrameErrorRate <= target;
    }

    private ErrorRatePoint[] FinishedIn(int[] curve) => [.. Wanted(curve).Select(PointAt).TakeWhile(IsFinished)];

    [MemberNotNull(nameof(points), nameof(savedPlan))]
    private void Use(ImmutableArray<DecoderOptions> decoders)
    {
        Plan = Plan with { Decoders = [.. decoders.Select(Suited)] };
        foreach (DecoderOptions decoder in Plan.Decoders)
        {
            if (Plan.Engine == EngineKind.Netlist)
            {
                decoder.ValidateForSimulation();
            }
        }

        savedPlan = Saved(Plan.Decoders);
        points = [.. Plan.Decoders.Select(link.Resolve).SelectMany(_ => link.Levels, (decoder, level) => (decoder, level))];
    }

    private DecoderOptions Suited(DecoderOptions decoder) =>
        decoder with
        {
            MinSum = link.Resolve(decoder).For(Plan.Code).MinSum,
        };

    private ImmutableArray<DecoderOptions> AsBegunIn(StudyFile file) =>
        EarlierNumbers.Fill(asked, file.Plan<ErrorRatePlan>().Decoders);

    private ErrorRatePlan Saved(ImmutableArray<DecoderOptions> decoders) =>
        Plan with
        {
            Sends = link.IsGaussian ? Plan.Code.Sends() : null,
            Decoders = [.. decoders.Select(decoder => decoder.BoundTo([Plan.Code]))],
        };

    private bool IsFinished(ErrorRatePoint point) => point.Tally.Failures >= Quota || point.Tally.Frames >= MaxFrames;

    private Ledger LedgerOf(int point)
    {
        ledgers.TryAdd(point, new Ledger(Shard));
        return ledgers[point];
    }

    private ErrorRatePoint PointAt(int point)
    {
        FrameTally tally = LedgerOf(point).Total;
        return new ErrorRatePoint(
            points[point].Decoder,
            link.CrossoverAt(points[point].Level),
            tally,
            ConfidenceInterval.Of(tally.Failures, tally.Frames, stoppedAtFailure: tally.Failures == Quota),
            tally.BitErrors / ((double)Math.Max(1, tally.Frames) * link.CountedLength),
            LedgerOf(point).Seconds
        )
        {
            EbN0Db = link.IsGaussian ? points[point].Level : null,
        };
    }

    /// <summary>Takes what shards have done as far as it goes, and decodes the gaps.</summary>
    private IEnumerable<Ledger> Fill(int point, Channel channel, Workers<Engine> workers, CancellationToken cancellation)
    {
        Ledger ledger = LedgerOf(point);
        PriorityQueue<Stretch, long> known = unjoined[point];
        while (ledger.Total.Failures < Quota)
        {
            bool isLast = !known.TryDequeue(out Stretch next, out _);
            long end = isLast ? MaxFrames : next.First;
            foreach (Stretch piece in Decode(ledger.End, end, Quota - ledger.Total.Failures, channel, workers, cancellation))
            {
                ledger.Add(piece);
                yield return ledger;
            }

            if (isLast)
            {
                yield break;
            }

            if (ledger.Total.Failures + next.Tally.Failures < Quota)
            {
                ledger.Add(next);
            }
        }
    }

    /// <summary>Decodes this shard's frames between two, and stops with the frame that brings so many failures.</summary>
    private IEnumerable<Stretch> Decode(
        long from,
        long end,
        long failures,
        Channel channel,
        Workers<Engine> workers,
        CancellationToken cancellation
    )
    {
        if (from >= end)
        {
            yield break;
        }

        long lanes = workers.Use(engine => engine.Lanes);
        long size = lanes;
        var clock = Stopwatch.StartNew();
        foreach ((long first, DecodedFrames decoded, double seconds) in workers.InOrder(Pieces(), DecodePiece, cancellation))
        {
            long affordable = lanes * Math.Min(BatchesInAPiece, (first - from) / lanes / BatchesInAPiece);
            size = Math.Max(size, seconds < PieceSeconds ? 2 * decoded.Tally.Frames : affordable);
            FrameTally tally = decoded.Tally;
            if (tally.Failures >= failures)
            {
                long upToLastFailure = decoded.Failed[(int)failures - 1] + 1 - first;
                tally = workers.Use(engine => engine.Run(channel, first, upToLastFailure, cancellation)).Tally;
            }

            var piece = new Stretch(first, tally, clock.Elapsed.TotalSeconds);
            clock.Restart();
            yield return piece;
            failures -= tally.Failures;
            if (failures == 0)
            {
                yield break;
            }
        }

        IEnumerable<(long, long)> Pieces()
        {
            foreach ((long start, long stop) in FrameBlocks.Of(Shard, from, end))
            {
                long first = start;
                while (first < stop)
                {
                    long count = Math.Min(size, stop - first);
                    yield return (first, count);
                    first += count;
                }
            }
        }

        (long, DecodedFrames, double) DecodePiece(Engine engine, (long First, long Count) piece, CancellationToken stop)
        {
            long start = Stopwatch.GetTimestamp();
            DecodedFrames decoded = engine.Run(channel, piece.First, piece.Count, stop);
            return (piece.First, decoded, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }
    }
}
