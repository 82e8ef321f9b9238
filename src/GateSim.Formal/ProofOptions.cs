namespace GateSim.Formal;

/// <summary>How the ports of two netlists are paired.</summary>
public enum PortMatch
{
    /// <summary>By their names.</summary>
    Name,

    /// <summary>By their positions among the inputs and among the outputs. Two clocks are paired wherever they stand.</summary>
    Order,
}

/// <summary>How to prove.</summary>
public sealed record ProofOptions
{
    /// <summary>The time after which what is still open stays so. Null allows any.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>Seeds the simulation that suggests lemmas and looks for counterexamples. No proof rests on it.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>How ports are paired.</summary>
    public PortMatch Match { get; init; }

    /// <summary>Gets, once the verdict is in, each query that it rests on, as an SMT-LIB script that states its answer.</summary>
    public Action<string>? OnQuery { get; init; }

    /// <summary>These options with some of their time spent.</summary>
    internal ProofOptions After(TimeSpan spent) =>
        this with
        {
            Timeout = Timeout is { } allowed ? TimeSpan.FromTicks(Math.Max(0, (allowed - spent).Ticks)) : null,
        };
}
