namespace GateSim.Netlists.Formats.Yosys;

/// <summary>Yosys's flip-flops and latches, of words and of single bits.</summary>
internal static class FlipFlops
{
    public static bool TryAdd(YosysCell cell)
    {
        if (
            cell.Type
            is "$ff"
                or "$dff"
                or "$dffe"
                or "$sdff"
                or "$sdffe"
                or "$sdffce"
                or "$adff"
                or "$adffe"
                or "$aldff"
                or "$aldffe"
                or "$dffsr"
                or "$dffsre"
                or "$dlatch"
                or "$adlatch"
                or "$dlatchsr"
                or "$sr"
        )
        {
            AddRegisters(cell);
        }
        else if (YosysCells.FlipFlop(cell.Type) is { } flipFlop)
        {
            cell.DriveRegister(
                cell.Pin("Q"),
                null,
                register => flipFlop.Connect(cell.Builder, register, pin => cell.Wiring[cell.Pin(pin)])
            );
        }
        else
        {
            return false;
        }

        return true;
    }

    private static void AddRegisters(YosysCell cell)
    {
        (NetlistBuilder b, Wiring wiring, int width) = (cell.Builder, cell.Wiring, cell["Q"].Length);
        (bool[] resetValue, bool[] asynchronousValue) = (
            cell.Parameters.Bits("SRST_VALUE", width),
            cell.Parameters.Bits("ARST_VALUE", width)
        );
        bool isLatch = cell.Type.Contains("latch", StringComparison.Ordinal) || cell.Type == "$sr";
        foreach ((int bit, Wire output) in cell["Q"].Index())
        {
            cell.DriveRegister(
                output,
                null,
                register =>
                {
                    Signal enable = cell["EN"] is [] || isLatch ? Signal.True : cell.Control("EN", "EN_POLARITY");
                    Signal loads = b.Or(cell.Control("ARST", "ARST_POLARITY"), cell.Control("ALOAD", "ALOAD_POLARITY"));
                    Signal loaded = cell["AD"] is [] ? Signal.Constant(asynchronousValue[bit]) : wiring[cell["AD"][bit]];
                    return register with
                    {
                        Data = cell["D"] is [] ? register.Data : wiring[cell["D"][bit]],
                        Enable = enable,
                        Reset = b.And(cell.Control("SRST", "SRST_POLARITY"), cell.Type == "$sdffce" ? enable : Signal.True),
                        ResetValue = resetValue[bit],
                        Clock =
                            isLatch ? cell.Control("EN", "EN_POLARITY")
                            : cell.Type == "$ff" ? null
                            : cell.Control("CLK", "CLK_POLARITY"),
                        IsLatch = isLatch,
                        Clear = b.Or(b.And(loads, !loaded), OfBit("CLR")),
                        Preset = b.Or(b.And(loads, loaded), OfBit("SET")),
                    };
                }
            );

            Signal OfBit(string port) =>
                cell[port] is [] ? Signal.False : wiring[cell[port][bit]].InvertIf(!cell.Parameters.Flag($"{port}_POLARITY"));
        }
    }
}
