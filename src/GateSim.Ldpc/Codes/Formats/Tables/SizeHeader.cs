namespace GateSim.Ldpc.Codes.Formats.Tables;

/// <summary>
/// What could be a matrix's size at the top of a table: two or three numbers in the first line, or a few in a line each. It
/// is one only if the rest bears it out, which each format checks in its own way.
/// </summary>
internal sealed record SizeHeader(NumberLine Line, int[] Numbers, NumberTable Body, bool IsStacked)
{
    private const int MostStacked = 5;

    public static SizeHeader? Of(NumberTable table)
    {
        int stacked = table.Lines.TakeWhile(line => line.Values is [> 0]).Count();
        if (stacked is >= 2 and <= MostStacked && stacked < table.Lines.Length)
        {
            return new(table.Lines[0], [.. table.Lines[..stacked].Select(line => line.Values[0])], table.Skip(stacked), true);
        }

        // Some programs fill the line up with zeros, so that MATLAB can load the file.
        int[] numbers = [.. table.Lines[0].Span.TrimEnd(0).ToArray().Where(cell => cell != TableCell.Blank)];
        return numbers is [> 0, > 0] or [> 0, > 0, > 0] && table.Lines.Length > 1
            ? new(table.Lines[0], numbers, table.Skip(1), false)
            : null;
    }

    /// <summary>Of the first two numbers, the one beside a given one. Null if neither is that.</summary>
    public int? Beside(long one) =>
        Numbers[0] == one ? Numbers[1]
        : Numbers[1] == one ? Numbers[0]
        : null;
}
