using System.Numerics;
using GateSim.Netlists.Formats.Hdl;

namespace GateSim.Netlists.Rtl;

internal sealed record InputPort(Net Net, string Meaning);

internal sealed record OutputPort(string Name, Expr Value, string Meaning);

/// <summary>
/// A unit of hardware with one clock, in words and with names and comments. The same module is printed as Verilog or VHDL for
/// people, and elaborated into the netlist that is estimated, simulated and proved.
/// </summary>
/// <param name="unit">What kind of unit it is. Its name in HDL is that of the design, and then this.</param>
/// <param name="purpose">What it does, in sentences.</param>
internal sealed class Module(string unit, string purpose)
{
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);

    public string Unit => unit;

    public string Purpose => purpose;

    public string ClockName { get; init; } = "clk";

    /// <summary>Whether synthesis must not look into it.</summary>
    public bool IsBarrier { get; init; }

    public List<InputPort> Inputs { get; } = [];

    public List<OutputPort> Outputs { get; } = [];

    public List<Statement> Statements { get; } = [];

    public IEnumerable<Instance> Instances => Statements.OfType<Connections>().Select(placed => placed.Instance);

    public bool IsClocked { get; private set; }

    public Verdict? Verdict => Statements.OfType<Verdict>().SingleOrDefault();

    /// <summary>It and all modules within it, each after those that it uses.</summary>
    public IEnumerable<Module> Hierarchy() =>
        Instances.Select(instance => instance.Module).Distinct().SelectMany(inner => inner.Hierarchy()).Append(this).Distinct();

    public bool Declares(string name) => names.Contains(name) || name.Equals(ClockName, StringComparison.OrdinalIgnoreCase);

    public Net Input(string name, int width = 1, string meaning = "")
    {
        Inputs.Add(new(Declare(name, width), meaning));
        return Inputs[^1].Net;
    }

    public void Output(string name, Expr value, string meaning = "") =>
        Outputs.Add(new(Declare(name, value.Width).Name, value is Selection ? Name($"{name}_value", value) : value, meaning));

    public void Remark(string text) => Add(new Remark(text));

    /// <summary>A wire.</summary>
    public Net Name(string name, Expr value, bool isKept = false) =>
        Add(new Wire(Declare(name, value.Width), value) { IsKept = isKept }).Net;

    /// <summary>A wire, unless the value is a constant, which then goes on being folded.</summary>
    public Expr Let(string name, Expr value) => value is Constant ? value : Name(name, value);

    /// <summary>A register that <see cref="Drive"/> connects later.</summary>
    public Net Register(string name, int width = 1, BigInteger initial = default) =>
        Add(new State(Declare(name, width), Expr.Of(initial, width))).Net;

    /// <summary>A register that takes a value.</summary>
    public Net Register(string name, Expr data, Expr? enable = null, Expr? reset = null, BigInteger resetValue = default) =>
        Drive(Register(name, data.Width), data, enable, reset, resetValue);

    public Net Drive(Net register, Expr data, Expr? enable = null, Expr? reset = null, BigInteger resetValue = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(data.Width, register.Width);
        IsClocked = true;
        return Add(new Update(register, data, enable ?? Expr.True, reset ?? Expr.False, Expr.Of(resetValue, data.Width))).Net;
    }

    /// <summary>A register that counts the cycles in which something holds.</summary>
    public Net Counter(string name, int width, Expr counts, Expr clear)
    {
        Net count = Register(name, width);
        return Drive(count, count + 1, counts, clear);
    }

    public Store Memory(Store store)
    {
        Declare(store.Name, store.Width);
        return Add(store);
    }

    public void Write(Store store, Expr enable, Expr address, Expr data)
    {
        IsClocked = true;
        Add(new Write(store, enable, address.Resized(store.AddressBits), data));
    }

    public Instance Place(string name, Module module, int? copies = null)
    {
        Declare(name, 1);
        IsClocked |= module.IsClocked;
        return Add(new Outputs(new Instance(this, name, module, copies))).Instance;
    }

    public T Add<T>(T statement)
        where T : Statement
    {
        Statements.Add(statement);
        return statement;
    }

    public Net Declare(string name, int width) =>
        !ReservedWords.Verilog.Contains(name) && !ReservedWords.Vhdl.Contains(name) && names.Add(name)
            ? new Net(name, width)
            : throw new ArgumentException($"The name {name} is reserved, or is taken in {unit}.", nameof(name));

    /// <summary>The runs of bits that nothing reads.</summary>
    public IEnumerable<Expr> UnreadBits()
    {
        OrderedDictionary<Net, bool[]> isRead = new(
            Inputs
                .Select(port => port.Net)
                .Concat(Statements.SelectMany(NetsOf))
                .Select(net => KeyValuePair.Create(net, new bool[net.Width]))
        );
        var pending = new Stack<Expr>(
            Statements.SelectMany(statement => statement.Reads).Concat(Outputs.Select(port => port.Value))
        );
        while (pending.TryPop(out Expr? word))
        {
            (Net? net, int low) = word is Slice slice ? (slice.Whole, slice.Low) : (word as Net, 0);
            (net is null ? [] : isRead[net].AsSpan(low, word.Width)).Fill(true);
            word.Operands.ToList().ForEach(pending.Push);
        }

        foreach ((Net net, bool[] bits) in isRead)
        {
            for (int low = Array.IndexOf(bits, false), end; low >= 0; low = Array.IndexOf(bits, false, end))
            {
                end = Array.IndexOf(bits, true, low) is >= 0 and int next ? next : bits.Length;
                yield return net[low..end];
            }
        }

        static IEnumerable<Net> NetsOf(Statement statement) =>
            statement switch
            {
                Wire wire => [wire.Net],
                State state => [state.Net],
                Outputs placed => placed.Instance.Outputs.Values,
                _ => [],
            };
    }
}
