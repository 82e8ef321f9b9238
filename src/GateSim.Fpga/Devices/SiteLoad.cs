namespace GateSim.Fpga.Devices;

/// <summary>What a site is asked to hold. The device's family says whether it can.</summary>
/// <param name="Luts">The halves of its LUT that are taken: by a function, by a wire through it, or both by memory.</param>
/// <param name="LutInputs">The distinct nets that those read.</param>
/// <param name="FlipFlops">Its flip-flops.</param>
/// <param name="Bypasses">The signals that come in past the LUT.</param>
/// <param name="Outputs">The signals that leave.</param>
internal readonly record struct SiteLoad(int Luts, int LutInputs, int FlipFlops, int Bypasses, int Outputs)
{
    /// <summary>Two loads together, of whose LUT inputs some are the same nets.</summary>
    public SiteLoad With(SiteLoad other, int sharedInputs) =>
        new(
            Luts + other.Luts,
            LutInputs + other.LutInputs - sharedInputs,
            FlipFlops + other.FlipFlops,
            Bypasses + other.Bypasses,
            Outputs + other.Outputs
        );
}

/// <summary>What all the flip-flops of a slice have in common.</summary>
internal readonly record struct ControlSet(Signal? Clock, bool IsLatch, Signal Enable, Signal SetOrReset, bool IsAsynchronous)
{
    public static ControlSet Of(Netlist netlist, Register register) =>
        new(
            netlist.ClockOf(register) is { } clock ? netlist.DriverOf(clock) : null,
            register.IsLatch,
            netlist.DriverOf(register.Enable),
            netlist.DriverOf(SetOrResetOf(register)),
            register.IsAsynchronous
        );

    private static Signal SetOrResetOf(Register register) =>
        register switch
        {
            _ when register.Clear != Signal.False => register.Clear,
            _ when register.Preset != Signal.False => register.Preset,
            _ => register.Reset,
        };
}

/// <summary>What a slice is asked to hold, with a number for each set of signals that its sites must share. 0 is none.</summary>
/// <param name="Clock">The clock of its flip-flops and its memory.</param>
/// <param name="Controls">The <see cref="ControlSet"/> of its flip-flops.</param>
/// <param name="Writes">The write enable and address of its LUT RAM, or the enable of its shift registers.</param>
internal readonly record struct SliceLoad(int Clock, int Controls, int Writes)
{
    /// <summary>Two loads together, or null if they differ in something that a slice has one of.</summary>
    public SliceLoad? With(SliceLoad other) =>
        Agree(Clock, other.Clock) && Agree(Controls, other.Controls) && Agree(Writes, other.Writes)
            ? new SliceLoad(Clock | other.Clock, Controls | other.Controls, Writes | other.Writes)
            : null;

    private static bool Agree(int one, int other) => one == 0 || other == 0 || one == other;
}
