namespace GateSim.Tests.Netlists;

public class NetlistBuilderTests
{
    [Test]
    public void Constants_fold_and_equal_gates_merge()
    {
        var b = new NetlistBuilder("t");
        Signal x = b.Input("x");
        Signal y = b.Input("y");
        Assert.Multiple(() =>
        {
            Assert.That(b.And(x, !x, y), Is.EqualTo(Signal.False));
            Assert.That(b.And(x, Signal.True, x), Is.EqualTo(x));
            Assert.That(b.Or(x, !x), Is.EqualTo(Signal.True));
            Assert.That(b.Xor(x, y, !x), Is.EqualTo(!y));
            Assert.That(b.Xor(!y, x), Is.EqualTo(!b.Xor(x, y)));
            Assert.That(b.And(y, x), Is.EqualTo(b.And(x, y)));
            Assert.That(b.Mux(x, y, y), Is.EqualTo(y));
            Assert.That(b.Mux(Signal.True, x, y), Is.EqualTo(x));
        });
    }

    [Test]
    public void A_table_keeps_its_meaning_over_constant_repeated_and_inverted_inputs() => Samples.ForSeeds(300, random =>
        {
            var b = new NetlistBuilder("t");
            Signal[] pool = [Signal.False, .. b.Input("x", 4)];
            Signal[] pins =
            [
                .. Enumerable.Range(0, random.Next(7)).Select(_ => pool[random.Next(5)].InvertIf(random.Next(2) == 1)),
            ];
            ulong table = random.Next();
            b.Output("y", b.Lut(pins, table));
            var simulator = new PlainSimulator(b.Build());
            for (int inputs = 0; inputs < 16; inputs++)
            {
                string output = simulator.Settle(Enumerable.Range(0, 4).Select(bit => (inputs >> bit & 1) == 1));
                Assert.That(
                    output,
                    Is.EqualTo($"{table >> pins.Select((pin, index) => simulator[pin] ? 1 << index : 0).Sum() & 1}")
                );
            }
        });

    [Test]
    public void Names_follow_the_scope()
    {
        var b = new NetlistBuilder("t");
        Signal inner;
        using (b.Enter("vnu12"))
        using (b.Enter("adder"))
        {
            inner = b.Register("carry");
        }

        Signal outer = b.Keep(inner, "seen");
        Netlist netlist = b.Build();
        Assert.That(
            (netlist.NameOf(inner.Net), Hierarchy.UnitOf(netlist.ScopeOf(inner.Net)), netlist.NameOf(outer.Net)),
            Is.EqualTo(("vnu12/adder/carry", "vnu", "seen"))
        );
    }

    [Test]
    public void Ports_form_a_bus_only_without_gaps()
    {
        string[] names = ["a[1]", "gap[0]", "a[2]", "gap[2]", "lone", "b[01]"];
        Assert.That(
            Bus.Group(names.Select(name => new Port(name, default)))
                .Select(bus => $"{bus.Name}:{bus.LowIndex}:{bus.Bits.Length}"),
            Is.EqualTo(new[] { "a:1:2", "gap[0]::1", "gap[2]::1", "lone::1", "b[01]::1" })
        );
    }
}
