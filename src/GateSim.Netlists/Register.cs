namespace GateSim.Netlists;

/// <summary>A flip-flop or a latch. The reset is synchronous, and wins over the enable.</summary>
/// <param name="Output">The net that holds the state.</param>
/// <param name="Data">What the state becomes at an enabled clock edge.</param>
/// <param name="Enable">Where it is 0, the state holds.</param>
/// <param name="Reset">Where it is 1, the state becomes <paramref name="ResetValue"/>.</param>
/// <param name="ResetValue">The state after a reset.</param>
/// <param name="InitialValue">The state before the first clock edge.</param>
public readonly record struct Register(NetId Output, Signal Data, Signal Enable, Signal Reset, bool ResetValue, bool InitialValue)
{
    /// <summary>The signal whose rising edge clocks it, or a latch's gate. Null is the netlist's own clock.</summary>
    public Signal? Clock { get; init; }

    /// <summary>Whether it takes its next state for as long as <see cref="Clock"/> is 1, and not only at the edge.</summary>
    public bool IsLatch { get; init; }

    /// <summary>Where it is 1, the state is 0 at once. It wins over all else.</summary>
    public Signal Clear { get; init; }

    /// <summary>Where it is 1, the state is 1 at once.</summary>
    public Signal Preset { get; init; }

    /// <summary>Whether it has an asynchronous clear or preset.</summary>
    public bool IsAsynchronous => Clear != Signal.False || Preset != Signal.False;

    /// <summary>Whether the designer forbids merging it with another, or into a larger cell.</summary>
    internal bool IsKept { get; init; }

    /// <summary>Whether the designer forbids only making it a part of a shift-register LUT.</summary>
    internal bool StaysOutOfLuts { get; init; }

    /// <summary>Every pin but the clock, the data first.</summary>
    internal Signal[] Pins => [Data, Enable, Reset, Clear, Preset];

    /// <summary>Every pin, and last the clock, which is 0 if it is the netlist's own.</summary>
    internal Signal[] PinsAndClock => [.. Pins, Clock ?? default];

    /// <summary>Whether the flip-flop has an enable or a synchronous reset.</summary>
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

    /// <summary>This register in another netlist.</summary>
    internal Register Moved(Signal output, Func<Signal, Signal> pin, Func<Signal, Signal> clock) =>
        this with
        {
            Output = output.Net,
            Data = pin(Data),
            Enable = pin(Enable),
            Reset = pin(Reset),
            Clear = pin(Clear),
            Preset = pin(Preset),
            Clock = Clock is { } edge ? clock(edge) : null,
        };
}
