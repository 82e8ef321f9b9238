using GateSim.Ldpc;
using GateSim.Ldpc.Cores.Layered;
using GateSim.Ldpc.Rules;
using GateSim.Netlists.Rtl;

namespace GateSim.Formal.Decoders.Cores;

/// <summary>What is proved of each unit of a layered core, in schoolbook arithmetic that shares nothing with it.</summary>
internal sealed class UnitLemmas(LayeredCore core)
{
    private readonly NumberFormat numbers = core.Plan.Numbers;
    private readonly ArithmeticUnits units = core.Units;

    /// <summary>Each is a pair of netlists that must be equivalent.</summary>
    public IEnumerable<(string Kind, Sides Sides)> All()
    {
        yield return ("widening of received values", Lemma.Of(Widens));
        yield return ("saturating adder and subtractor", Lemma.Of(Adds));
        yield return ("magnitude", Lemma.Of(TakesMagnitude));
        if (units.Correction is not null)
        {
            yield return ("correction", Lemma.Of(Corrects));
        }

        yield return ("minimum finder and reply", Lemma.Of(FindsLeastOfOthers));
        foreach (ShifterStage stage in core.ReadShifter.Stages.Concat(core.WriteShifter.Stages))
        {
            yield return ("shifters", Rotates(stage));
        }
    }

    private static Value Implies(Value premise, Value conclusion) => !premise | conclusion;

    private static int Largest(int bits) => (1 << (bits - 1)) - 1;

    private Value Widens(Lemma s)
    {
        Signal[] received = s.Input("received", numbers.ChannelBits);
        int largest = numbers.LargestReceived;
        return s.Signed(s.Use(units.Widener, received)[0]).IsEqualTo(s.Signed(received).Clamp(-largest, largest));
    }

    private Value Adds(Lemma s)
    {
        Signal[] value = s.Input("value", numbers.PosteriorBits);
        Signal[] size = s.Input("size", numbers.SizeBits);
        Signal[] negative = s.Input("negative", 1);
        Value exact = s.Signed(value) + s.Unsigned(size).NegatedIf(s.Unsigned(negative));
        int largest = Largest(numbers.PosteriorBits);
        return s.Signed(s.Use(units.Adder, value, size, negative)[0]).IsEqualTo(exact.Clamp(-largest, largest));
    }

    /// <summary>No adder gives the most negative number, so that one is left out.</summary>
    private Value TakesMagnitude(Lemma s)
    {
        Signal[] message = s.Input("message", numbers.PosteriorBits);
        Value exact = s.Signed(message).Abs();
        return Implies(
            exact <= Largest(numbers.PosteriorBits),
            s.Unsigned(s.Use(units.Magnitude, message)[0]).IsEqualTo(Value.Min(exact, (int)numbers.Rule.LargestMessage))
        );
    }

    /// <summary>The model corrects the least magnitude, and the core takes the least corrected one, so order must hold.</summary>
    private Value Corrects(Lemma s)
    {
        Signal[] one = s.Input("magnitude", numbers.MagnitudeBits);
        Signal[] other = s.Input("other", numbers.MagnitudeBits);
        Value size = s.Unsigned(s.Use(units.Correction!, one)[0]);
        Value otherSize = s.Unsigned(s.Use(units.Correction!, other)[0]);
        Value product = (s.Unsigned(one) * numbers.Rule.ScaleSteps) + SoftArithmetic.ScaleRounding;
        Value rest = product - ((size + (int)numbers.Rule.Offset) * SoftArithmetic.ScaleUnit);
        return ((rest >= 0) | size.IsEqualTo(0))
            & (rest < SoftArithmetic.ScaleUnit)
            & Implies(s.Unsigned(other).IsEqualTo(s.Unsigned(one) + 1), size <= otherSize);
    }

    /// <summary>
    /// Induction over a check's messages, for any one edge: the summary always gives that edge the least size and the parity of
    /// the others so far. A message is that edge's own once at most, and any other has another position or is an idle lane's.
    /// </summary>
    private Value FindsLeastOfOthers(Lemma s)
    {
        Signal[] Bit(string name) => s.Input(name, 1);
        Signal[] restart = Bit("restart");
        Signal[] summary = s.Input("summary", units.SummaryBits);
        Signal[] syndrome = Bit("syndrome");
        Signal[] size = s.Input("size", numbers.SizeBits);
        Signal[] negative = Bit("negative");
        Signal[] decision = Bit("decision");
        Signal[] position = s.Input("position", units.PositionBits);
        Signal[] edge = s.Input("edge", units.PositionBits);
        Signal[][] next = s.Use(units.Finder, restart, summary, syndrome, size, negative, position, decision);

        Value restarts = s.Unsigned(restart);
        Value isOwn = s.Unsigned(Bit("is_own"));
        Value sign = s.Unsigned(negative);
        int largest = numbers.LargestSize;
        Value others = Value.If(restarts, largest, s.Unsigned(s.Input("least_of_others", numbers.SizeBits)));
        Value Carried(Signal[] bit) => s.Unsigned(bit) & !restarts;
        Value otherSigns = Carried(Bit("parity_of_others"));
        Value ownSign = Carried(Bit("own_sign"));
        Value wasSeen = Carried(Bit("was_seen"));
        Value isAtEdge = s.Unsigned(position).IsEqualTo(s.Unsigned(edge));
        Value isLawful =
            (s.Unsigned(size) <= largest) & Value.If(isOwn, isAtEdge & !wasSeen, !isAtEdge | s.Unsigned(size).IsEqualTo(largest));
        return Implies(
            isLawful & (restarts | Holds(summary, others, otherSigns, ownSign, wasSeen)),
            Holds(
                next[0],
                Value.If(isOwn, others, Value.Min(others, s.Unsigned(size))),
                otherSigns ^ (sign & !isOwn),
                Value.If(isOwn, sign, ownSign),
                wasSeen | isOwn
            ) & s.Unsigned(next[1]).IsEqualTo(Carried(syndrome) ^ s.Unsigned(decision))
        );

        Value Holds(Signal[] word, Value leastOfOthers, Value parityOfOthers, Value own, Value isSeen)
        {
            Signal[][] reply = s.Use(units.Reply, word, edge, [s.BitOf(own)]);
            Value least = s.Unsigned(word[..numbers.SizeBits]);
            Value second = s.Unsigned(word[numbers.SizeBits..(2 * numbers.SizeBits)]);
            return s.Unsigned(reply[0]).IsEqualTo(leastOfOthers)
                & s.Unsigned(reply[1]).IsEqualTo(parityOfOthers)
                & (least <= second)
                & (second <= largest)
                & (isSeen | (least.IsEqualTo(leastOfOthers) & !own));
        }
    }

    private Sides Rotates(ShifterStage stage)
    {
        Netlist gates = Flattener.Flatten(stage.Module, stage.Module.Unit);
        var b = new NetlistBuilder("rule");
        int lanes = core.Plan.Lanes;
        Signal[] inputs = [.. gates.Inputs.Select(port => b.Input(port.Name))];
        Signal[] words = inputs[..gates.Outputs.Length];
        Signal[] amount = inputs[gates.Outputs.Length..];
        Signal[] isAmount = [.. Enumerable.Range(0, 1 << amount.Length).Select(value => b.IsValue(amount, value))];
        foreach ((int bit, Port output) in gates.Outputs.Index())
        {
            int Source(int value) =>
                (int)((bit + ((long)value * (stage.Stride + lanes) * (words.Length / lanes))) % words.Length);
            b.Output(output.Name, b.Or([.. isAmount.Select((holds, value) => b.And(holds, words[Source(value)]))]));
        }

        return new(b.Build(), "the rotation", gates, "the shifter");
    }

    /// <summary>A claim about some units, as a netlist whose one output must always be 1.</summary>
    private sealed class Lemma
    {
        private readonly NetlistBuilder b = new("lemma");
        private readonly List<Signal[]> operands = [];

        public static Sides Of(Func<Lemma, Value> claim)
        {
            var lemma = new Lemma();
            var truth = new NetlistBuilder("truth");
            lemma.b.Output("rule_holds", lemma.BitOf(claim(lemma)));
            Netlist gates = lemma.b.Build();
            foreach (Port port in gates.Inputs)
            {
                truth.Input(port.Name);
            }

            truth.Output("rule_holds", Signal.True);
            return new(truth.Build(), "the rule", gates, "the unit");
        }

        public Signal[] Input(string name, int width) => width == 1 ? [b.Input(name)] : b.Input(name, width);

        /// <summary>The outputs of a copy of a unit.</summary>
        public Signal[][] Use(Module unit, params Signal[][] inputs) => Flattener.AddTo(b, unit, inputs);

        public Value Signed(Signal[] bits) => Operand(bits, -(1 << (bits.Length - 1)), Largest(bits.Length));

        public Value Unsigned(Signal[] bits) => Operand(FormulaMeaning.Unsigned(bits), 0, Largest(bits.Length + 1));

        public Signal BitOf(Value condition) => new FormulaMeaning(b).Of(Formula.Of([condition]), [.. operands])[0][0];

        private Value Operand(Signal[] number, int least, int most)
        {
            operands.Add(number);
            return Value.Input(operands.Count - 1, (least, most), isWide: true);
        }
    }
}
