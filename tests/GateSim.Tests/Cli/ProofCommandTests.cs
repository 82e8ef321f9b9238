namespace GateSim.Tests.Cli;

public class ProofCommandTests
{
    private const string Decoder = "regular:n=20,dv=3,dc=6 --decoder pgab --ways 2";

    [OneTimeSetUp]
    public void RequireZ3() => Outside.RequireZ3();

    [Test]
    public void A_file_from_build_is_proved([Values("d.blif", "d.aig")] string file)
    {
        using var scratch = new Scratch();
        Tool.Run($"build {Decoder} --map -o", scratch[file]);
        var run = Tool.Run($"verify {Decoder} --json --netlist", scratch[file]);
        Assert.That((run.Exit, run.Get<string>("verdict")), Is.EqualTo((0, "proved")));
    }

    [Test]
    public void A_file_with_a_changed_initial_value_is_judged_not_refused()
    {
        using var scratch = new Scratch();
        Tool.Run($"build {Decoder} --map -o", scratch["d.blif"]);
        scratch.Write(
            "d.blif",
            File.ReadAllText(scratch["d.blif"]).Replace("vnu7/d re clk 0", "vnu7/d re clk 1", StringComparison.Ordinal)
        );
        var run = Tool.Run($"verify {Decoder} --netlist", scratch["d.blif"]);
        Assert.That(run.Exit, Is.EqualTo(1));
        Assert.That(run.Out, Does.Contain("decision[7] is 1 in cycle 0, and should be 0").And.Contain("vnu7/d in cycle 0"));
    }

    [Test]
    public void With_no_time_the_obligations_stay_open()
    {
        var run = Tool.Run($"verify {Decoder} --timeout 0 --json");
        Assert.That((run.Exit, run.Get<string>("verdict")), Is.EqualTo((3, "unknown")));
        Assert.That(run.Json["obligations"].AsArray().Sum(kind => (int)kind["open"]), Is.Positive);
    }

    [Test]
    [Category(Outside.Slow)]
    public void The_z3_program_answers_each_query_as_it_states([Values("0.2", "0.3")] string probability)
    {
        using var scratch = new Scratch();
        Tool.Run($"build {Decoder} --map -o", scratch["d.blif"]);
        Tool.Run($"verify {Decoder} --probability {probability} --netlist", scratch["d.blif"], "--emit-smt2", scratch["queries"]);
        string[] files = Directory.GetFiles(scratch["queries"]);
        int refuted = files.Count(file => File.ReadAllText(file).Contains(":status sat", StringComparison.Ordinal));
        Assert.That(files, Has.Length.GreaterThan(1));
        Assert.That(refuted, Is.EqualTo(probability == "0.2" ? 0 : 1));
        foreach (string file in files)
        {
            Assert.That(File.ReadAllText(file), Does.Contain($":status {Outside.Run(scratch, "z3", file).Trim()})"));
        }
    }

    [Test]
    public void Ports_that_do_not_correspond_are_named()
    {
        using var scratch = new Scratch();
        string first = scratch.Write("a.blif", ".model m\n.inputs a\n.outputs y\n.names a y\n1 1\n.end\n");
        string second = scratch.Write("b.blif", ".model m\n.inputs b\n.outputs y\n.names b y\n1 1\n.end\n");
        Tool.Run("equiv", first, second).AssertRefused("only the first netlist has 'a'; only the second has 'b'");
        Tool.Run("verify tanner-155 --netlist", first).AssertRefused("only the netlist has 'a'");
    }
}
