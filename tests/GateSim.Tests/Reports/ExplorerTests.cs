using System.Text.Json.Nodes;
using GateSim.Fpga;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Inspection;
using GateSim.Fpga.Packing;
using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Reports.Explorer;

namespace GateSim.Tests.Reports;

/// <summary>The page of an estimate, as a user handles it.</summary>
public class ExplorerTests
{
    private Scratch scratch;
    private JsonObject result;

    [OneTimeSetUp]
    public void Estimate()
    {
        scratch = new Scratch();
        result = Tool.Run("estimate tanner-155 --decoder gdbf --json --report", scratch.Folder).Json;
    }

    [OneTimeTearDown]
    public void Clean() => scratch.Dispose();

    [Test]
    public async Task The_die_zooms_about_the_pointer_and_moves_with_it()
    {
        await using Browser browser = await Open();
        (int column, int row) = TileOf(result["critical_path"][0]);
        (decimal x, decimal y) = await PixelOf(browser, column, row);
        double scale = (double)(await View(browser))["scale"];
        string picture = await Picture(browser);
        await browser.Page.Mouse.MoveAsync(x, y);
        await browser.Page.Mouse.WheelAsync(0, -300);
        await browser.Page.WaitForFunctionAsync("scale => JSON.parse(die.dataset.view).scale > 1.5 * scale", scale);
        Assert.That(await Picture(browser), Is.Not.EqualTo(picture));
        Assert.That(await PixelOf(browser, column, row), Is.EqualTo((x, y)).Within(2m));

        await browser.Page.Mouse.DownAsync();
        await browser.Page.Mouse.MoveAsync(x + 40, y + 30);
        await browser.Page.Mouse.UpAsync();
        Assert.That(await PixelOf(browser, column, row), Is.EqualTo((x + 40, y + 30)).Within(2m));
        Assert.That(await browser.Text("#selection"), Is.Empty);

        await browser.Page.ClickAsync("#fit");
        Assert.That((double)(await View(browser))["scale"], Is.EqualTo(scale));
    }

    [Test]
    public async Task A_tile_shows_its_contents_and_its_cells_lead_to_their_nets()
    {
        await using Browser browser = await Open();
        JsonNode start = result["critical_path"][0];
        (int column, int row) = TileOf(start);
        (decimal x, decimal y) = await PixelOf(browser, column, row);
        await browser.Page.Mouse.MoveAsync(x, y);
        Assert.That(
            await browser.Text("#tip"),
            Does.StartWith($"Tile ({column}, {row})").And.Contain("flip-flop").And.Contain("slack is 0.00 ns")
        );

        await browser.Page.Mouse.ClickAsync(x, y);
        string[] cells = await browser.Texts("#selection li");
        Assert.That(cells, Does.Contain($"{start["name"]} (flip-flop at {column}, {row})"));
        await browser.Page.ClickAsync("#selection li button");
        Assert.That(await browser.Text("#selection h3"), Does.Contain($"Net {cells[0].Split(' ')[0]}"));
    }

    [Test]
    public async Task A_search_finds_nets_and_modules_with_their_cells_and_routes()
    {
        await using Browser browser = await Open();
        JsonNode start = result["critical_path"][0];
        JsonNode next = result["critical_path"][1];
        string picture = await Picture(browser);
        await Search($"{start["name"]}");
        Assert.That(
            await browser.Text("#selection"),
            Does.Contain($"Net {start["name"]}").And.Contain($"{next["name"]} (LUT").And.Contain("Its wires reach")
        );
        Assert.That(await Picture(browser), Is.Not.EqualTo(picture));

        JsonNode unit = result["units"].AsArray().Single(unit => (string)unit["name"] == "maximum");
        await Search("MAXIMUM");
        Assert.That(
            await browser.Text("#selection"),
            Does.Contain("Module maximum")
                .And.Contain($"{(int)unit["lut_functions"]:N0} LUT functions")
                .And.Contain("routes shown")
        );
        await Search("vnu7");
        Assert.That(await browser.Texts("#selection li"), Is.Not.Empty.And.All.StartWith("vnu7/"));
        await Search("nothing of the kind");
        Assert.That(await browser.Text("#found"), Does.StartWith("No net or module"));

        async Task Search(string text)
        {
            await browser.Evaluate<object>("search.focus(), search.select()");
            await browser.Page.Keyboard.TypeAsync(text);
            await browser.Page.Keyboard.PressAsync("Enter");
        }
    }

    [Test]
    public async Task Each_colouring_and_each_path_is_another_picture()
    {
        await using Browser browser = await Open();
        HashSet<string> pictures = [];
        foreach (
            (string coloring, string key) in new[] { ("congestion", "over 100%"), ("slack", "not timed"), ("module", "maximum") }
        )
        {
            await browser.Page.SelectAsync("#coloring", coloring);
            Assert.That(await browser.Text("#key"), Does.Contain(key));
            pictures.Add(await Picture(browser));
        }

        foreach (int path in new[] { 20, 1 })
        {
            await browser.Page.ClickAsync($".path:nth-of-type({path}) summary");
            pictures.Add(await Picture(browser));
        }

        Assert.That(pictures, Has.Count.EqualTo(5));
        Assert.That(
            await browser.Texts(".path td:nth-child(2)"),
            Is.EqualTo(result["critical_path"].AsArray().Select(step => (string)step["name"]))
        );
        Assert.That(
            (await browser.Texts(".path td:last-child"))[^1],
            Is.EqualTo($"{1000 * (double)result["critical_path_ns"]:N0}")
        );
    }

    [Test]
    public async Task The_modules_of_a_design_in_HDL_fold_and_sort_within_their_parents()
    {
        using var own = new Scratch();
        Outside.Require("yosys");
        string source = own.Write(
            "top.v",
            """
            module count #(parameter W = 4) (input c, e, output reg [W-1:0] q); always @(posedge c) q <= q + e; endmodule
            module pair (input c, input [1:0] e, output [11:0] q);
              count #(4) narrow (c, e[0], q[3:0]); count #(8) wide (c, e[1], q[11:4]); endmodule
            module top (input c, input [2:0] e, output [21:0] q);
              pair both (c, e[1:0], q[11:0]); count #(10) alone (c, e[2], q[21:12]); endmodule
            """
        );
        Tool.Run("estimate", source, "--report", own["report"]);
        await using Browser browser = await Browser.Open(own["report/index.html"]);
        await browser.Page.ClickAsync("#modules th:nth-child(3) button");
        Assert.That(await browser.Texts("#modules td:nth-child(3)"), Is.EqualTo((string[])["12", "8", "4", "10"]));
        await browser.Page.ClickAsync("#modules th:first-child button");
        Assert.That(await browser.Texts("#modules td:first-child"), Is.EqualTo((string[])["alone", "both", "narrow", "wide"]));
        await browser.Page.ClickAsync("#modules [aria-expanded=true]");
        Assert.That(await browser.Texts("#modules td:first-child"), Is.EqualTo((string[])["alone", "both"]));
        await browser.Page.ClickAsync("#modules tbody tr:nth-child(2) .link:not(.fold)");
        Assert.That(await browser.Text("#selection"), Does.Contain("Module both").And.Contain("12 flip-flops"));
    }

    [Test]
    public async Task Without_scripts_the_pictures_and_tables_are_there()
    {
        await using Browser browser = await Browser.Open(scratch["index.html"], width: 400, runsScripts: false);
        Assert.That(await browser.Texts("figure"), Has.Length.EqualTo(Directory.GetFiles(scratch.Folder, "*.svg").Length));
        Assert.That(await browser.Texts("#modules tbody tr"), Has.Length.EqualTo(result["units"].AsArray().Count));
        Assert.That(await browser.Texts("button, canvas"), Is.Empty);
        await browser.Page.ClickAsync(".path summary");
        Assert.That(await browser.Text(".path table"), Does.Contain($"{result["critical_path"][1]["name"]}"));
    }

    [Test]
    public void The_lines_of_a_net_join_its_driver_to_its_sinks([Values("xc7z020", "k6-frac-n10", "ice40-hx8k")] string device)
    {
        Estimate estimate = Estimator.Estimate(
            DecoderHardware.Build(CodeCatalog.Load("regular:n=56,dv=3,dc=7"), new DecoderOptions()),
            DeviceCatalog.Load(device),
            Samples.AsWritten
        );
        var view = new RoutedView(estimate.Routing, estimate.Timing);
        NetView[] routed = [.. view.Nets.Where(net => net.Route.Length > 0)];
        Assert.That(routed.Sum(net => net.Route.Length), Is.EqualTo(estimate.Packing.Connections));
        foreach (NetView net in routed)
        {
            Assert.That(net.Route[0][0], Is.EqualTo(view.Cells[net.Driver.Value].Tile));
            Assert.That(
                net.Route.Select(line => line[^1]).Distinct(),
                Is.SubsetOf(net.Sinks.Select(sink => view.Cells[sink].Tile))
            );
        }

        Assert.That(view.Paths[0].Steps.Select(step => step.Step), Is.EqualTo(estimate.Timing.CriticalPath));
        Assert.That(
            view.Paths.Select(path => path.Steps.Sum(step => step.Step.RoutingPs + step.Step.LogicPs) + path.SlackPs),
            Has.All.EqualTo(view.Paths[0].PeriodPs)
        );
        Assert.That(view.Paths.Select(path => path.SlackPs), Is.Ordered.And.Some.Positive);
    }

    [Test]
    public void Numbered_instances_are_gathered_and_every_row_is_the_sum_of_those_within_it()
    {
        UnitUsage[] units =
        [
            new("", 1, 1, 0),
            .. Enumerable
                .Range(0, 100)
                .SelectMany(lane => new UnitUsage[] { new($"lane[{lane}]", 2, 2, 1), new($"lane[{lane}]/adder", 3, 3, 0) }),
            new("a*b", 7, 7, 0),
        ];
        var tree = new ModuleTree(units);
        Assert.That(
            tree.Rows.Where(row => row.Parent < 0).Select(row => (row.Label, row.Usage.Luts)),
            Is.EqualTo(new[] { ("lane[*] (100)", 500), ("a*b", 7), ("(top)", 1) })
        );
        Assert.That(
            tree.Families.Select(family => (family.Name, family.Luts)),
            Is.EqualTo(new[] { ("lane[*]/adder", 300), ("lane[*]", 200), ("a*b", 7), ("", 1) })
        );
        foreach (IGrouping<int, ModuleRow> children in tree.Rows.Where(row => row.Parent >= 0).GroupBy(row => row.Parent))
        {
            Assert.That(children.Sum(row => row.Usage.Luts), Is.EqualTo(tree.Rows[children.Key].Usage.Luts));
        }
    }

    [Test, Category(Outside.Slow)]
    public async Task The_page_of_100000_LUTs_is_under_5_MB_and_has_every_route()
    {
        using var own = new Scratch();
        Tool run = Tool.Run("estimate regular:n=12200,dv=4,dc=8 --device xc7vx485t --json --report", own.Folder);
        Assert.That(run.Get<int>("luts"), Is.GreaterThan(100_000));
        Assert.That(new FileInfo(own["index.html"]).Length, Is.LessThan(5_000_000));
        await using Browser browser = await Browser.Open(own["index.html"]);
        await browser.Page.TypeAsync("#search", "vnu10999/m[0]\n");
        Assert.That(await browser.Text("#selection"), Does.Contain("Its wires reach"));
        Assert.That(await browser.Text("#viewer"), Does.Not.Contain("left out"));
    }

    private static (int, int) TileOf(JsonNode step) => ((int)step["tile"]["x"], (int)step["tile"]["y"]);

    private static async Task<JsonNode> View(Browser browser)
    {
        await browser.Settle();
        return JsonNode.Parse(await browser.Evaluate<string>("die.dataset.view"));
    }

    private static async Task<string> Picture(Browser browser)
    {
        await browser.Settle();
        return await browser.Evaluate<string>("die.toDataURL()");
    }

    /// <summary>Where the middle of a tile is in the window.</summary>
    private static async Task<(decimal X, decimal Y)> PixelOf(Browser browser, int column, int row)
    {
        JsonNode view = await View(browser);
        decimal[] middle = await browser.Evaluate<decimal[]>(
            "(box => [box.x + box.width / 2, box.y + box.height / 2])(die.getBoundingClientRect())"
        );
        return (
            middle[0] + ((column + 0.5m - (decimal)view["x"]) * (decimal)view["scale"]),
            middle[1] - ((row + 0.5m - (decimal)view["y"]) * (decimal)view["scale"])
        );
    }

    private async Task<Browser> Open()
    {
        Browser browser = await Browser.Open(scratch["index.html"]);
        await browser.Evaluate<object>("viewer.scrollIntoView()");
        return browser;
    }
}
