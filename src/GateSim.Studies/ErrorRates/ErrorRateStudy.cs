using System.Diagnostics;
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
    /// <summary>A piece grows until it takes this long: enough to pay for its stragglers, and little to lose or to redo.</summary>
    private const double PieceSeconds = 0.04;

    private readonly (DecoderOptions Decoder, double Alpha)[] points;
    private readonly Dictionary<int, Ledger> ledgers = [];

    /// <summary>For each point, the stretches of shards that are yet to be joined.</summary>
    private readonly PriorityQueue<Stretch, long>[] unjoined;

    /// <summary>Plans the study.</summary>
    /// <exception cref="InputException">A value is out of range.</exception>
    public ErrorRateStudy(ErrorRatePlan plan)
    {
        plan.Validate();
        Plan = plan;
        points = [.. plan.Decoders.SelectMany(_ => plan.Alphas, (decoder, alpha) => (decoder, alpha))];
        unjoined = Array.ConvertAll(points, _ => new PriorityQueue<Stretch, long>());
    }

    /// <inheritdoc/>
    public override string Kind => "fer";

    /// <summary>What is measured.</summary>
    public ErrorRatePlan Plan { get; }

    /// <summary>The results so far, decoder by decoder.</summary>
    public ImmutableArray<ErrorRatePoint> Points => [.. Enumerable.Range(0, points.Length).Select(PointAt)];

    /// <summary>Those of them that have reached their failures or their frames, and so will not change.</summary>
    public ImmutableArray<ErrorRatePoint> FinishedPoints =>
        [.. Points.Where(point => point.Tally.Failures >= Quota || point.Tally.Frames >= MaxFrames)];

    internal override object SavedPlan => Plan;

    internal override object SavedWork => Enumerable.Range(0, points.Length).Select(point => LedgerOf(point).Stretches).ToArray();

    private long MaxFrames => Plan.MaxFrames ?? long.MaxValue;

    /// <summary>The failures at which this shard stops. Its share of them is binomial, and rarely four deviations high.</summary>
    private long Quota
    {
        get
        {
            double share = (double)Plan.MinFailures / Shard.Count;
            return Plan.MinFailures == 0
                ? long.MaxValue
                : Math.Min(Plan.MinFailures, long.CreateSaturating(share + (4 * Math.Sqrt(share)) + 3));
        }
    }

    private protected override void Clear() => ledgers.Clear();

    private protected override void Absorb(StudyFile file)
    {
        foreach ((int point, List<Stretch> stretches) in file.Work<List<Stretch>[]>().Index())
        {
            stretches.ForEach(
                file.Shard == Shard ? LedgerOf(point).Add : stretch => unjoined[point].Enqueue(stretch, stretch.First)
            );
        }
    }

    private protected override IEnumerable<RunProgress> Advance(RunOptions options, CancellationToken cancellation)
    {
        Encoder? encoder = Plan.Codewords == Codewords.Random ? new Encoder(Plan.Code) : null;
        Siblings? siblings = options.SiblingFolder is { } folder && Plan.MinFailures > 0 ? new Siblings(this, folder) : null;
        foreach (
            IGrouping<DecoderOptions, int> same in Enumerable.Range(0, points.Length).GroupBy(point => points[point].Decoder)
        )
        {
            var workers = new Workers<Engine>(options.Threads, () => Engine.Create(Plan.Engine, Plan.Code, same.Key));
            foreach (int point in same)
            {
                var channel = new Channel(Plan.Code.Length, points[point].Alpha, same.Key.Seed, encoder);
                foreach (Ledger ledger in Measure(point, channel, workers, cancellation))
                {
                    double fraction = Math.Max((double)ledger.Total.Failures / Quota, (double)ledger.End / Plan.MaxFrames ?? 0);
                    yield return new RunProgress(point, fraction, ledger.Seconds, ledger.Total.Frames, ledger.Total.Failures);
                    if (siblings?.HaveEnoughBefore(point, ledger) == true)
                    {
                        break;
                    }
                }
            }
        }
    }

    private Ledger LedgerOf(int point) =>
        ledgers.TryGetValue(point, out Ledger? known) ? known : ledgers[point] = new Ledger(Shard);

    private ErrorRatePoint PointAt(int point)
    {
        FrameTally tally = LedgerOf(point).Total;
        return new ErrorRatePoint(
            points[point].Decoder,
            points[point].Alpha,
            tally,
            ConfidenceInterval.Of(tally.Failures, tally.Frames, stoppedAtFailure: tally.Failures == Quota),
            tally.BitErrors / ((double)Math.Max(1, tally.Frames) * Plan.Code.Length),
            LedgerOf(point).Seconds
        );
    }

    /// <summary>Takes what shards have done as far as it goes, and decodes the gaps.</summary>
    private IEnumerable<Ledger> Measure(int point, Channel channel, Workers<Engine> workers, CancellationToken cancellation)
    {
        (Ledger ledger, PriorityQueue<Stretch, long> known) = (LedgerOf(point), unjoined[point]);
        while (ledger.Total.Failures < Quota)
        {
            bool isLast = !known.TryDequeue(out Stretch next, out _);
            foreach (
                Stretch piece in Decode(
                    ledger.End,
                    isLast ? MaxFrames : next.First,
                    Quota - ledger.Total.Failures,
                    channel,
                    workers,
                    cancellation
                )
            )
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

        long size = workers.Use(engine => engine.Lanes);
        var clock = Stopwatch.StartNew();
        foreach ((long first, DecodedFrames decoded, double seconds) in workers.InOrder(Pieces(), DecodePiece, cancellation))
        {
            size = seconds < PieceSeconds ? Math.Max(size, 2 * decoded.Tally.Frames) : size;
            FrameTally tally =
                decoded.Tally.Failures < failures
                    ? decoded.Tally
                    : workers
                        .Use(engine => engine.Run(channel, first, decoded.Failed[(int)failures - 1] + 1 - first, cancellation))
                        .Tally;
            var piece = new Stretch(first, tally, clock.Elapsed.TotalSeconds);
            clock.Restart();
            yield return piece;
            if ((failures -= tally.Failures) == 0)
            {
                yield break;
            }
        }

        IEnumerable<(long, long)> Pieces()
        {
            foreach ((long start, long stop) in FrameBlocks.Of(Shard, from, end))
            {
                for (long first = start, count; first < stop; first += count)
                {
                    yield return (first, count = Math.Min(size, stop - first));
                }
            }
        }

        (long, DecodedFrames, double) DecodePiece(Engine engine, (long First, long Count) piece, CancellationToken stop)
        {
            long start = Stopwatch.GetTimestamp();
            return (
                piece.First,
                engine.Run(channel, piece.First, piece.Count, stop),
                Stopwatch.GetElapsedTime(start).TotalSeconds
            );
        }
    }
}
