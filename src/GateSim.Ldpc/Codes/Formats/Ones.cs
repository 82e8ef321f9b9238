using System.Runtime.InteropServices;

namespace GateSim.Ldpc.Codes.Formats;

/// <summary>Collects the ones of a matrix in any order, and refuses one that lies outside it or comes twice.</summary>
internal sealed class Ones
{
    private const int NoLine = 0;

    private readonly MatrixSource source;
    private readonly int first;
    private readonly List<int> rows = [];
    private readonly List<int> columns = [];
    private readonly List<int> lines = [];

    /// <summary>Starts a matrix whose size is stated in a line, and whose file counts from <paramref name="first"/>.</summary>
    public Ones(MatrixSource source, int? line, long rowCount, long columnCount, int first = 0)
    {
        source.CheckSize(line, rowCount, columnCount);
        this.source = source;
        this.first = first;
        RowCount = (int)rowCount;
        ColumnCount = (int)columnCount;
    }

    public int RowCount { get; }

    public int ColumnCount { get; }

    public void Add(int? line, long row, long column)
    {
        source.CheckSize(line, RowCount, ColumnCount, rows.Count + 1L);
        rows.Add(Within(line, "row", row, RowCount));
        columns.Add(Within(line, "column", column, ColumnCount));
        lines.Add(line ?? NoLine);
    }

    /// <summary>Adds an entry that is stated with its value.</summary>
    public void Add(int? line, long row, long column, double value)
    {
        if (value is not (0 or 1))
        {
            throw source.Fault(line, $"{value} in row {row}, column {column} is neither 0 nor 1.");
        }

        if (value == 1)
        {
            Add(line, row, column);
        }
    }

    public LdpcCode ToCode()
    {
        var byRow = Adjacency.Group(CollectionsMarshal.AsSpan(rows), RowCount);
        var lastRowOf = new int[ColumnCount];
        Array.Fill(lastRowOf, -1);
        foreach (ref int one in byRow.Items.AsSpan())
        {
            int row = rows[one];
            int column = columns[one];
            if (lastRowOf[column] == row)
            {
                int? line = lines[one] == NoLine ? null : lines[one];
                throw source.Fault(line, $"column {column + first} is listed twice in row {row + first}.");
            }

            lastRowOf[column] = row;
            one = column;
        }

        return new LdpcCode(source.Name, ColumnCount, byRow);
    }

    private int Within(int? line, string what, long position, int count) =>
        position >= first && position - first < count
            ? (int)position - first
            : throw source.Fault(line, $"{what} {position} is outside {first} to {first + count - 1}.");
}
