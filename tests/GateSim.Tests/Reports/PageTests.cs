using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CsvHelper;

namespace GateSim.Tests.Reports;

public partial class PageTests
{
    private const string OddName = "=1+1<b>&\"'^{x}_{\u0001é😀";

    [TestCase(
        "estimate tanner-155",
        "floorplan critical-path congestion-horizontal congestion-vertical slack lut-sizes lut-units wires overuse",
        "Arrival, ps"
    )]
    [TestCase(
        "estimate tanner-155 --device k6-frac-n10 --channel-width 10",
        "floorplan congestion-horizontal overuse",
        "What to try"
    )]
    [TestCase(
        "sweep regular:n=28:56:28,dv=3,dc=14 --ways 0,2 --fill 1,0.7 --device k6-frac-n10 --channel-width 80,8",
        "luts-by-ways delay-by-fill product-by-length tracks-by-ways congestion-regular-vertical congestion-best-vertical",
        "gatesim build"
    )]
    [TestCase("fer tanner-155 --decoder gab,oms --alpha 0.001,0.05 --max-frames 2000", "rates iterations", "95% interval")]
    [TestCase("patterns tanner-155 --weight 4", "class-0 class-3", "(4, 4)")]
    public void A_browser_shows_every_figure_of_a_page_that_stands_alone(string command, string figures, string text)
    {
        using var scratch = new Scratch();
        string kind = command.Split(' ')[0];
        Tool run = Tool.Run($"{command} --json --report", scratch["report"]);
        Assert.That(File.ReadAllText(scratch[$"report/{kind}.json"]), Is.EqualTo(run.Out));
        string[] drawn = Directory.GetFiles(scratch["report"], "*.svg");
        Assert.That(figures.Split(' ').Select(name => scratch[$"report/{kind}-{name}.svg"]), Is.SubsetOf(drawn));

        JsonNode shown = Show(scratch, "report/index.html");
        Assert.That(
            shown["widths"].AsArray().Select(width => (int)width),
            Has.Exactly(drawn.Length).Items.And.All.GreaterThan(100)
        );
        Assert.That((string)shown["text"], Does.Contain(text).And.Not.Contain("NaN"));
        Assert.That(shown["sources"].AsArray().Select(source => (string)source), Has.All.StartWith("data:"));
    }

    [Test, Platform("Linux")]
    public void Names_stay_text([Values("estimate", "sweep", "fer")] string kind)
    {
        using var scratch = new Scratch();
        string unit = OddName.Replace("\u0001", "", StringComparison.Ordinal);
        string netlist = scratch.Write(
            "odd.blif",
            $".model m\n.inputs c\n.outputs {unit}/q\n.names {unit}/q {unit}/n\n0 1\n.latch {unit}/n {unit}/q re c 0\n.end\n"
        );
        Tool.Run("code tanner-155 -o", scratch[$"{OddName}.alist"]);
        string[] arguments = kind switch
        {
            "estimate" => [netlist],
            "sweep" => [scratch[$"{OddName}.alist"], "tanner-155"],
            _ => [scratch[$"{OddName}.alist"], "--alpha", "0.05"],
        };
        Assert.That(Tool.Run(kind, [.. arguments, "--report", scratch["report"]]).Error, Is.Empty);

        foreach (string figure in Directory.GetFiles(scratch["report"], "*.svg"))
        {
            Assert.That(XDocument.Load(figure).Descendants().Select(element => element.Name.LocalName), Has.None.EqualTo("b"));
        }

        foreach (string table in Directory.GetFiles(scratch["report"], "*.csv"))
        {
            using var parser = new CsvParser(File.OpenText(table), CultureInfo.InvariantCulture);
            while (parser.Read())
            {
                Assert.That(parser.Record, Has.None.StartWith("="));
            }
        }

        if (kind == "estimate")
        {
            Assert.That(XDocument.Load(scratch["report/estimate-lut-units.svg"]).Root.Value, Does.Contain("=1+1<b>&"));
            Assert.That(File.ReadAllText(scratch["report/estimate-units.csv"]), Does.Contain("'=1+1<b>"));
        }

        Assert.That((string)Show(scratch, "report/index.html")["text"], Does.Contain("=1+1<b>&\"'^{x}"));
    }

    [Test]
    public void The_page_of_a_large_decoder_stays_small()
    {
        using var scratch = new Scratch();
        Tool.Run("estimate array-2212 --device xc7vx485t --report", scratch.Folder);
        Assert.That(new FileInfo(scratch["index.html"]).Length, Is.InRange(100_000, 5_000_000));
    }

    [Test]
    public void A_chart_has_no_value_for_a_design_that_does_not_route()
    {
        using var scratch = new Scratch();
        var run = Tool.Run("sweep regular:n=84,dv=3,dc=7 --ways 0,2 --channel-width 4 --json --report", scratch.Folder);
        Assert.That(
            run.Json["rows"].AsArray().Select(row => ((string)row["verdict"], (int)row["luts"] > 100)),
            Has.All.EqualTo(("unroutable", true))
        );
        string[] labels =
        [
            .. System
                .Xml.Linq.XDocument.Load(scratch["sweep-luts-by-ways.svg"])
                .Descendants()
                .Where(element => element.Name.LocalName == "text")
                .Select(text => text.Value),
        ];
        Assert.That(labels.Where(label => double.TryParse(label, out _)), Is.EquivalentTo((string[])["0", "2"]));
        Assert.That(labels, Does.Contain("does not route"));
    }

    [Test]
    public void A_report_replaces_and_removes_only_its_own_files()
    {
        using var scratch = new Scratch();
        scratch.Write("notes.txt", "mine");
        Tool.Run("patterns tanner-155 --weight 4 --report", scratch.Folder);
        Assert.That(Tool.Run("patterns tanner-155 --weight 3 --report", scratch.Folder).Exit, Is.Zero);
        Assert.That(Directory.GetFiles(scratch.Folder, "*.svg"), Has.Length.EqualTo(1));
        Assert.That(File.ReadAllText(scratch["notes.txt"]), Is.EqualTo("mine"));

        scratch.Write("patterns.csv", "edited");
        Tool.Run("patterns tanner-155 --weight 3 --report", scratch.Folder)
            .AssertRefused("patterns.csv: the report would replace");
        Assert.That(File.ReadAllText(scratch["patterns.csv"]), Is.EqualTo("edited"));
    }

    /// <summary>This run would never end, so a refusal shows that it was not begun.</summary>
    [Test]
    public void A_folder_that_will_not_do_is_refused_before_the_work()
    {
        using var scratch = new Scratch();
        const string Endless = "fer tanner-155 --alpha 1e-9 --report";
        string page = scratch.Write("index.html", "mine");
        Tool.Run(Endless, scratch.Folder).AssertRefused("which it did not write");
        Tool.Run(Endless, page).AssertRefused("a file, not a folder");
        Tool.Run(Endless, Path.Join(page, "below")).AssertRefused("cannot make this folder");
        Tool.Run(Endless, scratch["new"], "-o", scratch["new/fer.csv"]).AssertRefused("the report has a file of this name");
        Assert.That(Directory.GetFileSystemEntries(scratch.Folder), Is.EqualTo(new[] { page }));
    }

    /// <summary>Loads a page, away from its files, into a frame of one that may run a script to look at it.</summary>
    private static JsonNode Show(Scratch scratch, string page)
    {
        File.Copy(scratch[page], scratch["alone.html"]);
        string probe = scratch.Write(
            "probe.html",
            """
            <script>
            function look(page) {
              document.title = "seen:" + encodeURIComponent(JSON.stringify({
                text: page.body.innerText,
                widths: [...page.images].map(image => image.naturalWidth),
                sources: [...page.querySelectorAll("[src], link, script")].map(element => (element.src || element.outerHTML).slice(0, 20)),
              }));
            }
            </script><iframe src="alone.html" width="1200" onload="look(this.contentDocument)"></iframe>
            """
        );
        string[] offline =
        [
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--disable-quic",
            "--host-resolver-rules=MAP * ~NOTFOUND",
        ];
        string document = Outside.Run(
            scratch,
            "chromium",
            [
                "--headless",
                "--disable-gpu",
                "--no-first-run",
                "--allow-file-access-from-files",
                $"--user-data-dir={scratch["profile"]}",
                .. offline,
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                "--dump-dom",
                new Uri(probe).AbsoluteUri,
            ]
        );
        return JsonNode.Parse(Uri.UnescapeDataString(Seen().Match(document).Groups[1].Value));
    }

    [GeneratedRegex("<title>seen:(.*?)</title>")]
    private static partial Regex Seen();
}
