namespace GateSim.Fpga.Packing;

/// <summary>The nets that leave their block, which are all that placement and routing deal with.</summary>
internal sealed class BlockNets
{
    public BlockNets(CellGraph cells, int[] blockOf, int blockCount)
    {
        List<int> starts = [0];
        List<int> blocks = [];
        List<int> drivers = [];
        TerminalOf = new int[cells.ConnectionCount];
        Array.Fill(TerminalOf, -1);
        var lastTerminal = new int[blockCount];
        for (int driver = 0; driver < cells.CellCount; driver++)
        {
            foreach (int connection in blockOf[driver] < 0 ? [] : cells.Fanout[driver])
            {
                int block = blockOf[cells.Sinks[connection]];
                if (block < 0 || block == blockOf[driver])
                {
                    continue;
                }

                if (blocks.Count == starts[^1])
                {
                    blocks.Add(blockOf[driver]);
                }

                if (lastTerminal[block] <= starts[^1])
                {
                    lastTerminal[block] = blocks.Count;
                    blocks.Add(block);
                }

                TerminalOf[connection] = lastTerminal[block];
            }

            if (blocks.Count > starts[^1])
            {
                starts.Add(blocks.Count);
                drivers.Add(driver);
            }
        }

        Blocks = new Adjacency([.. starts], [.. blocks]);
        Drivers = [.. drivers];
    }

    public int Count => Blocks.Count;

    /// <summary>Each net's distinct blocks, the driver's first. A position in this list is a terminal.</summary>
    public Adjacency Blocks { get; }

    /// <summary>The cell that drives each net.</summary>
    public int[] Drivers { get; }

    /// <summary>The terminal at which each connection enters its sink's block, or -1 if it needs no wire.</summary>
    public int[] TerminalOf { get; }
}
