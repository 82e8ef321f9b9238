namespace GateSim.Netlists.Simulation;

/// <summary>A function of up to six slots, stored in another.</summary>
internal readonly record struct SlotGate(ulong Table, int[] Operands, int Result)
{
    public (ulong Table, int Inputs) Function => (Table, Operands.Length);
}

/// <summary>
/// A netlist as operations on numbered slots, operands first. Slot 0 is the constant. The registers' slots follow, and then as
/// many for their next states, which makes a clock edge one block copy.
/// </summary>
internal sealed class GateSchedule : IGateAlgebra<Signal>
{
    private readonly int[] slots;
    private List<SlotGate> operations = [];

    public GateSchedule(Netlist netlist)
    {
        int registers = netlist.Registers.Length;
        SlotCount = 1 + (2 * registers);
        slots = new int[netlist.NetCount];
        foreach ((int index, Register register) in netlist.Registers.Index())
        {
            slots[register.Output.Index] = 1 + index;
        }

        // A gate that feeds a plain flip-flop is computed straight into that flip-flop's next state.
        List<(Register Register, int Next)> leftOver = [];
        foreach ((int index, Register register) in netlist.Registers.Index())
        {
            bool isPlain = !register.HasControls && !register.Data.IsInverted;
            if (isPlain && netlist.IsLogic(register.Data.Net) && slots[register.Data.Index] == 0)
            {
                slots[register.Data.Index] = 1 + registers + index;
            }
            else
            {
                leftOver.Add((register, 1 + registers + index));
            }
        }

        for (int net = 1; net < slots.Length; net++)
        {
            slots[net] = slots[net] == 0 ? SlotCount++ : slots[net];
            AddGate(netlist, new NetId(net));
        }

        foreach ((Register register, int next) in leftOver)
        {
            Signal[] pins = [register.Data, register.Enable, register.Reset, new Signal(register.Output)];
            Add(register.NextStateTable, Array.ConvertAll(pins, InSlots), next);
        }
    }

    public int SlotCount { get; private set; }

    public IReadOnlyList<SlotGate> Operations => operations;

    /// <summary>The operations by the length of the longest chain that ends in them. None reads another of its level.</summary>
    public IEnumerable<IGrouping<int, SlotGate>> Levels()
    {
        var levels = new int[SlotCount];
        foreach (SlotGate operation in operations)
        {
            foreach (int operand in operation.Operands)
            {
                levels[operation.Result] = Math.Max(levels[operation.Result], levels[operand] + 1);
            }
        }

        return operations.GroupBy(operation => levels[operation.Result]).OrderBy(level => level.Key);
    }

    public int SlotOf(NetId net) => slots[net.Index];

    /// <summary>Takes the operations with rare functions apart into ANDs, XORs and multiplexers, which have few kinds.</summary>
    public void SplitAllBut(HashSet<(ulong Table, int Inputs)> common)
    {
        List<SlotGate> whole = operations;
        operations = new List<SlotGate>(operations.Count);
        foreach (SlotGate operation in whole)
        {
            if (operation.Operands.Length <= 2 || common.Contains(operation.Function))
            {
                operations.Add(operation);
                continue;
            }

            // The formula's root is the last operation made, and is turned to write the result in place of its spare slot.
            Signal[] inputs = Array.ConvertAll(operation.Operands, slot => new Signal(new NetId(slot)));
            Signal root = new TableDecomposer<Signal>(this, inputs).Of(operation.Table);
            (ulong table, int[] operands, _) = operations[^1];
            operations[^1] = new SlotGate(TruthTable.InvertIf(table, root.IsInverted), operands, operation.Result);
            SlotCount--;
        }
    }

    Signal IGateAlgebra<Signal>.Constant(bool value) => Signal.Constant(value);

    Signal IGateAlgebra<Signal>.Not(Signal value) => !value;

    Signal IGateAlgebra<Signal>.And(Signal left, Signal right) =>
        Add(TruthTable.Variable(0) & TruthTable.Variable(1), [left, right]);

    Signal IGateAlgebra<Signal>.Xor(Signal left, Signal right) => Add(TruthTable.Parity(2), [left, right]);

    Signal IGateAlgebra<Signal>.Mux(Signal select, Signal whenTrue, Signal whenFalse) =>
        Add(TruthTable.Mux, [select, whenTrue, whenFalse]);

    /// <summary>A signal with the index of its slot in place of that of its net.</summary>
    private Signal InSlots(Signal signal) => new(new NetId(slots[signal.Index]), signal.IsInverted);

    private void AddGate(Netlist netlist, NetId net)
    {
        ReadOnlySpan<Signal> fanins = netlist.FaninsOf(net);
        Span<ulong> variables = stackalloc ulong[TruthTable.MaxInputs];
        for (int pin = 0; pin < variables.Length; pin++)
        {
            variables[pin] = TruthTable.Variable(pin);
        }

        Signal[] terms = Array.ConvertAll(fanins.ToArray(), InSlots);
        while (terms.Length > TruthTable.MaxInputs)
        {
            Signal[][] groups = [.. terms.Chunk(TruthTable.MaxInputs)];
            terms = new Signal[groups.Length];
            for (int group = 0; group < groups.Length; group++)
            {
                terms[group] = Add(netlist.Evaluate(net, variables[..groups[group].Length]), groups[group]);
            }
        }

        if (terms.Length > 0)
        {
            Add(netlist.Evaluate(net, variables[..terms.Length]), terms, slots[net.Index]);
        }
    }

    /// <summary>Adds an operation whose result goes to a given slot, or else to a new one.</summary>
    private Signal Add(ulong table, ReadOnlySpan<Signal> operands, int? slot = null)
    {
        int result = slot ?? SlotCount;
        SlotCount += slot is null ? 1 : 0;
        Span<Signal> used = stackalloc Signal[TruthTable.MaxInputs];
        int count = TruthTable.Simplify(ref table, operands, used);
        operations.Add(new SlotGate(table, Array.ConvertAll(used[..count].ToArray(), operand => operand.Index), result));
        return new Signal(new NetId(result));
    }
}
