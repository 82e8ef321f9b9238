using System.Numerics;

namespace GateSim.Netlists.Rtl;

/// <summary>A part of a module's text.</summary>
internal abstract record Statement
{
    public virtual IEnumerable<Expr> Reads => [];
}

/// <summary>A comment on what follows.</summary>
internal sealed record Remark(string Text) : Statement;

internal sealed record Wire(Net Net, Expr Value) : Statement
{
    /// <summary>Whether synthesis must leave it as it is.</summary>
    public bool IsKept { get; init; }

    public override IEnumerable<Expr> Reads => [Value];
}

/// <summary>Declares a register, and gives its value before the first clock edge.</summary>
internal sealed record State(Net Net, Expr Initial) : Statement;

/// <summary>What a register becomes at a clock edge. The reset wins over the enable.</summary>
internal sealed record Update(Net Net, Expr Data, Expr Enable, Expr Reset, Expr ResetValue) : Statement
{
    public override IEnumerable<Expr> Reads => [Data, Enable, Reset];
}

/// <summary>A memory. Its user never needs a word in the cycle that writes it, so a tool may give any value there.</summary>
/// <param name="Name">Its name.</param>
/// <param name="AddressBits">At least 2. It has a word for every address.</param>
/// <param name="Width">The bits of a word.</param>
/// <param name="IsBlock">Whether to ask for block RAM.</param>
/// <param name="Contents">For a ROM, its first words. The rest are 0.</param>
internal sealed record Store(string Name, int AddressBits, int Width, bool IsBlock, BigInteger[]? Contents = null) : Statement
{
    public int Words => 1 << AddressBits;

    public Expr this[Expr address] => new Lookup(this, address.Resized(AddressBits));
}

internal sealed record Write(Store Store, Expr Enable, Expr Address, Expr Data) : Statement
{
    public override IEnumerable<Expr> Reads => [Enable, Address, Data];
}

/// <summary>Declares the nets that an instance drives.</summary>
internal sealed record Outputs(Instance Instance) : Statement;

/// <summary>An instance, with what is on each of its inputs.</summary>
internal sealed record Connections(Instance Instance) : Statement
{
    public override IEnumerable<Expr> Reads => Instance.Inputs.Values;
}

/// <summary>
/// Makes a module a testbench, which has no ports and drives its own clock. When it has finished, it prints the first fault
/// that is not known to be absent, with a number, or else its success.
/// </summary>
internal sealed record Verdict(Net Finished, (Net IsAbsent, string Text)[] Faults, Net Number, string Success) : Statement
{
    public override IEnumerable<Expr> Reads => [Finished, Number, .. Faults.Select(fault => fault.IsAbsent)];
}
