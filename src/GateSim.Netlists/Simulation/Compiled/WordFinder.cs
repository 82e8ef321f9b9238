using System.Runtime.CompilerServices;

namespace GateSim.Netlists.Simulation.Compiled;

/// <summary>Where a net's value is: a bit of a term, or its complement.</summary>
internal readonly record struct Location(Term Term, int Position, bool IsInverted);

/// <summary>A signal that is wanted at a position of a word.</summary>
internal readonly record struct Wanted(int Position, Signal Signal);

/// <summary>
/// Finds the words in a netlist of bits again. Asked for a word, it sorts the bits into classes of like gates, makes one
/// operation for each class, and asks in turn for the words of their operands. A gate that is like no other becomes a flag.
/// </summary>
/// <remarks>Terms have no side effects, so any grouping is right, and a poor one is only slow.</remarks>
internal sealed class WordFinder(Netlist netlist, Terms terms, Action<NetId> locateCell)
{
    /// <summary>Fewer gates than this, with no operand in common, are likely control logic with scattered operands.</summary>
    private const int FewestAlike = 4;

    /// <summary>An AND or XOR of so many gates is taken to reduce a word.</summary>
    private const int FewestReduced = 8;

    private readonly Location?[] locations = new Location?[netlist.NetCount];

    /// <summary>Beyond so many terms, or too deep for the stack, the search gives up, and its terms are then wrong.</summary>
    public int Budget { get; set; } = int.MaxValue;

    public bool HasGivenUp { get; private set; }

    public void Locate(NetId net, Term term, int position, bool isInverted = false)
    {
        if (locations[net.Index] is not { Term.IsFlag: false })
        {
            locations[net.Index] = new Location(term, position, isInverted);
        }
    }

    public Location LocationOf(Signal signal)
    {
        if (Known(signal) is null)
        {
            Locate(signal.Net, signal.IsConstant || GivesUp() ? terms.Zero : Alone(signal.Net), 0);
        }

        return Known(signal)!.Value;
    }

    public Term Flag(Signal signal) => Flag(LocationOf(signal));

    /// <summary>Up to 64 signals as a number.</summary>
    public Term Number(IEnumerable<Signal> bits) => Exactly([.. bits.Select((bit, position) => new Wanted(position, bit))]);

    /// <summary>A word with 0 in the other positions.</summary>
    public Term Exactly(Wanted[] bits) => terms.Mask(Word(bits), PositionsOf(bits));

    /// <summary>A word with anything in the other positions.</summary>
    public Term Word(Wanted[] bits)
    {
        if (bits is [] || GivesUp())
        {
            return terms.Zero;
        }

        List<(ulong Positions, Term Term)> parts = [];
        List<Wanted> left = [.. bits.Select(bit => bit with { Signal = netlist.DriverOf(bit.Signal) })];
        List<Wanted> constants = left.FindAll(bit => bit.Signal.IsConstant);
        Take(constants, _ => terms.Constant(PositionsOf(constants.Where(bit => bit.Signal.IsInverted))));
        TakeEach(bit => bit.Signal, 2, copies => Flag(copies[0].Signal));

        // Computing a cell can move nets, which must not happen while they are sorted by where they are.
        foreach (Wanted bit in left)
        {
            Known(bit.Signal);
        }

        TakeEach(bit => SourceOf(bit), 2, Shifted);
        while (SelectOf(left) is { } select)
        {
            List<Wanted> chosen = left.FindAll(bit => Cofactors(bit.Signal, select) is not null);
            Take(chosen, gates => Located(gates, Selected(gates, select)));
        }

        TakeEach(bit => ShapeOf(bit.Signal), FewestAlike, gates => Located(gates, Alike(gates)));
        TakeEach(bit => bit.Position, 1, alone => Known(alone[0].Signal) is null ? Flag(alone[0].Signal) : Shifted(alone));
        return parts is [var whole]
            ? whole.Term
            : parts.Select(part => terms.Mask(part.Term, part.Positions)).Aggregate(terms.Or);

        void TakeEach(Func<Wanted, object?> classOf, int fewest, Func<Wanted[], Term> make)
        {
            foreach (IGrouping<object?, Wanted> alike in left.ToLookup(classOf))
            {
                if (alike.Key is not null && alike.Count() >= fewest)
                {
                    Take([.. alike], make);
                }
            }
        }

        void Take(List<Wanted> taken, Func<Wanted[], Term> make)
        {
            if (taken.Count > 0)
            {
                ulong positions = PositionsOf(taken);
                left.RemoveAll(bit => (positions >> bit.Position & 1) != 0);
                parts.Add((positions, make([.. taken])));
            }
        }
    }

    public static ulong PositionsOf(IEnumerable<Wanted> bits) => bits.Aggregate(0UL, (mask, bit) => mask | (1UL << bit.Position));

    private bool GivesUp()
    {
        HasGivenUp |= terms.Count > Budget || !RuntimeHelpers.TryEnsureSufficientExecutionStack();
        return HasGivenUp;
    }

    /// <summary>Where a signal is, unless it is a gate that has not been computed.</summary>
    private Location? Known(Signal signal)
    {
        if (locations[signal.Index] is null && netlist.KindOf(signal.Net) == NetKind.Cell)
        {
            locateCell(signal.Net);
        }

        return locations[signal.Index] is { } known ? known with { IsInverted = known.IsInverted != signal.IsInverted } : null;
    }

    /// <summary>The word that already has a bit, and how far it has to move.</summary>
    private (Term Word, int Distance)? SourceOf(Wanted bit) =>
        Known(bit.Signal) is { } known ? (known.Term, known.Term.IsFlag ? 0 : bit.Position - known.Position) : null;

    private Term Shifted(Wanted[] bits)
    {
        (Term word, int distance) = SourceOf(bits[0])!.Value;
        ulong inverted = PositionsOf(bits.Where(bit => Known(bit.Signal)!.Value.IsInverted));
        ulong inversion = word.IsFlag && inverted == PositionsOf(bits) ? ulong.MaxValue : inverted;
        return terms.Xor(terms.Shift(word, distance), terms.Constant(inversion));
    }

    private Term Located(Wanted[] gates, Term word)
    {
        foreach (Wanted gate in gates)
        {
            Locate(gate.Signal.Net, word, gate.Position, gate.Signal.IsInverted);
        }

        return word;
    }

    /// <summary>The net that most of the gates are a multiplexer on, if two are.</summary>
    private NetId? SelectOf(List<Wanted> gates)
    {
        IEnumerable<KeyValuePair<NetId, int>> uses = gates.SelectMany(gate => SelectsOf(gate.Signal)).CountBy(select => select);
        return uses.DefaultIfEmpty().MaxBy(select => select.Value) is { Value: >= 2 } most ? most.Key : null;
    }

    private IEnumerable<NetId> SelectsOf(Signal gate) =>
        netlist.IsLogic(gate.Net)
            ? netlist.FaninsOf(gate.Net).ToArray().Select(fanin => fanin.Net).Where(net => Cofactors(gate, net) is not null)
            : [];

    /// <summary>What a gate is when one of its fanins is 1, and when it is 0, if each is a constant or another fanin.</summary>
    private (Signal High, Signal Low)? Cofactors(Signal gate, NetId select)
    {
        const int MultiplexerInputs = 3;
        Signal[] fanins =
            netlist.IsLogic(gate.Net) && netlist.FaninsOf(gate.Net).Length <= MultiplexerInputs
                ? [.. netlist.FaninsOf(gate.Net)]
                : [];
        return Array.Exists(fanins, fanin => fanin.Net == select) && Cofactor(true) is { } high && Cofactor(false) is { } low
            ? (high, low)
            : null;

        Signal? Cofactor(bool value)
        {
            ulong[] variables = [.. fanins.Select((_, pin) => TruthTable.Variable(pin))];
            ulong table = TruthTable.InvertIf(netlist.Evaluate(gate.Net, variables), gate.IsInverted);
            Signal[] given = [.. fanins.Select(pin => pin.Net == select ? Signal.Constant(value != pin.IsInverted) : pin)];
            Span<Signal> used = stackalloc Signal[MultiplexerInputs];
            return TruthTable.Simplify(ref table, given, used) switch
            {
                0 => Signal.Constant(table != 0),
                1 => used[0].InvertIf(table != TruthTable.Variable(0)),
                _ => null,
            };
        }
    }

    private Term Selected(Wanted[] gates, NetId select) =>
        terms.Select(
            Flag(new Signal(select)),
            Word(Array.ConvertAll(gates, gate => gate with { Signal = Cofactors(gate.Signal, select)!.Value.High })),
            Word(Array.ConvertAll(gates, gate => gate with { Signal = Cofactors(gate.Signal, select)!.Value.Low }))
        );

    /// <summary>ANDs, ORs and XORs are alike whatever their number of fanins.</summary>
    private (NetKind, ulong, int)? ShapeOf(Signal gate) =>
        netlist.KindOf(gate.Net) switch
        {
            NetKind.And => (NetKind.And, TruthTable.Constant(gate.IsInverted), 0),
            NetKind.Xor => (NetKind.Xor, 0, 0),
            NetKind.Lut => (NetKind.Lut, TableOf(gate), netlist.FaninsOf(gate.Net).Length),
            _ => null,
        };

    private ulong TableOf(Signal lut) => TruthTable.InvertIf(netlist.TableOf(lut.Net), lut.IsInverted);

    private Term Alike(Wanted[] gates)
    {
        (NetKind kind, ulong table, int inputs) = ShapeOf(gates[0].Signal)!.Value;
        if (kind == NetKind.Lut)
        {
            Term WordOn(int pin) =>
                Word([.. gates.Select(gate => gate with { Signal = netlist.FaninsOf(gate.Signal.Net)[pin] })]);
            return new TableDecomposer<Term>(terms, [.. Enumerable.Range(0, inputs).Select(WordOn)]).Of(table);
        }

        bool isOr = table != 0;
        bool isAnd = kind == NetKind.And && !isOr;
        ulong all = PositionsOf(gates);
        IEnumerable<Wanted> fanins =
            from gate in gates
            from fanin in netlist.FaninsOf(gate.Signal.Net).ToArray()
            select new Wanted(gate.Position, fanin.InvertIf(isOr));
        IEnumerable<Term> columns = ColumnsOf([.. fanins])
            .Select(column =>
                PositionsOf(column) == all ? Word(column)
                : isAnd ? terms.Or(Word(column), terms.Constant(~PositionsOf(column)))
                : Exactly(column)
            );
        return kind == NetKind.Xor
            ? columns.Aggregate(terms.Constant(PositionsOf(gates.Where(gate => gate.Signal.IsInverted))), terms.Xor)
            : columns.Aggregate(isOr ? terms.Or : terms.And);
    }

    /// <summary>Sorts the fanins of gates whose pins can be swapped into words, so that those of one kin go together.</summary>
    private IEnumerable<Wanted[]> ColumnsOf(Wanted[] fanins)
    {
        Dictionary<Signal, int> copies = fanins.CountBy(fanin => fanin.Signal).ToDictionary();
        Dictionary<NetId, int> selected = new(fanins.SelectMany(fanin => SelectsOf(fanin.Signal)).CountBy(select => select));
        return fanins
            .GroupBy(KinOf)
            .SelectMany(kin =>
                kin.GroupBy(fanin => fanin.Position).SelectMany(pins => pins.Index()).GroupBy(pin => pin.Index, pin => pin.Item)
            )
            .Select(column => column.ToArray());

        object? KinOf(Wanted fanin) =>
            copies[fanin.Signal] > 1 ? fanin.Signal
            : SourceOf(fanin) is { Word.IsFlag: false } source ? source
            : SelectsOf(fanin.Signal)
                .Where(select => selected[select] > 1)
                .OrderByDescending(select => selected[select])
                .Cast<object>()
                .FirstOrDefault();
    }

    private Term Alone(NetId gate)
    {
        Signal[] fanins = [.. netlist.FaninsOf(gate)];
        return netlist.KindOf(gate) switch
        {
            NetKind.Lut => new TableDecomposer<Term>(terms, Array.ConvertAll(fanins, Flag)).Of(netlist.TableOf(gate)),
            NetKind.Xor => Reduced(fanins, (word, zeros) => terms.Parity(terms.Xor(word, zeros))).Aggregate(terms.Xor),
            _ => Reduced(fanins, (word, ones) => terms.Equal(word, ones), isAnd: true).Aggregate(terms.And),
        };
    }

    /// <summary>The fanins of an AND or XOR as flags, with one for all that lie in the same word.</summary>
    private IEnumerable<Term> Reduced(Signal[] fanins, Func<Term, Term, Term> reduce, bool isAnd = false)
    {
        Signal[] gates = Array.FindAll(fanins, fanin => Known(fanin) is null);
        foreach (Signal[] word in gates.Chunk(64))
        {
            bool areXors = Array.TrueForAll(word, gate => netlist.KindOf(gate.Net) == NetKind.Xor);
            if (word.Length >= (areXors ? FewestAlike : FewestReduced))
            {
                Word([.. word.Select((gate, position) => new Wanted(position, gate))]);
            }
        }

        // Two fanins can turn out to be the same bit, and a mask would count it once.
        Location[] located = Array.ConvertAll(fanins, LocationOf);
        return located
            .GroupBy(bit => (bit.Term, bit.Term.IsFlag ? 0 : bit.Position))
            .SelectMany(same => same.Index())
            .GroupBy(bit => (bit.Item.Term, bit.Index), bit => bit.Item)
            .Select(together =>
            {
                ulong all = MaskOf(together);
                ulong inverted = MaskOf(together.Where(bit => bit.IsInverted));
                return together.Count() == 1
                    ? Flag(together.First())
                    : reduce(terms.Mask(together.Key.Term, all), terms.Constant(isAnd ? all ^ inverted : inverted));
            });

        static ulong MaskOf(IEnumerable<Location> bits) => bits.Aggregate(0UL, (mask, bit) => mask | (1UL << bit.Position));
    }

    private Term Flag(Location bit) => terms.Xor(terms.Bit(bit.Term, bit.Position), terms.Constant(bit.IsInverted));
}
