namespace GateSim.Fpga.Timing;

/// <summary>
/// How far apart the edges of a flip-flop's output are, in cycles of its own clock. It visits every state that the flip-flops
/// behind it can reach, with every value of all else that they read, so no enable or reset makes the clock faster than it says.
/// Where there are too many, it says what holds for any flip-flop: that it changes at most once a cycle.
/// </summary>
internal sealed class Divider
{
    /// <summary>Enough for a counter of 14 bits. A visit to so many states takes a few hundredths of a second.</summary>
    private const int MostStates = 1 << 14;

    /// <summary>A state is one word, of which the output is bit 0.</summary>
    private const int MostFlipFlops = 64;

    /// <summary>Each state's successors, or null if the states are not known.</summary>
    private readonly Dictionary<ulong, ulong[]>? successors;

    private readonly Dictionary<(bool FromFalling, bool ToFalling), int> known = [];

    public Divider(Netlist netlist, Register flipFlop) =>
        successors = NextStateLogic(netlist, flipFlop) is { } machine ? Explore(machine) : null;

    /// <summary>The fewest cycles from an edge of the output to the next of the same or of the other direction.</summary>
    public int CyclesBetween(bool fromFalling, bool toFalling)
    {
        if (!known.TryGetValue((fromFalling, toFalling), out int cycles))
        {
            cycles = Search(fromFalling, toFalling) ?? (fromFalling == toFalling ? 2 : 1);
            known[(fromFalling, toFalling)] = cycles;
        }

        return cycles;
    }

    private static bool IsEdge(ulong before, ulong after, bool isFalling) =>
        ((before ^ after) & 1) != 0 && ((after & 1) == 0) == isFalling;

    private static Machine? NextStateLogic(Netlist netlist, Register flipFlop)
    {
        var b = new NetlistBuilder("divider");
        Signal? clock = netlist.ClockOf(flipFlop);
        List<Register> state = [];
        List<int> bitOfInput = [];
        var copy = new NetlistCopy(b, netlist, InputFor);
        copy.ImageOf(new Signal(flipFlop.Output));
        for (int bit = 0; bit < state.Count; bit++)
        {
            Register pins = state[bit].Moved(copy.ImageOf(new Signal(state[bit].Output)), copy.ImageOf, _ => Signal.False);
            b.Output($"next{bit}", b.And(b.Or(Lowering.NextState(b, pins), pins.Preset), !pins.Clear));
            if (state.Count > MostFlipFlops || bitOfInput.Count - state.Count > TruthTable.MaxInputs)
            {
                return null;
            }
        }

        copy.Finish();
        ulong start = state.Index().Aggregate(0UL, (bits, bit) => bit.Item.InitialValue ? bits | (1UL << bit.Index) : bits);
        return new Machine(b.Build().Lowered(), [.. bitOfInput], start);

        Signal? InputFor(NetId net)
        {
            NetKind kind = netlist.KindOf(net);
            bool isFromBlock = netlist.CellAt(net)?.Pins(clocks: true).Any() ?? false;
            if (kind is not (NetKind.Input or NetKind.Register) && !isFromBlock)
            {
                return null;
            }

            Register? register = kind == NetKind.Register ? netlist.RegisterAt(net) : null;
            if (register is { IsLatch: false } other && netlist.ClockOf(other) == clock)
            {
                bitOfInput.Add(state.Count);
                state.Add(other);
            }
            else
            {
                bitOfInput.Add(Machine.Free);
            }

            return b.Input($"in{net.Index}");
        }
    }

    private static Dictionary<ulong, ulong[]>? Explore(Machine machine)
    {
        Dictionary<ulong, ulong[]> found = [];
        var pending = new Queue<ulong>([machine.Start]);
        while (pending.TryDequeue(out ulong state))
        {
            if (found.ContainsKey(state))
            {
                continue;
            }

            if (found.Count == MostStates)
            {
                return null;
            }

            found[state] = machine.SuccessorsOf(state);
            foreach (ulong next in found[state])
            {
                pending.Enqueue(next);
            }
        }

        return found;
    }

    /// <summary>Breadth first, from all the states that the first edge leads to.</summary>
    private int? Search(bool fromFalling, bool toFalling)
    {
        if (successors is null)
        {
            return null;
        }

        HashSet<ulong> seen =
        [
            .. successors.SelectMany(state => state.Value.Where(next => IsEdge(state.Key, next, fromFalling))),
        ];
        ulong[] front = [.. seen];
        for (int cycles = 1; front.Length > 0; cycles++)
        {
            if (front.Any(state => successors[state].Any(next => IsEdge(state, next, toFalling))))
            {
                return cycles;
            }

            front = [.. front.SelectMany(state => successors[state]).Where(seen.Add)];
        }

        return null;
    }

    /// <summary>Gates whose outputs are the next state.</summary>
    /// <param name="Logic">The gates.</param>
    /// <param name="BitOfInput">For each of their inputs, the bit of the state that it is, or <see cref="Free"/>.</param>
    /// <param name="Start">The state before the first cycle.</param>
    private sealed record Machine(Netlist Logic, int[] BitOfInput, ulong Start)
    {
        public const int Free = -1;

        private readonly ulong[] values = new ulong[Logic.NetCount];
        private readonly ulong[] arguments = new ulong[Logic.Nets.Max(net => Logic.FaninsOf(net).Length)];

        /// <summary>Each bit of a word is another value of the free inputs, so one pass tries them all.</summary>
        public ulong[] SuccessorsOf(ulong state)
        {
            int free = 0;
            for (int input = 0; input < BitOfInput.Length; input++)
            {
                values[Logic.Inputs[input].Signal.Index] =
                    BitOfInput[input] == Free
                        ? TruthTable.Variable(free++)
                        : TruthTable.Constant((state >> BitOfInput[input] & 1) != 0);
            }

            for (int index = 0; index < values.Length; index++)
            {
                Settle(new NetId(index));
            }

            var next = new ulong[1 << free];
            for (int bit = 0; bit < Logic.Outputs.Length; bit++)
            {
                ulong lanes = ValueOf(Logic.Outputs[bit].Signal);
                for (int lane = 0; lane < next.Length; lane++)
                {
                    next[lane] |= (lanes >> lane & 1) << bit;
                }
            }

            return [.. next.Distinct()];
        }

        private void Settle(NetId net)
        {
            ReadOnlySpan<Signal> fanins = Logic.FaninsOf(net);
            for (int input = 0; input < fanins.Length; input++)
            {
                arguments[input] = ValueOf(fanins[input]);
            }

            if (!fanins.IsEmpty)
            {
                values[net.Index] = Logic.IsLogic(net) ? Logic.Evaluate(net, arguments.AsSpan(0, fanins.Length)) : arguments[0];
            }
        }

        private ulong ValueOf(Signal signal) => TruthTable.InvertIf(values[signal.Index], signal.IsInverted);
    }
}
