namespace GateSim.Fpga.Devices;

/// <summary>Reads a device's JSON. Every key is read through a <see cref="JsonFields"/>, with its range beside it.</summary>
internal static partial class DeviceFile
{
    /// <summary>Several times the largest FPGA made, in tiles a side.</summary>
    public const int MaxSide = 2000;

    private const int MaxDelay = 100_000;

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
            Limits = file.Has("limits") ? file.Object("limits", ReadLimits) : null,
            Clb = clb,
            Delays = file.Object("delays_ps", delays => ReadDelays(delays, clb)),
            Wires = ReadWires(file),
            Clock = file.Has("clock") ? file.Object("clock", ReadClock) : new(),
            SpeedGrades = ReadSpeedGrades(file),
            FmaxInterval = file.Has("fmax_interval") ? file.Object("fmax_interval", ReadFmaxInterval) : null,
            Energy = file.Has("energy") ? file.Object("energy", ReadEnergy) : new(),
            Fitted = file.Object("fitted", ReadFitted),
            Sources = file.Has("sources")
                ? file.Object("sources", sources => sources.Keys.ToDictionary(key => key, sources.Text))
                : null,
        };
        device = WithPrimitives(file, device);

        // The envelope of a JSON result is let through, so that a device printed as one loads too.
        file.RejectUnknownKeys("gatesim_version", "command", "options", "warnings");
        return device;
    }

    private static bool Flag(JsonFields owner, string key, bool otherwise = false) =>
        owner.Has(key) ? owner.Boolean(key) : otherwise;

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
            PackagePins = grid.Has("package_pins") ? grid.Integer("package_pins", 1, 100_000) : null,
        };
    }

    private static ImmutableArray<GridHole>? ReadHoles(JsonFields owner, int columns, int rows)
    {
        return owner.Has("holes") ? owner.Objects("holes", 1000, ReadHole) : null;

        GridHole ReadHole(JsonFields hole)
        {
            int x = hole.Integer("x", 0, columns - 1);
            int y = hole.Integer("y", 0, rows - 1);
            return new GridHole
            {
                Name = hole.Text("name"),
                X = x,
                Y = y,
                Width = hole.Integer("width", 1, columns - x),
                Height = hole.Integer("height", 1, rows - y),
                BlocksWires = Flag(hole, "blocks_wires"),
            };
        }
    }

    private static UsageLimits ReadLimits(JsonFields limits) =>
        new()
        {
            Slices = limits.Integer("slices", 1, int.MaxValue),
            BlockRams = limits.Integer("block_rams", 0, int.MaxValue),
            Dsps = limits.Integer("dsps", 0, int.MaxValue),
        };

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
            ResetNeedsEnable = Flag(clb, "reset_needs_enable"),
            ConstantCells = clb.Has("constant_cells") ? clb.Integer("constant_cells", 0, 2) : 0,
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
            Enable = delays.Has("enable") ? Delay("enable") : null,
            Reset = delays.Has("reset") ? Delay("reset") : null,
            Setup = delays.Integer("setup", 1 - clockToQ, MaxDelay),
            ClockToQ = clockToQ,
            PadIn = delays.Has("pad_in") ? Delay("pad_in") : 0,
            PadOut = delays.Has("pad_out") ? Delay("pad_out") : 0,
        };

        int Delay(string key) => delays.Integer(key, 0, MaxDelay);
    }

    private static ClockNetwork ReadClock(JsonFields clock) =>
        new()
        {
            Skew = Delay(clock, "skew"),
            Uncertainty = Delay(clock, "uncertainty"),
            GlobalBuffers = clock.Has("global_buffers") ? clock.Object("global_buffers", buffers => new GlobalBuffers
                {
                    Count = buffers.Integer("count", 1, 1000),
                    Fanout = buffers.Integer("fanout", 2, int.MaxValue),
                    Delay = Delay(buffers, "delay"),
                }) : null,
        };

    private static ImmutableArray<SpeedGrade> ReadSpeedGrades(JsonFields file)
    {
        ImmutableArray<SpeedGrade> grades = file.Has("speed_grades") ? file.Objects("speed_grades", 16, Read) : [];
        file.Check(
            grades is [] or [{ DelayShare: 1 }, ..],
            "speed_grades",
            "must begin with the grade whose delays the file gives, at a delay_share of 1"
        );
        file.Check(grades.DistinctBy(grade => grade.Grade).Count() == grades.Length, "speed_grades", "has a grade twice");
        return grades;

        static SpeedGrade Read(JsonFields grade) =>
            new()
            {
                Grade = grade.Integer("grade", 1, 99),
                DelayShare = grade.Number("delay_share", 0.1, 10),
                ClockBufferMhz = Limit(grade, "clock_buffer_mhz"),
                BlockRamMhz = Limit(grade, "block_ram_mhz"),
                DspMhz = Limit(grade, "dsp_mhz"),
            };

        static double? Limit(JsonFields grade, string key) => grade.Has(key) ? grade.Number(key, 1, 100_000) : null;
    }

    private static FmaxInterval ReadFmaxInterval(JsonFields interval) =>
        new()
        {
            Low = interval.Number("low", 0.1, 1),
            High = interval.Number("high", 1, 10),
            MeasuredOn = interval.Text("measured_on"),
            WhenMapped = interval.Has("when_mapped") ? interval.Object("when_mapped", ReadFmaxInterval) : null,
        };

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
            PairingSharedInputs = Optional("pairing_shared_inputs", 0, TruthTable.MaxInputs),
            DetourPs = Optional("detour_ps", 0, MaxDelay),
            WireDelayFactor = Optional("wire_delay_factor", 0.1, 10),
            WirelengthFactor = Optional("wirelength_factor", 0.1, 10),
        };

        FittedConstant? Optional(string key, double least, double most) => fitted.Has(key) ? Constant(key, least, most) : null;

        FittedConstant Constant(string key, double least, double most) =>
            fitted.Object(key, constant => new FittedConstant
            {
                Value = constant.Number("value", least, most),
                FittedOn = constant.Text("fitted_on"),
            });
    }
}
