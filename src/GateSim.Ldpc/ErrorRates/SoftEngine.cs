using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Kernels;
using GateSim.Ldpc.Kernels.Soft;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>Chooses the lanes and the check rule of a soft decoder.</summary>
internal static class SoftEngine
{
    public static Engine Create(LdpcCode code, DecoderOptions options, int vectorBits) =>
        vectorBits switch
        {
            512 => Create<Numbers512<float>, Numbers512<short>, Numbers512<sbyte>>(code, options),
            256 => Create<Numbers256<float>, Numbers256<short>, Numbers256<sbyte>>(code, options),
            _ => Create<Numbers128<float>, Numbers128<short>, Numbers128<sbyte>>(code, options),
        };

    private static Engine Create<TFloats, TShorts, TBytes>(LdpcCode code, DecoderOptions options)
        where TFloats : unmanaged, IVector<TFloats, float>
        where TShorts : unmanaged, IVector<TShorts, short>
        where TBytes : unmanaged, IVector<TBytes, sbyte>
    {
        var arithmetic = new SoftArithmetic(options);
        int mostEdges = code.Rows().Select(row => row.Length).Append(0).Max();
        return arithmetic switch
        {
            { IsFixedPoint: false, IsSumProduct: true } => new SoftEngine<TFloats, float, SumProductRule<TFloats>>(
                code,
                options,
                new(mostEdges)
            ),
            { IsFixedPoint: false } => In<TFloats, float>(),
            { FitsBytes: true } => In<TBytes, sbyte>(),
            _ => In<TShorts, short>(),
        };

        Engine In<TVector, T>()
            where TVector : unmanaged, IVector<TVector, T>
            where T : unmanaged, INumber<T> =>
            arithmetic.IsSumProduct
                ? new SoftEngine<TVector, T, BoxPlusRule<TVector, T>>(code, options, new(arithmetic, mostEdges))
                : new SoftEngine<TVector, T, MinSumRule<TVector, T>>(code, options, new(arithmetic));
    }
}

/// <summary>
/// Keeps a soft kernel's lanes full. Each lane counts its own iterations, and takes the next frame from a staged batch as soon as
/// its own has ended, so no frame waits for a slower one. A set of lanes is a bit mask.
/// </summary>
/// <remarks>
/// These decoders treat both signs alike, so each frame is decoded as the zero word, and a negative posterior is a wrong bit. The
/// word sent counts only at a tie. The model decodes the word itself, and is tested to give the same counts.
/// </remarks>
internal sealed class SoftEngine<TVector, T, TRule> : Engine
    where TVector : unmanaged, IVector<TVector, T>
    where T : unmanaged, INumber<T>
    where TRule : struct, ICheckRule<TVector>
{
    /// <summary>The posteriors that one test passes over if all of them are right.</summary>
    private const int Stride = 4;

    /// <summary>The most that the narrowest lane can count, after which the counts are emptied.</summary>
    private const int MostInLane = sbyte.MaxValue;

    private readonly LdpcCode code;
    private readonly int maxIterations;
    private readonly Quantizer quantizer;
    private readonly SoftKernel<TVector, T, TRule> kernel;
    private readonly Plane<TVector> stage;
    private readonly long[] batch = new long[TVector.Count];
    private readonly LaneFrame[] staged = new LaneFrame[TVector.Count];
    private readonly LaneFrame[] running = new LaneFrame[TVector.Count];
    private readonly (int Variable, ulong Lanes)[] ties;
    private ulong busy;
    private bool sendsZeros;

    public SoftEngine(LdpcCode code, DecoderOptions options, TRule rule)
    {
        var arithmetic = new SoftArithmetic(options);
        this.code = code;
        maxIterations = options.MaxIterations;
        quantizer = arithmetic.Quantizer;
        kernel = new(code, arithmetic, options.Schedule, rule);
        stage = new(code.Length);
        ties = new (int, ulong)[code.Length];
    }

    public override int Lanes => TVector.Count;

    protected override void Forget()
    {
        busy = 0;
        sendsZeros = Source.SendsZeros;
    }

    protected override void Decode(ReadOnlySpan<long> frames)
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            batch[lane] = frames[Math.Min(lane, frames.Length - 1)];
            staged[lane] = new LaneFrame { Number = batch[lane], Seed = Source.DecoderSeedOf(batch[lane]) };
        }

        Source.Receive(batch, quantizer, MemoryMarshal.Cast<TVector, T>(stage.Span));
        ulong waiting = Load(Judge(new LaneView(stage.Span, [], staged), First(frames.Length)));
        while (waiting != 0)
        {
            Iterate();
            waiting = Load(waiting);
        }
    }

    protected override void Flush()
    {
        while (busy != 0)
        {
            Iterate();
        }
    }

    private static ulong First(int lanes) => ulong.MaxValue >> (64 - lanes);

    /// <summary>Moves staged frames into the lanes that are free, and returns those that still wait.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong Load(ulong waiting)
    {
        TVector sources = default;
        TVector lanes = default;
        ulong before = busy;
        Span<byte> sourceBytes = MemoryMarshal.AsBytes(new Span<TVector>(ref sources));
        Span<byte> laneBytes = MemoryMarshal.AsBytes(new Span<TVector>(ref lanes));
        for (; waiting != 0 && busy != First(Lanes); waiting &= waiting - 1)
        {
            int from = BitOperations.TrailingZeroCount(waiting);
            int to = BitOperations.TrailingZeroCount(~busy);
            running[to] = staged[from];
            busy |= 1UL << to;
            for (int part = 0, size = Unsafe.SizeOf<T>(); part < size; part++)
            {
                sourceBytes[(to * size) + part] = (byte)((from * size) + part);
                laneBytes[(to * size) + part] = byte.MaxValue;
            }
        }

        if (busy != before)
        {
            kernel.Load(stage.Span, sources, lanes);
        }

        return waiting;
    }

    private void Iterate()
    {
        Cancellation.ThrowIfCancellationRequested();
        kernel.Iterate();
        foreach (ref LaneFrame frame in running.AsSpan())
        {
            frame.Iterations++;
        }

        busy = Judge(new LaneView(kernel.Posteriors, kernel.Received, running), busy);
    }

    /// <summary>Counts the frames that end in some lanes, and returns those that go on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong Judge(LaneView view, ulong lanes)
    {
        (ulong unsatisfied, ulong wrong) = Scan(view, lanes);
        ulong ending = lanes & ~unsatisfied;
        for (int lane = 0; lane < Lanes; lane++)
        {
            ending |= view.Frames[lane].Iterations == maxIterations ? lanes & (1UL << lane) : 0;
        }

        if ((ending & wrong) != 0)
        {
            CountErrors(view, ending & wrong);
        }

        for (ulong rest = ending; rest != 0; rest &= rest - 1)
        {
            int lane = BitOperations.TrailingZeroCount(rest);
            ref LaneFrame frame = ref view.Frames[lane];
            Count(frame.Number, frame.WrongBits, frame.WrongInformationBits, (unsatisfied >> lane & 1) == 0, frame.Iterations);
        }

        return lanes ^ ending;
    }

    /// <summary>
    /// Which of some lanes fail a check, and which have a wrong bit. Only a check of a wrong bit can fail, and the first one
    /// nearly always does, so this costs far less than a syndrome.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (ulong Unsatisfied, ulong Wrong) Scan(LaneView view, ulong lanes)
    {
        ulong open = lanes;
        ulong anyWrong = 0;
        int variable = NextDoubtful(view.Posteriors, 0, open);
        while (variable < code.Length)
        {
            ulong wrong = Wrong(view, variable, open);
            anyWrong |= wrong;
            for (ReadOnlySpan<int> checks = code.ChecksOf(variable); !checks.IsEmpty && (wrong & open) != 0; checks = checks[1..])
            {
                ulong parity = 0;
                foreach (int other in code.VariablesOf(checks[0]))
                {
                    parity ^= Wrong(view, other, open);
                }

                open &= ~parity;
                anyWrong |= parity;
            }

            variable = open == 0 ? code.Length : NextDoubtful(view.Posteriors, variable + 1, open);
        }

        return (lanes ^ open, anyWrong);
    }

    /// <summary>The next variable whose posterior is not positive in one of some lanes, or else the code's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int NextDoubtful(Span<TVector> posteriors, int variable, ulong lanes)
    {
        while (variable + Stride <= posteriors.Length)
        {
            TVector least = TVector.Min(
                TVector.Min(posteriors.At(variable), posteriors.At(variable + 1)),
                TVector.Min(posteriors.At(variable + 2), posteriors.At(variable + 3))
            );
            if ((lanes & ~TVector.Less(default, least).SignBits) != 0)
            {
                break;
            }

            variable += Stride;
        }

        while (variable < posteriors.Length && (lanes & ~TVector.Less(default, posteriors[variable]).SignBits) == 0)
        {
            variable++;
        }

        return variable;
    }

    /// <summary>Counts the wrong bits of some lanes: negative posteriors in all lanes at once, and ties one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountErrors(LaneView view, ulong lanes)
    {
        bool[]? isInformation = Source.Information?.Holds;
        TVector one = TVector.Of(T.One);
        int tieCount = 0;
        Span<TVector> counts = stackalloc TVector[2];
        for (int first = 0; first < code.Length; first += MostInLane)
        {
            TVector wrong = default;
            TVector wrongInformation = default;
            for (int variable = first, end = Math.Min(code.Length, first + MostInLane); variable < end; variable++)
            {
                TVector posterior = view.Posteriors.At(variable);
                bool informs = isInformation?[variable] == true;
                TVector negative = TVector.Less(posterior, default) & one;
                wrong += negative;
                wrongInformation = informs ? wrongInformation + negative : wrongInformation;
                ulong tied = lanes & TVector.Equal(posterior, default).SignBits;
                ties[tieCount] = (variable, tied);
                tieCount += tied != 0 ? 1 : 0;
            }

            counts[0] = wrong;
            counts[1] = wrongInformation;
            Span<T> ofLane = MemoryMarshal.Cast<TVector, T>(counts);
            for (ulong rest = lanes; rest != 0; rest &= rest - 1)
            {
                int lane = BitOperations.TrailingZeroCount(rest);
                view.Frames[lane].WrongBits += int.CreateTruncating(ofLane[lane]);
                view.Frames[lane].WrongInformationBits += int.CreateTruncating(ofLane[Lanes + lane]);
            }
        }

        foreach ((int variable, ulong tied) in ties.AsSpan(0, tieCount))
        {
            TVector received = ReceivedBy(view, variable);
            int informs = isInformation?[variable] == true ? 1 : 0;
            ulong negative = TVector.Less(received, default).SignBits;
            ulong zero = TVector.Equal(received, default).SignBits;
            for (ulong rest = tied & (negative | zero); rest != 0; rest &= rest - 1)
            {
                int lane = BitOperations.TrailingZeroCount(rest);
                ref LaneFrame frame = ref view.Frames[lane];
                int wrong = (int)(negative >> lane & 1) | (IsOne(ref frame, variable) ? 1 : 0);
                frame.WrongBits += wrong;
                frame.WrongInformationBits += wrong & informs;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector ReceivedBy(in LaneView view, int variable) =>
        view.Received.IsEmpty ? default : view.Received[variable];

    /// <summary>Whether a frame's bit was sent as 1, or where the zero word stands for all, counts as that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOne(ref LaneFrame frame, int variable)
    {
        if (sendsZeros)
        {
            return FrameSource.Coin(frame.Seed, variable);
        }

        frame.Sent ??= Source.SentIn(frame.Number, code.Length);
        return frame.Sent[variable];
    }

    /// <summary>Which of some lanes decide a variable wrongly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Wrong(in LaneView view, int variable, ulong lanes)
    {
        TVector posterior = view.Posteriors.At(variable);
        ulong wrong = lanes & TVector.Less(posterior, default).SignBits;
        ulong tied = lanes & TVector.Equal(posterior, default).SignBits;
        return tied == 0 ? wrong : wrong | WrongAtTie(view, variable, tied);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong WrongAtTie(in LaneView view, int variable, ulong tied)
    {
        TVector received = ReceivedBy(view, variable);
        ulong wrong = tied & TVector.Less(received, default).SignBits;
        for (ulong rest = tied & TVector.Equal(received, default).SignBits; rest != 0; rest &= rest - 1)
        {
            int lane = BitOperations.TrailingZeroCount(rest);
            wrong |= (IsOne(ref view.Frames[lane], variable) ? 1UL : 0) << lane;
        }

        return wrong;
    }

    private struct LaneFrame
    {
        public long Number;
        public ulong Seed;
        public int Iterations;
        public int WrongBits;
        public int WrongInformationBits;

        /// <summary>The word sent, once a tie has asked for it.</summary>
        public bool[]? Sent;
    }

    /// <summary>Frames side by side, in the kernel or on the stage.</summary>
    private readonly ref struct LaneView(Span<TVector> posteriors, Span<TVector> received, LaneFrame[] frames)
    {
        public Span<TVector> Posteriors { get; } = posteriors;

        public Span<TVector> Received { get; } = received;

        public LaneFrame[] Frames { get; } = frames;
    }
}
