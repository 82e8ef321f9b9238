using System.Diagnostics;
using System.Text.Json.Nodes;
using GateSim.Studies;
using GateSim.Studies.ErrorRates;

namespace GateSim.Tests.Studies;

public class CheckpointTests
{
    private const string Rates = "fer tanner-155 --decoder gab,pgdbf --alpha 0.03,0.05 --min-failures 40 --json";
    private const string Patterns = "patterns qc:z=6,n=48,dv=3,dc=6 --weight 3 --decoder pgab --trials 5 --json";

    private const string Sweep =
        "sweep regular:n=28,dv=3,dc=7 --ways 0,2 --device k6-frac-n10 --channel-width 60,4 --seeds 2 --json";

    private const string Gaussian =
        "fer nr-bg2-z4 --transmitted 130 --shorten 3 --decoder spa,oms --schedule layered --precision float,fixed "
        + "--ebn0 1:6:1 --target-fer 0.01 --min-failures 40 --json";

    private static readonly string[] Commands =
    [
        Rates,
        Gaussian,
        Patterns,
        Sweep,
        "fer tanner-155 --alpha 0.01 --max-frames 70001 --json",
    ];

    [Test]
    public void Merged_shards_give_the_whole_run([ValueSource(nameof(Commands))] string command, [Values(1, 3, 7)] int count)
    {
        using var scratch = new Scratch();
        string[] shards = Shards(scratch, command, count);
        Assert.That(
            Tool.Run("merge --json", [.. shards.Reverse()]).Repeatable.ToString(),
            Is.EqualTo(Tool.Run(command).Repeatable.ToString())
        );
    }

    [Test]
    public void Merge_rejects_missing_repeated_foreign_and_unfinished_shards()
    {
        using Scratch scratch = new();
        using Scratch other = new();
        string[] shards = Shards(scratch, Rates, 3);
        Tool.Run("merge", shards[0], shards[2]).AssertRefused("these are missing: 1");
        Tool.Run("merge", [.. shards, shards[1]]).AssertRefused("shard 1/3 is given twice");
        Tool.Run("merge", shards[0], Shards(other, $"{Rates} --seed 2", 3)[1]).AssertRefused("it has seed 2, not 1");
        Tool.Run("merge", shards[0], Shards(other, Patterns, 3)[1]).AssertRefused("it is of 'patterns', not 'fer'");
        Tool.Run("merge", shards[0], Shards(other, Rates, 2)[1]).AssertRefused("one of 2 shards");
        Tool.Run("merge", other.Write("plain.json", Tool.Run(Rates).Out)).AssertRefused("neither a checkpoint nor");
        Assert.That(Tool.RunInterrupted($"{Rates} --shard 1/3 --checkpoint", other["begun"]).Exit, Is.EqualTo(130));
        Tool.Run("merge", shards[0], other["begun"], shards[2]).AssertRefused("shard 1/3 is not finished");
    }

    [Test]
    public void A_run_that_is_interrupted_again_and_again_ends_the_same([ValueSource(nameof(Commands))] string command)
    {
        using var scratch = new Scratch();
        Tool.RunInterrupted($"{command} --checkpoint", scratch["run"]);
        for (int steps = 1; steps < 4; steps++)
        {
            using var stop = new StopAfter(steps);
            Assert.Catch<OperationCanceledException>(() =>
                Study.Open(scratch["run"]).Run(new RunOptions { Checkpoint = scratch["run"] }, stop, stop.Token)
            );
        }

        Assert.That(
            Tool.Run($"{command} --checkpoint", scratch["run"]).Repeatable.ToString(),
            Is.EqualTo(Tool.Run(command).Repeatable.ToString())
        );
    }

    [Test, Platform("Linux")]
    [Category(Outside.Slow)]
    public void A_signal_leaves_a_checkpoint_that_resumes([Values("TERM", "KILL")] string signal)
    {
        using var scratch = new Scratch();
        using Process endless = Outside.Start(
            scratch.Folder,
            Tool.Program,
            "fer tanner-155 --alpha 0.002 --min-failures 1e12 --threads 1 --checkpoint run".Split(' ')
        );
        Outside.WaitUntil(() => File.Exists(scratch["run"]) && Saved().Frames > 0, "the first frames");
        Outside.Run(scratch, "sh", "-c", $"kill -{signal} {endless.Id}");
        endless.WaitForExit();
        Assert.That(endless.ExitCode, Is.EqualTo(signal == "TERM" ? 130 : 137));
        JsonNode direct = Tool.Run($"fer tanner-155 --alpha 0.002 --min-failures 0 --max-frames {Saved().Frames} --json").Json[
            "points"
        ][0];
        Assert.That(Saved().BitErrors, Is.EqualTo((long)direct["bit_errors"]));

        GateSim.Ldpc.ErrorRates.FrameTally Saved() => ((ErrorRateStudy)Study.Open(scratch["run"])).Points[0].Tally;
    }

    [Test]
    public void A_checkpoint_of_another_run_or_a_damaged_one_is_refused_and_kept()
    {
        using var scratch = new Scratch();
        Tool.Run($"{Rates} --checkpoint", scratch["run"]);
        string saved = File.ReadAllText(scratch["run"]);
        (string Text, string Command, string Cause)[] cases =
        [
            (saved, Rates.Replace("0.05", "0.06", StringComparison.Ordinal), "it has alphas 0.05, not 0.06"),
            (saved, Rates.Replace("tanner-155", "regular:n=155,dv=3,dc=5", StringComparison.Ordinal), "it has another code"),
            (saved, $"{Rates} --shard 0/2", "it is of shard 0/1"),
            (saved[..^40], Rates, "not well-formed"),
            (saved.Replace("\"failures\":40", "\"failures\":41", StringComparison.Ordinal), Rates, "does not match its checksum"),
            (
                saved.Replace("\"format_version\":3", "\"format_version\":4", StringComparison.Ordinal),
                Rates,
                "needs a later release"
            ),
            ("my notes", Rates, "no checkpoint"),
        ];
        foreach ((string text, string command, string cause) in cases)
        {
            Tool.Run($"{command} --checkpoint", scratch.Write("run", text)).AssertRefused(cause);
            Assert.That(File.ReadAllText(scratch["run"]), Is.EqualTo(text));
        }
    }

    [Test]
    public void A_checkpoint_may_be_laid_out_again()
    {
        using var scratch = new Scratch();
        Tool.Run("fer tanner-155 --alpha 1e-5 --max-frames 9 --checkpoint", scratch["run"]);
        var sorted = new JsonObject(
            JsonNode
                .Parse(File.ReadAllText(scratch["run"]))
                .AsObject()
                .OrderBy(pair => pair.Key)
                .Select(pair => KeyValuePair.Create(pair.Key, pair.Value.DeepClone()))
        );

        // The blank leaves out an elapsed time such as 7.1E-05.
        Assert.That(sorted.ToString(), Does.Contain(" 1E-05"));
        Assert.That(
            Study.Open(scratch.Write("run", sorted.ToString().Replace(" 1E-05", " 0.00001", StringComparison.Ordinal))).IsComplete
        );
    }

    [Test]
    public void A_shards_result_is_neither_overwritten_by_output_nor_rewritten_by_resume()
    {
        using var scratch = new Scratch();
        string[] shards = Shards(scratch, Rates, 2);
        string result = File.ReadAllText(shards[1]);
        Tool.Run("merge", [.. shards, "-o", shards[1]]).AssertRefused("two purposes");
        Assert.That(Tool.Run("resume", shards[1]).Exit, Is.Zero);
        Assert.That(File.ReadAllText(shards[1]), Is.EqualTo(result));
    }

    [Test]
    public void A_released_checkpoint_of_min_sum_goes_on_under_its_command_to_the_released_counts()
    {
        using var scratch = new Scratch();
        string stored = Path.Join(Outside.Repository, "tests/GateSim.Tests/Studies/Format1/min-sum");
        File.Copy($"{stored}-unfinished.json", scratch["1"]);
        Assert.That(
            Tool.Run($"{File.ReadAllText($"{stored}-command.txt").Trim()} --shard 1/2 --checkpoint", scratch["1"]).Exit,
            Is.Zero
        );
        JsonObject merged = Tool.Run("merge --json", $"{stored}-finished.json", scratch["1"]).Repeatable;
        JsonObject released = Tool.WithoutTimes(JsonNode.Parse(File.ReadAllText($"{stored}-result.json")));
        Assert.That(released["points"].AsArray().Zip(merged["points"].AsArray(), IsWithin), Has.Exactly(6).True);
        Assert.That(IsWithin(released["options"], merged["options"]));
    }

    [Test]
    public void An_earlier_sweep_does_not_go_on_at_another_speed_grade()
    {
        using var scratch = new Scratch();
        string stored = Path.Join(Outside.Repository, "tests/GateSim.Tests/Studies/Format2/cores");
        File.Copy($"{stored}-unfinished.json", scratch["1"]);
        Tool.Run($"{File.ReadAllText($"{stored}-command.txt").Trim()} --speed-grade 2 --shard 1/2 --checkpoint", scratch["1"])
            .AssertRefused("of another run");
    }

    [Test]
    public void Shards_of_format_2_keep_their_numbers(
        [Values("gaussian", "symmetric", "cores")] string kind,
        [Values] bool isResumed
    )
    {
        using var scratch = new Scratch();
        string stored = Path.Join(Outside.Repository, "tests/GateSim.Tests/Studies/Format2", kind);
        string command = File.ReadAllText($"{stored}-command.txt").Trim();
        File.Copy($"{stored}-unfinished.json", scratch["1"]);

        // The first run saves the file in today's format, so the second shows that nothing is lost by that.
        string goOn = isResumed ? "resume" : $"{command} --shard 1/2 --checkpoint";
        Assert.That(Tool.RunInterrupted(goOn, scratch["1"]).Exit, Is.EqualTo(130));
        Assert.That(File.ReadAllText(scratch["1"]), Does.StartWith("{\"format_version\":3"));
        Assert.That(Tool.Run(goOn, scratch["1"]).Exit, Is.Zero);
        var merged = Tool.Run("merge --json", $"{stored}-finished.json", scratch["1"]);
        JsonObject released = Tool.WithoutTimes(JsonNode.Parse(File.ReadAllText($"{stored}-result.json")));
        Assert.That(IsWithin(released["options"], merged.Json["options"]));
        Assert.That(merged.Warnings, Does.Contain("begun by an earlier release"));
        string[] keys =
            kind == "cores"
                ? ["message_bits", "posterior_bits", "llr_gain", "offset"]
                : ["message_bits", "scale", "offset", "frames", "failures", "bit_errors", "average_iterations"];
        string[] Of(JsonNode result) => [.. result["points"].AsArray().SelectMany(point => keys.Select(key => $"{point[key]}"))];
        Assert.That(Of(merged.Json), Is.EqualTo(Of(released)));
        if (kind == "cores")
        {
            // The stored row keeps its figures, and the new one counts its bits in the same way.
            double BitsPerCycle(JsonNode row) => (double)row["throughput_mbps"] / (double)row["fmax_mhz"];
            Assert.That(IsWithin(released["rows"][0], merged.Repeatable["rows"][0]));
            Assert.That(BitsPerCycle(merged.Json["rows"][1]), Is.EqualTo(BitsPerCycle(released["rows"][1])).Within(0.1).Percent);
            Assert.That(merged.Json["rows"][0]["worst_fer"], Is.Not.Null);
        }
    }

    [Test]
    public void A_number_that_is_given_must_be_the_checkpoints_and_one_that_was_given_must_be_again()
    {
        using var scratch = new Scratch();
        string stored = Path.Join(Outside.Repository, "tests/GateSim.Tests/Studies/Format2/symmetric");
        string command = File.ReadAllText($"{stored}-command.txt").Trim();
        File.Copy($"{stored}-unfinished.json", scratch["old"]);
        Tool.Run($"{command} --message-bits 6 --shard 1/2 --checkpoint", scratch["old"]).AssertRefused("message_bits 4, not 6");
        Tool.Run($"{command} --message-bits 4 --checkpoint", scratch["new"]);
        Tool.Run($"{command} --checkpoint", scratch["new"]).AssertRefused("message_bits 4, not 6");
    }

    /// <summary>The stored files are never written again: they stand for what users have kept.</summary>
    [Test]
    public void Shards_of_format_1_still_resume_and_merge([Values("fer", "min-sum", "patterns", "sweep")] string kind)
    {
        using var scratch = new Scratch();
        string stored = Path.Join(Outside.Repository, "tests/GateSim.Tests/Studies/Format1", kind);
        File.Copy($"{stored}-unfinished.json", scratch["shard"]);
        Assert.That(Study.Open(scratch["shard"]).IsComplete, Is.False);
        Assert.That(Tool.Run("resume", scratch["shard"]).Exit, Is.Zero);
        JsonObject merged = Tool.Run("merge --json", $"{stored}-finished.json", scratch["shard"]).Repeatable;
        string formerDefault = kind == "min-sum" ? " --posterior-bits 6" : "";
        JsonObject direct = Tool.Run(File.ReadAllText($"{stored}-command.txt").Trim() + formerDefault).Repeatable;
        if (kind == "sweep")
        {
            // A later release may estimate better, so rows are held against what was stored.
            Assert.That(merged["rows"].AsArray(), Has.Count.EqualTo(direct["rows"].AsArray().Count));
            JsonObject finished = Tool.WithoutTimes(JsonNode.Parse(File.ReadAllText($"{stored}-finished.json")));
            foreach ((string index, JsonNode row) in finished["work"].AsObject())
            {
                JsonNode kept = merged["rows"][int.Parse(index, null)];
                Assert.That(row.AsObject().Where(pair => !IsWithin(pair.Value, kept[pair.Key])), Is.Empty);
            }
        }
        else
        {
            string key = kind == "patterns" ? "classes" : "points";
            Assert.That(merged[key].ToString(), Is.EqualTo(direct[key].ToString()));
        }
    }

    [Test]
    public void Shards_of_PGDBF_in_format_1_open_whole_and_say_what_they_searched()
    {
        using var scratch = new Scratch();
        string stored = Path.Join(Outside.Repository, "tests/GateSim.Tests/Studies/Format1/pgdbf-shard-");
        var merged = Tool.Run("merge --json", $"{stored}0.json", $"{stored}1.json");
        Assert.That(
            merged.Get<long>("failing_patterns"),
            Is.EqualTo(Tool.Run("patterns qc:z=7,n=42,dv=3,dc=6 --weight 2 --json").Get<long>("failing_patterns"))
        );
        Assert.That(merged.Warnings, Does.Contain("on the failures of Gallager B"));
        Tool.Run("patterns qc:z=7,n=42,dv=3,dc=6 --weight 2 --decoder pgdbf --trials 4 --shard 1/2 --checkpoint", scratch["new"]);
        Tool.Run("merge", $"{stored}0.json", scratch["new"]).AssertRefused("searched in another way");
    }

    [Test]
    public void A_search_goes_on_in_the_unit_of_work_that_its_checkpoint_stores()
    {
        using var scratch = new Scratch();
        using var stop = new StopAfter(3);
        Tool.RunInterrupted($"{Patterns} --checkpoint", scratch["run"]);
        Assert.Catch<OperationCanceledException>(() =>
            Study.Open(scratch["run"]).Run(new RunOptions { Checkpoint = scratch["run"] }, stop, stop.Token)
        );

        // The work so far becomes one unit of its own size, as another release might have cut it.
        JsonObject saved = JsonNode.Parse(File.ReadAllText(scratch["run"])).AsObject();
        Assert.That((long)saved["work"]["units"], Is.GreaterThan(1));
        saved["work"]["method"]["prefixes_per_unit"] =
            (int)saved["work"]["method"]["prefixes_per_unit"] * (int)saved["work"]["units"];
        saved["work"]["units"] = 1;
        saved.Remove("sha256");
        saved["sha256"] = GateSim.Studies.Storage.StudyFile.Checksum(saved);
        Assert.That(
            Tool.Run("resume --json", scratch.Write("recut", saved.ToJsonString())).Repeatable.ToString(),
            Is.EqualTo(Tool.Run(Patterns).Repeatable.ToString())
        );
    }

    [Test]
    public void A_seed_that_can_change_nothing_is_said_to()
    {
        using var scratch = new Scratch();
        Assert.That(Tool.Run($"{Rates} --seed 2 --checkpoint", scratch["run"]).Warnings, Is.Empty);
        Assert.That(
            new[]
            {
                Tool.Run("merge --seed 3 --json", scratch["run"]),
                Tool.Run("resume --seed 3 --json", scratch["run"]),
                Tool.Run("code tanner-155 --seed 3 --json"),
            }.Select(run => run.Warnings),
            Has.All.Contain("--seed has no effect")
        );
    }

    [Test]
    public void A_shard_without_rows_has_the_header_of_one_with_them()
    {
        using var scratch = new Scratch();
        string[][] tables = [.. Enumerable.Range(0, 2).Select(Table)];
        Assert.That(tables.Select(lines => lines.Length), Is.EqualTo((int[])[2, 1]));
        Assert.That(tables[1][0].Split(','), Is.SupersetOf(tables[0][0].Split(',')));

        string[] Table(int shard)
        {
            Tool.Run($"sweep regular:n=14,dv=3,dc=7 --shard {shard}/2 --json -o", scratch["rows.csv"]);
            return File.ReadAllLines(scratch["rows.csv"]);
        }
    }

    [Test]
    public void A_checkpoint_on_a_device_of_format_1_still_belongs_to_its_command()
    {
        using var scratch = new Scratch();
        File.Copy(Path.Join(Outside.Repository, "tests/GateSim.Tests/Studies/Format1/zynq-sweep.json"), scratch["run"]);
        var run = Tool.Run("sweep regular:n=14,dv=3,dc=7 --ways 0,2 --seeds 2 --json --checkpoint", scratch["run"]);
        Assert.That(run.Json["rows"].AsArray().Select(row => (string)row["verdict"]), Is.EqualTo(Enumerable.Repeat("routed", 4)));
        Assert.That($"{run.Json["warnings"]}", Does.Contain("as an earlier release described it"));
        Assert.That(run.Json["rows"].AsArray().Select(row => row["fmax_low_mhz"]), Has.All.Null);
    }

    /// <summary>Whether all that was stored is still there. Keys may have been added.</summary>
    private static bool IsWithin(JsonNode stored, JsonNode read) =>
        (stored, read) switch
        {
            (JsonObject old, JsonObject now) => old.All(pair => now.ContainsKey(pair.Key) && IsWithin(pair.Value, now[pair.Key])),
            (JsonArray old, JsonArray now) => old.Count == now.Count && old.Zip(now, IsWithin).All(same => same),
            _ => JsonNode.DeepEquals(stored, read),
        };

    /// <summary>Shards are saved both ways: as results and as checkpoints.</summary>
    private static string[] Shards(Scratch scratch, string command, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(index =>
                {
                    string path = scratch[Path.GetRandomFileName()];
                    Tool run = Tool.Run($"{command} --shard {index}/{count} --checkpoint", path);
                    return index % 2 == 0 ? path : scratch.Write($"{index}.json", run.Out);
                }),
        ];

    private sealed class StopAfter(int steps) : CancellationTokenSource, IProgress<RunProgress>
    {
        public void Report(RunProgress value)
        {
            if (--steps == 0)
            {
                Cancel();
            }
        }
    }
}
