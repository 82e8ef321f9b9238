using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Mapping;

/// <summary>
/// Proves a mapping step by step, by induction over the gates: given that the images of a gate's inputs are right,
/// its own image is shown to be, by truth table or, for regrouped ANDs and XORs, by its set of terms.
/// </summary>
internal sealed class MappingChecker
{
    private readonly Rewrite step;
    private readonly Netlist source;
    private readonly Netlist target;
    private readonly ConeEvaluator inSource;
    private readonly ConeEvaluator inTarget;

    /// <summary>The terms of the source XORs that have no image, as target nets, with 0 for a constant one.</summary>
    private readonly Dictionary<int, SortedSet<int>> openSums = [];
    private readonly int[] readersLeft;

    private MappingChecker(Rewrite step)
    {
        this.step = step;
        (source, target) = (step.Source, step.Target);
        (inSource, inTarget) = (new ConeEvaluator(source), new ConeEvaluator(target));
        readersLeft = source.CountReaders();
    }

    public static void Check(LutNetlist mapped)
    {
        (Device device, Netlist reached) = (mapped.Device, mapped.Steps[0].Source);
        foreach (Rewrite step in mapped.Steps)
        {
            Require(step.Source == reached, "a step does not start where the last one ended");
            new MappingChecker(step).CheckStep();
            reached = step.Target;
        }

        foreach (NetId net in reached.Nets)
        {
            Require(reached.KindOf(net) is not (NetKind.And or NetKind.Xor), "a gate is left unmapped", reached, net);
            Require(reached.FaninsOf(net).Length <= device.Clb.LutInputs, "a LUT is wider than the device's", reached, net);
            Require(
                reached.KindOf(net) != NetKind.Keep || IsWire(reached.FaninsOf(net)[0]),
                "an inversion has no LUT",
                reached,
                net
            );
        }

        Require(reached.Sinks().All(IsWire), "an inversion has no LUT");
        Require(
            device.Clb.HasControlPins || !reached.Registers.Any(register => register.HasControls),
            "a flip-flop has a pin that the device lacks"
        );

        static bool IsWire(Signal signal) => signal.IsConstant || !signal.IsInverted;
    }

    private static void Require(bool holds, string fault, Netlist? netlist = null, NetId net = default)
    {
        if (!holds)
        {
            CheckFailedException.Throw(Stage.Map, netlist is null ? fault : $"{fault}, at {netlist.NameOf(net)}");
        }
    }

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
        Require(
            source
                .Inputs.Select(port => (port.Name, ImageOf(port.Signal)))
                .SequenceEqual(target.Inputs.Select(port => (port.Name, (Signal?)port.Signal))),
            "the inputs differ"
        );
        Require(
            source.Outputs.Select(port => port.Name).SequenceEqual(target.Outputs.Select(port => port.Name)),
            "the outputs differ"
        );
        foreach ((Port before, Port after) in source.Outputs.Zip(target.Outputs))
        {
            Require(PinsAgree(before.Signal, after.Signal), $"output {before.Name} differs");
        }

        foreach (NetId net in source.Nets)
        {
            Signal? image = step.Images[net.Index];
            bool holds = source.KindOf(net) switch
            {
                NetKind.Constant or NetKind.Input => true,
                NetKind.Keep => image is { } kept
                    && IsCounterpart(net, kept)
                    && PinsAgree(source.FaninsOf(net)[0], target.FaninsOf(kept.Net)[0]),
                NetKind.Xor when step.Cuts[net.Index] is null => SumAgrees(net, image),
                _ when image is null => true,
                NetKind.Register => IsCounterpart(net, image.Value)
                    && RegistersAgree(source.RegisterAt(net), target.RegisterAt(image.Value.Net)),
                NetKind.And when step.Cuts[net.Index] is null => ProductAgrees(net, image.Value),
                _ => ConesAgree(
                    new Signal(net),
                    step.Cuts[net.Index] ?? Array.ConvertAll(source.FaninsOf(net).ToArray(), fanin => fanin.Index),
                    image.Value
                ),
            };
            Require(holds, "the logic differs", source, net);
        }
    }

    private Signal? ImageOf(Signal signal) => step.Images[signal.Index]?.InvertIf(signal.IsInverted);

    private bool IsCounterpart(NetId net, Signal image) =>
        !image.IsInverted && target.KindOf(image.Net) == source.KindOf(net) && target.NameOf(image.Net) == source.NameOf(net);

    private bool PinsAgree(Signal before, Signal after) =>
        ImageOf(before) == after || ConesAgree(before, step.Cuts[before.Index] ?? [before.Index], after);

    private bool RegistersAgree(Register before, Register after)
    {
        if (before.HasControls && !after.HasControls)
        {
            Signal[] pins = [before.Data, before.Enable, before.Reset, new Signal(before.Output)];
            return before.InitialValue == after.InitialValue
                && Bind([.. pins.Select(pin => pin.Index)])
                && pins.Select(pin => inSource.ValueOf(pin)).ToArray() is [{ } data, { } enable, { } reset, { } state]
                && inTarget.CanEqual(
                    after.Data,
                    (reset & TruthTable.Constant(before.ResetValue)) | (~reset & ((enable & data) | (~enable & state)))
                );
        }

        return before.InitialValue == after.InitialValue
            && (before.Reset == Signal.False || before.ResetValue == after.ResetValue)
            && PinsAgree(before.Data, after.Data)
            && PinsAgree(before.Enable, after.Enable)
            && PinsAgree(before.Reset, after.Reset);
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
                inTarget.Assume(image.Net, TruthTable.Variable(variables++));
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
            if (ImageOf(fanin) is { } known)
            {
                Add(known);
            }
            else if (!openSums.TryGetValue(fanin.Index, out SortedSet<int>? open))
            {
                return image is null;
            }
            else if (--readersLeft[fanin.Index] == 0 && open.Count > terms.Count)
            {
                // The last reader takes the set over, which keeps a long chain of XORs linear.
                (terms, open) = (open, terms);
                open.ToList().ForEach(term => Toggle(terms, term));
            }
            else
            {
                open.ToList().ForEach(term => Toggle(terms, term));
            }
        }

        if (image is null)
        {
            openSums[net.Index] = terms;
            return true;
        }

        for (Add(image.Value); terms.Count > 0 && target.KindOf(new NetId(terms.Max)) == NetKind.Xor;)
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
        HashSet<Signal> expected = [Signal.True];
        foreach (Signal fanin in source.FaninsOf(net))
        {
            if (ImageOf(fanin) is not { } factor)
            {
                return false;
            }

            expected.Add(factor);
        }

        HashSet<Signal> actual = [Signal.True, image];
        while (!expected.SetEquals(actual) && !(IsContradiction(expected) && IsContradiction(actual)))
        {
            Signal latest = expected
                .Concat(actual)
                .Where(factor => !factor.IsInverted && target.KindOf(factor.Net) == NetKind.And)
                .DefaultIfEmpty()
                .MaxBy(factor => factor.Index);
            if (latest.IsConstant)
            {
                return false;
            }

            foreach (HashSet<Signal> side in new[] { expected, actual }.Where(side => side.Remove(latest)))
            {
                side.UnionWith(target.FaninsOf(latest.Net).ToArray());
            }
        }

        return true;

        static bool IsContradiction(HashSet<Signal> factors) => factors.Any(factor => factors.Contains(!factor));
    }
}
