using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores.Parallel;

/// <summary>The variable and check node units of the hard-decision decoders: one module for each degree, made when it is first needed.</summary>
internal sealed class NodeUnits(DecoderOptions options, int mostChecks)
{
    private readonly Dictionary<string, Module> modules = [];

    public Module Control { get; } = ControlUnits.Control(options);

    public bool FlipsBits => options.Algorithm.Family == DecoderFamily.BitFlipping;

    /// <summary>The bits of the largest energy, which is one more than the most checks of any variable.</summary>
    public int EnergyBits => Expr.BitsFor(mostChecks + 1);

    private bool IsRandom => options.EffectiveProbability is not null;

    public Module Variable(int degree) =>
        Once(
            $"vnu{degree}",
            FlipsBits
                ? $"A variable node unit of degree {degree}. "
                    + "Its energy is the count of its failed checks, plus 1 if its decision differs from "
                    + "the received bit. The decision flips where that is the largest of "
                    + $"all{(IsRandom ? " and the random bit is 1" : "")}."
                : $"A variable node unit of degree {degree}. "
                    + "Each message is the majority of the received bit and the other checks' replies, "
                    + "and the decision that of them all. A tie goes to the received bit.",
            m =>
            {
                Net accept = m.Input("accept");
                Net loads = m.Input("loads");
                Net steps = m.Input("steps");
                Net r = m.Register("r", m.Input("received"), accept);
                Net d = m.Register("d");
                Expr[] replies =
                    degree == 0 ? [] : [.. m.Input("replies", degree, FlipsBits ? "Each check is 1 if it fails." : "").Bits()];
                m.Drive(d, Expr.If(loads, r, FlipsBits ? Flip(m, r, d, replies) : Vote(m, r, replies, loads, steps)), steps);
                m.Output("decision", d);
                if (options.PipelinesSyndrome)
                {
                    m.Output(
                        "result",
                        m.Register("checked", d, m.Input("checks")),
                        "The decision that the syndrome was last taken of."
                    );
                }
            }
        );

    public Module Check(int degree, ParityTree? tree)
    {
        // Nodes that were split by their places differ in which inputs each part takes.
        string shape = $"cnu{degree}:{string.Join(',', tree?.OfInput ?? [])}";
        int alike = modules.Keys.Count(known => known.StartsWith($"cnu{degree}:", StringComparison.Ordinal));
        return Once(
            $"cnu{degree}{(alike == 0 ? "" : $"_{alike}")}",
            "A check node unit of degree "
                + $"{degree}.{(tree is null ? "" : " Its parities are split into parts that synthesis must keep.")}",
            m =>
            {
                m.Output("unsatisfied", Parity(m, m.Input("decisions", degree), tree, "decision"));
                if (!FlipsBits)
                {
                    Net messages = m.Input("messages", degree);
                    m.Output(
                        "replies",
                        messages ^ Parity(m, messages, tree, "message").Repeated(degree),
                        "Each is the parity of the other messages."
                    );
                }
            },
            shape
        );
    }

    /// <summary>A side's bit counts if its bits above are at least the other's. This takes no carry chain, which a comparator would.</summary>
    public Module Maximum(int width) => Once($"maximum{width}", "The larger of two energies.", m =>
        {
            Net a = m.Input("a", width);
            Net b = m.Input("b", width);
            m.Output(
                "larger",
                Expr.Bus(Enumerable.Range(0, width).Select(bit => (a[bit] & Leads(a, b, bit)) | (b[bit] & Leads(b, a, bit))))
            );

            static Expr Leads(Net one, Net other, int bit) =>
                Enumerable
                    .Range(bit + 1, one.Width - bit - 1)
                    .Aggregate(Expr.True, (below, above) => (one[above] & ~other[above]) | (one[above].Is(other[above]) & below));
        });

    /// <summary>For each n from 0 to one more than there are bits, whether at least n of them are 1.</summary>
    private static Expr[] AtLeast(Module m, string name, Expr[] bits)
    {
        Expr[] counts = [Expr.True, Expr.False];
        foreach ((int index, Expr bit) in bits.Index())
        {
            Net more = m.Name($"{name}{index + 1}", Expr.Bus(counts.Zip(counts[1..], (fewer, same) => same | (fewer & bit))));
            counts = [Expr.True, .. more.Bits(), Expr.False];
        }

        return counts;
    }

    private Expr Flip(Module m, Net r, Net d, Expr[] failed)
    {
        m.Remark("Bit n - 1 of tally<k> says that at least n of the first k terms are 1.");
        Expr[] counts = AtLeast(m, "tally", [.. failed, r ^ d]);
        int most = failed.Length + 1;
        Net own = m.Name(
            "own",
            Expr.Bus(
                Enumerable
                    .Range(0, Expr.BitsFor(most))
                    .Select(bit => Expr.Parity(Enumerable.Range(1, most >> bit).Select(multiple => counts[multiple << bit])))
            )
        );
        m.Output("energy", own);
        Net largest = m.Input("largest", EnergyBits);
        return d ^ (own.Resized(largest.Width).Is(largest) & (IsRandom ? m.Input("random") : Expr.True));
    }

    private Expr Vote(Module m, Net r, Expr[] replies, Net loads, Net steps)
    {
        if (replies is [])
        {
            return r;
        }

        m.Remark("Bit n - 1 of tally<k> says that at least n of the first k replies are 1.");
        Expr[] counts = AtLeast(m, "tally", replies);
        Expr disturbed = IsRandom ? m.Name("disturbed", m.Input("disturbs") & m.Input("random")) : Expr.False;
        m.Remark(
            "An edge that holds a 1 needs one more for the majority of the "
                + $"others.{(IsRandom ? " A disturbed node's own vote is inverted." : "")}"
        );
        Net ifZero = m.Name("if_zero", Wins(replies.Length - 1, disturbed, 0));
        Net ifOne = m.Name("if_one", Wins(replies.Length - 1, disturbed, 1));
        Net votes = m.Name("votes", Expr.Bus(replies.Select(reply => (reply & ifOne) | (~reply & ifZero))));
        m.Output("messages", m.Register("m", Expr.If(loads, r.Repeated(replies.Length), votes), steps));
        return Wins(replies.Length, Expr.False, 0);

        Expr Wins(int voters, Expr inverted, int more)
        {
            Expr Reaches(bool received, bool isInverted) =>
                counts[Math.Clamp(GallagerDatapath.OnesToWin(voters, received, isInverted) + more, 0, counts.Length - 1)];
            Expr Outcome(bool isInverted) => (r & Reaches(true, isInverted)) | (~r & Reaches(false, isInverted));
            return (inverted & Outcome(true)) | (~inverted & Outcome(false));
        }
    }

    private Net Parity(Module m, Net inputs, ParityTree? tree, string name)
    {
        return tree is null ? m.Name($"{name}_parity", Expr.Parity(inputs.Bits())) : ParityOf(ParityTree.Total);

        Net ParityOf(int part)
        {
            Expr[] terms =
            [
                .. inputs.Bits().Where((_, input) => tree.OfInput[input] == part),
                .. Enumerable.Range(0, tree.OfPart.Length).Where(inner => tree.OfPart[inner] == part).Select(ParityOf),
            ];
            Module unit = Once(
                $"parity{terms.Length}",
                $"One part of a check node: the parity of {terms.Length} bits.",
                kept =>
                    kept.Output("parity", kept.Name("sum", Expr.Parity(kept.Input("terms", terms.Length).Bits()), isKept: true)),
                isBarrier: true
            );
            return m.Place(part == ParityTree.Total ? $"{name}_total" : $"{name}_part{part}", unit)
                .Connect(("terms", Expr.Bus(terms)))["parity"];
        }
    }

    private Module Once(string unit, string purpose, Action<Module> build, string? key = null, bool isBarrier = false)
    {
        if (!modules.TryGetValue(key ?? unit, out Module? module))
        {
            build(module = new Module(unit, purpose) { IsBarrier = isBarrier });
            modules[key ?? unit] = module;
        }

        return module;
    }
}
