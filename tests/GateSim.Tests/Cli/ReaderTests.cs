using System.Text;
using System.Text.Json.Nodes;
using GateSim.Fpga.Devices;

namespace GateSim.Tests.Cli;

/// <summary>Every reader of users' files, on files as people save them and on files that are damaged.</summary>
public class ReaderTests
{
    private const string Code = "qc:z=5,n=20,dv=3,dc=4";

    private const string Hierarchical = """
        .model top
        .inputs clk a b
        .outputs y z
        .names $false
        .names $true
        1
        .names $undef
        .subckt half x=a y=b s=t c=unconn
        .cname adder
        .attr src "top.v:3"
        .subckt $_SDFFE_PP0P_ C=clk D=t E=$true Q=y R=b
        .param INIT 0
        .conn y w
        .latch w z re clk 2
        .end
        .model half
        .inputs x y
        .outputs s c
        .names x y s
        10 1
        01 1
        .names x y c
        11 1
        .exdc
        .names x c
        1 1
        .end

        """;

    private static readonly string[] TextFiles =
    [
        "h.alist",
        "h.qc",
        "h_Dform",
        "h.mtx",
        "h.csv",
        "n.blif",
        "hierarchy.blif",
        "n.aag",
        "stimulus.csv",
        "device.json",
        "checkpoint.json",
    ];

    private static readonly string[] AllFiles = [.. TextFiles, "n.aig"];

    private static readonly string[] Extremes =
    [
        "0",
        "-1",
        "2000000000",
        "99999999999999999999",
        "1e400",
        "",
        "null",
        "\"",
        "\\",
        "[",
        "é",
    ];

    [Test]
    public void However_it_is_saved_a_file_gives_the_result_of_the_clean_one([ValueSource(nameof(TextFiles))] string name)
    {
        using var scratch = new Scratch("gatesim é ü ");
        string text = Encoding.UTF8.GetString(Sample(scratch, name));
        string clean = Result(name, Encoding.UTF8.GetBytes(text));
        Dictionary<string, byte[]> saved = new()
        {
            ["a byte-order mark"] = Marked(Encoding.UTF8, text),
            ["UTF-16"] = Marked(Encoding.Unicode, text.ReplaceLineEndings("\r\n")),
            ["big-endian UTF-16"] = Marked(Encoding.BigEndianUnicode, text),
            ["CRLF"] = Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n")),
            ["trailing blanks"] = Encoding.UTF8.GetBytes(text.ReplaceLineEndings(" \t\n")),
            ["empty lines"] = Encoding.UTF8.GetBytes("\n" + text.ReplaceLineEndings("\n\n")),
            ["no final newline"] = Encoding.UTF8.GetBytes(text.TrimEnd()),
        };
        if (!name.EndsWith(".json", StringComparison.Ordinal))
        {
            saved["tabs"] = Encoding.UTF8.GetBytes(text.Replace(' ', '\t'));
        }

        if (name is ['h', ..] or "n.blif")
        {
            saved["a comment in Windows-1252"] = Encoding.Latin1.GetBytes($"{text}# Jos\u00E9\u0085 1 2\n");
        }

        if (name.EndsWith(".csv", StringComparison.Ordinal))
        {
            saved["a title and semicolons"] = Encoding.UTF8.GetBytes($"My table\n{text.Replace(',', ';')}");
        }

        foreach ((string how, byte[] bytes) in saved)
        {
            Assert.That(Result(name, bytes), Is.EqualTo(clean), how);
        }

        Assert.That(Result(name.ToUpperInvariant(), Encoding.UTF8.GetBytes(text)), Is.EqualTo(clean), "in upper case");
        Assert.That(Result("bare", Encoding.UTF8.GetBytes(text)), Is.EqualTo(clean), "without an extension");

        static byte[] Marked(Encoding encoding, string content) => [.. encoding.Preamble, .. encoding.GetBytes(content)];

        string Result(string file, byte[] bytes)
        {
            File.WriteAllBytes(scratch[file], bytes);
            Tool run = Read(scratch, name, scratch[file]);
            Assert.That(run.Error, Is.Empty);
            JsonObject json = run.Repeatable;
            json.Remove("options");
            json.Remove("name");
            return json.ToString() + (File.Exists(scratch["out.alist"]) ? File.ReadAllText(scratch["out.alist"]) : "");
        }
    }

    [Test]
    [Category(Outside.Slow)]
    public void A_damaged_file_ends_in_a_result_or_in_one_message([ValueSource(nameof(AllFiles))] string name)
    {
        using var scratch = new Scratch();
        byte[] sample = Sample(scratch, name);
        int refused = 0;
        Samples.ForSeeds(250, random =>
        {
            File.WriteAllBytes(scratch[name], Damage(sample, random));
            File.Delete(scratch["out.alist"]);
            Tool run = Read(scratch, name, scratch[name]);
            if (run.Exit is not (0 or 1))
            {
                refused++;
                run.AssertRefused(name);
                Assert.That(scratch["out.alist"], Does.Not.Exist);
            }

            Assert.That(Directory.GetFiles(scratch.Folder, ".gatesim-*"), Is.Empty);
        });
        Assert.That(refused, Is.GreaterThan(25));
    }

    [TestCase("h.alist", "2000000000 1000\n3 6\n", "over the limit")]
    [TestCase("h.mtx", "%%MatrixMarket matrix coordinate pattern general\n5 2000000000 1\n1 1\n", "over the limit")]
    [TestCase("h.qc", "2 1 1000000000\n0 1\n", "over the limit")]
    [TestCase("h_Dform", "0 2000000000\n", "over the limit")]
    [TestCase("n.aag", "aag 2000000000 2000000000 0 0 0\n", "over the limit")]
    [TestCase("n.aag", "aag 16000000 0 0 16000000 0\n", "cut off")]
    [TestCase("n.blif", ".model m\n.inputs a\n.subckt m a=a\n.end\n", "includes itself")]
    public void An_enormous_claim_is_refused_without_allocating_for_it(string name, string text, string cause) =>
        AssertRefusedCheaply(name, text, cause);

    [TestCase(60, 2, "nets")]
    [TestCase(300, 1, "deeper than the limit")]
    public void So_is_a_hierarchy_that_is_too_wide_or_too_deep(int levels, int copies, string cause) =>
        AssertRefusedCheaply(
            "n.blif",
            string.Concat(
                Enumerable
                    .Range(0, levels)
                    .Select(level =>
                        $".model m{level}\n.inputs "
                        + $"a\n{string.Concat(Enumerable.Repeat($".subckt m{level + 1} a=a\n", copies))}.end\n"
                    )
            ) + $".model m{levels}\n.inputs a\n.names a b\n0 1\n.end\n",
            cause
        );

    [Test]
    public void The_locale_changes_nothing()
    {
        using var scratch = new Scratch();
        string[] command = "estimate tanner-155 --fill 0.5".Split(' ');
        Assert.That(
            Outside.Run(scratch, "env", ["LC_ALL=de_DE.UTF-8", Tool.Program, .. command]),
            Is.EqualTo(Tool.Run(command[0], command[1..]).Out)
        );
    }

    [TestCase(
        "n.blif",
        ".model m\n.inputs \u00E9 \u00E8\n.outputs \u00E9\n.end\n",
        ":2: '\uFFFD' has a character that is not UTF-8"
    )]
    [TestCase("n.bench", "INPUT(\u00E9)\nOUTPUT(\u00E8)\n", ":1: 'INPUT(\uFFFD)' has a character that is not UTF-8")]
    [TestCase("n.aag", "aag 1 1 0 1 0\n2\n2\ni0 \u00E9\n", ":4: '\uFFFD' has a character that is not UTF-8")]
    [TestCase("h.txt", "1\u00A00\u00A01\n0 1 1\n", ":1: '1\uFFFD0\uFFFD1' has a character that is not UTF-8")]
    [TestCase("h.txt", "1\0 \00\0\n\0", "UTF-16 without a byte-order mark")]
    [TestCase("h.txt", "```\n1 0 1\n0 1 1\n```\n", ":4: '```' is not a whole number")]
    public void What_cannot_be_decoded_is_refused_where_it_matters(string name, string bytes, string cause)
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch[name], Encoding.Latin1.GetBytes(bytes));
        Read(scratch, name, scratch[name]).AssertRefused(cause);
    }

    private static void AssertRefusedCheaply(string name, string text, string cause)
    {
        using var scratch = new Scratch();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Tool run = Read(scratch, name, scratch.Write(name, text));
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(10_000_000));
        run.AssertRefused(cause);
    }

    private static byte[] Sample(Scratch scratch, string name)
    {
        string path = scratch[$"sample-{name}"];
        switch (name)
        {
            case "hierarchy.blif":
                return Encoding.UTF8.GetBytes(Hierarchical);
            case "device.json":
                return Encoding.UTF8.GetBytes(DeviceCatalog.TextOf("k6-frac-n10"));
            case "stimulus.csv":
                return File.ReadAllBytes(Path.Join(Outside.Repository, "netlists/frame.csv"));
            default:
                Tool.Run(
                    name[0] switch
                    {
                        'h' => $"code {Code} -o",
                        'n' => $"build {Code} --ways 2 --map -o",
                        _ => $"fer {Code} --alpha 0.1 --checkpoint",
                    },
                    path
                );
                return File.ReadAllBytes(path);
        }
    }

    private static Tool Read(Scratch scratch, string name, string path) =>
        name switch
        {
            "device.json" => Tool.Run("estimate regular:n=6,dv=2,dc=3 --threads 1 --json --device", path),
            "stimulus.csv" => Tool.Run(
                "simulate --json",
                Path.Join(Outside.Repository, "netlists/gab20_mapped.blif"),
                "--inputs",
                path
            ),
            "checkpoint.json" => Tool.Run("merge --json", path),
            ['n', ..] or "hierarchy.blif" => Tool.Run("simulate --random 9 --lanes 1 --json", path),
            _ => Tool.Run("code --json", path, "-o", scratch["out.alist"]),
        };

    /// <summary>Cuts, repeats or replaces a stretch, or puts an extreme value in place of a number.</summary>
    private static byte[] Damage(byte[] sample, SeededRandom random)
    {
        int start = random.Next(random.Next(2) == 0 ? sample.Length : Math.Min(60, sample.Length));
        int end = Math.Min(sample.Length, start + 1 + random.Next(40));
        int digit = start + Math.Max(0, sample.AsSpan(start).IndexOfAnyInRange((byte)'0', (byte)'9'));
        int after = digit + Math.Max(0, sample.AsSpan(digit).IndexOfAnyExceptInRange((byte)'0', (byte)'9'));
        return random.Next(7) switch
        {
            0 => sample[..start],
            1 => [.. sample[..start], .. sample[end..]],
            2 => [.. sample[..end], .. sample[start..]],
            3 => [.. sample[..start], (byte)random.Next(256), .. sample[(start + 1)..]],
            4 => [.. sample[..digit], .. Encoding.UTF8.GetBytes($"{random.Next(40)}"), .. sample[after..]],
            _ => [.. sample[..digit], .. Encoding.UTF8.GetBytes(Extremes[random.Next(Extremes.Length)]), .. sample[after..]],
        };
    }
}
