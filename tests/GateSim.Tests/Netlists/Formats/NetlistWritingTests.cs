using GateSim.Fpga.Mapping;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Formats;

namespace GateSim.Tests.Netlists.Formats;

public class NetlistWritingTests
{
    [Test]
    public void A_round_trip_keeps_ports_clock_and_behaviour([Values("t.blif", "t.aag", "t.aig")] string file) =>
        Samples.ForSeeds(60, random =>
        {
            Netlist original = Samples.Netlist(random);
            Netlist copy = RoundTrip(original, file);
            Assert.That(Interface(copy), Is.EqualTo(Interface(original)));
            PlainSimulator.AssertSameBehaviour(original, copy);

            static string Interface(Netlist netlist) =>
                $"{string.Join(' ', netlist.Inputs.Concat(netlist.Outputs).Select(port => port.Name))} "
                + $"@{netlist.NameOf(netlist.Clock.Value)}";
        });

    [Test]
    public void Blif_keeps_kept_nets_luts_and_flip_flop_controls()
    {
        var options = new DecoderOptions { Algorithm = DecoderAlgorithm.ProbabilisticGallagerB, Ways = 2 };
        Netlist mapped = Mapper.Map(DecoderHardware.Build(CodeCatalog.Load("tanner-155"), options), Samples.Zynq).Netlist;
        Netlist copy = Mapper.Map(RoundTrip(mapped, "t.blif"), Samples.Zynq, new MappingOptions { KeepLuts = true }).Netlist;
        Assert.Multiple(() =>
        {
            Assert.That(KeptNames(copy), Has.Length.EqualTo(93 * 6).And.EqualTo(KeptNames(mapped)));
            Assert.That(copy.Count(NetKind.Lut), Is.EqualTo(mapped.Count(NetKind.Lut)));
            Assert.That(
                copy.Registers.Select(register => register.HasControls),
                Is.EqualTo(mapped.Registers.Select(register => register.HasControls))
            );
        });

        static string[] KeptNames(Netlist netlist) =>
            [.. netlist.Nets.Where(net => netlist.KindOf(net) == NetKind.Keep).Select(netlist.NameOf).Order()];
    }

    [Test]
    public void Control_logic_that_was_edited_is_read_as_it_stands()
    {
        using var scratch = new Scratch();
        Netlist edited = NetlistFile.Read(
            scratch.Write(
                "t.blif",
                ".model m\n.inputs d e\n.outputs q\n# gatesim: pins enable\n.names d e q n\n01- 1\n-01 1\n.latch n q 0\n.end\n"
            )
        );
        var simulator = new PlainSimulator(edited);
        simulator.Settle([false, true]);
        simulator.Step();
        Assert.That(simulator.Settle([false, false]), Is.EqualTo("1"));
    }

    [Test]
    public void A_write_that_fails_leaves_the_old_file_and_nothing_else()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("t.blif", "old");
        Assert.Throws<IOException>(() => OutputFile.Write(path, writer =>
            {
                writer.Write("half");
                writer.Flush();
                throw new IOException("No space left on device");
            }));
        Assert.That(Directory.GetFiles(scratch.Folder).Select(File.ReadAllText), Is.EqualTo(new[] { "old" }));
    }

    private static Netlist RoundTrip(Netlist netlist, string file)
    {
        using var scratch = new Scratch();
        NetlistFile.Write(netlist, scratch[file]);
        return NetlistFile.Read(scratch[file]);
    }
}
