using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Cores;
using GateSim.Ldpc.Hardware;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>What decodes the frames. All three give the same counts.</summary>
public enum EngineKind
{
    /// <summary>A frame in each lane of the widest vector.</summary>
    Fast,

    /// <summary>The plain algorithm, one frame at a time.</summary>
    Model,

    /// <summary>The decoder's netlist, simulated cycle by cycle.</summary>
    Netlist,
}

/// <summary>The tally of some frames, and the numbers of those that failed, ascending.</summary>
internal sealed record DecodedFrames(FrameTally Tally, List<long> Failed);

/// <summary>Decodes numbered frames in batches, in any order. One thread uses it at a time.</summary>
internal abstract class Engine
{
    private FrameTally tally;

    /// <summary>The frames that one batch holds.</summary>
    public abstract int Lanes { get; }

    protected FrameSource Source { get; private set; } = null!;

    protected CancellationToken Cancellation { get; private set; }

    protected List<long> Failed { get; private set; } = [];

    public static Engine Create(EngineKind kind, LdpcCode code, DecoderOptions options, int? vectorBits = null)
    {
        options = options.For(code);
        return kind switch
        {
            EngineKind.Model => new ModelEngine(code, options.BoundTo([code])),
            EngineKind.Netlist when options.IsLayered => new NetlistEngine(DecoderCore.Build([code], options)),
            EngineKind.Netlist => new NetlistEngine(DecoderHardware.Build(code, options), options.Quantizer),
            _ => options.Algorithm.Family.CreateEngine(code, options, vectorBits ?? (64 * AlignedWords.WidestVector)),
        };
    }

    /// <summary>Decodes a run of consecutive frames.</summary>
    public DecodedFrames Run(FrameSource source, long first, long count, CancellationToken cancellation)
    {
        Begin(source, cancellation);
        Span<long> batch = stackalloc long[Lanes];
        for (long done = 0; done < count; done += batch.Length)
        {
            batch = batch[..(int)Math.Min(batch.Length, count - done)];
            for (int lane = 0; lane < batch.Length; lane++)
            {
                batch[lane] = first + done + lane;
            }

            Decode(batch);
        }

        return End();
    }

    /// <summary>Decodes chosen frames.</summary>
    public DecodedFrames Run(FrameSource source, ReadOnlySpan<long> frames, CancellationToken cancellation)
    {
        Begin(source, cancellation);
        for (int done = 0; done < frames.Length; done += Lanes)
        {
            Decode(frames.Slice(done, Math.Min(Lanes, frames.Length - done)));
        }

        return End();
    }

    /// <summary>Takes a batch. It may hold some of the frames back until <see cref="Flush"/>.</summary>
    protected abstract void Decode(ReadOnlySpan<long> frames);

    protected virtual void Flush() { }

    /// <summary>Drops the frames that an interrupted run left behind.</summary>
    protected virtual void Forget() { }

    protected void Count(FrameTally more) => tally += more;

    protected void Count(long frame, int wrongBits, int wrongInformationBits, bool converged, int iterations)
    {
        int counted = Source.Information is { AloneCount: true } ? wrongInformationBits : wrongBits;
        int failures = Math.Sign(counted);
        int undetected = converged ? failures : 0;
        Count(
            new FrameTally(1, failures, undetected, counted, iterations) { InformationFailures = Math.Sign(wrongInformationBits) }
        );
        if (failures > 0)
        {
            Failed.Add(frame);
        }
    }

    protected void Count(long frame, IEnumerable<int> wrongPositions, bool converged, int iterations)
    {
        int[] wrong = [.. wrongPositions];
        Count(frame, wrong.Length, wrong.Count(position => Source.Information?.Holds[position] == true), converged, iterations);
    }

    private void Begin(FrameSource source, CancellationToken cancellation)
    {
        Source = source;
        Cancellation = cancellation;
        tally = default;
        Failed = [];
        Forget();
    }

    private DecodedFrames End()
    {
        Flush();
        Failed.Sort();
        return new DecodedFrames(tally, Failed);
    }
}
