using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;

namespace GateSim.Tests.Fpga;

public class DeviceTests
{
    [TestCase("xc7z020", 13_300, 53_200, 190)]
    [TestCase("xc7vx485t", 75_900, 303_600, 190)]
    [TestCase("xc7a35t", 5200, 20_800, 190)]
    [TestCase("xc7a100t", 15_850, 63_400, 190)]
    [TestCase("xc7a200t", 33_650, 134_600, 190)]
    [TestCase("xc7k325t", 50_950, 203_800, 190)]
    [TestCase("ice40-hx8k", 960, 7680, 72)]
    [TestCase("ice40-up5k", 660, 5280, 72)]
    [TestCase("xc6vlx240t", 37_680, 150_720, 128)]
    public void The_grids_add_up_to_the_vendor_totals(string name, long slices, long luts, int tracks)
    {
        Device device = DeviceCatalog.Load(name);
        Assert.That((device.SliceCount, device.LutCount, device.ChannelWidth), Is.EqualTo(((long?)slices, (long?)luts, tracks)));
    }

    [TestCase("xc7z020", 140, 220)]
    [TestCase("xc7vx485t", 1030, 2800)]
    [TestCase("xc6vlx240t", 416, 768)]
    [TestCase("xc7a35t", 50, 90)]
    [TestCase("xc7a100t", 135, 240)]
    [TestCase("xc7a200t", 365, 740)]
    [TestCase("xc7k325t", 445, 840)]
    [TestCase("ice40-hx8k", 32, 0)]
    [TestCase("ice40-up5k", 30, 8)]
    public void So_do_the_block_rams_and_dsps(string name, int blockRams, int dsps)
    {
        System.Text.Json.Nodes.JsonNode row = Tool.Run("devices --json")
            .Json["devices"]
            .AsArray()
            .Single(device => (string)device["name"] == name);
        Assert.That(((int)row["block_rams"], (int)row["dsps"]), Is.EqualTo((blockRams, dsps)));
    }

    /// <summary>The stored file is never written again: it stands for what users have kept.</summary>
    [Test]
    public void A_file_of_an_earlier_format_opens_with_its_own_delays_and_a_warning([Values(1, 2)] int version)
    {
        string stored = Path.Join(Outside.Repository, $"tests/GateSim.Tests/Fpga/Format{version}/xc7z020.json");
        Tool old = Tool.Run("estimate tanner-155 --json --device", stored);
        Tool current = Tool.Run("estimate tanner-155 --json");
        Assert.That(old.Get<int>("lut_functions"), Is.EqualTo(current.Get<int>("lut_functions")));
        Assert.That(old.Get<double>("fmax_mhz"), Is.GreaterThan(1.5 * current.Get<double>("fmax_mhz")));
        Assert.That(old.Json["fmax_low_mhz"], Is.Null);
        Assert.That($"{old.Json["warnings"]}", Does.Contain("as an earlier release described it").And.Contain("is not known"));
        Assert.That(DeviceCatalog.Load(stored).BlockRam is null, Is.EqualTo(version == 1));
    }

    [Test]
    public void A_printed_device_is_whole_and_gives_the_same_estimate(
        [ValueSource(typeof(DeviceCatalog), nameof(DeviceCatalog.Names))] string name
    )
    {
        using var scratch = new Scratch();
        string path = scratch.Write("part.json", Tool.Run($"devices {name}").Out);
        const string Command = "estimate regular:n=24,dv=3,dc=6 --json --device";
        Assert.That(
            Tool.Run(Command, path).Get<double>("fmax_low_mhz"),
            Is.EqualTo(Tool.Run(Command, name).Get<double>("fmax_low_mhz"))
        );
    }

    [Test]
    public void A_part_that_is_sold_as_less_than_its_die_holds_no_more_than_that()
    {
        Device part = DeviceCatalog.Load("xc7a35t");
        Netlist decoder = DecoderHardware.Build(CodeCatalog.Load("tanner-155"), new());
        Assert.That(
            Estimator.Estimate(decoder, part with { Limits = part.Limits with { Slices = 100 } }, Samples.AsWritten).Verdict,
            Is.EqualTo(Verdict.DoesNotFit)
        );
    }

    [TestCase(78, 22, 11)]
    [TestCase(51, 501, 18)]
    [TestCase(0, 0, 3)]
    public void The_academic_grid_is_the_smallest_square_for_clbs_and_pads(int clbs, int pads, int side) =>
        Assert.That(TileGrid.For(Samples.Academic, clbs, pads).Bounds, Is.EqualTo(new Region(0, 0, side, side)));

    [TestCase("\"slices\": 2", "\"slices\": 0", "clb.slices must be a whole number from 1 to 8")]
    [TestCase("\"slices\": 2", "\"slices\": \"two\"", "clb.slices must be")]
    [TestCase("\"slices\": 2", "\"slcies\": 2", "Is 'slcies' meant to be it?")]
    [TestCase("\"slices\": 2", "\"slices\": 2, \"colour\": 1", "there is no key 'clb.colour'")]
    [TestCase("\"slices\": 2", "\"slices\": 2, \"slices\": 3", "given twice")]
    [TestCase("\"slices\": 2", "\"slices\" 2", "not valid JSON")]
    [TestCase("\"delay_share\": 0.83", "\"delay_share\": 0", "delay_share must be")]
    [TestCase("\"format_version\": 3", "\"format_version\": 4", "needs a later release")]
    [TestCase("\"x\": 44", "\"x\": 74", "grid.holes[2].x must be")]
    public void A_faulty_file_is_refused_with_its_line(string good, string bad, string cause)
    {
        string text = DeviceCatalog.TextOf("xc7z020");
        int line = 1 + text[..text.IndexOf(good, StringComparison.Ordinal)].Count(c => c == '\n');
        using var scratch = new Scratch();
        string path = scratch.Write("part.json", text.Replace(good, bad, StringComparison.Ordinal));
        Assert.That(
            Assert.Throws<InputException>(() => DeviceCatalog.Load(path)).Message,
            Does.Contain($"part.json:{line}: ").And.Contain(cause)
        );
    }
}
