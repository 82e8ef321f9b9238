using GateSim.Fpga.Mapping;
using GateSim.Netlists.Formats;

namespace GateSim.Tests.Netlists.Formats;

/// <summary>ABC as the referee of our readers, mapper and writers together.</summary>
public class AbcTests
{
    [Test]
    [Category(Outside.Category)]
    [Category(Outside.Slow)]
    public void Mapped_circuits_are_proved_equal_to_their_source(
        [ValueSource(typeof(Outside), nameof(Outside.Circuits))] string circuit
    )
    {
        using var scratch = new Scratch();
        (string source, Netlist mapped) = MapInto(scratch, circuit);

        // Mapping may drop unused latches, so those circuits need the sequential check. An open initial value is 0.
        string commands = mapped.Registers.IsEmpty
            ? $"read {source}; strash; write_aiger source.aig; read mapped.blif; strash; write_aiger mapped.aig; "
                + "&cec source.aig mapped.aig"
            : $"read {source}; strash; zero; write_aiger -s source.aig; dsec -r source.aig mapped.blif";
        Assert.That(Outside.Run(scratch, "berkeley-abc", "-c", commands), Does.Contain("Networks are equivalent"));
    }

    [Test]
    [Category(Outside.Category)]
    [Category(Outside.Slow)]
    public void Large_arithmetic_agrees_in_random_simulation([Values("div", "hyp", "multiplier", "sin")] string circuit)
    {
        using var scratch = new Scratch();
        (string source, _) = MapInto(scratch, $"epfl/{circuit}.aig");
        Assert.That(
            Outside.Run(scratch, "berkeley-abc", "-c", $"miter -n {source} mapped.blif; sim -F 4 -W 16 -m"),
            Does.Contain("did not assert the outputs")
        );
    }

    [Test]
    public void Our_blif_and_aiger_agree_and_a_changed_circuit_does_not()
    {
        using var scratch = new Scratch();
        Netlist netlist = Samples.Netlist(new SeededRandom(3));
        NetlistFile.Write(netlist, scratch["a.aig"]);
        NetlistFile.Write(Mapper.Map(netlist, Samples.Zynq).Netlist, scratch["a.blif"]);
        NetlistFile.Write(Samples.Netlist(new SeededRandom(4)), scratch["b.blif"]);
        Assert.That(Outside.Run(scratch, "berkeley-abc", "-c", "dsec a.aig a.blif"), Does.Contain("Networks are equivalent"));
        Assert.That(Outside.Run(scratch, "berkeley-abc", "-c", "dsec a.aig b.blif"), Does.Contain("NOT EQUIVALENT"));
    }

    private static (string Source, Netlist Mapped) MapInto(Scratch scratch, string circuit)
    {
        string source = Path.GetFileName(circuit).Insert(0, "original-");
        File.Copy(Outside.Data($"netlists/{circuit}"), scratch[source]);
        LutNetlist mapped = Mapper.Map(NetlistFile.Read(scratch[source]), Samples.Academic);
        mapped.Check();
        NetlistFile.Write(mapped.Netlist, scratch["mapped.blif"]);
        return (source, mapped.Netlist);
    }
}
