using System.Numerics;

namespace GateSim.Netlists.Rtl;

/// <summary>A part of a module's text.</summary>
internal abstract record Statement
{
    public virtual Expr[] Reads => [];
}

/// <summary>A comment on what follows.</summary>
internal sealed record Remark(string Text) : Statement;

/// <summary>Names a value. Synthesis must neither remove a kept wire nor look through it.</summary>
internal record WireDefinition(Net Net, Expr Value, bool IsKept = false) : Statement
{
    public virtual Expr Value { get; } = Value;

    public override Expr[] Reads => [Value];
}

/// <summary>Declares a register, and gives its value before the first clock edge.</summary>
internal sealed record State(Net Net, Expr Initial) : Statement;

/// <summary>Declares a truth table, whose row n is bit n of a number.</summary>
internal sealed record LogicTable(string Name, int Inputs, BigInteger Rows) : Statement
{
    /// <summary>The rows as the tables of LUTs. With more inputs than a LUT has, the upper ones choose among these.</summary>
    public ulong[] Luts { get; } =
    [
        .. Enumerable
            .Range(0, 1 << Math.Max(0, Inputs - TruthTable.MaxInputs))
            .Select(lut => (ulong)(Rows >> (lut << TruthTable.MaxInputs) & ulong.MaxValue)),
    ];
}

/// <summary>Declares a memory, with a word for every address.</summary>
/// <param name="Name">The array's name.</param>
/// <param name="AddressBits">The bits of an address.</param>
/// <param name="Width">The bits of a word.</param>
/// <param name="IsBlock">Whether to ask for block RAM.</param>
/// <param name="Contents">The first words before any write, after which the rest are 0. Null leaves them all open.</param>
internal sealed record Store(string Name, int AddressBits, int Width, bool IsBlock, BigInteger[]? Contents = null) : Statement
{
    public int Words => 1 << AddressBits;

    public StoredWord this[Expr address] => new(this, address.Resized(Math.Max(1, AddressBits)));
}

/// <summary>When state changes, where that is not at the rising edge of its module's own clock.</summary>
/// <param name="clock">A bit of a net, whose rising edge counts. Its complement stands for the falling edge.</param>
/// <param name="isLatch">Whether the state follows its data for as long as the clock is 1.</param>
internal sealed class Sensitivity(Expr clock, bool isLatch = false)
{
    public Expr Clock => clock;

    public bool IsLatch => isLatch;

    /// <summary>Where it is 1, a register is 0 at once. It wins over all else.</summary>
    public Expr Clear { get; init; } = Expr.False;

    /// <summary>Where it is 1, a register is all ones at once.</summary>
    public Expr Preset { get; init; } = Expr.False;

    public Expr[] Pins => [Clock, Clear, Preset];

    /// <summary>The asynchronous pins that are used, the stronger first, with the number that each forces.</summary>
    public (Expr Pin, int Value)[] Forces => [.. new[] { (Pin: Clear, 0), (Pin: Preset, -1) }.Where(force => !force.Pin.IsZero)];
}

/// <summary>A change of state. Without a sensitivity, the module's own clock makes it.</summary>
internal abstract record Transition(Expr Target, Expr Data, Expr Enable, Sensitivity? Sensitivity) : Statement
{
    public override Expr[] Reads => [Data, Enable, .. Sensitivity?.Pins ?? []];
}

/// <summary>What a register becomes. The reset is synchronous, and wins over the enable.</summary>
internal sealed record Update(Net Net, Expr Data, Expr Enable, Expr Reset, Expr ResetValue, Sensitivity? Sensitivity = null)
    : Transition(Net, Data, Enable, Sensitivity)
{
    public override Expr[] Reads => [Reset, .. base.Reads];
}

/// <summary>Writes a word of a memory, or its bits from a low one up. Of two writes to one bit, the later wins.</summary>
internal sealed record Write(StoredWord Word, Expr Enable, Expr Data, int Low = 0, Sensitivity? Sensitivity = null)
    : Transition(Word, Data, Enable, Sensitivity)
{
    public override Expr[] Reads => [Word.Address, .. base.Reads];
}

/// <summary>Declares the nets that an instance drives.</summary>
internal sealed record Outputs(Submodule Submodule) : Statement;

/// <summary>An instance, with what is on each of its inputs.</summary>
internal sealed record Connections(Submodule Submodule) : Statement
{
    public override Expr[] Reads => Submodule.Inputs;
}

/// <summary>
/// Ends a testbench, which has no ports and drives its own clock. When it has finished, it prints the first fault
/// that is not known to be absent, with a number, or else its success.
/// </summary>
internal sealed record Judgement(Net Finished, (Net IsAbsent, string Text)[] Faults, Net Number, string Success) : Statement
{
    public override Expr[] Reads => [Finished, Number, .. Faults.Select(fault => fault.IsAbsent)];
}
