namespace GateSim.Netlists.Formats.Yosys;

/// <summary>Yosys's flip-flops and latches, of words and of single bits.</summary>
internal static class FlipFlops
{
    private static readonly HashSet<string> WordTypes =
    [
        .. "$ff $dff $dffe $sdff $sdffe $sdffce $adff $adffe $aldff $aldffe $dffsr $dffsre".Split(' '),
        .. "$dlatch $adlatch $dlatchsr $sr".Split(' '),
    ];

    /// <summary>Whether a type of cell is a register of any width.</summary>
    public static bool HoldsWord(string type) => WordTypes.Contains(type);

    public static bool TryAdd(YosysCell cell)
    {
        if (HoldsWord(cell.Type))
        {
            AddRegisters(cell);
        }
        else if (YosysCells.FlipFlop(cell.Type) is { } flipFlop)
        {
            cell.DriveRegister(cell.Pin("Q"), null, register =>
                flipFlop.Connect(cell.Builder, register, pin => cell.Wiring[cell.Pin(pin)])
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
        NetlistBuilder b = cell.Builder;
        Wiring wiring = cell.Wiring;
        int width = cell["Q"].Length;
        bool[] resetValue = ValueOf("SRST_VALUE");
        bool[] asynchronousValue = ValueOf("ARST_VALUE");
        bool isLatch = cell.Type.Contains("latch", StringComparison.Ordinal) || cell.Type == "$sr";
        string clockPin = isLatch ? "EN" : "CLK";
        foreach ((int bit, Wire output) in cell["Q"].Index().Where(pin => pin.Item.Constant is null))
        {
            cell.DriveRegister(output, null, register =>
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
                    Clock = cell.Type == "$ff" ? null : cell.Control(clockPin, $"{clockPin}_POLARITY"),
                    IsLatch = isLatch,
                    Clear = b.Or(b.And(loads, !loaded), OfBit("CLR")),
                    Preset = b.Or(b.And(loads, loaded), OfBit("SET")),
                };
            });

            Signal OfBit(string port) =>
                cell[port] is [] ? Signal.False : wiring[cell[port][bit]].InvertIf(!cell.Parameters.Flag($"{port}_POLARITY"));
        }

        // A reset to any value makes a three-state register drive.
        bool[] ValueOf(string reset) =>
            cell.CarriesEnables ? [.. Enumerable.Repeat(true, width)] : cell.Parameters.Bits(reset, width);
    }
}
