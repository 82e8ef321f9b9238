using System.Text.Json;
using System.Text.Json.Nodes;
using GateSim.Fpga.Devices;
using GateSim.Ldpc.Codes;
using GateSim.Studies;
using GateSim.Studies.Designs;

namespace GateSim.Tests.Studies;

public class StoredDeviceTests
{
    private const string Sweep = "sweep regular:n=12,dv=3,dc=6";

    /// <summary>Beside each sweep of format 3 lies the file that its device had on that day.</summary>
    [TestCase("ice40-up5k", 1)]
    [TestCase("xc7a35t", 2)]
    public void A_device_of_format_3_opens_as_its_file_does(string name, int grade)
    {
        string stored = Path.Join(Outside.Repository, "tests/GateSim.Tests/Studies/Format3", name);
        Device converted = ((SweepStudy)Study.Open($"{stored}-sweep.json")).Plan.Devices.Single().Value;
        Device original = DeviceCatalog.Load($"{stored}.json").AtSpeedGrade(grade);
        Assert.That(converted.SpeedGrade?.Grade ?? 1, Is.EqualTo(grade));
        Assert.That(Describe(converted), Is.EqualTo(Describe(original)));

        static string Describe(Device device) =>
            JsonSerializer.Serialize<object[]>([
                device.Name,
                device.Clb,
                device.Grid,
                device.Limits,
                device.Delays,
                device.Wires,
                device.Clock,
                device.Energy,
                device.Fitted,
                device.FmaxInterval,
                device.BlockRamCount,
                device.DspCount,
                device.SpeedGrade?.BlockRamMhz,
                .. device.Primitives,
            ]);
    }

    [Test]
    public void A_sweep_does_not_go_on_with_an_edited_device_but_resumes_without_its_file()
    {
        using var scratch = new Scratch();
        JsonNode device = JsonNode.Parse(DeviceCatalog.TextOf("k6-frac-n10"));
        string[] arguments = [scratch.Write("part.json", $"{device}"), "--checkpoint", scratch["run"]];
        Assert.That(Tool.RunInterrupted($"{Sweep} --device", arguments).Exit, Is.EqualTo(130));

        device["clb"]["constant_cells"] = 1;
        scratch.Write("part.json", $"{device}");
        Tool.Run($"{Sweep} --device", arguments).AssertRefused("it has another device");

        File.Delete(scratch["part.json"]);
        Assert.That(Tool.Run("resume --json", scratch["run"]).Json["rows"].AsArray(), Has.Count.EqualTo(1));
    }

    [Test]
    public void A_device_that_its_name_does_not_load_can_be_swept_but_not_saved()
    {
        using var scratch = new Scratch();
        var plan = new SweepPlan
        {
            Codes = [new("code", CodeCatalog.Load("regular:n=12,dv=3,dc=6"))],
            Devices = [new("xc7a35t", DeviceCatalog.Load("k6-frac-n10"))],
        };
        var study = new SweepStudy(plan);
        study.Run();
        Assert.That(study.Best, Is.Not.Null);
        Assert.That(
            () => new SweepStudy(plan).Run(new RunOptions { Checkpoint = scratch["run"] }),
            Throws.TypeOf<InputException>()
        );
    }
}
