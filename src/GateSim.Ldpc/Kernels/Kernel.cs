using System.Runtime.CompilerServices;
using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Kernels;

/// <summary>What the first iterations will do to frames whose word was zero.</summary>
/// <param name="WrongAtFirst">The lanes whose first decision is not the zero word.</param>
/// <param name="Open">Those of them that are not known to end with it in the second.</param>
internal readonly record struct Previewed<T>(T WrongAtFirst, T Open);

/// <summary>
/// A decoder that works on one frame in each lane of a vector. A set of lanes is itself a vector, with the lowest bit of
/// each lane set. Every kernel has a model as its plain twin, and gives the same decisions bit for bit.
/// </summary>
internal abstract class Kernel<T>(LdpcCode code, DecoderOptions options)
    where T : struct, ILanes<T>
{
    private readonly uint[] places = Plane<T>.PlacesOf(code.Checks.Items);

    public LdpcCode Code => code;

    public virtual int BitsPerLane => 1;

    public Plane<T> Received { get; } = new(code.Length);

    /// <summary>A soft decoder's inputs, beside their signs in <see cref="Received"/>. Other decoders have none.</summary>
    public virtual Span<short> Llrs => [];

    public virtual Quantizer Quantizer => Quantizer.None;

    /// <summary>The decisions of the last iteration.</summary>
    public Plane<T> Decisions { get; } = new(code.Length);

    /// <summary>Null for a deterministic algorithm.</summary>
    public LaneRandom<T>? Random { get; } = LaneRandom<T>.For(code.Length, options);

    /// <summary>The iterations whose decisions are much cheaper to foresee than to make.</summary>
    public virtual int PreviewDepth => 0;

    protected int[] CheckDegrees { get; } = [.. code.Rows().Select(row => row.Length)];

    /// <summary>The syndrome of the received word, as <see cref="Start"/> leaves it.</summary>
    protected Plane<T> Syndrome { get; } = new(code.CheckCount);

    /// <summary>Begins on the words in <see cref="Received"/>, and returns the lanes that fail some check.</summary>
    public virtual T Start() => TakeSyndrome(Received.Span);

    /// <summary>Tells which lanes the first iterations will correct, up to the preview's depth, and changes nothing.</summary>
    public virtual Previewed<T> Preview(int depth) => throw new NotSupportedException();

    /// <summary>Runs one iteration, counted from 1, and returns the lanes whose decision is not the zero word.</summary>
    /// <param name="iteration">Its number.</param>
    /// <param name="active">The lanes that still matter. The others may hold anything afterwards.</param>
    public abstract T Iterate(int iteration, T active);

    /// <summary>Which of some lanes fail a check with their decision. Nearly always all do, which a few checks show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Unsatisfied(T lanes)
    {
        Span<T> decisions = Decisions.Span;
        ref uint place = ref places.At(0);
        T satisfied = lanes;
        for (int check = 0; check < CheckDegrees.Length && !satisfied.IsZero; check++)
        {
            satisfied &= ~decisions.Parity(ref place, CheckDegrees[check]);
            place = ref Unsafe.Add(ref place, CheckDegrees[check]);
        }

        return lanes ^ satisfied;
    }

    protected T TakeSyndrome(Span<T> word) => word.Parities(places, CheckDegrees, Syndrome.Span);
}
