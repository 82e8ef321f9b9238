using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats.Blif;

/// <summary>
/// The structured comments that carry what BLIF cannot say. Other tools skip them and see the same circuit.
/// <c># gatesim: keep NET</c> marks a kept net. <c># gatesim: pins enable reset</c>, with either or both, says that the
/// next table is a flip-flop's control logic over data, enable, reset and, with an enable, the flip-flop's output.
/// </summary>
internal static partial class BlifNotes
{
    public const string Prefix = "# gatesim: ";
    public const string Keep = Prefix + "keep";
    public const string Pins = Prefix + "pins";

    /// <summary>The truth table of a flip-flop's control logic, over the pins in the order that the class describes.</summary>
    public static ulong ControlTable(ControlPins pins, bool resetValue)
    {
        bool hasEnable = pins.HasFlag(ControlPins.Enable);
        bool hasReset = pins.HasFlag(ControlPins.Reset);
        return TruthTable.Apply(
            new Register { ResetValue = resetValue }.NextStateTable,
            [
                TruthTable.Variable(0),
                hasEnable ? TruthTable.Variable(1) : ulong.MaxValue,
                hasReset ? TruthTable.Variable(hasEnable ? 2 : 1) : 0,
                TruthTable.Variable(hasReset ? 3 : 2),
            ]
        );
    }

    /// <summary>Where a structured comment's words begin, however it is spaced, or 0 for any other line.</summary>
    public static int PrefixLength(ReadOnlySpan<char> line)
    {
        Regex.ValueMatchEnumerator matches = SpacedPrefix().EnumerateMatches(line);
        return matches.MoveNext() ? matches.Current.Length : 0;
    }

    [GeneratedRegex(@"^\s*#\s*gatesim:\s*(?=(keep|pins)\s)")]
    private static partial Regex SpacedPrefix();
}
