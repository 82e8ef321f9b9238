namespace GateSim.Fpga.Devices;

/// <summary>The delays within CLBs and pads, in picoseconds.</summary>
internal sealed record Delays
{
    /// <summary>Through a LUT that takes a whole site.</summary>
    public required int Lut { get; init; }

    /// <summary>Through a LUT that is small enough to be paired.</summary>
    public required int SmallLut { get; init; }

    /// <summary>Extra for each pin of a site, fastest first. A pair of LUTs cannot use the fastest.</summary>
    public required ImmutableArray<int> LutPins { get; init; }

    /// <summary>Out of a site from its first LUT.</summary>
    public required int LutOutput { get; init; }

    /// <summary>Out of a site from its second LUT.</summary>
    public required int SecondLutOutput { get; init; }

    /// <summary>Out of a site from its first flip-flop.</summary>
    public required int FlipFlopOutput { get; init; }

    /// <summary>Out of a site from its second flip-flop.</summary>
    public required int SecondFlipFlopOutput { get; init; }

    /// <summary>From a wire into a CLB or a pad.</summary>
    public required int InputConnection { get; init; }

    /// <summary>From a CLB's input to a site.</summary>
    public required int Crossbar { get; init; }

    /// <summary>From a site to a site of the same CLB: through its crossbar or, without one, the tile's switch box.</summary>
    public required int LocalConnection { get; init; }

    /// <summary>From a LUT to the flip-flop behind it.</summary>
    public required int LutToFlipFlop { get; init; }

    /// <summary>From a bypass pin to a flip-flop.</summary>
    public required int Bypass { get; init; }

    /// <summary>To a flip-flop's enable pin, with what the setup time of that exceeds <see cref="Setup"/> by.</summary>
    public required int Enable { get; init; }

    /// <summary>To the pin that sets or resets a flip-flop, counted as for <see cref="Enable"/>.</summary>
    public required int Reset { get; init; }

    /// <summary>A flip-flop's setup time, which may be negative.</summary>
    public required int Setup { get; init; }

    /// <summary>From the clock edge to a flip-flop's output.</summary>
    public required int ClockToQ { get; init; }

    /// <summary>Through an input pad.</summary>
    public int PadIn { get; init; }

    /// <summary>Through an output pad.</summary>
    public int PadOut { get; init; }
}
