using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GateSim.Ldpc.Kernels;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>
/// Keeps a kernel's lanes full. Most frames are done within an iteration or two, and a few take a hundred. So a batch stops
/// once most of it is done, and its survivors wait in a queue until they fill a batch of their own, which decodes them from
/// the start. Its survivors wait in the next queue, and so on.
/// </summary>
internal sealed class VectorEngine<T> : Engine
    where T : struct, ILanes<T>
{
    private const int Levels = 6;

    /// <summary>A batch stops when no more than this share of it is left.</summary>
    private const double SurvivingShare = 0.2;

    /// <summary>The share for a batch that has only been previewed, and so has no work done that going on would save.</summary>
    private const double PreviewedShare = 0.7;

    /// <summary>A preview that has ended none of so many batches in a row is not worth its time on these frames.</summary>
    private const int MostIdlePreviews = 2;

    private readonly int[] idlePreviews = new int[2];
    private readonly Kernel<T> kernel;
    private readonly int maxIterations;
    private readonly Plane<T> sent;
    private readonly List<long>[] queues = [.. Enumerable.Range(0, Levels).Select(_ => new List<long>())];
    private readonly long[] batch;
    private readonly T everyLane;
    private readonly Action<ulong[]> fetchSeeds;

    public VectorEngine(Kernel<T> kernel, int maxIterations)
    {
        this.kernel = kernel;
        this.maxIterations = maxIterations;
        sent = new Plane<T>(kernel.Code.Length);
        batch = new long[8 * Unsafe.SizeOf<T>() / kernel.BitsPerLane];
        everyLane = FirstLanes(batch.Length);
        fetchSeeds = seeds =>
        {
            Source.FindDecoderSeeds(batch, seeds);
            for (int lane = batch.Length - 1; lane > 0 && kernel.BitsPerLane > 1; lane--)
            {
                seeds[lane * kernel.BitsPerLane] = seeds[lane];
            }
        };
    }

    public override int Lanes => batch.Length;

    protected override void Forget()
    {
        foreach (List<long> queue in queues)
        {
            queue.Clear();
        }

        Array.Clear(idlePreviews);
    }

    protected override void Decode(ReadOnlySpan<long> frames)
    {
        Run(frames, level: 0);
        for (int level = 0; level < Levels && queues[level].Count >= Lanes; level++)
        {
            RunFrom(level);
        }
    }

    protected override void Flush()
    {
        for (int level = 0; level < Levels; level++)
        {
            // A queue that fills no batch joins the next, so that the stragglers of all levels share their long run.
            while (queues[level].Count >= (level + 1 < Levels ? Lanes : 1))
            {
                RunFrom(level);
            }

            queues.ElementAtOrDefault(level + 1)?.AddRange(queues[level]);
            queues[level].Clear();
        }
    }

    private void RunFrom(int level)
    {
        List<long> queue = queues[level];
        int kept = Math.Max(0, queue.Count - Lanes);
        Run(CollectionsMarshal.AsSpan(queue)[kept..], level + 1);
        CollectionsMarshal.SetCount(queue, kept);
    }

    /// <param name="frames">At most a batch.</param>
    /// <param name="level">The queue for the frames that are left once they are few. Beyond the last, none are left.</param>
    private void Run(ReadOnlySpan<long> frames, int level)
    {
        List<long>? survivors = queues.ElementAtOrDefault(level);
        Load(frames);
        T active = frames.Length == Lanes ? everyLane : FirstLanes(frames.Length);
        T unsatisfied = kernel.Start();
        for (int depth = level + 1; depth <= Math.Min(kernel.PreviewDepth, maxIterations) && Source.SendsZeros; depth++)
        {
            if (idlePreviews[depth - 1] == MostIdlePreviews)
            {
                continue;
            }

            // Nothing flips where every check holds, so a zero decision there was received as zero.
            (T wrong, T open) = kernel.Preview(depth);
            CountCorrect(active & ~wrong & ~unsatisfied, 0);
            CountCorrect(active & ~wrong & unsatisfied, 1);
            CountCorrect(active & wrong & ~open, 2);
            active &= open;
            if (PassesOn(active, survivors, PreviewedShare * frames.Length))
            {
                idlePreviews[depth - 1] = 0;
                return;
            }

            idlePreviews[depth - 1]++;
        }

        Plane<T> decisions = kernel.Received;
        int iteration = 0;
        while (true)
        {
            Cancellation.ThrowIfCancellationRequested();
            Judge(active & ~unsatisfied, decisions, iteration, converged: true);
            active &= unsatisfied;
            if (iteration == maxIterations || active.IsZero)
            {
                Judge(active, decisions, iteration, converged: false);
                return;
            }

            iteration++;
            T nonzero = kernel.Iterate(iteration, active);
            decisions = kernel.Decisions;
            if (Source.SendsZeros)
            {
                CountCorrect(active & ~nonzero, iteration);
                active &= nonzero;
            }

            if (iteration < maxIterations && PassesOn(active, survivors, SurvivingShare * frames.Length))
            {
                return;
            }

            unsatisfied = kernel.Unsatisfied(active);
        }
    }

    private void Load(ReadOnlySpan<long> frames)
    {
        // A spare lane still asks for a seed, so it must hold a frame that this source has.
        frames.CopyTo(batch);
        batch.AsSpan(frames.Length).Fill(frames[0]);
        kernel.Random?.Start(fetchSeeds);
        Span<T> received = kernel.Received.Span;
        Span<T> words = sent.Span;
        if (!Source.SendsZeros)
        {
            words.Clear();
            Source.MarkSent(frames, MatrixOf(words));
        }

        if (!kernel.Llrs.IsEmpty)
        {
            Span<T> ones = Source.SendsZeros ? [] : words;
            LoadLlrs(kernel.Llrs, MemoryMarshal.Cast<T, short>(received), MemoryMarshal.Cast<T, short>(ones));
            return;
        }

        received.Clear();
        Source.MarkErrors(frames, MatrixOf(received));
        for (int variable = 0; variable < words.Length && !Source.SendsZeros; variable++)
        {
            received[variable] ^= words[variable];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadLlrs(Span<short> llrs, Span<short> signs, Span<short> words)
    {
        Source.Receive(batch, kernel.Quantizer, llrs);
        for (int index = 0; index < llrs.Length; index++)
        {
            llrs[index] *= (short)(words.IsEmpty ? 1 : 1 - (2 * words[index]));
            signs[index] = (short)(llrs[index] >>> 31);
        }
    }

    private LaneMatrix MatrixOf(Span<T> rows) => new(MemoryMarshal.AsBytes(rows), Unsafe.SizeOf<T>(), kernel.BitsPerLane);

    private T FirstLanes(int count)
    {
        T lanes = default;
        for (int bit = 0; bit < count * kernel.BitsPerLane; bit += kernel.BitsPerLane)
        {
            lanes.Words()[bit / 64] |= 1UL << bit;
        }

        return lanes;
    }

    private bool PassesOn(T lanes, List<long>? survivors, double most)
    {
        if (survivors is null || lanes.CountOnes() > most)
        {
            return false;
        }

        Collect(lanes, survivors);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(T lanes, List<long> frames)
    {
        Span<ulong> words = lanes.Words();
        int shift = BitOperations.Log2((uint)kernel.BitsPerLane);
        for (int word = 0; word < words.Length; word++)
        {
            for (ulong rest = words[word]; rest != 0; rest &= rest - 1)
            {
                frames.Add(batch[((64 * word) + BitOperations.TrailingZeroCount(rest)) >> shift]);
            }
        }
    }

    private void CountCorrect(T lanes, long iterations)
    {
        int frames = lanes.CountOnes();
        Count(new FrameTally(frames, 0, 0, 0, frames * iterations));
    }

    /// <summary>Counts the frames that end in some lanes, by comparing their decisions with the words sent.</summary>
    private void Judge(T lanes, Plane<T> decisions, long iterations, bool converged)
    {
        Span<T> words = Source.SendsZeros ? [] : sent.Span;
        T wrong = lanes.IsZero ? lanes : lanes & Differing(decisions.Span, words);
        CountCorrect(lanes ^ wrong, iterations);
        if (!wrong.IsZero)
        {
            CountWrong(wrong, decisions.Span, words, iterations, converged);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Differing(Span<T> decided, Span<T> words)
    {
        T differing = default;
        for (int variable = 0; variable < decided.Length; variable++)
        {
            differing |= words.IsEmpty ? decided[variable] : decided[variable] ^ words.At(variable);
        }

        return differing;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountWrong(T lanes, Span<T> decided, Span<T> words, long iterations, bool converged)
    {
        T failing = default;
        T misinformed = default;
        long wrongBits = 0;
        InformationBits? information = Source.Information;
        for (int variable = 0; variable < decided.Length; variable++)
        {
            T wrong = lanes & (words.IsEmpty ? decided[variable] : decided[variable] ^ words[variable]);
            if (wrong.IsZero)
            {
                continue;
            }

            bool isInformation = information?.Holds[variable] == true;
            misinformed |= isInformation ? wrong : default;
            if (isInformation || information is not { AloneCount: true })
            {
                failing |= wrong;
                wrongBits += wrong.CountOnes();
            }
        }

        int frames = lanes.CountOnes();
        int failures = failing.CountOnes();
        var tally = new FrameTally(frames, failures, converged ? failures : 0, wrongBits, frames * iterations);
        Count(tally with { InformationFailures = misinformed.CountOnes() });
        Collect(failing, Failed);
    }
}
