namespace GateSim.Fpga.Devices;

/// <summary>Reads a device's JSON. Every key is read through a <see cref="JsonFields"/>, with its range beside it.</summary>
internal static partial class DeviceFile
{
    /// <summary>Several times the largest FPGA made, in tiles a side.</summary>
    public const int MaxSide = 2000;

    private const int MaxDelay = 100_000;
    private const int MaxTracks = 10_000;

    public static Device Parse(string text, string path)
    {
        JsonFields file = JsonFields.Parse(text, path);
        int version = file.Integer("format_version", 1, int.MaxValue);
        file.Check(
            version <= Device.CurrentFormatVersion,
            "format_version",
            $"is {version}, which needs a later release of GateSim"
        );

        ClbArchitecture clb = file.Object("clb", ReadClb);
        var device = new Device
        {
            FormatVersion = version,
            Name = file.Text("name"),
            Description = file.Has("description") ? file.Text("description") : "",
            Grid = file.Object("grid", ReadGrid),
            Clb = clb,
            Delays = file.Object("delays_ps", delays => ReadDelays(delays, clb)),
            Wires = file.Objects("wires", 16, ReadWire),
            Energy = file.Has("energy") ? file.Object("energy", ReadEnergy) : new(),
            Fitted = file.Object("fitted", ReadFitted),
            Sources = file.Has("sources")
                ? file.Object("sources", sources => sources.Keys.ToDictionary(key => key, sources.Text))
                : null,
        };
        device = WithPrimitives(file, device);
        foreach (Axis axis in Enum.GetValues<Axis>())
        {
            file.Check(
                device.Wires.Any(wire =>
                    wire.TracksAlong(axis) > 0 && wire.FeedsPins && (wire.Length == 1 || wire.TapsEveryTile)
                ),
                "wires",
                $"needs {axis.ToString().ToLowerInvariant()} tracks that feed pins and reach the next tile (length 1, or taps_every_tile)"
            );
        }

        // The envelope of a JSON result is let through, so that a device printed as one loads too.
        file.RejectUnknownKeys("gatesim_version", "command", "options", "warnings");
        return device;
    }

    private static GridLayout ReadGrid(JsonFields grid)
    {
        if (!grid.Has("columns"))
        {
            return new GridLayout { PadsPerTile = grid.Integer("pads_per_tile", 0, 1000) };
        }

        string columns = grid.Text("columns");
        grid.Check(
            columns.Length <= MaxSide && columns.Contains('C'),
            "columns",
            $"must have at most {MaxSide} letters, with a C for each column of CLBs"
        );
        int rows = grid.Integer("rows", 1, MaxSide);
        return new GridLayout
        {
            Columns = columns,
            Rows = rows,
            Holes = ReadHoles(grid, columns.Length, rows),
        };
    }

    private static ImmutableArray<GridHole>? ReadHoles(JsonFields owner, int columns, int rows)
    {
        return owner.Has("holes") ? owner.Objects("holes", 1000, ReadHole) : null;

        GridHole ReadHole(JsonFields hole)
        {
            (int x, int y) = (hole.Integer("x", 0, columns - 1), hole.Integer("y", 0, rows - 1));
            return new GridHole
            {
                Name = hole.Text("name"),
                X = x,
                Y = y,
                Width = hole.Integer("width", 1, columns - x),
                Height = hole.Integer("height", 1, rows - y),
                BlocksWires = hole.Has("blocks_wires") && hole.Boolean("blocks_wires"),
            };
        }
    }

    private static ClbArchitecture ReadClb(JsonFields clb)
    {
        int lutInputs = clb.Integer("lut_inputs", 3, TruthTable.MaxInputs);
        int pairedInputs = clb.Integer("paired_lut_inputs", 0, lutInputs);
        int flipFlops = clb.Integer("flip_flops_per_site", 1, 2);
        bool hasControlPins = clb.Boolean("has_control_pins");
        return new ClbArchitecture
        {
            Slices = clb.Integer("slices", 1, 8),
            SitesPerSlice = clb.Integer("sites_per_slice", 1, 32),
            LutInputs = lutInputs,
            PairedLutInputs = pairedInputs,
            FlipFlopsPerSite = flipFlops,
            OutputsPerSite = clb.Integer("outputs_per_site", flipFlops, 4),
            Inputs = clb.Integer("inputs", lutInputs + (hasControlPins ? 2 : 0), 2000),
            TargetInputShare = clb.Number("target_input_share", 0.1, 1),
            TargetOutputShare = clb.Has("target_output_share") ? clb.Number("target_output_share", 0.1, 1) : 1,
            HasBypass = clb.Boolean("has_bypass"),
            HasControlPins = hasControlPins,
        };
    }

    private static Delays ReadDelays(JsonFields delays, ClbArchitecture clb)
    {
        ImmutableArray<int> pins = delays.Integers("lut_pins", clb.LutInputs, 0, MaxDelay);
        int clockToQ = Delay("clock_to_q");
        return new Delays
        {
            Lut = delays.Integer("lut", 1, MaxDelay),
            SmallLut = delays.Integer("small_lut", 1, MaxDelay),
            LutPins = pins.Sort(),
            LutOutput = Delay("lut_output"),
            SecondLutOutput = Delay("second_lut_output"),
            FlipFlopOutput = Delay("flip_flop_output"),
            SecondFlipFlopOutput = Delay("second_flip_flop_output"),
            InputConnection = Delay("input_connection"),
            Crossbar = Delay("crossbar"),
            LocalConnection = Delay("local_connection"),
            LutToFlipFlop = Delay("lut_to_flip_flop"),
            Bypass = Delay("bypass"),
            Setup = delays.Integer("setup", 1 - clockToQ, MaxDelay),
            ClockToQ = clockToQ,
            PadIn = delays.Has("pad_in") ? Delay("pad_in") : 0,
            PadOut = delays.Has("pad_out") ? Delay("pad_out") : 0,
        };

        int Delay(string key) => delays.Integer(key, 0, MaxDelay);
    }

    private static WireType ReadWire(JsonFields wire)
    {
        return new WireType
        {
            Length = wire.Integer("length", 1, 64),
            HorizontalTracks = wire.Integer("horizontal_tracks", 0, MaxTracks),
            VerticalTracks = wire.Integer("vertical_tracks", 0, MaxTracks),
            TapsEveryTile = wire.Boolean("taps_every_tile"),
            FeedsPins = wire.Boolean("feeds_pins"),
            SwitchPs = wire.Number("switch_ps", 1, MaxDelay),
            SwitchOhm = Optional("switch_ohm", 20_000),
            LoadFf = Optional("load_ff", 1000),
            MetalOhmPerTile = Optional("metal_ohm_per_tile", 2000),
            MetalFfPerTile = Optional("metal_ff_per_tile", 200),
        };

        double Optional(string key, double most) => wire.Has(key) ? wire.Number(key, 0, most) : 0;
    }

    private static EnergyConstants ReadEnergy(JsonFields energy) =>
        new()
        {
            SupplyVolts = energy.Number("supply_volts", 0.1, 10),
            MetalFfPerTile = energy.Number("metal_ff_per_tile", 0, 200),
            PinFf = energy.Number("pin_ff", 0, 10_000),
            CellFf = energy.Number("cell_ff", 0, 10_000),
            ClockFf = energy.Number("clock_ff", 0, 10_000),
        };

    private static FittedConstants ReadFitted(JsonFields fitted)
    {
        return new FittedConstants
        {
            TrackEfficiency = Constant("track_efficiency", 0.05, 1),
            PairingSharedInputs = fitted.Has("pairing_shared_inputs")
                ? Constant("pairing_shared_inputs", 0, TruthTable.MaxInputs)
                : null,
        };

        FittedConstant Constant(string key, double least, double most) =>
            fitted.Object(key, constant => new FittedConstant
            {
                Value = constant.Number("value", least, most),
                FittedOn = constant.Text("fitted_on"),
            });
    }
}
