namespace GateSim.Netlists.Formats.Yosys;

/// <summary>The pad cell of iCE40, in the modes that use none of its own registers.</summary>
internal static class Ice40Pad
{
    public const string Type = "SB_IO";

    /// <summary>The low two bits of <c>PIN_TYPE</c>, as in Lattice's technology library.</summary>
    private const int PlainInput = 0b01;

    /// <summary>The four bits above them: two for the enable, and two for the data.</summary>
    private const int LastWithoutOutput = 0b00_11,
        PlainOutput = 0b01_10,
        ThreeStateOutput = 0b10_10;

    public static bool CanRelease(YosysCell cell) => cell.Parameters.Number("PIN_TYPE") >> 2 == ThreeStateOutput;

    public static void Add(YosysCell cell, Tristates tristates)
    {
        int mode = cell.Parameters.Number("PIN_TYPE");
        if (cell["D_IN_1"] is [_] || (cell["D_IN_0"] is [_] && (mode & 0b11) != PlainInput))
        {
            throw cell.Unsupported("its input register or latch");
        }

        if (cell["D_IN_0"] is [var received])
        {
            cell.DriveBuffer(received, cell.Pin("PACKAGE_PIN"));
        }

        switch (mode >> 2)
        {
            case <= LastWithoutOutput:
                break;
            case PlainOutput:
                cell.DriveBuffer(cell.Pin("PACKAGE_PIN"), cell.Pin("D_OUT_0"));
                break;
            case ThreeStateOutput:
                tristates.Add(cell.Place, cell["PACKAGE_PIN"], [cell.Pin("D_OUT_0")], cell.Pin("OUTPUT_ENABLE"));
                break;
            default:
                throw cell.Unsupported("its output registers");
        }
    }
}
