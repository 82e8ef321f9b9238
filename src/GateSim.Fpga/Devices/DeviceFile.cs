using GateSim.Fpga.Families;
using static GateSim.Fpga.Devices.DeviceKeys;

namespace GateSim.Fpga.Devices;

/// <summary>Reads a device's JSON. Every key is read through a <see cref="JsonFields"/>, with its range beside it.</summary>
internal static partial class DeviceFile
{
    /// <summary>Several times the largest FPGA made, in tiles a side.</summary>
    public const int MaxSide = 2000;

    public static Device Parse(string text, string path, IEnumerable<Family> families)
    {
        JsonFields file = JsonFields.Parse(text, path);
        int version = file.Integer("format_version", 1, int.MaxValue);
        file.Check(
            version <= Device.CurrentFormatVersion,
            "format_version",
            $"is {version}, which needs a later release of GateSim"
        );

        ClbArchitecture clb = file.Object("clb", ReadClb);
        GridLayout grid = file.Object("grid", ReadGrid);
        Delays delays = file.Object("delays_ps", keys => ReadDelays(keys, clb));
        var primitives = new PrimitiveKeys(file, grid, clb);
        Family family = families.First(family => family.Describes(primitives));
        var device = new Device(family, grid, clb, delays, file.Object("fitted", ReadFitted))
        {
            FormatVersion = version,
            Name = file.Text("name"),
            Description = file.Has("description") ? file.Text("description") : "",
            Limits = file.Optional("limits", ReadLimits),
            Wires = ReadWires(file),
            Clock = file.Optional("clock", ReadClock) ?? new(),
            SpeedGrades = ReadSpeedGrades(file),
            FmaxInterval = file.Optional("fmax_interval", ReadFmaxInterval),
            Energy = file.Optional("energy", ReadEnergy) ?? new(),
            Sources = file.Optional("sources", sources => sources.Keys.ToDictionary(key => key, sources.Text)),
        };
        device = family.Equip(device, primitives);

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
            PackagePins = grid.OptionalInteger("package_pins", 1, 100_000),
        };
    }

    public static ImmutableArray<GridHole> ReadHoles(JsonFields owner, int columns, int rows)
    {
        return owner.Has("holes") ? owner.Objects("holes", 1000, ReadHole) : [];

        GridHole ReadHole(JsonFields hole)
        {
            int x = hole.Integer("x", 0, columns - 1);
            int y = hole.Integer("y", 0, rows - 1);
            var area = new Region(x, y, hole.Integer("width", 1, columns - x), hole.Integer("height", 1, rows - y));
            return new GridHole(hole.Text("name"), area, hole.Flag("blocks_wires"));
        }
    }

    private static UsageLimits ReadLimits(JsonFields limits) =>
        new(
            limits.Integer("slices", 1, int.MaxValue),
            limits.Integer("block_rams", 0, int.MaxValue),
            limits.Integer("dsps", 0, int.MaxValue)
        );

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
            TargetOutputShare = clb.OptionalNumber("target_output_share", 0.1, 1) ?? 1,
            HasBypass = clb.Boolean("has_bypass"),
            HasControlPins = hasControlPins,
            ResetNeedsEnable = clb.Flag("reset_needs_enable"),
            ConstantCells = clb.OptionalInteger("constant_cells", 0, 2) ?? 0,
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
            Enable = Optional("enable") ?? Delay("bypass"),
            Reset = Optional("reset") ?? Delay("bypass"),
            Setup = delays.Integer("setup", 1 - clockToQ, MaxDelay),
            ClockToQ = clockToQ,
            PadIn = Optional("pad_in") ?? 0,
            PadOut = Optional("pad_out") ?? 0,
        };

        int Delay(string key) => delays.Integer(key, 0, MaxDelay);

        int? Optional(string key) => delays.OptionalInteger(key, 0, MaxDelay);
    }

    private static ClockNetwork ReadClock(JsonFields clock) =>
        new(clock.Delay("skew"), clock.Delay("uncertainty"), clock.Optional("global_buffers", ReadBuffers));

    private static GlobalBuffers ReadBuffers(JsonFields buffers) =>
        new(buffers.Integer("count", 1, 1000), buffers.Integer("fanout", 2, int.MaxValue), buffers.Delay("delay"));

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

        static double? Limit(JsonFields grade, string key) => grade.OptionalNumber(key, 1, 100_000);
    }

    private static FmaxInterval ReadFmaxInterval(JsonFields interval) =>
        new()
        {
            Low = interval.Number("low", 0.1, 1),
            High = interval.Number("high", 1, 10),
            MeasuredOn = interval.Text("measured_on"),
            WhenMapped = interval.Optional("when_mapped", ReadFmaxInterval),
        };

    private static EnergyConstants ReadEnergy(JsonFields energy) =>
        new(
            energy.Number("supply_volts", 0.1, 10),
            energy.Number("metal_ff_per_tile", 0, 200),
            energy.Number("pin_ff", 0, 10_000),
            energy.Number("cell_ff", 0, 10_000),
            energy.Number("clock_ff", 0, 10_000)
        );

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
