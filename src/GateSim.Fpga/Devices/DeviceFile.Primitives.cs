namespace GateSim.Fpga.Devices;

// The primitives. Each is optional, so a file of version 1 is a device of LUTs and flip-flops alone.
// Users print a device and edit its grid or its CLB, so a primitive that then has no place is no error: the device lacks it.
internal static partial class DeviceFile
{
    private const int MaxHeight = 64;

    private static Device WithPrimitives(JsonFields file, Device device)
    {
        string columns = device.Grid.Columns ?? "";
        int rows = device.Grid.Rows;
        BlockRamTile? blockRam = Optional("block_ram", ReadBlockRam);
        DspTile? dsp = Optional("dsp", ReadDsp);
        file.Check(
            dsp is null || dsp.Letter != blockRam?.Letter,
            "dsp",
            "has the letter of block_ram, but each needs its own to mark its columns in the grid"
        );
        LutMemory? memory = Optional("lut_memory", memory => ReadLutMemory(memory, columns));
        return device with
        {
            Carry =
                Optional("carry", ReadCarry) is { } carry
                && (carry.IsMajority ? device.Clb is { HasLogicCells: true, LutInputs: >= 4 } : device.Clb.HasBypass)
                    ? carry
                    : null,
            WideMuxes = Optional("wide_muxes", ReadWideMuxes) is { } muxes && device.Clb.HasBypass ? muxes : null,
            LutMemory =
                memory is { Columns.Count: > 0 } && device.Clb.HasBypass && device.Clb.SitesPerSlice >= LutMemory.LutsPerRam
                    ? memory
                    : null,
            BlockRam = HasPlace(blockRam) ? blockRam : null,
            Dsp = HasPlace(dsp) ? dsp : null,
        };

        bool HasPlace(HardTile? tile) => tile is not null && columns.Contains(tile.Letter) && tile.Height <= rows;

        T? Optional<T>(string key, Func<JsonFields, T> read)
            where T : class =>
            file.Has(key) && file.Object(key, read) is var found && columns.Length > 0 && device.Clb.HasControlPins
                ? found
                : null;
    }

    private static int Delay(JsonFields owner, string key) => owner.Integer($"{key}_ps", 0, MaxDelay);

    private static WideMuxes ReadWideMuxes(JsonFields mux) =>
        new()
        {
            Data = Delay(mux, "data"),
            Select = Delay(mux, "select"),
            Output = Delay(mux, "output"),
        };

    private static CarryChain ReadCarry(JsonFields carry) =>
        new()
        {
            IsMajority = Flag(carry, "majority"),
            NextSlice = carry.Has("next_slice_ps") ? Delay(carry, "next_slice") : 0,
            LutToSum = Delay(carry, "lut_to_sum"),
            LutToCarry = Delay(carry, "lut_to_carry"),
            CarryToSum = Delay(carry, "carry_to_sum"),
            CarryToCarry = Delay(carry, "carry_to_carry"),
            Output = Delay(carry, "output"),
        };

    /// <summary>The columns are written under the grid's own, so that the two can be read together.</summary>
    private static LutMemory ReadLutMemory(JsonFields memory, string columns)
    {
        string marks = memory.Text("columns");
        int[] marked =
        [
            .. Enumerable.Range(0, Math.Min(marks.Length, columns.Length)).Where(x => marks[x] == 'M' && columns[x] == 'C'),
        ];
        return new LutMemory
        {
            Columns = marked,
            ClockToOutput = Delay(memory, "clock_to_output"),
            ShiftClockToOutput = Delay(memory, "shift_clock_to_output"),
            Setup = Delay(memory, "setup"),
        };
    }

    private static char LetterOf(JsonFields tile)
    {
        string letter = tile.Text("letter");
        tile.Check(letter is [not 'C'], "letter", "must be one letter, other than C");
        return letter[0];
    }

    private static BlockRamTile ReadBlockRam(JsonFields tile)
    {
        int sites = tile.Integer("sites", 1, 4);
        ImmutableArray<BlockRamShape> shapes = tile.Objects("shapes", 64, ReadShape);
        tile.Check(!shapes.IsEmpty, "shapes", "needs at least one shape");
        return new BlockRamTile
        {
            Letter = LetterOf(tile),
            Height = tile.Integer("height", 1, MaxHeight),
            Sites = sites,
            Holes = ReadHoles(tile, MaxSide, MaxSide),
            Shapes = shapes,
            ByteWidth = tile.Integer("byte_width", 1, 256),
            Read = Delay(tile, "read"),
            HasOutputRegister = Flag(tile, "has_output_register", otherwise: true),
            HasReadReset = Flag(tile, "has_read_reset", otherwise: true),
            ClockToOutput = Delay(tile, "clock_to_output"),
            Setup = Delay(tile, "setup"),
        };

        BlockRamShape ReadShape(JsonFields shape)
        {
            int words = shape.Integer("words", 2, 1 << 24);
            shape.Check(int.IsPow2(words), "words", "must be a power of two");
            return new BlockRamShape
            {
                Sites = shape.Integer("sites", 1, sites),
                Words = words,
                Width = shape.Integer("width", 1, 256),
                SimpleDualPort = Flag(shape, "simple_dual_port"),
                ByteWidth = shape.Has("byte_width") ? shape.Integer("byte_width", 1, 256) : null,
            };
        }
    }

    private static DspTile ReadDsp(JsonFields tile)
    {
        int narrow = tile.Integer("narrow_operand", 4, 64);
        int wide = tile.Integer("wide_operand", narrow, 64);
        bool hasCascade = Flag(tile, "has_cascade", otherwise: true);
        return new DspTile
        {
            Letter = LetterOf(tile),
            Height = tile.Integer("height", 1, MaxHeight),
            Sites = tile.Integer("sites", 1, 4),
            Holes = ReadHoles(tile, MaxSide, MaxSide),
            WideOperand = wide,
            NarrowOperand = narrow,
            SumWidth = tile.Integer("sum_width", hasCascade ? wide + narrow + 1 : wide + narrow - 2, 256),
            HasCascade = hasCascade,
            Multiplier = Delay(tile, "multiplier"),
            Adder = Delay(tile, "adder"),
            Cascade = tile.Has("cascade_ps") ? Delay(tile, "cascade") : null,
            HasAdderBypass = Flag(tile, "has_adder_bypass", otherwise: false),
            InputSetup = tile.Has("input_setup_ps") ? Delay(tile, "input_setup") : null,
            ClockToOutput = Delay(tile, "clock_to_output"),
            Setup = Delay(tile, "setup"),
        };
    }
}
