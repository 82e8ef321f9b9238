namespace GateSim.Netlists;

/// <summary>A flip-flop on the netlist's one clock. The reset is synchronous, and wins over the enable.</summary>
/// <param name="Output">The net that holds the state.</param>
/// <param name="Data">What the state becomes at an enabled clock edge.</param>
/// <param name="Enable">Where it is 0, the state holds.</param>
/// <param name="Reset">Where it is 1, the state becomes <paramref name="ResetValue"/>.</param>
/// <param name="ResetValue">The state after a reset.</param>
/// <param name="InitialValue">The state before the first clock edge.</param>
public readonly record struct Register(NetId Output, Signal Data, Signal Enable, Signal Reset, bool ResetValue, bool InitialValue)
{
    /// <summary>Whether the flip-flop has an enable or a reset.</summary>
    public bool HasControls => Enable != Signal.True || Reset != Signal.False;

    /// <summary>The next state as a truth table over data, enable, reset and the present state, in that order.</summary>
    internal ulong NextStateTable
    {
        get
        {
            ulong enabled =
                (TruthTable.Variable(1) & TruthTable.Variable(0)) | (~TruthTable.Variable(1) & TruthTable.Variable(3));
            return ResetValue ? enabled | TruthTable.Variable(2) : enabled & ~TruthTable.Variable(2);
        }
    }
}
