namespace GateSim.Netlists.Formats.Elaboration.Vhdl;

/// <summary>
/// The clock edges in GHDL's netlist. Where a clocked process writes a part of a signal that an index chooses, and the signal is
/// no RAM, GHDL 2.0 leaves the edge in the select lines of multiplexers, and makes no flip-flops. Nor does any release make one
/// for a bit that is reset asynchronously and never loaded. This class makes them.
/// </summary>
internal sealed class GhdlClocks
{
    private readonly List<GhdlGate> gates;
    private readonly Dictionary<int, GhdlGate> drivers;

    /// <summary>For each net that follows an edge without a flip-flop in between, that edge.</summary>
    private readonly Dictionary<int, GhdlNet> edges = [];
    private int lastNet;

    private GhdlClocks(GhdlModule module)
    {
        gates = module.Gates;
        drivers = module.Drivers();
        ILookup<int, GhdlGate> readers = module.Readers();
        Stack<(GhdlNet, GhdlNet)> pending = new(gates.Where(IsEdge).Select(gate => (gate.Outputs[0], gate.Outputs[0])));
        while (pending.TryPop(out (GhdlNet Net, GhdlNet Edge) found))
        {
            if (!edges.TryAdd(found.Net.Number, found.Edge))
            {
                continue;
            }

            foreach (GhdlGate reader in readers[found.Net.Number].Where(IsLogic))
            {
                pending.Push((reader.Outputs[0], found.Edge));
            }
        }
    }

    /// <summary>Whether any clock comes from a gate or a signal, and so reaches its registers a delta cycle late.</summary>
    public static bool AnyIsDerived(List<GhdlModule> modules)
    {
        bool isDerived = false;
        Dictionary<string, HashSet<string?>> clockPorts = [];
        ClockPortsOf(modules[0]);
        return isDerived;

        HashSet<string?> ClockPortsOf(GhdlModule module)
        {
            if (!clockPorts.TryGetValue(module.Name, out HashSet<string?>? ports))
            {
                ports = [];
                clockPorts[module.Name] = ports;
                GhdlNet[] clocks = [.. module.Gates.SelectMany(ClocksOf).OfType<GhdlNet>()];
                Dictionary<int, GhdlGate> drivers = module.Drivers();
                isDerived |= clocks.Any(clock => drivers.ContainsKey(clock.Number));
                ports.UnionWith(clocks.Select(clock => clock.Label));
            }

            return ports;
        }

        IEnumerable<GhdlNet?> ClocksOf(GhdlGate gate)
        {
            if (gate.Kind[0] is '$' or '#' || modules.Find(module => module.Name == gate.Kind) is not { } inner)
            {
                return IsEdge(gate) ? gate.Inputs : [];
            }

            string[] pins = [.. inner.Ports.Where(port => port.IsInput).Select(port => port.Name)];
            return gate.Inputs.Zip(pins).Where(pin => ClockPortsOf(inner).Contains(pin.Second)).Select(pin => pin.First);
        }
    }

    /// <summary>Puts flip-flops before each signal that follows an edge. The logic before them takes the edge as true.</summary>
    /// <exception cref="FormatException">An edge is used in some other way.</exception>
    public static void AddMissingFlipFlops(GhdlModule module) => new GhdlClocks(module).AddFlipFlops();

    private static FormatException StrayEdge() =>
        new("a clock edge is left in logic, as where a clocked process writes a part of a signal that an index chooses");

    private static bool IsEdge(GhdlGate gate) => gate.Kind is "$posedge" or "$negedge";

    private static bool IsLogic(GhdlGate gate) =>
        gate is { Kind: GhdlGate.Slice or ['$', ..], IsFlipFlop: false, IsMemory: false, IsSignal: false } && !IsEdge(gate);

    private bool IsEdge(GhdlNet? net) => net is not null && drivers.TryGetValue(net.Number, out GhdlGate? gate) && IsEdge(gate);

    private bool FollowsEdge(GhdlNet? net) => net is not null && edges.ContainsKey(net.Number);

    private void AddFlipFlops()
    {
        foreach (GhdlGate signal in gates.Where(gate => gate is { IsSignal: true, Inputs: [not null, ..] }).ToArray())
        {
            GhdlNet input = signal.Inputs[0]!;
            GhdlNet?[] held = [.. Enumerable.Range(0, input.Width).Select(bit => HeldAfterReset(signal, bit))];
            if (held.Any(bit => bit is not null))
            {
                GhdlNet[] bits = [.. held.Select((state, bit) => state ?? BitOf(input, bit)).Reverse()];
                signal.Inputs[0] = Add("$concatn", input.Width, bits);
                FollowParts(signal.Inputs[0]!);
            }
        }

        foreach (GhdlGate gate in gates.Where(gate => gate.Inputs.Any(FollowsEdge)).ToArray())
        {
            if (gate.IsSignal)
            {
                GhdlNet next = gate.Inputs[0]!;
                GhdlNet[] bits = [.. Enumerable.Range(0, next.Width).Select(bit => Registered(next, bit, gate)).Reverse()];
                gate.Inputs[0] = Add("$concatn", next.Width, bits);
            }
            else if (!IsLogic(gate) && !gate.IsFlipFlop && gate.Inputs.Any(input => FollowsEdge(input) && !IsEdge(input)))
            {
                throw StrayEdge();
            }
        }

        foreach (GhdlGate gate in gates.Where(IsLogic).ToArray())
        {
            foreach (int pin in Enumerable.Range(0, gate.Inputs.Length).Where(pin => IsEdge(gate.Inputs[pin])))
            {
                gate.Inputs[pin] = Add(GhdlGate.Constant, 1, [], "1");
            }
        }
    }

    /// <summary>Notes that a net which has been added follows the edge that any of its parts does.</summary>
    private void FollowParts(GhdlNet net)
    {
        if (Enumerable.Range(0, net.Width).Select(bit => Origin(net, bit).Net).FirstOrDefault(FollowsEdge) is { } part)
        {
            edges[net.Number] = edges[part.Number];
        }
    }

    /// <summary>A flip-flop without a clock for a bit of a signal, if that is chosen only between constants and itself.</summary>
    private GhdlNet? HeldAfterReset(GhdlGate signal, int bit)
    {
        List<(GhdlNet Select, bool WhenHigh, GhdlNet Value, int Bit)> resets = [];
        (GhdlNet net, int offset) = Origin(signal.Inputs[0]!, bit);
        while (UnclockedChoice(net) is var (select, low, high))
        {
            bool whenHigh = IsConstant(Origin(high, offset).Net);
            if (!whenHigh && !IsConstant(Origin(low, offset).Net))
            {
                return null;
            }

            resets.Add((select, whenHigh, whenHigh ? high : low, offset));
            (net, offset) = Origin(whenHigh ? low : high, offset);
        }

        if (resets is [] || net != signal.Outputs[0] || offset != bit)
        {
            return null;
        }

        GhdlNet never = Add(GhdlGate.Constant, 1, [], "0");
        GhdlNet acts = never;
        GhdlNet value = Add("$const_X", 1, []);
        foreach ((GhdlNet select, bool whenHigh, GhdlNet constant, int place) in Enumerable.Reverse(resets))
        {
            GhdlNet chosen = whenHigh ? select : Add("$not", 1, [select]);
            acts = Add("$or", 1, [acts, chosen]);
            value = Add("$mux2", 1, [chosen, value, BitOf(constant, place)]);
        }

        return Add("$iadff", 1, [never, BitOf(net, bit), acts, value, StartOf(signal, bit)]);
    }

    /// <summary>The pins of the multiplexer that drives a net, if one does and its select line follows no edge.</summary>
    private (GhdlNet Select, GhdlNet Low, GhdlNet High)? UnclockedChoice(GhdlNet net) =>
        drivers.GetValueOrDefault(net.Number) is { Kind: "$mux2", Inputs: [{ } select, { } low, { } high] }
        && !FollowsEdge(select)
            ? (select, low, high)
            : null;

    private bool IsConstant(GhdlNet net) =>
        drivers.GetValueOrDefault(net.Number) switch
        {
            null => false,
            var gate when gate.Kind is "$xor" or GhdlGate.Slice || gate.IsConcatenation => gate
                .Inputs.OfType<GhdlNet>()
                .All(IsConstant),
            var gate => gate.IsConstant || SplitConstants.IsZero(net),
        };

    private GhdlNet StartOf(GhdlGate signal, int bit) =>
        signal.Inputs is [_, { } initial] ? BitOf(initial, bit) : Add("$const_X", 1, []);

    /// <summary>A flip-flop for a bit of a signal. A multiplexer after the one with the edge is an asynchronous reset.</summary>
    private GhdlNet Registered(GhdlNet input, int bit, GhdlGate signal)
    {
        (GhdlNet net, int offset) = Origin(input, bit);
        GhdlNet resets = Add(GhdlGate.Constant, 1, [], "0");
        GhdlNet whole = BitOf(input, bit);
        while (FollowsEdge(net) && UnclockedChoice(net) is var (select, low, high))
        {
            bool resetsWhenHigh = FollowsEdge(Origin(low, offset).Net);
            if (resetsWhenHigh && FollowsEdge(Origin(high, offset).Net))
            {
                throw StrayEdge();
            }

            resets = Add("$or", 1, [resets, resetsWhenHigh ? select : Add("$not", 1, [select])]);
            (net, offset) = Origin(resetsWhenHigh ? low : high, offset);
        }

        if (!FollowsEdge(net))
        {
            return whole;
        }

        if (drivers[net.Number].Kind != "$mux2")
        {
            throw StrayEdge();
        }

        GhdlNet start = StartOf(signal, bit);
        return drivers[resets.Number].Kind == GhdlGate.Constant
            ? Add("$idff", 1, [edges[net.Number], whole, start])
            : Add("$iadff", 1, [edges[net.Number], BitOf(net, offset), resets, ResetValue(input, bit), start]);
    }

    /// <summary>What the multiplexers before a bit give while any of them chooses its reset.</summary>
    private GhdlNet ResetValue(GhdlNet input, int bit)
    {
        (GhdlNet net, int offset) = Origin(input, bit);
        if (!FollowsEdge(net))
        {
            return BitOf(net, offset);
        }

        return UnclockedChoice(net) is var (select, low, high)
            ? Add("$mux2", 1, [select, ResetValue(low, offset), ResetValue(high, offset)])
            : Add("$const_X", 1, []);
    }

    /// <summary>Where a bit comes from, before any slices and concatenations.</summary>
    private (GhdlNet Net, int Bit) Origin(GhdlNet net, int bit)
    {
        GhdlGate? driver = drivers.GetValueOrDefault(net.Number);
        if (driver?.Kind == GhdlGate.Slice)
        {
            return Origin(driver.Inputs[0]!, bit + driver.Offset);
        }

        if (driver is not { IsConcatenation: true })
        {
            return (net, bit);
        }

        foreach (GhdlNet part in driver.Inputs.OfType<GhdlNet>().Reverse())
        {
            if (bit < part.Width)
            {
                return Origin(part, bit);
            }

            bit -= part.Width;
        }

        return (net, bit);
    }

    private GhdlNet BitOf(GhdlNet net, int bit)
    {
        (GhdlNet origin, int offset) = Origin(net, bit);
        return origin.Width == 1 ? origin : Add(GhdlGate.Slice, 1, [origin], $"{offset}");
    }

    private GhdlNet Add(string kind, int width, GhdlNet?[] inputs, params string[] values)
    {
        // GHDL's own nets have positive numbers.
        lastNet--;
        var net = new GhdlNet(lastNet, width, null);
        drivers[lastNet] = new GhdlGate(kind, [net], inputs, values, "");
        gates.Add(drivers[lastNet]);
        return net;
    }
}
