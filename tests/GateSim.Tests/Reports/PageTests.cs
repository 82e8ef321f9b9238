using System.Globalization;
using System.Xml.Linq;
using CsvHelper;
using GateSim.Ldpc.Codes;
using GateSim.Reports.Drawing;

namespace GateSim.Tests.Reports;

public class PageTests
{
    private const string OddName = "=1+1<b>&\"'^{x}_{\u0001é😀";

    [TestCase(
        "estimate tanner-155",
        "floorplan critical-path congestion-horizontal congestion-vertical slack lut-sizes lut-units wires overuse "
            + "check-node matrix",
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
    [TestCase("fer tanner-155 --decoder gab,oms --alpha 0.001,0.05 --max-frames 2000", "rates bits iterations", "95% interval")]
    [TestCase("code dvbs2-16200-r34", "matrix", "darker")]
    [TestCase("decode tanner-155 --errors 0:40:3", "counts bits checks", "not corrected")]
    [TestCase("estimate qc-1296-r50 --device ice40-up5k", "lut-units", "Resources by module")]
    [TestCase("patterns tanner-155 --weight 4", "class-0 class-3", "(4, 4)")]
    public async Task A_browser_shows_every_figure_of_a_page_that_stands_alone(string command, string figures, string text)
    {
        using var scratch = new Scratch();
        string kind = command.Split(' ')[0];
        Tool run = Tool.Run($"{command} --json --report", scratch["report"]);
        Assert.That(File.ReadAllText(scratch[$"report/{kind}.json"]), Is.EqualTo(run.Out));
        string[] drawn = Directory.GetFiles(scratch["report"], "*.svg");
        Assert.That(figures.Split(' ').Select(name => scratch[$"report/{kind}-{name}.svg"]), Is.SubsetOf(drawn));
        Assert.That(drawn.Select(file => Path.ChangeExtension(file, "data.csv")), Has.All.Exist);

        await using Browser browser = await Browser.Open(scratch["report/index.html"], width: 400);
        Assert.That(
            await browser.Evaluate<double[]>("[...document.querySelectorAll('figure svg')].map(svg => svg.getBBox().width)"),
            Has.Exactly(drawn.Length).Items.And.All.GreaterThan(100)
        );
        Assert.That(await browser.Evaluate<string>("document.body.textContent.replace(/function [^]*/, '')"), Does.Contain(text));
        Assert.That(
            await browser.Evaluate<string>("[...document.querySelectorAll('figure svg, table')].map(e => e.outerHTML).join()"),
            Does.Not.Contain("NaN")
        );
        Assert.That(await browser.Evaluate<int>("document.documentElement.scrollWidth"), Is.AtMost(400));
    }

    [Test]
    public async Task A_point_shows_its_values_and_its_chart_saves_as_the_files_beside_the_page()
    {
        using var scratch = new Scratch();
        Tool run = Tool.Run("fer tanner-155 --decoder gdbf --alpha 0.03,0.05 --json --report", scratch.Folder);
        await using Browser browser = await Browser.Open(scratch["index.html"]);
        await browser.Page.HoverAsync("[data-name=fer-bits] [data-tip]");
        Assert.That(
            await browser.Text("#tip"),
            Does.StartWith("gdbf\n").And.Contain($"Bit error rate: {(double)run.Json["points"][0]["ber"]:0.00e0}")
        );

        Assert.That(
            await browser.Download("[data-name=fer-bits] button:last-child", "fer-bits.csv"),
            Is.EqualTo(File.ReadAllText(scratch["fer-bits.data.csv"])).And.Contain("gdbf,0.05,")
        );
        string saved = await browser.Download("[data-name=fer-bits] button", "fer-bits.svg");
        Assert.That(XDocument.Parse(saved).Root.Value, Is.EqualTo(XDocument.Load(scratch["fer-bits.svg"]).Root.Value));
    }

    [Test]
    public async Task A_point_of_a_sweep_leads_to_its_design()
    {
        using var scratch = new Scratch();
        Tool run = Tool.Run("sweep regular:n=56,dv=3,dc=14 --ways 0,2 --json --report", scratch.Folder);
        await using Browser browser = await Browser.Open(scratch["index.html"]);
        await browser.Page.ClickAsync("[data-name=sweep-luts-by-ways] a:last-of-type");
        await browser.Page.WaitForSelectorAsync("details[open]");
        Assert.That(
            await browser.Text("details[open]"),
            Does.StartWith("2-way").And.Contain("--ways 2").And.Contain($"{(int)run.Json["rows"][1]["luts"]:N0}")
        );
    }

    [Test]
    public void A_decoder_and_a_module_keep_their_colours_whatever_stands_beside_them()
    {
        Assert.That(Styles.ForCurves().Of(["spa", "mine", "gdbf, seed 2", "gdbf, seed 3"]), Is.Unique);
        Assert.That(Styles.ForCurves().Of(["spa", "mine", "gdbf"])[2], Is.EqualTo(Styles.ForCurves().Of(["gdbf"])[0]));
        Assert.That(Palette.Kinds[Styles.ForModules().Of(["top", "cnu"])[1].Value], Is.EqualTo(Palette.Checks));
        Styles page = Styles.ForCurves();
        Assert.That(page.Of(["regular", "4-way"])[1], Is.EqualTo(page.Of(["4-way", "8-way"])[0]));
    }

    [Test]
    public void The_pictures_of_a_code_a_check_node_and_a_frame_have_their_true_values()
    {
        using var scratch = new Scratch();
        LdpcCode code = CodeCatalog.Load("tanner-155");
        Tool.Run("code tanner-155 --report", scratch["code"]);
        Assert.That(
            Rows("code/code-matrix"),
            Is.EqualTo(
                Enumerable.Range(0, 93).SelectMany(check => code.VariablesOf(check).ToArray(), (check, bit) => $"{check},{bit},1")
            )
        );
        Tool.Run("estimate cnu:dc=12 --ways 3 --report", scratch["node"]);
        Assert.That(
            Rows("node/estimate-check-node").Where(row => row.StartsWith("message_part1,", StringComparison.Ordinal)),
            Is.EquivalentTo(Enumerable.Range(4, 4).Select(bit => $"message_part1,true,in[{bit}]"))
        );
        Tool.Run("decode tanner-155 --errors 3 --report", scratch["frame"]);
        Assert.That(Rows("frame/decode-bits"), Is.EqualTo((string[])["0,3"]));
        Assert.That(Rows("frame/decode-checks"), Is.EqualTo(code.ChecksOf(3).ToArray().Select(check => $"0,{check}")));

        string[] Rows(string figure) => File.ReadAllLines(scratch[$"{figure}.data.csv"])[1..];
    }

    [Test, Platform("Linux")]
    public async Task Names_stay_text([Values("estimate", "sweep", "fer")] string kind)
    {
        using var scratch = new Scratch();
        string unit = OddName.Replace("\u0001", "", StringComparison.Ordinal);
        string output = $"{unit}/q</script><img>";
        string netlist = scratch.Write(
            "odd.blif",
            $".model m\n.inputs c\n.outputs {output}\n.names {output} {unit}/n\n0 1\n.latch {unit}/n {output} re c 0\n.end\n"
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

        await using Browser browser = await Browser.Open(scratch["report/index.html"]);
        Assert.That(await browser.Text("body"), Does.Contain("=1+1<b>&\"'^{x}"));
        if (kind == "estimate")
        {
            await browser.Page.TypeAsync("#search", "<b>");
            Assert.That(
                await browser.Texts("#found button"),
                Does.Contain($"{unit} (module)").And.Contain($"{unit}/q</script><img> (net)")
            );
            await browser.Page.ClickAsync("#found button");
            Assert.That(await browser.Text("#selection"), Does.Contain($"Module {unit}").And.Contain("</script><img>"));
        }

        Assert.That(
            await browser.Evaluate<int>("document.querySelectorAll('img, b:not(#key > b, summary > b)').length"),
            Is.Zero
        );
    }

    [Test]
    [Category(Outside.Slow)]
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
}
