namespace GateSim.Fpga.Devices;

/// <summary>One of the speeds that a part is sold in, with the clock limits of its data sheet.</summary>
public sealed record SpeedGrade
{
    /// <summary>The grade's number: 2 for a part marked -2.</summary>
    public required int Grade { get; init; }

    /// <summary>The grade's delays as a share of those in the device's file.</summary>
    public required double DelayShare { get; init; }

    /// <summary>The fastest clock that a clock buffer passes.</summary>
    public double? ClockBufferMhz { get; init; }

    /// <summary>The fastest clock of a block RAM.</summary>
    public double? BlockRamMhz { get; init; }

    /// <summary>The fastest clock of a DSP block.</summary>
    public double? DspMhz { get; init; }
}
