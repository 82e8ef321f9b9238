namespace GateSim.Tests.Cli;

public class DecodeCommandTests
{
    [Test]
    public void Both_engines_give_the_same_trace([Values("gab", "pgab", "gdbf", "pgdbf")] string decoder)
    {
        string command =
            $"decode tanner-155 --errors 1,20,33,64,90,101,120,140,150 --decoder {decoder} --switch-iteration 2 --rng "
            + "lfsr --trace --json --engine";
        Tool model = Tool.Run(command, "model");
        Tool netlist = Tool.Run(command, "netlist");
        Assert.Multiple(() =>
        {
            Assert.That(netlist.Json["trace"].ToJsonString(), Is.EqualTo(model.Json["trace"].ToJsonString()));
            Assert.That(model.Json["trace"].AsArray(), Has.Count.EqualTo(model.Get<int>("iterations") + 1));
            Assert.That((int)model.Json["trace"][0]["wrong_bits"], Is.EqualTo(9));
        });
    }

    [TestCase("3,17,40", 100, 0)]
    [TestCase("3,17,40", 0, 1)]
    public void The_exit_code_says_whether_the_frame_was_corrected(string errors, int iterations, int exit) =>
        Assert.That(Tool.Run($"decode tanner-155 --errors {errors} --max-iterations {iterations}").Exit, Is.EqualTo(exit));

    [Test]
    public void The_waveform_has_the_ports_and_the_units()
    {
        using var scratch = new Scratch();
        Tool.Run("decode tanner-155 --errors 3 --vcd", scratch["wave.vcd"]);
        Assert.That(
            File.ReadAllText(scratch["wave.vcd"]),
            Does.Contain("decision [154:0]").And.Contain("$scope module vnu154 $end")
        );
    }

    [TestCase("--errors 155", "from 0 to 154")]
    [TestCase("--errors 4,0:10:2", "position 4 is in --errors twice")]
    [TestCase("--errors 3 --engine netlsit", "Did you mean 'netlist'?")]
    [TestCase("--errors 3 --engine model --vcd x.vcd", "--vcd needs --engine netlist")]
    [TestCase("--errors 3 --decoder pgab --probability 2", "probability must be from 0 to 1")]
    public void Bad_usage_gets_one_message(string options, string cause) =>
        Tool.Run($"decode tanner-155 {options}").AssertRefused(cause);
}
