using static GateSim.Fpga.Mapping.Checking.MappingChecker;

namespace GateSim.Fpga.Mapping.Checking;

/// <summary>
/// Proves one step of a mapping, by induction over the gates: given that the images of a gate's inputs are right,
/// its own image is shown to be, by truth table or, for regrouped ANDs and XORs, by its set of terms.
/// </summary>
internal sealed class RewriteChecker
{
    private readonly Rewrite step;
    private readonly Netlist source;
    private readonly Netlist target;
    private readonly ConeEvaluator inSource;
    private readonly ConeEvaluator inTarget;

    /// <summary>The terms of the source XORs that have no image, as target nets, with 0 for a constant one.</summary>
    private readonly Dictionary<int, SortedSet<int>> openSums = [];
    private readonly int[] readersLeft;
    private readonly Dictionary<CellId, CellId> copies = [];

    private RewriteChecker(Rewrite step)
    {
        this.step = step;
        source = step.Source;
        target = step.Target;
        inSource = new ConeEvaluator(source);
        inTarget = new ConeEvaluator(target);
        readersLeft = source.CountReaders();
    }

    public static void Check(Rewrite step) => new RewriteChecker(step).CheckStep();

    private static void Toggle(SortedSet<int> terms, int term)
    {
        if (!terms.Add(term))
        {
            terms.Remove(term);
        }
    }

    private void CheckStep()
    {
        Require(step.Images[0] == Signal.False, "the constant has changed");
        IEnumerable<(string, Signal?)> inputs = source.Inputs.Select(port => (port.Name, ImageOf(port.Signal)));
        Require(inputs.SequenceEqual(target.Inputs.Select(port => (port.Name, (Signal?)port.Signal))), "the inputs differ");
        if (step.Assumptions is { } assumptions)
        {
            AssumptionChecker.Check(source, assumptions);
        }

        EditedLuts? edited = step.Edits.IsEmpty ? null : new EditedLuts(source, step.Edits);
        foreach ((Port before, Port after) in source.Outputs.Zip(target.Outputs))
        {
            Require(PinsAgree(before.Signal, after.Signal), $"output {before.Name} differs");
        }

        foreach (NetId net in source.Nets)
        {
            Require(Agrees(net, edited), "the logic differs", source, net);
        }
    }

    private bool Agrees(NetId net, EditedLuts? edited)
    {
        int[]? cut = step.Cuts[net.Index];
        return (source.KindOf(net), step.Images[net.Index]) switch
        {
            (NetKind.Constant or NetKind.Input, _) => true,
            (NetKind.Keep, var image) => image is { } kept && KeepsAgree(net, kept),
            (NetKind.Xor, var image) when cut is null => SumAgrees(net, image),
            (_, null) => true,
            (NetKind.Register, { IsConstant: true } image) => StaysAt(source.RegisterAt(net), image == Signal.True),
            (NetKind.Register, { } image) => !image.IsInverted
                && target.KindOf(image.Net) == NetKind.Register
                && RegistersAgree(source.RegisterAt(net), target.RegisterAt(image.Net)),
            (NetKind.Cell, { } image) => CellsAgree(net, image),
            (NetKind.Lut, { } image) when step.Assumptions is not null => TableAgrees(
                source.TableOf(net),
                AssumedPinsOf(net),
                image
            ),
            (NetKind.Lut, { } image) when edited is not null => TableAgrees(
                edited.TableOf(net),
                ImagesOf(edited.FaninsOf(net)),
                image
            ),
            (NetKind.And, { } image) when cut is null => ProductAgrees(net, image),
            (_, { } image) => ConesAgree(new Signal(net), cut ?? Fanins(), image),
        };

        int[] Fanins() => Array.ConvertAll(source.FaninsOf(net).ToArray(), fanin => fanin.Index);
    }

    private Signal?[] AssumedPinsOf(NetId lut) => Array.ConvertAll(source.FaninsOf(lut).ToArray(), fanin => ImageAt(lut, fanin));

    private Signal?[] ImagesOf(int[] nets) => Array.ConvertAll(nets, net => step.Images[net]);

    private bool StaysAt(Register register, bool value) =>
        register.InitialValue == value
        && RegisterSweep.Holds(register, pin => ImageOf(pin) is { IsConstant: true } known ? known.IsInverted : null);

    private Signal? ImageOf(Signal signal) => step.Images[signal.Index]?.InvertIf(signal.IsInverted);

    /// <summary>The image of a gate's fanin, or the constant that the gate may take it for.</summary>
    private Signal? ImageAt(NetId gate, Signal fanin) =>
        step.Assumptions?[gate.Index] switch
        {
            { IsEmpty: false } assumed when assumed.Contains(fanin) => Signal.True,
            { IsEmpty: false } assumed when assumed.Contains(!fanin) => Signal.False,
            _ => ImageOf(fanin),
        };

    /// <summary>Whether a signal of the target is a table over some others.</summary>
    private bool TableAgrees(ulong table, Signal?[] pins, Signal image)
    {
        inTarget.Reset();
        IEnumerable<NetId> nets = pins.OfType<Signal>().Where(pin => !pin.IsConstant).Select(pin => pin.Net).Distinct();
        foreach ((int variable, NetId net) in nets.Index())
        {
            inTarget.Assume(net, TruthTable.Variable(variable));
        }

        return !pins.Contains(null)
            && inTarget.CanEqual(
                image,
                TruthTable.Apply(table, Array.ConvertAll(pins, pin => inTarget.ValueOf(pin!.Value)!.Value))
            );
    }

    private bool KeepsAgree(NetId net, Signal image) =>
        !image.IsInverted
        && target.KindOf(image.Net) == NetKind.Keep
        && target.NameOf(image.Net) == source.NameOf(net)
        && PinsAgree(source.FaninsOf(net)[0], target.FaninsOf(image.Net)[0]);

    private bool PinsAgree(Signal before, Signal after) =>
        ImageOf(before) == after || ConesAgree(before, step.Cuts[before.Index] ?? [before.Index], after);

    /// <summary>Each cell is compared once, at the first of its outputs.</summary>
    private bool CellsAgree(NetId net, Signal image)
    {
        if (image.IsInverted || target.CellAt(image.Net) is not { } after || source.CellAt(net) is not { } before)
        {
            return false;
        }

        CellPin pin = source.PinAt(net);
        CellPin copy = target.PinAt(image.Net);
        bool isFirst = copies.TryAdd(pin.Cell, copy.Cell);
        if ((pin.Port, pin.Bit) != (copy.Port, copy.Bit) || copies[pin.Cell] != copy.Cell)
        {
            return false;
        }

        IEnumerable<bool> pinsAgree = before
            .Inputs.SelectMany(pins => pins)
            .Zip(after.Inputs.SelectMany(pins => pins), PinsAgree);
        return !isFirst || (before.Type == after.Type && !pinsAgree.Contains(false));
    }

    private bool RegistersAgree(Register before, Register after) =>
        (before.InitialValue, before.IsLatch) == (after.InitialValue, after.IsLatch)
        && (source.ClockOf(before) is { } clock ? ImageOf(clock) : null) == target.ClockOf(after)
        && PinsAgree(before.Clear, after.Clear)
        && PinsAgree(before.Preset, after.Preset)
        && NextStatesAgree(before, after);

    private bool NextStatesAgree(Register before, Register after)
    {
        if (!ResetsAgree(before, after))
        {
            return after.Reset == Signal.False && IsFolded(before, after);
        }

        bool keepsPins = PinsAgree(before.Data, after.Data) && PinsAgree(before.Enable, after.Enable);
        return keepsPins || IsFolded(before with { Reset = Signal.False }, after);
    }

    private bool ResetsAgree(Register before, Register after) =>
        PinsAgree(before.Reset, after.Reset) && (after.Reset == Signal.False || before.ResetValue == after.ResetValue);

    /// <summary>Whether a flip-flop's enable and reset have become the logic before its data pin.</summary>
    private bool IsFolded(Register before, Register after)
    {
        Signal[] pins = [before.Data, before.Enable, before.Reset, new Signal(before.Output)];
        return after.Enable == Signal.True
            && Bind([.. pins.Select(pin => pin.Index)])
            && pins.Select(pin => inSource.ValueOf(pin)).ToArray() is [{ } data, { } enable, { } reset, { } state]
            && inTarget.CanEqual(
                after.Data,
                (reset & TruthTable.Constant(before.ResetValue)) | (~reset & ((enable & data) | (~enable & state)))
            );
    }

    private bool ConesAgree(Signal before, int[] cut, Signal after) =>
        Bind(cut) && inSource.ValueOf(before) is { } expected && inTarget.CanEqual(after, expected);

    /// <summary>Gives each distinct image of the leaves a variable, and each leaf the value of its image.</summary>
    private bool Bind(int[] leaves)
    {
        inSource.Reset();
        inTarget.Reset();
        int variables = 0;
        foreach (int leaf in leaves)
        {
            if (step.Images[leaf] is not { } image || (!inTarget.IsKnown(image.Net) && variables == TruthTable.MaxInputs))
            {
                return false;
            }

            if (!inTarget.IsKnown(image.Net))
            {
                inTarget.Assume(image.Net, TruthTable.Variable(variables));
                variables++;
            }

            inSource.Assume(new NetId(leaf), inTarget.ValueOf(image)!.Value);
        }

        return true;
    }

    /// <summary>Adds the image to the terms, and expands the latest term until all have cancelled.</summary>
    private bool SumAgrees(NetId net, Signal? image)
    {
        SortedSet<int> terms = [];
        foreach (Signal fanin in source.FaninsOf(net))
        {
            if (ImageAt(net, fanin) is { } known)
            {
                Add(known);
                continue;
            }

            if (!openSums.TryGetValue(fanin.Index, out SortedSet<int>? open))
            {
                return image is null;
            }

            readersLeft[fanin.Index]--;
            if (readersLeft[fanin.Index] == 0 && open.Count > terms.Count)
            {
                // The last reader takes the set over, which keeps a long chain of XORs linear.
                (terms, open) = (open, terms);
            }

            foreach (int term in open)
            {
                Toggle(terms, term);
            }
        }

        if (image is null)
        {
            openSums[net.Index] = terms;
            return true;
        }

        Add(image.Value);
        while (terms.Count > 0 && target.KindOf(new NetId(terms.Max)) == NetKind.Xor)
        {
            int latest = terms.Max;
            terms.Remove(latest);
            foreach (Signal fanin in target.FaninsOf(new NetId(latest)))
            {
                Add(fanin);
            }
        }

        return terms.Count == 0;

        void Add(Signal signal)
        {
            if (!signal.IsConstant)
            {
                Toggle(terms, signal.Index);
            }

            if (signal.IsInverted)
            {
                Toggle(terms, 0);
            }
        }
    }

    /// <summary>Expands the latest AND on both sides until they have the same factors.</summary>
    private bool ProductAgrees(NetId net, Signal image)
    {
        var products = new ProductPair(target);
        products.Multiply(ProductPair.Holders.Actual, image);
        foreach (Signal fanin in source.FaninsOf(net))
        {
            if (ImageAt(net, fanin) is not { } factor)
            {
                return false;
            }

            products.Multiply(ProductPair.Holders.Expected, factor);
        }

        return products.AreEqual();
    }
}
