namespace GateSim.Netlists.Formats;

/// <summary>A pin that controls a flip-flop, and whether it acts when low.</summary>
internal readonly record struct ControlPin(string Name, bool IsActiveLow);

/// <summary>The behaviour that the name of one of Yosys's flip-flop cells spells out.</summary>
internal sealed record FlipFlopCell(bool? OnFallingEdge)
{
    public ControlPin? Enable { get; init; }

    public ControlPin? Reset { get; init; }

    /// <summary>An asynchronous set beside the reset, which wins over it.</summary>
    public ControlPin? Set { get; init; }

    public bool ResetValue { get; init; }

    public bool IsAsynchronous { get; init; }

    /// <summary>Whether the reset acts only while the enable does.</summary>
    public bool ResetNeedsEnable { get; init; }

    /// <summary>Whether it is a latch, whose gate is the pin E.</summary>
    public bool IsLatch { get; init; }

    public IEnumerable<string> InputPins => new[] { "D", ClockPin, Enable?.Name, Reset?.Name, Set?.Name }.OfType<string>();

    public string? ClockPin =>
        OnFallingEdge is null ? null
        : IsLatch ? "E"
        : "C";

    /// <summary>Connects a register as this cell, given the signal on each of its pins.</summary>
    public Register Connect(NetlistBuilder b, Register register, Func<string, Signal> signalOn)
    {
        Signal enable = Enable is null ? Signal.True : Active(Enable);
        Signal reset = Active(Reset);
        register = register with
        {
            Data = signalOn("D"),
            Enable = enable,
            Clock = ClockPin is null ? null : signalOn(ClockPin).InvertIf(OnFallingEdge == true),
            IsLatch = IsLatch,
        };
        return (IsAsynchronous, ResetValue) switch
        {
            (false, _) => register with { Reset = ResetNeedsEnable ? b.And(reset, enable) : reset, ResetValue = ResetValue },
            (true, true) => register with { Preset = reset },
            (true, false) => register with { Clear = reset, Preset = Active(Set) },
        };

        Signal Active(ControlPin? pin) =>
            pin is { } control ? signalOn(control.Name).InvertIf(control.IsActiveLow) : Signal.False;
    }
}
