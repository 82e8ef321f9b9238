using System.Diagnostics;
using System.Text.Json.Nodes;
using GateSim.Studies;
using GateSim.Studies.ErrorRates;

namespace GateSim.Tests.Studies;

[Platform("Linux")]
public class SlurmTests
{
    [TestCase("fer tanner-155 --decoder gab,pgab --alpha 0.02,0.03")]
    [TestCase("fer nr-bg2-z4 --transmitted 120 --decoder spa,nms --precision float,fixed --ebn0 1:5:1 --target-fer 0.02")]
    [TestCase("patterns tanner-155 --weight 3")]
    [TestCase("sweep regular:n=28,dv=3,dc=7 --ways 0,2 --seeds 2")]
    public void A_job_array_and_its_merge_give_the_local_result_whatever_the_names(string command)
    {
        using var scratch = new Scratch("it's $(touch x) `touch y` %j \"é\";\n#SBATCH ");
        JsonNode jobs = Submit(
            scratch,
            $"{command} --slurm 3 --partition other --time-limit 7",
            "--account",
            "a b;c",
            "-o",
            "$HOME & co.csv",
            "--report",
            "a page"
        );
        Assert.That(
            Outside.Run(scratch, "scontrol", "show", "job", (string)jobs["merge_job"]),
            Does.Contain("Partition=other").And.Contain("TimeLimit=00:07:00").And.Contain("Account=a b;c")
        );
        Assert.That(Result(jobs), Is.EqualTo(Tool.Run($"{command} --json").Repeatable.ToString()));
        Assert.That(Directory.GetFiles(scratch.Folder), Is.EqualTo(new[] { scratch["$HOME & co.csv"] }));
        Assert.That(scratch["a page/index.html"], Does.Exist);
        Assert.That(File.ReadAllText(Path.Join((string)jobs["folder"], "shard-2.log")), Does.Contain("shard 2/3"));
    }

    [Test]
    public void A_study_finds_its_folder_under_the_name_that_another_release_gave_it()
    {
        using var scratch = new Scratch();
        const string Command = "fer tanner-155 --alpha 0.03 --slurm 2";
        JsonNode first = Submit(scratch, Command);
        Result(first);
        Directory.Move((string)first["folder"], scratch["gatesim-fer-00000000-2"]);
        File.Delete(scratch["gatesim-fer-00000000-2/result.json"]);
        JsonNode again = Submit(scratch, Command);
        Assert.That(Path.GetFileName((string)again["folder"]), Is.EqualTo("gatesim-fer-00000000-2"));
        Assert.That(Result(again), Does.Contain("points"));
    }

    [Test]
    public void A_requeued_task_goes_on_from_its_checkpoint()
    {
        using var scratch = new Scratch();
        JsonNode jobs = Submit(scratch, "fer tanner-155 --alpha 0.01 --min-failures 1e12 --slurm 1");
        string task = $"{jobs["array_job"]}_0";
        string folder = (string)jobs["folder"];
        try
        {
            Outside.WaitUntil(() => Saved().Seconds > 2, "the task's first frames");
            Outside.Run(scratch, "scontrol", "requeuehold", task);
            Outside.WaitUntil(
                () => Outside.Run(scratch, "squeue", "--noheader", "--format=%t", "--job", task).Trim() == "PD",
                "the task to stop"
            );
            long before = Saved().Tally.Frames;
            Assert.That(File.ReadAllText(Path.Join(folder, "shard-0.log")), Does.Contain("REQUEUE"), "Slurm's own message");

            // Slurm would wait two minutes, and refuses a start within the second of the stop.
            Outside.Run(scratch, "scontrol", "update", $"JobId={task}", "StartTime=now+4");
            Outside.Run(scratch, "scontrol", "release", task);
            Outside.WaitUntil(() => Saved().Tally.Frames != before, "the task to run again");
            Assert.That(Saved().Tally.Frames, Is.GreaterThan(before));
        }
        finally
        {
            Outside.Run(scratch, "scancel", task, (string)jobs["merge_job"]);
            Outside.WaitUntil(() => Outside.Run(scratch, "squeue", "--noheader", "--job", task) is "", "the task to end");
        }

        ErrorRatePoint Saved() => ((ErrorRateStudy)Study.Open(Path.Join(folder, "shard-0.json"))).Points[0];
    }

    [TestCase("--partition=absent", "sbatch refused the job")]
    [TestCase("--time-limit=soon", "sbatch refused the job")]
    public void A_refused_job_leaves_nothing_behind(string option, string cause)
    {
        RequireCluster();
        AssertRefused(cause, Tool.Program, "fer", "tanner-155", "--alpha", "0.1", "--slurm", "2", option);
    }

    [Test]
    public void Without_sbatch_nothing_is_written() =>
        AssertRefused("needs sbatch", "env", "PATH=", Tool.Program, "fer", "tanner-155", "--alpha", "0.1", "--slurm", "2");

    private static void AssertRefused(string cause, string program, params string[] arguments)
    {
        using var scratch = new Scratch();
        using Process run = Outside.Start(scratch.Folder, program, arguments);
        string error = run.StandardError.ReadToEnd();
        run.WaitForExit();
        new Tool(run.ExitCode, run.StandardOutput.ReadToEnd(), error).AssertRefused(cause);
        Assert.That(Directory.GetFileSystemEntries(scratch.Folder), Is.Empty);
    }

    private static void RequireCluster()
    {
        if (string.IsNullOrEmpty(Outside.SlurmConfiguration))
        {
            Assert.Ignore("GATESIM_TEST_SLURM_CONF is not set.");
        }
    }

    private static JsonNode Submit(Scratch scratch, string command, params string[] more)
    {
        RequireCluster();
        return JsonNode.Parse(Outside.Run(scratch, Tool.Program, [.. command.Split(' '), .. more, "--json"]));
    }

    private static string Result(JsonNode jobs)
    {
        Outside.WaitUntil(() => File.Exists((string)jobs["result"]), "the merge");
        return Tool.WithoutTimes(JsonNode.Parse(File.ReadAllText((string)jobs["result"]))).ToString();
    }
}
