using GateSim.Fpga.Devices;

namespace GateSim.Tests.Fpga;

public class DeviceTests
{
    [TestCase("xc7z020", 13_300, 53_200, 190)]
    [TestCase("xc7vx485t", 75_900, 303_600, 190)]
    [TestCase("xc6vlx240t", 37_680, 150_720, 128)]
    public void The_grids_add_up_to_the_vendor_totals(string name, long slices, long luts, int tracks)
    {
        Device device = DeviceCatalog.Load(name);
        Assert.That((device.SliceCount, device.LutCount, device.ChannelWidth), Is.EqualTo(((long?)slices, (long?)luts, tracks)));
    }

    [TestCase("xc7z020", 140, 220)]
    [TestCase("xc7vx485t", 1030, 2800)]
    [TestCase("xc6vlx240t", 416, 768)]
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
    public void A_file_of_format_1_still_gives_the_same_decoder()
    {
        string stored = Path.Join(Outside.Repository, "tests/GateSim.Tests/Fpga/Format1/xc7z020.json");
        (Tool old, Tool current) = (
            Tool.Run("estimate tanner-155 --json --device", stored),
            Tool.Run("estimate tanner-155 --json")
        );
        string[] keys = ["luts", "slices", "wirelength", "fmax_mhz"];
        Assert.That(keys.Select(old.Get<double>), Is.EqualTo(keys.Select(current.Get<double>)));
        Assert.That(DeviceCatalog.Load(stored).BlockRam, Is.Null);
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
    [TestCase("\"format_version\": 2", "\"format_version\": 3", "needs a later release")]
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
