namespace GateSim.Fpga.Mapping;

/// <summary>
/// Makes a LUT of each chosen cut. LUTs take in the inversions at their inputs, but outputs, flip-flops and cells cannot, so
/// a LUT gets the polarity that they read, and a twin if they read both.
/// </summary>
internal sealed class LutEmitter : Rewriter
{
    private readonly int[]?[] cuts;
    private readonly bool[] isPinnedPlain;
    private readonly bool[] isPinnedInverted;
    private readonly ulong[] tables;
    private readonly Dictionary<Signal, Signal> twins = [];
    private readonly (int Root, ulong Table)[] values;
    private readonly Stack<int> pending = new();

    public LutEmitter(Netlist source, int[]?[] cuts)
        : base(source)
    {
        this.cuts = cuts;
        isPinnedPlain = new bool[source.NetCount];
        isPinnedInverted = new bool[source.NetCount];
        tables = new ulong[source.NetCount];
        values = new (int, ulong)[source.NetCount];
        foreach (Signal pin in PinnedSignalsOf(source))
        {
            (pin.IsInverted ? isPinnedInverted : isPinnedPlain)[pin.Index] = true;
        }
    }

    /// <summary>What outputs, registers, cells and kept nets read. No LUT can take in a gate that drives one of these.</summary>
    public static IEnumerable<Signal> PinnedSignalsOf(Netlist netlist) =>
        netlist
            .Sinks()
            .Concat(netlist.Nets.Where(net => netlist.KindOf(net) == NetKind.Keep).Select(net => netlist.FaninsOf(net)[0]));

    protected override Signal? RewriteGate(NetId net)
    {
        if (cuts[net.Index] is not { } cut)
        {
            return null;
        }

        tables[net.Index] = TableOfCone(net.Index, cut);
        bool inverted = isPinnedInverted[net.Index] && !isPinnedPlain[net.Index];
        return Emit(net.Index, inverted).InvertIf(inverted);
    }

    protected override Signal Pin(Signal signal)
    {
        Signal image = ImageOf(signal);
        if (!image.IsInverted || image.IsConstant)
        {
            return image;
        }

        if (!twins.TryGetValue(signal, out Signal twin))
        {
            // The twin of a gate comes from that gate's line. A bare inverter belongs to what reads it.
            Origin reader = Builder.Origin;
            Builder.Origin = cuts[signal.Index] is null ? reader : Source.OriginOf(signal.Net);
            twin = cuts[signal.Index] is null
                ? Builder.Lut([image], TruthTable.Variable(0))
                : Emit(signal.Index, signal.IsInverted);
            twins[signal] = twin;
            Builder.Origin = reader;
        }

        return twin;
    }

    private Signal Emit(int net, bool inverted) =>
        Builder.Lut(
            Array.ConvertAll(cuts[net]!, leaf => ImageOf(new Signal(new NetId(leaf)))),
            TruthTable.InvertIf(tables[net], inverted)
        );

    /// <summary>Evaluates the gates between a cut and its root. A cone can be a long chain, so this does not recurse.</summary>
    private ulong TableOfCone(int root, int[] cut)
    {
        for (int pin = 0; pin < cut.Length; pin++)
        {
            values[cut[pin]] = (root, TruthTable.Variable(pin));
        }

        Span<ulong> arguments = stackalloc ulong[TruthTable.MaxInputs];
        pending.Push(root);
        while (pending.TryPeek(out int net))
        {
            ReadOnlySpan<Signal> fanins = Source.FaninsOf(new NetId(net));
            int waiting = pending.Count;
            for (int pin = 0; pin < fanins.Length; pin++)
            {
                (int knownFor, ulong table) = values[fanins[pin].Index];
                arguments[pin] = TruthTable.InvertIf(table, fanins[pin].IsInverted);
                if (knownFor != root)
                {
                    pending.Push(fanins[pin].Index);
                }
            }

            if (pending.Count == waiting)
            {
                pending.Pop();
                values[net] = (root, Source.Evaluate(new NetId(net), arguments[..fanins.Length]));
            }
        }

        return values[root].Table;
    }
}
