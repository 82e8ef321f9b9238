using GateSim.Ldpc.Codes.Formats.Tables;
using GateSim.Ldpc.Codes.Standards;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>
/// The base graphs of 5G as 3GPP TS 38.212, 5.3.2 prints them and Sionna stores them. A line has a block's row, which is
/// blank if it is that of the line above, its column, and its shift for each set of lifting sizes.
/// </summary>
internal static class LiftingTable
{
    private const int Sets = 8;
    private const int Width = 2 + Sets;

    public static bool Recognises(NumberTable table) =>
        NumbersSets(table.Lines[0])
        || (
            table.Lines is [{ Values: [0, ..] }, ..] lines
            && lines.Length > Width
            && lines.All(line => line.Count == Width)
            && lines.Zip(lines.Skip(1)).All(pair => Follows(pair.First.Values, pair.Second.Values))
        );

    public static LdpcCode Read(NumberTable table)
    {
        const string Choice =
            $"this is a table of 5G, with shifts for all lifting sizes. Choose one with {OptionName.Circulant} Z.";
        int size = table.Options.CirculantSize ?? throw table.Source.Fault(Choice);
        int set = NewRadio.SetOf(size)
            ?? throw table.Source.Fault($"{size} is no lifting size of 5G. Those are {NewRadio.LiftingSizes}.");
        List<(int? Line, Circulant Block)> blocks = [];
        foreach (NumberLine line in table.Lines.Skip(NumbersSets(table.Lines[0]) ? 1 : 0))
        {
            // Without delimiters, a blank row leaves no trace but a shorter line.
            int[] cells = line.Count == Width - 1 && !table.HasDelimiters ? [TableCell.Blank, .. line.Values] : [.. line.Values];
            cells[0] = cells[0] == TableCell.Blank && blocks.Count > 0 ? blocks[^1].Block.Row : cells[0];
            if (cells.Length != Width || cells.Min() < 0)
            {
                const string Expected = "expected a row, a column and eight shifts, none of them negative.";
                throw table.Fault(line, table.CutOffAt(line, Width) + Expected);
            }

            blocks.Add((table.Place(line), new Circulant(cells[0], cells[1], cells[2 + set] % size)));
        }

        return blocks.Count == 0
            ? throw table.Fault(table.Lines[0], "the file is cut off: it ends before the first block.")
            : table.Source.Lift(blocks, blocks.Max(at => at.Block.Row) + 1L, blocks.Max(at => at.Block.Column) + 1L, size);
    }

    private static bool NumbersSets(NumberLine line) =>
        line.Values is [TableCell.Blank, TableCell.Blank, 0, .. var rest] && rest.SequenceEqual(Enumerable.Range(1, Sets - 1));

    private static bool Follows(ArraySegment<int> above, ArraySegment<int> below) =>
        below[0] == TableCell.Blank || below[0] == above[0]
            ? below[1] > above[1]
            : above[0] == TableCell.Blank || below[0] == above[0] + 1;
}
