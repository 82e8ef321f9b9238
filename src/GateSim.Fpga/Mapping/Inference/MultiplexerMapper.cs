using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>
/// Builds a multiplexer as a tree, from its leaves up. As much as fits one LUT stays gates; two such LUTs are joined by an
/// F7, and two of those by an F8 (UG474). Constant and repeated choices leave room in a LUT, so a ROM is built alike.
/// </summary>
internal sealed class MultiplexerMapper(NetlistBuilder b, Device device)
{
    private readonly Dictionary<(Signal Select, Signal High, Signal Low), Branch> made = [];

    /// <summary>What already feeds a wide multiplexer. It has a place beside that one only.</summary>
    private readonly HashSet<NetId> claimed = [];

    public static IEnumerable<Substitution> Map(NetlistView view, Device device)
    {
        foreach (Cell cell in view.Cells.Where(cell => cell.Type is Multiplexer))
        {
            var patch = new SubstitutionBuilder(cell.Origin);
            var mapper = new MultiplexerMapper(patch.Body, device);
            Signal[] select = patch.Read(cell.Inputs[0]);
            Signal[] words = patch.Read(cell.Inputs[1]);
            foreach ((int bit, NetId net) in cell.Outputs[0].Index().Where(output => view.IsLive(output.Item)))
            {
                patch.Replace(
                    new Signal(net),
                    mapper.Tree(select, Multiplexer.ChoicesOf(words, cell.Outputs[0].Length, bit)).Signal
                );
            }

            patch.Cover(cell.Outputs[0]);
            yield return patch.Build();
        }
    }

    private static Branch Closed(Signal signal, Primitive? joint = null) =>
        new(signal, signal.IsConstant ? [] : [signal.Net], joint);

    private Branch Tree(ReadOnlySpan<Signal> select, ReadOnlySpan<Signal> choices)
    {
        if (select.IsEmpty)
        {
            return Closed(choices[0]);
        }

        Branch low = Tree(select[..^1], choices[..(choices.Length / 2)]);
        Branch high = Tree(select[..^1], choices[(choices.Length / 2)..]);
        (Signal, Signal, Signal) key = (select[^1], high.Signal, low.Signal);
        return low.Signal == high.Signal ? low
            : made.TryGetValue(key, out Branch? known) ? known
            : made[key] = Join(select[^1], high, low);
    }

    private Branch Join(Signal select, Branch high, Branch low)
    {
        int lutInputs = device.Clb.LutInputs;
        NetId[] inputs = [.. high.Inputs.Union(low.Inputs).Union([select.Net])];

        // A branch that leaves two pins of its LUT free could take the multiplexer in itself.
        Primitive? joint =
            high.Joint == Primitive.F7 && low.Joint == Primitive.F7 ? Primitive.F8
            : inputs.Length > lutInputs && Math.Min(high.Inputs.Length, low.Inputs.Length) + 2 > lutInputs ? Primitive.F7
            : null;
        if (
            joint is not null
            && device.Has(joint)
            && high.Signal.Net != low.Signal.Net
            && !claimed.Overlaps([high.Signal.Net, low.Signal.Net])
        )
        {
            claimed.UnionWith([high.Signal.Net, low.Signal.Net]);
            return Closed(
                b.Apply(
                    joint,
                    [select.IsInverted ? high.Signal : low.Signal],
                    [select.IsInverted ? low.Signal : high.Signal],
                    [select.Plain]
                )[0],
                joint
            );
        }

        (Branch small, Branch large) = high.Inputs.Length < low.Inputs.Length ? (high, low) : (low, high);
        return new Branch(
            b.SharedMux(select, high.Signal, low.Signal),
            inputs.Length <= lutInputs
                ? inputs
                : [.. small.Inputs.Length + 2 <= lutInputs ? small.Inputs : [small.Signal.Net], large.Signal.Net, select.Net],
            null
        );
    }

    /// <summary>A part of the tree.</summary>
    /// <param name="Signal">Its output.</param>
    /// <param name="Inputs">The pins that its topmost LUT would use.</param>
    /// <param name="Joint">The wide multiplexer that it ends in, if it does.</param>
    private sealed record Branch(Signal Signal, NetId[] Inputs, Primitive? Joint);
}
