namespace GateSim.Fpga.Devices;

// The wires, and the checks that a router will find a way over them.
internal static partial class DeviceFile
{
    private const int MaxTracks = 10_000;

    private static ImmutableArray<WireType> ReadWires(JsonFields file)
    {
        ImmutableArray<WireType> wires = file.Objects("wires", 16, ReadWire);
        string? unknown = wires
            .SelectMany(wire => wire.DrivenBy ?? [])
            .FirstOrDefault(kind => kind != WireType.Output && !wires.Any(wire => wire.Kind == kind));
        file.Check(
            unknown is null,
            "wires",
            $"has {Spelling.Quote(unknown ?? "")} in a driven_by, which is neither {WireType.Output} nor the kind of a wire"
        );
        WireType[] shortest =
        [
            .. wires.Where(wire =>
                wire is { FeedsPins: true, Rise: 0, IsDirect: false } && (wire.Length == 1 || wire.TapsEveryTile)
            ),
        ];
        foreach (Axis axis in Enum.GetValues<Axis>())
        {
            file.Check(
                shortest.Any(wire => wire.TracksAlong(axis) > 0),
                "wires",
                $"needs {axis.ToString().ToLowerInvariant()} tracks that feed pins and reach the next tile (length 1, "
                    + "or taps_every_tile)"
            );
        }

        WireType[] selfDriven = Array.FindAll(shortest, wire => Drives(wire, wire));
        WireType[] horizontal = Array.FindAll(selfDriven, wire => wire.HorizontalTracks > 0);
        WireType[] vertical = Array.FindAll(selfDriven, wire => wire.VerticalTracks > 0);
        file.Check(
            horizontal.Any(across => vertical.Any(along => Drives(across, along) && Drives(along, across))),
            "wires",
            "needs the tracks that reach the next tile to be driven by outputs and by each other, "
                + "or some tiles could not be reached"
        );
        return wires;

        static bool Drives(WireType first, WireType next) =>
            next.CanBeDrivenBy(WireType.Output) && next.CanBeDrivenBy(first.Kind);
    }

    private static WireType ReadWire(JsonFields fields)
    {
        int length = fields.Integer("length", 1, 64);
        var wire = new WireType
        {
            Kind = fields.Has("kind") ? fields.Text("kind") : null,
            DrivenBy = fields.Has("driven_by")
                ? fields.Text("driven_by").Split(' ', StringSplitOptions.RemoveEmptyEntries)
                : null,
            Length = length,
            Rise = fields.OptionalInteger("rise", 0, length - 1) ?? 0,
            HorizontalTracks = fields.Integer("horizontal_tracks", 0, MaxTracks),
            VerticalTracks = fields.Integer("vertical_tracks", 0, MaxTracks),
            TapsEveryTile = fields.Boolean("taps_every_tile"),
            FeedsPins = fields.Boolean("feeds_pins"),
            SwitchPs = fields.Number("switch_ps", 1, DeviceKeys.MaxDelay),
            SwitchOhm = Optional("switch_ohm", 20_000),
            LoadFf = Optional("load_ff", 1000),
            MetalOhmPerTile = Optional("metal_ohm_per_tile", 2000),
            MetalFfPerTile = Optional("metal_ff_per_tile", 200),
        };
        fields.Check(
            wire.Kind != WireType.Output,
            "kind",
            $"cannot be {WireType.Output}, which in a driven_by is the name of a cell's output"
        );
        fields.Check(wire.Rise == 0 || !wire.TapsEveryTile, "rise", "makes it a diagonal, which can be left only at its end");
        fields.Check(
            wire.Rise == 0 || wire.HorizontalTracks * wire.Rise == wire.VerticalTracks * (length - wire.Rise),
            "rise",
            "makes it a diagonal, whose horizontal and vertical tracks must be in the ratio of its two parts"
        );
        return wire;

        double Optional(string key, double most) => fields.OptionalNumber(key, 0, most) ?? 0;
    }
}
