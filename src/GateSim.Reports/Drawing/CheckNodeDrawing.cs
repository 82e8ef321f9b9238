using System.Xml.Linq;

namespace GateSim.Reports.Drawing;

/// <summary>Draws the LUTs of one unit of a mapped netlist in columns by their level, with what they read at the left.</summary>
internal sealed class CheckNodeDrawing
{
    /// <summary>With more, as in a soft decoder's node, no wire can be followed.</summary>
    public const int MostLuts = 100;

    private const double Left = 96,
        Top = 16,
        Row = 17,
        Column = 150,
        BoxWidth = 46,
        BoxHeight = 15;

    private readonly Netlist netlist;
    private readonly Dictionary<NetId, NetId[]> fanins;
    private readonly Dictionary<NetId, string> kept = [];

    private CheckNodeDrawing(Netlist netlist, string scope, IEnumerable<NetId> luts)
    {
        this.netlist = netlist;
        Scope = scope;
        fanins = luts.ToDictionary(
            lut => lut,
            lut => Array.ConvertAll(netlist.FaninsOf(lut).ToArray(), pin => netlist.DriverOf(pin).Net)
        );
        foreach (NetId keep in netlist.Nets.Where(net => netlist.KindOf(net) == NetKind.Keep))
        {
            kept.TryAdd(netlist.DriverOf(new Signal(keep)).Net, netlist.NameOf(keep));
        }
    }

    public string Scope { get; }

    public int Luts => fanins.Count;

    public bool IsPartitioned => fanins.Keys.Any(kept.ContainsKey);

    /// <summary>A decoder's largest check-node unit, or all of a netlist that is one. Null if there is none.</summary>
    public static CheckNodeDrawing? Of(Netlist mapped, bool isLone) =>
        mapped
            .Nets.Where(net => mapped.KindOf(net) == NetKind.Lut && (isLone || Hierarchy.UnitOf(mapped.ScopeOf(net)) == "cnu"))
            .GroupBy(net => isLone ? "" : mapped.ScopeOf(net).Split('/')[0])
            .MaxBy(unit => unit.Count())
            is { } largest
            ? new CheckNodeDrawing(mapped, largest.Key, largest)
            : null;

    public Figure Draw()
    {
        Dictionary<NetId, (int Level, double Y)> places = Arrange();
        HashSet<NetId> read = [.. fanins.Values.SelectMany(inputs => inputs)];
        Dictionary<NetId, string> ports = netlist
            .Outputs.DistinctBy(port => netlist.DriverOf(port.Signal).Net)
            .ToDictionary(port => netlist.DriverOf(port.Signal).Net, port => port.Name);
        List<XElement> wires = [];
        List<XElement> boxes = [];
        foreach ((NetId net, (int level, double y)) in places)
        {
            if (level == 0)
            {
                boxes.Add(Svg.Text(Left - 4, y, Plots.Label(NameOf(net), 14), "end"));
                continue;
            }

            double left = RightOf(level) - BoxWidth;
            wires.AddRange(
                fanins[net]
                    .Select(input =>
                        Svg.Line(
                            [(RightOf(places[input].Level), places[input].Y), (left, y)],
                            places[input].Level == level - 1 ? Palette.Neutral : "#c8cfd6"
                        )
                    )
            );
            boxes.Add(
                Svg.Rectangle(
                    left,
                    y - (BoxHeight / 2),
                    BoxWidth,
                    BoxHeight,
                    kept.ContainsKey(net) ? Palette.Checks : "white",
                    Palette.Ink
                )
            );
            boxes.Add(Svg.Text(left + (BoxWidth / 2), y, $"LUT{fanins[net].Length}"));
            boxes.AddRange(
                read.Contains(net)
                    ? []
                    : [Svg.Text(RightOf(level) + 4, y, Plots.Label(ports.GetValueOrDefault(net) ?? NameOf(net), 22), "start")]
            );
            boxes.Add(
                Svg.Target((left, y - (BoxHeight / 2)), (RightOf(level), y + (BoxHeight / 2)))
                    .WithTip([NameOf(net), $"It reads {string.Join(", ", fanins[net].Select(NameOf))}."])
            );
        }

        return new Figure(
            Svg.Document(
                RightOf(places.Values.Max(place => place.Level)) + 150,
                places.Values.Max(place => place.Y) + Top,
                [.. wires, .. boxes]
            ),
            [
                .. fanins.SelectMany(
                    lut => lut.Value,
                    (lut, input) =>
                        new JsonObject
                        {
                            ["LUT"] = NameOf(lut.Key),
                            ["Kept"] = kept.ContainsKey(lut.Key),
                            ["Input"] = NameOf(input),
                        }
                ),
            ]
        );
    }

    private static double RightOf(int level) => Left + (level * Column);

    private string NameOf(NetId net) => kept.GetValueOrDefault(net) ?? netlist.NameOf(net);

    /// <summary>Inputs come in the order of a walk from the outputs, so trees do not cross. Each LUT stands amid what it reads.</summary>
    private Dictionary<NetId, (int Level, double Y)> Arrange()
    {
        Dictionary<NetId, (int Level, double Y)> places = [];
        int inputs = 0;
        foreach (NetId root in fanins.Keys.Except(fanins.Values.SelectMany(read => read)))
        {
            Place(root);
        }

        foreach (IGrouping<int, NetId> level in fanins.Keys.GroupBy(lut => places[lut].Level))
        {
            // A column that is nearly full is spread evenly, and otherwise a box only makes way for the one above it.
            double lowest = Top - Row;
            foreach (NetId lut in level.OrderBy(lut => places[lut].Y))
            {
                lowest = Math.Max(lowest + Row, level.Count() >= inputs ? 0 : places[lut].Y);
                places[lut] = (level.Key, lowest);
            }
        }

        return places;

        (int Level, double Y) Place(NetId net)
        {
            if (!places.TryGetValue(net, out (int Level, double Y) place))
            {
                (int Level, double Y)[] below =
                [
                    .. (fanins.GetValueOrDefault(net) ?? []).OrderBy(input => !fanins.ContainsKey(input)).Select(Place),
                ];
                places[net] = place = below is []
                    ? (0, Top + (Row * inputs++))
                    : (1 + below.Max(place => place.Level), below.Average(place => place.Y));
            }

            return place;
        }
    }
}
