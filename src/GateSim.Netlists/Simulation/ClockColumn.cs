namespace GateSim.Netlists.Simulation;

/// <summary>
/// A table has a row for each cycle. One whose clock column toggles has a row for each level instead, and is read by its
/// edges, if that can be done without a guess about which side of an edge an input changes on.
/// </summary>
internal static class ClockColumn
{
    /// <summary>The input that a column would drive in vain, in a design whose every step is an edge of one clock.</summary>
    public static NetId? ClockOf(Netlist netlist)
    {
        IEnumerable<NetId?> unread =
            from port in netlist.Inputs
            where
                !netlist.Registers.IsEmpty && Clocking.IsNamedAsClock(port.Name) && netlist.CountReaders()[port.Signal.Index] == 0
            select (NetId?)port.Signal.Net;
        return netlist.Clocking.HasOneEdge ? netlist.Clock ?? unread.FirstOrDefault() : null;
    }

    /// <summary>The rows that hold the inputs of each cycle.</summary>
    /// <param name="isActive">For each row, whether the clock has the level that follows its active edge.</param>
    /// <param name="repeats">Whether a row has the other inputs of the one before.</param>
    /// <param name="fault">Makes the error for a row.</param>
    public static int[] CycleRows(bool[] isActive, Func<int, bool> repeats, Func<int, InputException> fault)
    {
        // A table that starts after an edge, and holds its inputs until the next, has its cycles from one edge to the next.
        if (isActive[0] && Edges(to: false).All(repeats) && !isActive[^1])
        {
            return [.. Edges(to: false)];
        }

        int[] edges = [.. Edges(to: true)];
        int? doubtful = edges is [] ? isActive.Length - 1 : edges.Cast<int?>().FirstOrDefault(row => !repeats(row!.Value));
        return doubtful is null ? Array.ConvertAll(edges, row => row - 1) : throw fault(doubtful.Value);

        IEnumerable<int> Edges(bool to) =>
            Enumerable.Range(1, isActive.Length - 1).Where(row => isActive[row] == to && isActive[row - 1] != to);
    }
}
