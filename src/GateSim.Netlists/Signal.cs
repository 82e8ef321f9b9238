namespace GateSim.Netlists;

/// <summary>A net of a <see cref="Netlist"/>, and the node that drives it. Nets are numbered in topological order.</summary>
/// <param name="Index">The net's position, from 0 to <see cref="Netlist.NetCount"/> - 1.</param>
public readonly record struct NetId(int Index);

/// <summary>A net or its complement. Inversion lives on the edges, so that it costs no node.</summary>
public readonly record struct Signal
{
    internal Signal(int literal) => Literal = literal;

    /// <summary>Refers to <paramref name="net"/>, or to its complement.</summary>
    public Signal(NetId net, bool inverted = false) => Literal = (net.Index << 1) | (inverted ? 1 : 0);

    /// <summary>The constant 0, which is also the default value.</summary>
    public static Signal False => default;

    /// <summary>The constant 1.</summary>
    public static Signal True => new(1);

    /// <summary>The net referred to.</summary>
    public NetId Net => new(Index);

    /// <summary>Whether this is the complement of <see cref="Net"/>.</summary>
    public bool IsInverted => (Literal & 1) != 0;

    /// <summary>Whether this is <see cref="False"/> or <see cref="True"/>.</summary>
    public bool IsConstant => Literal < 2;

    /// <summary>Twice the net's index, plus one if inverted.</summary>
    internal int Literal { get; }

    internal int Index => Literal >> 1;

    /// <summary>The signal without its inversion.</summary>
    internal Signal Plain => new(Literal & ~1);

    /// <summary>The complement.</summary>
    public static Signal operator !(Signal signal) => new(signal.Literal ^ 1);

    /// <summary>The constant with the given value.</summary>
    public static Signal Constant(bool value) => value ? True : False;

    /// <summary>The complement if <paramref name="invert"/> is set, otherwise the signal itself.</summary>
    public Signal InvertIf(bool invert) => invert ? !this : this;

    /// <inheritdoc/>
    public override string ToString() => IsConstant ? (IsInverted ? "1" : "0") : $"{(IsInverted ? "!" : "")}n{Index}";
}
