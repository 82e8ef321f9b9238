namespace GateSim.Fpga.Packing;

/// <summary>The nets that leave their block, which are all that placement and routing deal with.</summary>
internal sealed class BlockNets
{
    public BlockNets(AtomGraph atoms, Blocks owners, Func<ConnectionId, bool> hasOwnWire)
    {
        List<int> starts = [0];
        List<int> blocks = [];
        List<NetId> nets = [];
        TerminalOf = new int[atoms.ConnectionCount];
        Array.Fill(TerminalOf, -1);
        var lastTerminal = new int[owners.Count];
        foreach (NetId net in atoms.Netlist.Nets)
        {
            BlockId source = owners.OfDriver[net.Index];
            foreach (ConnectionId connection in atoms.Fanout[net.Index])
            {
                BlockId block = owners.OfSink[connection];
                if (!source.Exists || !block.Exists || block == source || hasOwnWire(connection))
                {
                    continue;
                }

                if (blocks.Count == starts[^1])
                {
                    blocks.Add(source);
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
                nets.Add(net);
            }
        }

        Blocks = new Adjacency([.. starts], [.. blocks]);
        Ids = [.. nets];
    }

    public int Count => Blocks.Count;

    /// <summary>Each net's distinct blocks, the driver's first. A position in this list is a terminal.</summary>
    public Adjacency Blocks { get; }

    /// <summary>Which net of the netlist each is.</summary>
    public NetId[] Ids { get; }

    /// <summary>The terminal at which each connection enters its sink's block, or -1 if it needs no wire.</summary>
    public int[] TerminalOf { get; }
}
