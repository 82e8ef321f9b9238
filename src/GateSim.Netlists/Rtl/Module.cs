using System.Numerics;

namespace GateSim.Netlists.Rtl;

internal sealed record InputPort(Net Net, string Meaning = "");

internal sealed record OutputPort(Net Net, Expr Value, string Meaning = "")
{
    public string Name => Net.Name;
}

/// <summary>
/// A unit of hardware, in words and with names and comments. The same module is printed as Verilog or VHDL, and flattened into
/// the netlist that is estimated, simulated and proved. It has one clock of its own, which it hands to its instances. Any other
/// clock is a net that a <see cref="Sensitivity"/> names.
/// </summary>
/// <param name="unit">What kind of unit it is. Its name in HDL is that of the design, and then this.</param>
/// <param name="purpose">What it does, in sentences.</param>
internal sealed class Module(string unit, string purpose)
{
    private readonly Dictionary<(int Inputs, BigInteger Rows), LogicTable> tables = [];

    public string Unit => unit;

    public string Purpose => purpose;

    public string ClockName { get; init; } = "clk";

    /// <summary>Whether its comparisons and increments become trees of LUTs, which a mapper can merge with other logic.</summary>
    public bool AvoidsCarryChains { get; init; }

    /// <summary>
    /// Whether its instances are flattened whole and in the order of the text, and not as they are first read. Mapping and
    /// packing break ties by the order of the nets, so the units of a regular design then come out alike.
    /// </summary>
    public bool IsFlattenedInOrder { get; init; }

    /// <summary>
    /// Whether it restates a netlist. Its HDL must then follow that netlist in every case, where a designed module promises
    /// never to read a word in the cycle that writes it, and to make no clock of its own.
    /// </summary>
    public bool IsNetlist { get; init; }

    public List<InputPort> Inputs { get; } = [];

    public List<OutputPort> Outputs { get; } = [];

    public List<Statement> Statements { get; } = [];

    /// <summary>Whether anything uses its own clock.</summary>
    public bool IsClocked { get; private set; }

    public int NetCount { get; private set; }

    /// <summary>The copies of all instances.</summary>
    public int CopyCount { get; private set; }

    /// <summary>The inputs and then the outputs, without its own clock.</summary>
    public IEnumerable<Net> Ports => Inputs.Select(port => port.Net).Concat(Outputs.Select(port => port.Net));

    public IEnumerable<Submodule> Submodules =>
        CopyCount == 0 ? [] : Statements.OfType<Connections>().Select(placed => placed.Submodule);

    /// <summary>This module and all within it, each after those that it uses.</summary>
    public IEnumerable<Module> Hierarchy() =>
        Submodules.Select(instance => instance.Module).Distinct().SelectMany(inner => inner.Hierarchy()).Append(this).Distinct();

    /// <summary>Every word that a statement or an output reads, and every operand within those.</summary>
    public IEnumerable<Expr> Words()
    {
        Stack<Expr> pending = [];
        foreach (Expr whole in Statements.SelectMany(statement => statement.Reads).Concat(Outputs.Select(port => port.Value)))
        {
            pending.Push(whole);
            while (pending.TryPop(out Expr? word))
            {
                yield return word;
                foreach (Expr operand in word.Operands)
                {
                    pending.Push(operand);
                }
            }
        }
    }

    /// <summary>Every name that it declares, without its own clock.</summary>
    public IEnumerable<string> Names()
    {
        IEnumerable<string> others = Statements
            .Select(statement =>
                statement switch
                {
                    Store store => store.Name,
                    LogicTable table => table.Name,
                    Outputs placed => placed.Submodule.Name,
                    _ => null,
                }
            )
            .OfType<string>();
        return Ports.Concat(InnerNets()).Select(net => net.Name).Concat(others);
    }

    /// <summary>The wires, the registers and the outputs of the instances.</summary>
    public IEnumerable<Net> InnerNets() =>
        Statements.SelectMany(statement =>
            statement switch
            {
                WireDefinition wire => [wire.Net],
                State state => [state.Net],
                Outputs placed => placed.Submodule.Outputs,
                _ => [],
            }
        );

    /// <summary>A net that nothing drives yet. A single bit has an index only if it is asked to be a bus.</summary>
    public Net Declare(string name, int width, bool isBus = false, string? owner = null) =>
        new(name, width, NetCount++) { LowIndex = isBus || width > 1 ? 0 : null, Owner = owner };

    /// <summary>A net with the indices of a netlist's bus.</summary>
    public Net Declare(string name, Bus bus) =>
        new(name, bus.Bits.Length, NetCount++) { LowIndex = bus.LowIndex, IsAscending = bus.IsAscending };

    public Net Input(string name, int width = 1, string meaning = "", bool isBus = false)
    {
        Inputs.Add(new(Declare(name, width, isBus), meaning));
        return Inputs[^1].Net;
    }

    public void Output(string name, Expr value, string meaning = "", bool isBus = false) =>
        Outputs.Add(new(Declare(name, value.Width, isBus), value is Selection ? Name($"{name}_value", value) : value, meaning));

    public void Remark(string text) => Add(new Remark(text));

    /// <summary>A wire.</summary>
    public Net Name(string name, Expr value, bool isKept = false) =>
        Add(new WireDefinition(Declare(name, value.Width), value, isKept)).Net;

    /// <summary>A wire, unless the value is a constant, which then goes on being folded.</summary>
    public Expr Let(string name, Expr value) => value is Constant ? value : Name(name, value);

    /// <summary>A register that <see cref="Drive"/> connects later.</summary>
    public Net Register(string name, int width = 1, BigInteger initial = default, bool isBus = false) =>
        Add(new State(Declare(name, width, isBus), Expr.Of(initial, width))).Net;

    /// <summary>A register that takes a value.</summary>
    public Net Register(string name, Expr data, Expr? enable = null, Expr? reset = null, BigInteger resetValue = default) =>
        Drive(Register(name, data.Width), data, enable, reset, resetValue);

    public Net Drive(Net register, Expr data, Expr? enable = null, Expr? reset = null, BigInteger resetValue = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(data.Width, register.Width);
        return Add(new Update(register, data, enable ?? Expr.True, reset ?? Expr.False, Expr.Of(resetValue, data.Width))).Net;
    }

    /// <summary>A register that counts the cycles in which something holds.</summary>
    public Net Counter(string name, int width, Expr counts, Expr clear, bool isBus = false)
    {
        Net count = Register(name, width, isBus: isBus);
        return Drive(count, count + 1, counts, clear);
    }

    /// <summary>Any function of a few bits, as a table of those that matter. Its argument holds bit k in bit k.</summary>
    public Expr Tabulate(Expr[] bits, Func<int, bool> function)
    {
        int[] rows = [.. Enumerable.Range(0, 1 << bits.Length)];
        foreach ((int pin, Expr bit) in bits.Index())
        {
            if (bit is Constant || rows.All(row => function(row) == function(row ^ (1 << pin))))
            {
                int[] left = Array.FindAll(rows, row => (row >> pin & 1) == (bit.IsAllOnes ? 1 : 0));
                return Tabulate([.. bits[..pin], .. bits[(pin + 1)..]], row => function(left[row]));
            }
        }

        BigInteger ones = rows.Where(function).Aggregate(BigInteger.Zero, (sum, row) => sum | (BigInteger.One << row));
        return bits switch
        {
            [] => Expr.Of(function(0)),
            [var only] => function(1) ? only : ~only,
            _ => new TableBit(Table(bits.Length, ones), Expr.Bus(bits)),
        };
    }

    public Store Memory(Store store) => Add(store);

    public void Write(Store store, Expr enable, Expr address, Expr data) => Add(new Write(store[address], enable, data));

    public Submodule Place(string name, Module module, int? copies = null, string? scope = null)
    {
        IsClocked |= module.IsClocked;
        var instance = new Submodule(this, name, module, copies, scope);
        CopyCount += copies ?? 1;
        return Add(new Outputs(instance)).Submodule;
    }

    public T Add<T>(T statement)
        where T : Statement
    {
        IsClocked |= statement is Transition { Sensitivity: null };
        Statements.Add(statement);
        return statement;
    }

    /// <summary>The table with some rows, which is declared when it is first asked for.</summary>
    private LogicTable Table(int inputs, BigInteger rows)
    {
        if (!tables.TryGetValue((inputs, rows), out LogicTable? table))
        {
            table = Add(new LogicTable($"TABLE_{tables.Count}", inputs, rows));
            tables[(inputs, rows)] = table;
        }

        return table;
    }
}
