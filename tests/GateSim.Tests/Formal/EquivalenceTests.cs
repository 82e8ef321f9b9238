using GateSim.Formal;
using GateSim.Fpga.Mapping;
using GateSim.Netlists.Formats;

namespace GateSim.Tests.Formal;

public class EquivalenceTests
{
    [OneTimeSetUp]
    public void RequireZ3() => Outside.RequireZ3();

    [Test]
    [Category(Outside.Category)]
    [Category(Outside.Slow)]
    public void A_circuit_equals_its_mapping([ValueSource(typeof(Outside), nameof(Outside.Circuits))] string circuit)
    {
        Netlist netlist = NetlistFile.Read(Outside.Data($"netlists/{circuit}"));
        Assert.That(
            Equivalence.Prove(netlist, Mapper.Map(netlist, Samples.Zynq).Netlist).Verdict,
            Is.EqualTo(ProofVerdict.Proved)
        );
    }

    [Test]
    public void The_verdict_on_a_mutant_is_that_of_exhaustive_simulation()
    {
        HashSet<ProofVerdict> seen = [];
        Samples.ForSeeds(60, random =>
        {
            Netlist netlist = Samples.Netlist(random, gates: 40, registers: 0, inputs: 7);
            Netlist mapped = Mapper.Map(netlist, Samples.Zynq).Netlist;
            NetId lut = mapped.Nets.Where(net => mapped.KindOf(net) == NetKind.Lut).MinBy(_ => random.Next());
            Netlist mutant = Mutations.FlipBit(mapped, lut, random.Next(1 << mapped.FaninsOf(lut).Length));
            PlainSimulator left = new(netlist);
            PlainSimulator right = new(mutant);
            bool isSame = Enumerable
                .Range(0, 128)
                .Select(row => Enumerable.Range(0, 8).Select(bit => (2 * row >> bit & 1) == 1))
                .All(row => left.Settle(row) == right.Settle(row));
            ProofVerdict verdict = Equivalence.Prove(netlist, mutant).Verdict;
            seen.Add(verdict);
            Assert.That(verdict, Is.EqualTo(isSame ? ProofVerdict.Proved : ProofVerdict.Counterexample));
        });
        Assert.That(seen, Has.Count.EqualTo(2));
    }

    /// <summary>Either side may be the finer one. The fault shows in one case of 2^24, which simulation does not meet.</summary>
    [Test]
    public void Optimised_arithmetic_is_proved_and_a_rare_fault_in_it_is_found([Values] bool mappedFirst)
    {
        Netlist gates = Product(isFaulty: false);
        Assert.That(
            new[] { gates, Product(isFaulty: true) }
                .Select(netlist => Mapper.Map(netlist, Samples.Academic, new MappingOptions { Optimize = true }).Netlist)
                .Select(mapped => (mappedFirst ? Equivalence.Prove(mapped, gates) : Equivalence.Prove(gates, mapped)).Verdict),
            Is.EqualTo(new[] { ProofVerdict.Proved, ProofVerdict.Counterexample })
        );

        static Netlist Product(bool isFaulty)
        {
            const int Bits = 12;
            var b = new NetlistBuilder("product");
            Signal[] x = b.Input("x", Bits);
            Signal[] y = b.Input("y", Bits);
            Signal[] sum = [.. Enumerable.Repeat(Signal.False, 2 * Bits)];
            for (int row = 0; row < Bits; row++)
            {
                Signal carry = Signal.False;
                for (int column = 0; column < Bits; column++)
                {
                    Signal term = b.And(x[column], y[row]);
                    Signal old = sum[row + column];
                    sum[row + column] = Differ(Differ(term, old), carry);
                    carry = b.Or(b.And(term, old), b.And(carry, b.Or(term, old)));
                }

                sum[row + Bits] = carry;
            }

            Signal rare = b.And([.. x.Concat(y).Select((bit, position) => bit.InvertIf(position % 3 == 0))]);
            sum[Bits] = Differ(sum[Bits], isFaulty ? rare : Signal.False);
            b.Output("p", sum);
            return b.Build();

            Signal Differ(Signal one, Signal other) => b.Or(b.And(one, !other), b.And(!one, other));
        }
    }

    [Test]
    public void Sequential_netlists_equal_their_mapping_even_without_register_names() => Samples.ForSeeds(20, random =>
        {
            using var scratch = new Scratch();
            Netlist netlist = Samples.Netlist(random, gates: 30, registers: 4);
            NetlistFile.Write(Mapper.Map(netlist, Samples.Academic).Netlist, scratch["t.aag"]);
            File.WriteAllLines(scratch["t.aag"], [.. File.ReadAllLines(scratch["t.aag"]).Where(line => !line.StartsWith('l'))]);
            Assert.That(Equivalence.Prove(netlist, NetlistFile.Read(scratch["t.aag"])).Verdict, Is.EqualTo(ProofVerdict.Proved));
        });

    [Test]
    public void A_difference_from_one_guessed_start_is_no_verdict_if_the_time_ends_before_the_other_is_tried()
    {
        Outside.Require("yosys");
        using var scratch = new Scratch();
        const string Ports = "module t(input c, r, d, output q); ";
        var sides = new Sides(
            NetlistFile.Read(scratch.Write("a.v", Ports + "reg a; assign q = a; always @(posedge c) a <= r ? 1 : d; endmodule")),
            "one",
            NetlistFile.Read(
                scratch.Write("b.v", Ports + "reg b = 0; assign q = !b; always @(posedge c) b <= r ? 0 : !d; endmodule")
            ),
            "the other"
        );
        using var unhurried = new ProofSession(new ProofOptions(), default);
        using var late = new ProofSession(new ProofOptions { Timeout = TimeSpan.Zero }, default);
        Sides[] starts = [.. InitialValues.ChoicesFor(sides, preferResetValues: false)];
        Attempt[] attempts = [Equivalence.Attempt(starts[0], unhurried), Equivalence.Attempt(starts[1], late)];
        Assert.That(
            (attempts[0].Verdict, late.Conclude(attempts).Verdict, Equivalence.Prove(sides, null, default).Verdict),
            Is.EqualTo((ProofVerdict.Counterexample, ProofVerdict.Unknown, ProofVerdict.Proved))
        );
    }

    [Test]
    public void A_difference_behind_a_key_is_found_by_unrolling()
    {
        ProofResult result = Equivalence.Prove(Lock(opens: false), Lock(opens: true));
        Assert.That(
            (result.Verdict, result.Counterexample.FromReset, result.Counterexample.Inputs.Length),
            Is.EqualTo((ProofVerdict.Counterexample, true, 3))
        );

        static Netlist Lock(bool opens)
        {
            var b = new NetlistBuilder("lock");
            Signal[] key = b.Input("key", 64);
            Signal first = b.Register("first");
            Signal second = b.Register("second");
            b.Drive(first, b.And([.. key.Select((bit, position) => bit.InvertIf(position % 2 == 0)), Signal.Constant(opens)]));
            b.Drive(second, first);
            b.Output("open", second);
            return b.Build();
        }
    }

    [Test]
    public void Equal_netlists_with_another_state_encoding_are_never_called_different()
    {
        ProofResult result = Equivalence.Prove(Delay(retimed: false), Delay(retimed: true));
        Assert.That(result.Verdict, Is.EqualTo(ProofVerdict.Unknown));

        static Netlist Delay(bool retimed)
        {
            var b = new NetlistBuilder("delay");
            Signal[] inputs = b.Input("d", 2);
            b.Output("y", retimed ? Delayed(b.And(inputs), 0) : b.And([.. inputs.Select(Delayed)]));
            return b.Build();

            Signal Delayed(Signal data, int index)
            {
                Signal state = b.Register($"q{index}");
                b.Drive(state, data);
                return state;
            }
        }
    }

    [Test]
    public void A_hard_problem_ends_with_the_time_limit_or_an_interrupt()
    {
        ProofResult result = Equivalence.Prove(
            Multiplier(false),
            Multiplier(true),
            new ProofOptions { Timeout = TimeSpan.FromSeconds(1) }
        );
        Assert.That((result.Verdict, result.Obligations.Sum(tally => tally.Open) > 0), Is.EqualTo((ProofVerdict.Unknown, true)));
        using var interrupt = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        Assert.Catch<OperationCanceledException>(() =>
            Equivalence.Prove(Multiplier(false), Multiplier(true), null, interrupt.Token)
        );

        // That x * y equals y * x is out of any SAT solver's reach at this width.
        static Netlist Multiplier(bool swapped)
        {
            var b = new NetlistBuilder("multiplier");
            Signal[] x = b.Input("x", 24);
            Signal[] y = b.Input("y", 24);
            Signal[] sum = new Signal[24];
            (x, y) = swapped ? (y, x) : (x, y);
            for (int row = 0; row < 24; row++)
            {
                Signal carry = Signal.False;
                for (int bit = row; bit < 24; bit++)
                {
                    Signal term = b.And(x[row], y[bit - row]);
                    (sum[bit], carry) = (b.Xor(sum[bit], term, carry), b.Mux(b.Xor(sum[bit], term), carry, term));
                }
            }

            b.Output("product", sum);
            return b.Build();
        }
    }
}
