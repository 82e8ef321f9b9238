using System.IO.Compression;
using System.Text.Json;
using GateSim.Fpga.Devices;
using GateSim.Fpga.Inspection;
using GateSim.Reports.Drawing;
using GateSim.Reports.Pages;
using static GateSim.Reports.JsonReport;

namespace GateSim.Reports.Explorer;

/// <summary>
/// A routed design for <c>design.js</c> to read: the length of a JSON header, the header, and then the columns of numbers that it
/// lists. Each number is a zigzag varint, and most are differences from a neighbour, so that 100,000 LUTs pack into a few
/// megabytes.
/// </summary>
internal sealed class ExplorerData(RoutedView view, ModuleTree modules, PathView[] paths)
{
    /// <summary>Leaves room for the pictures in a page of 5 MB.</summary>
    private const int MostCharacters = 3_600_000;

    /// <summary>Slack is kept to a hundredth of a nanosecond, as it is shown.</summary>
    private const int SlackStepPs = 10;

    private readonly Region grid = view.Routing.Placement.GridBounds;

    /// <summary>The data, and how many routes it leaves out to stay small: those of the nets with the most slack.</summary>
    public (Html Packed, int LeftOut) Pack()
    {
        NetView[] routed =
        [
            .. view
                .Nets.Where(net => net.Route.Length > 0)
                .OrderBy(net => view.Cells[net.Driver!.Value].SlackPs ?? long.MaxValue),
        ];
        for (int kept = routed.Length; ; kept = kept * 2 / 3)
        {
            byte[] data = Encode([.. routed.Take(kept)]);
            Html packed = Assets.Pack(data);
            if (packed.ToString().Length > MostCharacters)
            {
                // The tightest packing is several times slower, so it is tried only where it may save routes.
                packed = Assets.Pack(data, CompressionLevel.SmallestSize);
            }

            // Below an eighth, routes are no longer what takes the room.
            if (packed.ToString().Length <= MostCharacters || kept <= routed.Length / 8)
            {
                return (packed, routed.Length - kept);
            }
        }
    }

    private static IEnumerable<int> Differences(IEnumerable<int> values, int start = 0) =>
        values.Zip(values.Prepend(start), (value, last) => value - last);

    /// <summary>Most cells are named by their scope and a number, which takes far less room than the name.</summary>
    private static int? NumberOf(CellView cell) =>
        int.TryParse(cell.Name.AsSpan(cell.Name.LastIndexOf('n') + 1), out int number)
        && number >= 0
        && cell.Name == Hierarchy.Join(cell.Scope, $"n{number}")
            ? number
            : null;

    private static JsonArray PointOf(Tile tile) => [tile.X, tile.Y];

    private byte[] Encode(HashSet<NetView> drawn)
    {
        CellView[] cells = view.Cells;
        NetView[] nets = view.Nets;
        CellView[] scopes = [.. cells.DistinctBy(cell => cell.Scope)];
        Dictionary<string, int> scopeNumbers = scopes.Index().ToDictionary(scope => scope.Item.Scope, scope => scope.Index);
        int?[] numbers = Array.ConvertAll(cells, NumberOf);
        string[] kinds = [.. cells.Select(cell => cell.Kind).Distinct()];
        Tile[][][] routes = Array.ConvertAll(nets, net => drawn.Contains(net) ? net.Route : []);
        OrderedDictionary<string, Coloring> colorings = new()
        {
            ["module"] = Colorings.ByModule(view.Routing.Placement, modules),
            ["congestion"] = Colorings.ByCongestion(view.Routing, Axis.Horizontal, Axis.Vertical),
        };
        if (paths.Length > 0)
        {
            colorings["slack"] = Colorings.BySlack(view);
        }

        OrderedDictionary<string, IEnumerable<int>> columns = new()
        {
            ["tileKind"] = grid.Tiles().Select(tile => (int)view.Routing.Placement.Grid[tile].Tile),
            ["tileAcross"] = PercentTaken(Axis.Horizontal),
            ["tileUp"] = PercentTaken(Axis.Vertical),
            ["scopeRow"] = scopes.Select(scope => modules.RowOf(scope.Unit)),
            ["scopeSwatch"] = scopes.Select(scope => modules.SwatchOf(modules.FamilyOf(scope.Unit))),
            ["cellColumn"] = Differences(cells.Select(cell => cell.Tile.X)),
            ["cellRow"] = Differences(cells.Select(cell => cell.Tile.Y)),
            ["cellNumber"] = Differences(numbers.OfType<int>()),
            ["cellHeight"] = cells.Select(cell => cell.Rows),
            ["cellKind"] = cells.Select(cell => Array.IndexOf(kinds, cell.Kind)),
            ["cellScope"] = Differences(cells.Select(cell => scopeNumbers[cell.Scope])),
            ["cellSlack"] = cells.Select(cell =>
                cell.SlackPs is { } slack ? int.CreateSaturating((slack + (SlackStepPs / 2)) / SlackStepPs) : -1
            ),
            ["cellSlackSwatch"] = cells.Select(cell => Colorings.SwatchOfSlack(paths.Length > 0 ? cell.SlackPs : null, view)),
            ["netDriver"] = Differences(nets.Select(net => net.Driver ?? -1)),
            ["netSinkCount"] = nets.Select(net => net.Sinks.Length),
            ["sink"] = nets.SelectMany(net => Differences(net.Sinks, net.Driver ?? -1)),
            ["netLineCount"] = nets.Zip(routes, (net, route) => route.Length < net.Route.Length ? -1 : route.Length),
            ["lineLength"] = routes.SelectMany(route => route, (_, line) => line.Length),
            ["step"] = Steps(tile => tile.X).Zip(Steps(tile => tile.Y)).SelectMany(step => new[] { step.First, step.Second }),
        };
        foreach ((string name, Coloring coloring) in colorings)
        {
            columns[name] = ByTile(coloring.Tiles.Select(tile => (tile.Tile, tile.Swatch + 1)));
        }

        int[][] values = [.. columns.Values.Select(column => column.ToArray())];
        var header = new JsonObject
        {
            ["grid"] = ObjectOf(grid),
            ["footprint"] = ObjectOf(view.Routing.Placement.Footprint),
            ["colorings"] = ListOf(colorings, coloring => new JsonObject
            {
                ["name"] = coloring.Key,
                ["title"] = coloring.Value.Title,
                ["key"] = ListOf(coloring.Value.Key, ObjectOf),
            }),
            ["tileKinds"] = ListOf(Enum.GetValues<TileKind>(), kind => Describe(kind)),
            ["cellKinds"] = ListOf(kinds, kind => kind),
            ["rows"] = ListOf(modules.Rows, row => new JsonObject
            {
                ["name"] = Wording.Module(row.Usage.Name),
                ["parent"] = row.Parent,
            }),
            ["scopes"] = ListOf(scopes, scope => scope.Scope),
            ["cells"] = ListOf(cells.Zip(numbers), cell => cell.Second is null ? cell.First.Name : null),
            ["nets"] = ListOf(nets, net => net.Driver is { } driver && cells[driver].Name == net.Name ? "" : net.Name),
            ["paths"] = ListOf(paths, path =>
                ListOf(path.Steps, step => new JsonObject
                {
                    ["line"] = ListOf(step.Line.Append(step.Step.Tile), PointOf),
                    ["ps"] = step.Step.RoutingPs + step.Step.LogicPs,
                })
            ),
            ["columns"] = ListOf(columns.Keys.Zip(values), column => new JsonArray(column.First, column.Second.Length)),
        };

        using var data = new MemoryStream();
        using var writer = new BinaryWriter(data);
        byte[] text = JsonSerializer.SerializeToUtf8Bytes(header);
        writer.Write(text.Length);
        writer.Write(text);
        foreach (int value in values.SelectMany(column => column))
        {
            writer.Write7BitEncodedInt((value << 1) ^ (value >> 31));
        }

        return data.ToArray();

        // A line starts from its net's driver, and goes on from point to point.
        IEnumerable<int> Steps(Func<Tile, int> along) =>
            nets.Zip(routes)
                .SelectMany(
                    net => net.Second,
                    (net, line) => Differences(line.Select(along), along(cells[net.First.Driver!.Value].Tile))
                )
                .SelectMany(steps => steps);
    }

    private int[] PercentTaken(Axis axis) =>
        ByTile(view.Routing.ChannelUtilization(axis).Select(edge => (edge.Tile, (int)Math.Round(100 * edge.Share))));

    private int[] ByTile(IEnumerable<(Tile Tile, int Value)> values)
    {
        var column = new int[grid.Area];
        foreach ((Tile tile, int value) in values.Where(item => grid.Contains(item.Tile)))
        {
            column[grid.IndexOf(tile)] = value;
        }

        return column;
    }

    /// <summary>A kind of tile in words, with the pale colour that it has while it is unused.</summary>
    private static JsonObject Describe(TileKind kind) =>
        ObjectOf<Swatch>(
            kind switch
            {
                TileKind.Clb => new(Palette.Faint, "logic block"),
                TileKind.MemoryClb => new(Palette.Faint, "logic block whose LUTs can be memory"),
                TileKind.BlockRam => new("#dde1e6", "block RAM"),
                TileKind.Dsp => new("#e4e0da", "multiplier (DSP) tile"),
                TileKind.Pads => new("#dcdcdc", "pads"),
                TileKind.Interconnect => new("#ededed", "wires only"),
                _ => new("#ffffff", "no fabric"),
            }
        );
}
