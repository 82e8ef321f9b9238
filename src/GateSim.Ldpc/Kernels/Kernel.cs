using System.Runtime.CompilerServices;
using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Kernels;

/// <summary>
/// A decoder that works on one frame in each lane of a vector. A set of lanes is itself a vector, with the lowest bit of
/// each lane set. Every kernel has a model as its plain twin, and gives the same decisions bit for bit.
/// </summary>
internal abstract class Kernel<T>(LdpcCode code, DecoderOptions options)
    where T : struct, ILanes<T>
{
    public LdpcCode Code => code;

    public virtual int BitsPerLane => 1;

    public Plane<T> Received { get; } = new(code.Length);

    /// <summary>A soft decoder's inputs, a lane beside each of <see cref="Received"/>, which has their signs. Others have none.</summary>
    public virtual Span<short> Llrs => [];

    public virtual Quantizer Quantizer => Quantizer.None;

    /// <summary>The decisions of the last iteration.</summary>
    public Plane<T> Decisions { get; } = new(code.Length);

    /// <summary>Null for a deterministic algorithm.</summary>
    public LaneRandom<T>? Random { get; } = LaneRandom<T>.For(code.Length, options);

    /// <summary>The syndrome of the received word, as <see cref="Start"/> leaves it.</summary>
    protected Plane<T> Syndrome { get; } = new(code.CheckCount);

    /// <summary>Begins on the words in <see cref="Received"/>, and returns the lanes that fail some check.</summary>
    public virtual T Start() => TakeSyndrome(Received.Span);

    /// <summary>The lanes whose first decision will not be the zero word, if that is much cheaper to tell than to iterate.</summary>
    public virtual T? Preview() => null;

    /// <summary>Runs one iteration, counted from 1, and returns the lanes whose decision is not the zero word.</summary>
    /// <param name="iteration">Its number.</param>
    /// <param name="active">The lanes that still matter. The others may hold anything afterwards.</param>
    public abstract T Iterate(int iteration, T active);

    /// <summary>Which of some lanes fail a check with their decision. Nearly always all do, which a few checks show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Unsatisfied(T lanes)
    {
        Span<T> decisions = Decisions.Span;
        Adjacency checks = code.Checks;
        T satisfied = lanes;
        for (int check = 0; check < checks.Count && !satisfied.IsZero; check++)
        {
            satisfied &= ~decisions.Parity(checks[check]);
        }

        return lanes ^ satisfied;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected T TakeSyndrome(Span<T> word)
    {
        Span<T> syndrome = Syndrome.Span;
        Adjacency checks = code.Checks;
        T unsatisfied = default;
        for (int check = 0; check < syndrome.Length; check++)
        {
            unsatisfied |= syndrome[check] = word.Parity(checks[check]);
        }

        return unsatisfied;
    }
}
