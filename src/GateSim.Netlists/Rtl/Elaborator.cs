using System.Collections;
using System.Numerics;
using GateSim.Netlists.Cells;

namespace GateSim.Netlists.Rtl;

/// <summary>
/// Turns one copy of a module into gates, registers and cells. A net is built when it is first read, so only what an output
/// depends on is built at all, and no net may follow itself without a register.
/// </summary>
internal sealed class Elaborator
{
    private readonly Design design;
    private readonly Module module;
    private readonly string scope;
    private readonly Func<Net, Signal[]> inputOf;
    private readonly Dictionary<Net, Signal[]> built = [];
    private readonly Dictionary<Instance, Func<int, Signal[]>[]> copies = [];

    private Elaborator(Design design, Module module, string scope, Func<Net, Signal[]> inputOf)
    {
        this.design = design;
        this.module = module;
        this.scope = scope;
        this.inputOf = inputOf;
    }

    private NetlistBuilder B => design.Builder;

    /// <param name="top">The design.</param>
    /// <param name="name">The netlist's name.</param>
    /// <param name="whole">The modules that are to stay cells.</param>
    public static Netlist Flatten(Module top, string name, IEnumerable<Module>? whole = null)
    {
        var b = new NetlistBuilder(name);
        var design = new Design(
            b,
            top.IsClocked ? b.Clock(top.ClockName) : default,
            (whole ?? []).ToDictionary(module => module, module => new ModuleCell(module))
        );
        Dictionary<Net, Signal[]> inputs = top
            .Inputs.Select(port => port.Net)
            .ToDictionary(net => net, net => net.Width == 1 ? [b.Input(net.Name)] : b.Input(net.Name, net.Width));
        var root = new Elaborator(design, top, "", net => inputs[net]);
        foreach (OutputPort port in top.Outputs)
        {
            foreach ((int bit, Signal signal) in root.ValueOf(port.Value).Index())
            {
                b.Output(BitName(port.Name, bit, port.Value.Width), signal);
            }
        }

        while (design.Unconnected.TryDequeue(out Action? connect))
        {
            connect();
        }

        return b.Build();
    }

    private static string BitName(string name, int bit, int width) => width == 1 ? name : $"{name}[{bit}]";

    private static Signal[] BitsOf(BigInteger value, int width) =>
        [.. Enumerable.Range(0, width).Select(bit => Signal.Constant(!(value >> bit).IsEven))];

    private Signal[] ValueOf(Expr word)
    {
        Signal[][] operands = [.. word.Operands.Select(ValueOf)];
        B.Scope = scope;
        return word switch
        {
            Net net => built.TryGetValue(net, out Signal[]? known) ? known : built[net] = Build(net),
            Slice slice => ValueOf(slice.Whole)[slice.Low..(slice.Low + slice.Width)],
            Constant constant => BitsOf(constant.Value, word.Width),
            Concatenation => [.. operands.Reverse().SelectMany(part => part)],
            Repetition copies => [.. Enumerable.Repeat(operands[0], copies.Count).SelectMany(copy => copy)],
            Complement => Word.Not(operands[0]),
            Chain { Operator: Operator.Add } => Sum(operands),
            Chain chain =>
            [
                .. operands[0].Select((_, bit) => Gate(chain.Operator, Array.ConvertAll(operands, term => term[bit]))),
            ],
            Comparison { IsLess: true } => [B.LessThan(operands[0], operands[1])],
            Comparison => [B.AreEqual(operands[0], operands[1])],
            Choice => B.Select(operands[0], [operands[2], operands[1]]),
            Selection => B.Select(
                operands[0],
                [.. Enumerable.Range(1, 1 << operands[0].Length).Select(place => operands[place < operands.Length ? place : 1])]
            ),
            Thermometer => [.. Enumerable.Range(0, word.Width).Select(bit => Exceeds(operands[0], bit))],
            _ => Read(((Lookup)word).Store, operands[0]),
        };
    }

    private Signal Gate(Operator joint, Signal[] terms) =>
        joint switch
        {
            Operator.And => B.And(terms),
            Operator.Or => B.Or(terms),
            _ => B.Xor(terms),
        };

    /// <summary>A term of one bit is the carry into the adder before it.</summary>
    private Signal[] Sum(Signal[][] terms) =>
        terms switch
        {
            [var only] => only,
            [var a, var b, [var carry, .. var above], .. var rest] when above.All(bit => bit == Signal.False) => Sum([
                B.Add(a, b, carry),
                .. rest,
            ]),
            _ => Sum([B.Add(terms[0], terms[1]), .. terms[2..]]),
        };

    private Signal Exceeds(Signal[] number, int constant) =>
        constant >> number.Length > 0 ? Signal.False : Comparator.Ripple(B, Word.Of(constant, number.Length), number);

    private Signal[] Build(Net net) =>
        design.DriversIn(module).GetValueOrDefault(net) switch
        {
            Wire wire => module.IsBarrier ? Keep(ValueOf(wire.Value)) : ValueOf(wire.Value),
            Update update => Registers(update),
            Outputs placed => OutputOf(placed.Instance, net),
            _ => inputOf(net),
        };

    private Signal[] Keep(Signal[] bits)
    {
        B.Scope = Hierarchy.ScopeOf(scope);
        return [.. bits.Select((signal, bit) => B.NamedKeep(signal, BitName(scope, bit, bits.Length)))];
    }

    private Signal[] Registers(Update update)
    {
        Net net = update.Net;
        Signal[] initial = ValueOf(module.Statements.OfType<State>().First(state => state.Net == update.Net).Initial);
        Signal[] bits = [.. initial.Select((value, bit) => B.Register(BitName(net.Name, bit, net.Width), value == Signal.True))];
        design.Unconnected.Enqueue(() =>
        {
            Signal[] data = ValueOf(update.Data);
            Signal[] resetValue = ValueOf(update.ResetValue);
            Signal enable = ValueOf(update.Enable)[0];
            Signal reset = ValueOf(update.Reset)[0];
            foreach ((int bit, Signal register) in bits.Index())
            {
                B.Drive(register, data[bit], enable, reset, resetValue[bit] == Signal.True);
                B.ClockWith(register, design.Clock);
            }
        });
        return bits;
    }

    /// <summary>A memory has one read port, as a simple dual-port RAM has.</summary>
    private Signal[] Read(Store store, Signal[] address)
    {
        Write? write = module.Statements.OfType<Write>().SingleOrDefault(write => write.Store == store);
        var shape = new MemoryShape(store.Words, store.Width, 1, write is null ? 0 : 1)
        {
            Resource = store.IsBlock ? Resource.Block : Resource.Auto,
            Contents = store.Contents is { } words
                ? new BitArray(words.SelectMany(word => BitsOf(word, store.Width)).Select(bit => bit == Signal.True).ToArray())
                {
                    Length = store.Words * store.Width,
                }
                : null,
        };
        CellId memory = B.Memory(store.Name, shape);
        if (write is not null)
        {
            design.Unconnected.Enqueue(() =>
                B.Write(
                    memory,
                    0,
                    new(
                        design.Clock,
                        [.. ValueOf(write.Address)],
                        [.. ValueOf(write.Data)],
                        [.. Enumerable.Repeat(ValueOf(write.Enable)[0], store.Width)]
                    )
                )
            );
        }

        return B.Read(memory, 0, address);
    }

    private Signal[] OutputOf(Instance instance, Net net)
    {
        if (!copies.TryGetValue(instance, out Func<int, Signal[]>[]? row))
        {
            copies[instance] = row = [.. Enumerable.Range(0, instance.Copies ?? 1).Select(lane => Copy(instance, lane))];
        }

        return [.. row.SelectMany(copy => copy(instance.Outputs.Values.ToList().IndexOf(net)))];
    }

    /// <summary>One copy, as what gives each of its outputs by number.</summary>
    private Func<int, Signal[]> Copy(Instance instance, int lane)
    {
        Module inner = instance.Module;
        string path = Hierarchy.Join(scope, $"{instance.Name}{(instance.Copies is null ? "" : lane)}");
        if (!design.Whole.TryGetValue(inner, out ModuleCell? type))
        {
            var copy = new Elaborator(design, inner, path, Input);
            return output => copy.ValueOf(inner.Outputs[output].Value);
        }

        CellId cell = B.AddCell(type, path);
        design.Unconnected.Enqueue(() => Connect(Enumerable.Range(0, inner.Inputs.Count)));
        return output =>
        {
            Connect(type.Outputs[output].Follows);
            return B.OutputOf(cell, output);
        };

        void Connect(IEnumerable<int> ports) =>
            ports.ToList().ForEach(port => B.Connect(cell, port, Input(inner.Inputs[port].Net)));

        Signal[] Input(Net port) =>
            ValueOf(instance.Inputs[port.Name]) is var all && all.Length == port.Width
                ? all
                : all[(lane * port.Width)..((lane + 1) * port.Width)];
    }

    /// <summary>What all copies share.</summary>
    private sealed record Design(NetlistBuilder Builder, Signal Clock, Dictionary<Module, ModuleCell> Whole)
    {
        private readonly Dictionary<Module, Dictionary<Net, Statement>> drivers = [];

        /// <summary>Registers, memories and cells, whose inputs may be nets that are not built yet.</summary>
        public Queue<Action> Unconnected { get; } = [];

        public Dictionary<Net, Statement> DriversIn(Module module) =>
            drivers.TryGetValue(module, out Dictionary<Net, Statement>? known)
                ? known
                : drivers[module] = module
                    .Statements.SelectMany(
                        statement =>
                            statement switch
                            {
                                Wire wire => [wire.Net],
                                Update update => [update.Net],
                                Outputs placed => placed.Instance.Outputs.Values,
                                _ => Enumerable.Empty<Net>(),
                            },
                        (statement, net) => (net, statement)
                    )
                    .ToDictionary();
    }
}
