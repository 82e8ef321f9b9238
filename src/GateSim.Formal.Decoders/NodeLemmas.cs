using GateSim.Ldpc.Hardware;
using GateSim.Ldpc.Rules;
using GateSim.Netlists.Rtl;

namespace GateSim.Formal.Decoders;

/// <summary>
/// A decoder has thousands of nodes and few degrees, and Z3 is slow to see that two ways of doing arithmetic agree. So the node
/// of each degree, as it is built, is proved against its rule once. A copy of those very gates then stands for the rule at each
/// node of the specification, and what is left to prove there is the wiring, the control and the mapping.
/// </summary>
internal sealed class NodeLemmas
{
    private readonly OrderedDictionary<NodeRule, Netlist> built;

    public NodeLemmas(RuleSet rules)
    {
        Rules = rules;
        Larger = rules.Larger();
        NodeRule[] nodes =
        [
            .. rules.Checks.Values,
            .. rules.Variables.Values,
            .. rules.UsesEnergy ? rules.Energies.Values.Append(Larger) : [],
        ];
        built = new(nodes.Select(node => KeyValuePair.Create(node, Build(node))));
    }

    public RuleSet Rules { get; }

    public NodeRule Larger { get; }

    public int Count => built.Count;

    /// <summary>Proves each node for all inputs within their ranges, which is all that a specification gives it.</summary>
    public ProofResult Prove(ProofOptions options, CancellationToken cancellation) =>
        Equivalence.Prove(
            AllNodes((b, node, inputs) => new FormulaMeaning(b).Of(node.Rule, inputs)),
            AllNodes(Copy),
            options with
            {
                Match = PortMatch.Name,
            },
            cancellation
        );

    /// <summary>The outputs of a node's gates, with the numbers of <see cref="FormulaMeaning"/> on both sides.</summary>
    public Signal[][] Copy(NetlistBuilder b, NodeRule node, Signal[][] inputs)
    {
        Netlist gates = built[node];
        var images = new Signal[gates.NetCount];
        IEnumerable<Signal> bits = InputsOf(node)
            .SelectMany(input => FormulaMeaning.Resized(inputs[input.Table![0]], WidthOf(input)));
        foreach ((Port port, Signal bit) in gates.Inputs.Zip(bits))
        {
            images[port.Signal.Index] = bit;
        }

        foreach (NetId net in gates.Nets.Where(net => gates.KindOf(net) is not (NetKind.Constant or NetKind.Input)))
        {
            Signal[] fanins = Array.ConvertAll(gates.FaninsOf(net).ToArray(), Image);
            images[net.Index] = gates.KindOf(net) switch
            {
                NetKind.Lut => b.Lut(fanins, gates.TableOf(net)),
                NetKind.Xor => b.Xor(fanins),
                _ => b.And(fanins),
            };
        }

        return [.. gates.Outputs.Select(port => Image(port.Signal)).Chunk(OutputWidthOf(node))];

        Signal Image(Signal signal) => images[signal.Index].InvertIf(signal.IsInverted);
    }

    private static int WidthOf(Step step) => FormulaMeaning.WidthOf(step.Least, step.Most);

    /// <summary>One width that holds every output of either form.</summary>
    private static int OutputWidthOf(NodeRule node) =>
        new[] { node.Rule, node.Hardware }
            .SelectMany(formula => formula.Outputs, (formula, output) => WidthOf(formula.Steps[output]))
            .Append(1)
            .Max();

    private static Step[] InputsOf(NodeRule node) =>
        [
            .. node
                .Rule.Steps.Concat(node.Hardware.Steps)
                .Where(step => step.Operation == Operation.Input)
                .DistinctBy(step => step.Table![0]),
        ];

    private static T[] ByNumber<T>(NodeRule node, Func<Step, T> create)
    {
        Step[] inputs = InputsOf(node);
        var values = new T[inputs.Select(input => input.Table![0] + 1).Append(0).Max()];
        foreach (Step input in inputs)
        {
            values[input.Table![0]] = create(input);
        }

        return values;
    }

    private static Netlist Build(NodeRule node)
    {
        var m = new Module("node", "One node of a decoder.") { AvoidsCarryChains = true };
        Number[] inputs = ByNumber(node, input => Number.Of(m.Input($"in{input.Table![0]}", WidthOf(input)), isSigned: true));
        foreach ((int index, Number output) in new FormulaCircuit(m).Build(node.Hardware, inputs).Index())
        {
            m.Output($"out{index}", output.In(OutputWidthOf(node)));
        }

        return Flattener.Flatten(m, m.Unit).Lowered();
    }

    private Netlist AllNodes(Func<NetlistBuilder, NodeRule, Signal[][], Signal[][]> outputsOf)
    {
        var b = new NetlistBuilder("nodes");
        foreach ((int index, NodeRule node) in built.Keys.Index())
        {
            Signal[][] inputs = ByNumber(node, input =>
                new FormulaMeaning(b).Within(
                    new(input.Least, input.Most),
                    b.Input($"node{index}_in{input.Table![0]}", FormulaMeaning.StoredWidthOf(new(input.Least, input.Most)))
                )
            );
            b.Output(
                $"node{index}_out",
                [.. outputsOf(b, node, inputs).SelectMany(output => FormulaMeaning.Resized(output, OutputWidthOf(node)))]
            );
        }

        return b.Build();
    }
}
