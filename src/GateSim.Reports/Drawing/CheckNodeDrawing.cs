using System.Xml.Linq;

namespace GateSim.Reports.Drawing;

/// <summary>Draws the LUTs of one unit of a mapped netlist in columns by their level, with what they read at the left.</summary>
internal sealed class CheckNodeDrawing
{
    /// <summary>With more, as in a soft decoder's node, no wire can be followed.</summary>
    public const int MostLuts = 100;

    private const double Left = 96;
    private const double Top = 16;
    private const double Row = 17;
    private const double Column = 150;
    private const double BoxWidth = 46;
    private const double BoxHeight = 15;
    private const string PaleWire = "#c8cfd6";

    private readonly Netlist netlist;
    private readonly Dictionary<NetId, NetId[]> fanins;
    private readonly Dictionary<NetId, string> kept = [];

    private CheckNodeDrawing(Netlist netlist, string scope, IEnumerable<NetId> luts)
    {
        this.netlist = netlist;
        Scope = scope;
        fanins = luts.ToDictionary(lut => lut, lut => Array.ConvertAll(netlist.FaninsOf(lut).ToArray(), DriverOf));
        foreach (NetId keep in netlist.Nets.Where(net => netlist.KindOf(net) == NetKind.Keep))
        {
            kept.TryAdd(DriverOf(new Signal(keep)), netlist.NameOf(keep));
        }
    }

    public string Scope { get; }

    public int Luts => fanins.Count;

    public bool IsPartitioned => fanins.Keys.Any(kept.ContainsKey);

    /// <summary>A decoder's largest check-node unit, or all of a netlist that is one. Null if there is none.</summary>
    public static CheckNodeDrawing? Of(Netlist mapped, bool isLone)
    {
        IGrouping<string, NetId>? largest = mapped
            .Nets.Where(net => mapped.KindOf(net) == NetKind.Lut && (isLone || Hierarchy.UnitOf(mapped.ScopeOf(net)) == "cnu"))
            .GroupBy(net => isLone ? "" : mapped.ScopeOf(net).Split('/')[0])
            .MaxBy(unit => unit.Count());
        return largest is null ? null : new CheckNodeDrawing(mapped, largest.Key, largest);
    }

    public Figure Draw()
    {
        Dictionary<NetId, (int Level, double Y)> places = Arrange();
        HashSet<NetId> read = [.. fanins.Values.SelectMany(inputs => inputs)];
        ILookup<NetId, string> ports = netlist.Outputs.ToLookup(port => DriverOf(port.Signal), port => port.Name);
        List<XElement> wires = [];
        List<XElement> boxes = [];
        foreach ((NetId net, (int level, double y)) in places)
        {
            if (level == 0)
            {
                boxes.Add(Svg.Text(Left - 4, y, Plots.Label(NameOf(net), 14), "end"));
                continue;
            }

            double right = RightOf(level);
            double left = right - BoxWidth;
            double top = y - (BoxHeight / 2);
            foreach ((int from, double height) in fanins[net].Select(input => places[input]))
            {
                wires.Add(Svg.Line([(RightOf(from), height), (left, y)], from == level - 1 ? Palette.Neutral : PaleWire));
            }

            boxes.Add(
                Svg.Rectangle(left, top, BoxWidth, BoxHeight, kept.ContainsKey(net) ? Palette.Checks : "white", Palette.Ink)
            );
            boxes.Add(Svg.Text(left + (BoxWidth / 2), y, $"LUT{fanins[net].Length}"));
            if (!read.Contains(net))
            {
                boxes.Add(Svg.Text(right + 4, y, Plots.Label(ports[net].FirstOrDefault() ?? NameOf(net), 22), "start"));
            }

            string[] tip = [NameOf(net), $"It reads {string.Join(", ", fanins[net].Select(NameOf))}."];
            boxes.Add(Svg.Target((left, top), (right, y + (BoxHeight / 2))).WithTip(tip));
        }

        double width = RightOf(places.Values.Max(place => place.Level)) + Column;
        XElement svg = Svg.Document(width, places.Values.Max(place => place.Y) + Top, [.. wires, .. boxes]);
        return new Figure(svg, [.. fanins.Keys.SelectMany(lut => fanins[lut], RowOf)]);
    }

    private static double RightOf(int level) => Left + (level * Column);

    private JsonObject RowOf(NetId lut, NetId input) =>
        new()
        {
            ["LUT"] = NameOf(lut),
            ["Kept"] = kept.ContainsKey(lut),
            ["Input"] = NameOf(input),
        };

    private NetId DriverOf(Signal signal) => netlist.DriverOf(signal).Net;

    private string NameOf(NetId net) => kept.GetValueOrDefault(net) ?? netlist.NameOf(net);

    /// <summary>Inputs are ordered by a walk from the outputs, so trees do not cross. A LUT stands amid what it reads.</summary>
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
            if (places.TryGetValue(net, out (int Level, double Y) known))
            {
                return known;
            }

            NetId[] read = fanins.GetValueOrDefault(net) ?? [];
            (int Level, double Y)[] below = [.. read.OrderBy(input => !fanins.ContainsKey(input)).Select(Place)];
            if (below is [])
            {
                places[net] = (0, Top + (Row * inputs));
                inputs++;
            }
            else
            {
                places[net] = (1 + below.Max(place => place.Level), below.Average(place => place.Y));
            }

            return places[net];
        }
    }
}
