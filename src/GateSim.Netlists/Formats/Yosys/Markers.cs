namespace GateSim.Netlists.Formats.Yosys;

/// <summary>
/// The cells and attributes that elaboration puts into a design before Yosys optimises it. They carry what Yosys would
/// otherwise lose, and it passes them on unread.
/// </summary>
internal static class Markers
{
    /// <summary>A cell whose output Y is z, which Yosys would take for a value that does not matter.</summary>
    public const string Release = "gatesim_release";

    /// <summary>A buffer from A to Y for each driver of a net that has several, which Yosys would short together.</summary>
    public const string Driver = "gatesim_driver";

    /// <summary>On the wire of a register, its initial value as the source gives it, before 0 was put for the rest.</summary>
    public const string Start = "gatesim_start";

    /// <summary>On a module, that its source has a z, or a net that three-state drivers may share.</summary>
    public const string ThreeState = "gatesim_three_state";

    /// <summary>On a module, that it only declares a vendor's cell, of which GateSim has a model.</summary>
    public const string Vendor = "gatesim_vendor";

    /// <summary>On a module, that it is a black box of the user's. The value lists its parameters.</summary>
    public const string BlackBox = "gatesim_black_box";
}
