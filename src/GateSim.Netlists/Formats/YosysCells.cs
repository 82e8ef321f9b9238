using System.Text.RegularExpressions;

namespace GateSim.Netlists.Formats;

/// <summary>The single-bit cells of Yosys's internal library, which its BLIF and its JSON use without defining.</summary>
internal static partial class YosysCells
{
    /// <summary>A gate's input pins, one letter each, and its function. Its output is Y.</summary>
    public static (string Inputs, ulong Table)? Gate(string cell)
    {
        ulong a = TruthTable.Variable(0);
        ulong b = TruthTable.Variable(1);
        ulong c = TruthTable.Variable(2);
        ulong d = TruthTable.Variable(3);
        return cell switch
        {
            "$_BUF_" => ("A", a),
            "$_NOT_" => ("A", ~a),
            "$_AND_" => ("AB", a & b),
            "$_NAND_" => ("AB", ~(a & b)),
            "$_OR_" => ("AB", a | b),
            "$_NOR_" => ("AB", ~(a | b)),
            "$_XOR_" => ("AB", a ^ b),
            "$_XNOR_" => ("AB", ~(a ^ b)),
            "$_ANDNOT_" => ("AB", a & ~b),
            "$_ORNOT_" => ("AB", a | ~b),
            "$_MUX_" => ("ABS", (a & ~c) | (b & c)),
            "$_NMUX_" => ("ABS", ~((a & ~c) | (b & c))),
            "$_AOI3_" => ("ABC", ~((a & b) | c)),
            "$_OAI3_" => ("ABC", ~((a | b) & c)),
            "$_AOI4_" => ("ABCD", ~((a & b) | (c & d))),
            "$_OAI4_" => ("ABCD", ~((a | b) & (c | d))),
            _ => null,
        };
    }

    public static FlipFlopCell? FlipFlop(string cell)
    {
        GroupCollection parts = FlipFlopName().Match(cell).Groups;
        string kind = parts["kind"].Value;
        string flags = parts["flags"].Value;
        if (kind.Length == 0)
        {
            return cell == "$_FF_" ? new FlipFlopCell(OnFallingEdge: null) : null;
        }

        bool hasEnable = kind.EndsWith('E');
        var plain = new FlipFlopCell(flags[0] == 'N')
        {
            Enable = hasEnable ? Pin("E", flags[^1]) : null,
            IsAsynchronous = kind[0] == 'D',
            IsLatch = kind.StartsWith("DLATCH", StringComparison.Ordinal),
        };
        return (kind.Contains("SR", StringComparison.Ordinal), flags[1..Math.Max(1, flags.Length - (hasEnable ? 1 : 0))]) switch
        {
            (false, []) when kind[0] == 'D' => plain,
            (false, [var reset, '0' or '1']) => plain with
            {
                Reset = Pin("R", reset),
                ResetValue = flags[2] == '1',
                ResetNeedsEnable = kind == "SDFFCE",
            },
            (true, [var set, var reset]) => plain with { Set = Pin("S", set), Reset = Pin("R", reset) },
            _ => null,
        };

        static ControlPin Pin(string name, char polarity) => new(name, polarity == 'N');
    }

    /// <summary>The Yosys commands that turn some cells into ones that can be read.</summary>
    public static string LoweringOf(IEnumerable<string> cells) =>
        cells.All(cell => cell.StartsWith('$'))
            ? string.Join("; ", [.. cells.Select(Preparation).OfType<string>().Distinct(), "techmap"])
            : "read_verilog CELL.v; synth -flatten";

    private static string? Preparation(string cell) =>
        cell.StartsWith("$mem", StringComparison.Ordinal) ? "memory_map"
        : cell.StartsWith("$_ALDFF", StringComparison.Ordinal) ? "async2sync"
        : null;

    [GeneratedRegex(@"^\$_(?<kind>DFF|DFFE|SDFF|SDFFE|SDFFCE|DFFSR|DFFSRE|DLATCH|DLATCHSR)_(?<flags>[NP][NP01]{0,3})_$")]
    private static partial Regex FlipFlopName();
}
