namespace GateSim.Ldpc.Codes.Formats.Arrays;

/// <summary>A two-dimensional array of a binary file. Its entries are read only if it is the one that is chosen.</summary>
/// <param name="Name">The variable's name.</param>
/// <param name="Rows">The number of rows.</param>
/// <param name="Columns">The number of columns.</param>
/// <param name="Entries">The entries that are stored, in any order.</param>
/// <param name="IsSparse">Whether those that are not stored are 0.</param>
internal sealed record StoredArray(string Name, long Rows, long Columns, IEnumerable<Entry> Entries, bool IsSparse)
{
    public static StoredArray Dense(string name, long rows, long columns, bool byColumn, NumberBuffer values)
    {
        return rows >= 0 && columns >= 0 && (Int128)rows * columns == values.Count
            ? new(name, rows, columns, Enumerable.Range(0, values.Count).Select(EntryAt), IsSparse: false)
            : throw new InvalidDataException();

        Entry EntryAt(int index) =>
            byColumn ? new(index % rows, index / rows, values[index]) : new(index / columns, index % columns, values[index]);
    }

    /// <summary>The entries of compressed rows, or with <paramref name="byColumn"/> of compressed columns.</summary>
    public static IEnumerable<Entry> Compressed(NumberBuffer starts, NumberBuffer positions, NumberBuffer values, bool byColumn)
    {
        for (int list = 0; list + 1 < starts.Count; list++)
        {
            double end = starts[list + 1];
            bool isWithin = starts[list] >= 0 && starts[list] <= end && end <= Math.Min(positions.Count, values.Count);
            if (!isWithin)
            {
                throw new InvalidDataException();
            }

            for (int index = (int)starts[list]; index < end; index++)
            {
                long position = (long)positions[index];
                yield return byColumn ? new Entry(position, list, values[index]) : new Entry(list, position, values[index]);
            }
        }
    }
}

internal readonly record struct Entry(long Row, long Column, double Value);
