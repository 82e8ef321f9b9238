using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping.Inference;

/// <summary>
/// Builds a multiplexer as a tree, from its leaves up. As much as fits one LUT stays gates. Two such LUTs are joined by a wide
/// multiplexer, and two of those by the next, for as many levels as the device has (UG474). Constant and repeated choices leave
/// room in a LUT, so a ROM is built alike.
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
                Signal[] choices = Multiplexer.ChoicesOf(words, cell.Outputs[0].Length, bit);
                patch.Replace(new Signal(net), mapper.Tree(select, choices).Signal);
            }

            patch.Cover(cell.Outputs[0]);
            yield return patch.Build();
        }
    }

    private static Branch Closed(Signal signal, int sites = 1) => new(signal, signal.IsConstant ? [] : [signal.Net], sites);

    private Branch Tree(ReadOnlySpan<Signal> select, ReadOnlySpan<Signal> choices)
    {
        if (select.IsEmpty)
        {
            return Closed(choices[0]);
        }

        Branch low = Tree(select[..^1], choices[..(choices.Length / 2)]);
        Branch high = Tree(select[..^1], choices[(choices.Length / 2)..]);
        (Signal, Signal, Signal) key = (select[^1], high.Signal, low.Signal);
        if (low.Signal == high.Signal)
        {
            return low;
        }

        if (!made.TryGetValue(key, out Branch? joined))
        {
            joined = Join(select[^1], high, low);
            made[key] = joined;
        }

        return joined;
    }

    private Branch Join(Signal select, Branch high, Branch low)
    {
        int lutInputs = device.Clb.LutInputs;
        NetId[] inputs = [.. high.Inputs.Union(low.Inputs).Union([select.Net])];

        // A branch that leaves two pins of its LUT free could take the multiplexer in itself.
        bool overflows = inputs.Length > lutInputs && Math.Min(high.Inputs.Length, low.Inputs.Length) + 2 > lutInputs;
        bool areJoints = high.Sites > 1 && high.Sites == low.Sites;
        Primitive joint = Primitive.WideMux(areJoints ? 2 * high.Sites : 2);
        bool areFree = high.Signal.Net != low.Signal.Net && !claimed.Overlaps([high.Signal.Net, low.Signal.Net]);
        if ((areJoints || overflows) && areFree && device.WideMuxes?.Holds(joint, device.Clb) == true)
        {
            claimed.UnionWith([high.Signal.Net, low.Signal.Net]);
            (Branch whenLow, Branch whenHigh) = select.IsInverted ? (high, low) : (low, high);
            return Closed(b.Apply(joint, [whenLow.Signal], [whenHigh.Signal], [select.Plain])[0], joint.Size);
        }

        (Branch small, Branch large) = high.Inputs.Length < low.Inputs.Length ? (high, low) : (low, high);
        NetId[] kept = small.Inputs.Length + 2 <= lutInputs ? small.Inputs : [small.Signal.Net];
        NetId[] pins = inputs.Length <= lutInputs ? inputs : [.. kept, large.Signal.Net, select.Net];
        return new Branch(b.SharedMux(select, high.Signal, low.Signal), pins, Sites: 1);
    }

    /// <summary>A part of the tree.</summary>
    /// <param name="Signal">Its output.</param>
    /// <param name="Inputs">The pins that its topmost LUT would use.</param>
    /// <param name="Sites">The LUTs that the wide multiplexer at its top joins, or 1 if it ends in none.</param>
    private sealed record Branch(Signal Signal, NetId[] Inputs, int Sites);
}
