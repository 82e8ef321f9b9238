namespace GateSim.Netlists.Cells;

/// <summary>
/// A kind of part of an FPGA, besides LUTs and flip-flops. Those here are the ones that vendors' cells are read as, and a family
/// of devices may make more.
/// </summary>
/// <param name="Name">What users know it as.</param>
/// <param name="IsGate">Whether it is a gate or two beside a LUT, and neither stores nor multiplies.</param>
internal sealed record PrimitiveKind(string Name, bool IsGate = false)
{
    /// <summary>One bit of a carry chain.</summary>
    public static PrimitiveKind Carry { get; } = new("carry cell", IsGate: true);

    /// <summary>A two-way multiplexer behind two LUTs, or behind two such multiplexers.</summary>
    public static PrimitiveKind WideMux { get; } = new("wide multiplexer", IsGate: true);

    public static PrimitiveKind LutRam { get; } = new("LUT RAM");

    public static PrimitiveKind ShiftRegister { get; } = new("shift-register LUT");

    public static PrimitiveKind BlockRam { get; } = new("block RAM");

    public static PrimitiveKind Dsp { get; } = new("DSP block");
}
