namespace GateSim.Support;

/// <summary>Lists of integers in compressed sparse rows: two flat arrays, however many lists.</summary>
internal sealed class Adjacency(int[] starts, int[] items)
{
    /// <summary>The number of lists.</summary>
    public int Count => starts.Length - 1;

    /// <summary>All lists end to end. A position in it identifies an edge.</summary>
    public int[] Items => items;

    public ReadOnlySpan<int> this[int list] => items.AsSpan(starts[list], starts[list + 1] - starts[list]);

    public static Adjacency Of(IEnumerable<IEnumerable<int>> lists)
    {
        List<int> starts = [0];
        List<int> items = [];
        foreach (IEnumerable<int> list in lists)
        {
            items.AddRange(list);
            starts.Add(items.Count);
        }

        return new Adjacency([.. starts], [.. items]);
    }

    /// <summary>For each key that is not negative, the positions that hold it, ascending.</summary>
    public static Adjacency Group(ReadOnlySpan<int> keys, int keyCount)
    {
        var starts = new int[keyCount + 1];
        foreach (int key in keys)
        {
            if (key >= 0)
            {
                starts[key + 1]++;
            }
        }

        for (int key = 0; key < keyCount; key++)
        {
            starts[key + 1] += starts[key];
        }

        int[] next = starts[..^1];
        var items = new int[starts[^1]];
        for (int position = 0; position < keys.Length; position++)
        {
            if (keys[position] >= 0)
            {
                items[next[keys[position]]++] = position;
            }
        }

        return new Adjacency(starts, items);
    }

    /// <summary>Where a list begins in <see cref="Items"/>. One past the last list, this is the number of items.</summary>
    public int StartOf(int list) => starts[list];

    /// <summary>For each position in <see cref="Items"/>, the list that it lies in.</summary>
    public int[] Owners()
    {
        var owners = new int[items.Length];
        for (int list = 0; list < Count; list++)
        {
            owners.AsSpan(starts[list]..starts[list + 1]).Fill(list);
        }

        return owners;
    }

    /// <summary>For each value, the lists that hold it, ascending.</summary>
    public Adjacency Transpose(int valueCount)
    {
        Adjacency transposed = Group(items, valueCount);
        int[] owners = Owners();
        foreach (ref int item in transposed.Items.AsSpan())
        {
            item = owners[item];
        }

        return transposed;
    }
}
