namespace GateSim.Fpga.Devices;

/// <summary>A kind of unidirectional wire, driven by a buffered switch at its start.</summary>
internal sealed record WireType
{
    /// <summary>What <see cref="DrivenBy"/> calls the output of a cell.</summary>
    public const string Output = "output";

    /// <summary>What <see cref="DrivenBy"/> calls it. Wires that run different ways may share a kind.</summary>
    public string? Kind { get; init; }

    /// <summary>The kinds of wire that its switch can select, and <see cref="Output"/>. Null stands for all.</summary>
    public IReadOnlyList<string>? DrivenBy { get; init; }

    /// <summary>The tiles that it spans.</summary>
    public required int Length { get; init; }

    /// <summary>Of a diagonal wire, the tiles of its length along a column. It turns the corner with no switch.</summary>
    public int Rise { get; init; }

    /// <summary>How many cross a tile's edge in a horizontal channel, both directions together.</summary>
    public required int HorizontalTracks { get; init; }

    /// <summary>How many cross a tile's edge in a vertical channel, both directions together.</summary>
    public required int VerticalTracks { get; init; }

    /// <summary>Whether a signal can leave it at every tile, and not only at its end.</summary>
    public required bool TapsEveryTile { get; init; }

    /// <summary>Whether it can drive a CLB's input, and not only other wires.</summary>
    public required bool FeedsPins { get; init; }

    /// <summary>The switch's delay without load.</summary>
    public required double SwitchPs { get; init; }

    /// <summary>The switch's output resistance.</summary>
    public double SwitchOhm { get; init; }

    /// <summary>The capacitance of its own switch and of the switches that it feeds.</summary>
    public double LoadFf { get; init; }

    /// <summary>The metal's resistance.</summary>
    public double MetalOhmPerTile { get; init; }

    /// <summary>The metal's capacitance.</summary>
    public double MetalFfPerTile { get; init; }

    /// <summary>The Elmore delay of the switch and the distributed line. An ohm times a femtofarad is a femtosecond.</summary>
    internal int DelayPs =>
        (int)Math.Round(SwitchPs + ((SwitchOhm + (MetalOhmPerTile * Length / 2)) * (LoadFf + (MetalFfPerTile * Length)) / 1000));

    /// <summary>Whether it only takes a cell's output to a neighbour, and so is no part of a channel.</summary>
    internal bool IsDirect => DrivenBy is [Output];

    internal int TracksAlong(Axis axis) => axis == Axis.Horizontal ? HorizontalTracks : VerticalTracks;

    internal bool CanBeDrivenBy(string? kind) => DrivenBy?.Contains(kind) ?? true;
}
