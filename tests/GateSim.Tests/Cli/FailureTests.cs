using System.Diagnostics;

namespace GateSim.Tests.Cli;

/// <summary>Links, pipes, full disks and limits. Each ends in one message, with nothing lost and nothing left behind.</summary>
[Platform("Linux")]
public class FailureTests
{
    [TestCase("code input -o link.alist", "small.alist")]
    [TestCase("build input -o link.blif", "gate.blif")]
    [TestCase("fer input --alpha 0.1 -o link.csv", "small.alist")]
    [TestCase("simulate input --random 2 --vcd here/input", "gate.blif")]
    public void An_output_that_leads_to_the_input_is_refused(string command, string file)
    {
        using var scratch = new Scratch();
        File.Copy(Outside.Ordinary(file), scratch["input"]);
        Shell(scratch, $"ln -s . here; for e in alist blif csv; do ln -s input link.$e; done; gatesim {command}")
            .AssertRefused("two purposes");
        Assert.That(File.ReadAllBytes(scratch["input"]), Is.EqualTo(File.ReadAllBytes(Outside.Ordinary(file))));
    }

    [Test]
    public void A_folder_does_not_hide_the_standard_code_that_it_is_named_after()
    {
        using var scratch = new Scratch();
        Assert.That(Shell(scratch, "mkdir wifi-648-r12; gatesim code wifi-648-r12 --json").Get<int>("n"), Is.EqualTo(648));
    }

    [Test]
    public void A_pipe_and_a_link_stay_what_they_are()
    {
        using var scratch = new Scratch();
        Tool run = Shell(
            scratch,
            "mkfifo pipe.alist; ln -s new link.alist; cat pipe.alist > piped & gatesim code tanner-155 -o pipe.alist; wait; "
                + "gatesim code tanner-155 -o link.alist; test -p pipe.alist -a -L link.alist"
        );
        Assert.That(run.Exit, Is.Zero);
        Assert.That(File.ReadAllText(scratch["piped"]), Does.StartWith("155 93").And.EqualTo(File.ReadAllText(scratch["new"])));
    }

    [TestCase("gatesim code tanner-155 > /dev/full", "standard output: cannot write here: No space")]
    [TestCase("gatesim simulate cnu:dc=4 --random 9999 -o /dev/full --vcd wave", "/dev/full: cannot write here: No space")]
    [TestCase("gatesim simulate cnu:dc=4 --random 9 --vcd /dev/full -o table", "/dev/full: cannot write here: No space")]
    [TestCase("gatesim simulate cnu:dc=4 --random 999999 -o /dev/stdout | true; exit ${PIPESTATUS[0]}", "Broken pipe")]
    [TestCase("ulimit -f 8; gatesim code array-2212 -o h_Dform", "limit on file size")]
    [TestCase("ulimit -f 8; gatesim build tanner-155 -o d.aig", "limit on file size")]
    [TestCase("ulimit -f 1; gatesim fer tanner-155 --alpha 0.1 --checkpoint run", "limit on file size")]
    // In a heap as small as 32 MB the runtime's collector itself can crash: see dotnet/runtime#129681.
    [TestCase("DOTNET_GCHeapHardLimit=8000000 gatesim build qc:z=4000,n=96000,dv=2,dc=4 -o d.v", "out of memory")]
    public void Running_out_of_room_is_one_message_and_leaves_no_file(string script, string cause)
    {
        using var scratch = new Scratch();
        Shell(scratch, script).AssertRefused(cause);
        Assert.That(Directory.GetFileSystemEntries(scratch.Folder), Is.Empty);
    }

    [Test]
    public void A_proof_that_would_not_fit_is_refused_with_the_amount()
    {
        Outside.RequireZ3();
        using var scratch = new Scratch();
        Shell(scratch, "DOTNET_GCHeapHardLimit=10000000 gatesim verify qc:z=400,n=9600,dv=3,dc=6")
            .AssertRefused("GB of memory for its data, and may have only 0.25 GB");
    }

    [Test]
    public void With_no_room_for_the_message_the_exit_code_still_tells()
    {
        using var scratch = new Scratch();
        Assert.That(Shell(scratch, "gatesim code absent 2> /dev/full").Exit, Is.EqualTo(2));
    }

    [Test]
    public void The_draft_of_a_killed_run_is_cleared_by_the_next()
    {
        using var scratch = new Scratch();
        using (
            Process endless = Outside.Start(
                scratch.Folder,
                Tool.Program,
                "simulate cnu:dc=4 --random 1e12 --lanes 1 -o table".Split(' ')
            )
        )
        {
            Outside.WaitUntil(
                () => new DirectoryInfo(scratch.Folder).GetFiles().Any(file => file.Exists && file.Length > 0),
                "the draft"
            );
            endless.Kill();
            endless.WaitForExit();
        }

        Tool.Run("simulate cnu:dc=4 --random 3 -o", scratch["table"]);
        Assert.That(Directory.GetFiles(scratch.Folder), Is.EqualTo(new[] { scratch["table"] }));
    }

    [Test]
    [Category(Outside.Slow)]
    public void A_checkpoint_has_one_run_at_a_time_and_an_interrupt_shows_the_finished_points()
    {
        const string Command = "fer tanner-155 --alpha 0.05,1e-9 --json --checkpoint";
        using var scratch = new Scratch();
        using Process first = Outside.Start(scratch.Folder, Tool.Program, [.. Command.Split(' '), "run"]);
        try
        {
            Outside.WaitUntil(
                () =>
                    File.Exists(scratch["run"])
                    && ((GateSim.Studies.ErrorRates.ErrorRateStudy)GateSim.Studies.Study.Open(scratch["run"])).FinishedPoints
                        is [_],
                "the first point"
            );
            Tool.Run(Command, scratch["run"]).AssertRefused("another run is using this checkpoint");
            Outside.Run(scratch, "sh", "-c", $"kill -TERM {first.Id}");
            var stopped = new Tool(0, first.StandardOutput.ReadToEnd(), "");
            first.WaitForExit();
            Assert.That((first.ExitCode, stopped.Get<bool>("interrupted")), Is.EqualTo((130, true)));
            Assert.That(
                stopped.Repeatable["points"].ToString(),
                Is.EqualTo(Tool.Run("fer tanner-155 --alpha 0.05 --json").Repeatable["points"].ToString())
            );
            Assert.That(Directory.GetFiles(scratch.Folder), Is.EqualTo(new[] { scratch["run"] }));
        }
        finally
        {
            first.Kill();
        }
    }

    /// <summary>The runtime keeps its compiled code in a file, which a small limit on file size would forbid.</summary>
    private static Tool Shell(Scratch scratch, string script)
    {
        using Process run = Outside.Start(
            scratch.Folder,
            "bash",
            "-c",
            $"export PATH=$0:$PATH DOTNET_EnableWriteXorExecute=0; {script}",
            Path.GetDirectoryName(Tool.Program)
        );
        Task<string> error = run.StandardError.ReadToEndAsync();
        string output = run.StandardOutput.ReadToEnd();
        run.WaitForExit();
        return new Tool(run.ExitCode, output, error.Result);
    }
}
