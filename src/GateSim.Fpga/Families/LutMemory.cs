using GateSim.Fpga.Devices;
using GateSim.Fpga.Packing;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga.Families;

/// <summary>LUTs that are RAM or shift registers, in the first slice of some CLBs.</summary>
internal sealed record LutMemory : SlicePrimitive
{
    /// <summary>A file marks the columns under the grid's own, so that the two can be read together.</summary>
    public LutMemory(JsonFields keys, string gridColumns)
    {
        string marks = keys.Text("columns");
        Columns =
        [
            .. Enumerable
                .Range(0, Math.Min(marks.Length, gridColumns.Length))
                .Where(x => (marks[x], gridColumns[x]) == ('M', 'C')),
        ];
        ClockToOutput = keys.Delay("clock_to_output");
        ShiftClockToOutput = keys.Delay("shift_clock_to_output");
        Setup = keys.Delay("setup");
    }

    /// <summary>The columns of the grid whose CLBs have such a slice.</summary>
    public IReadOnlyList<int> Columns { get; }

    /// <summary>The LUTs of a slice that share a write address. The last of them reads at that address too.</summary>
    public int LutsPerRam { get; init; }

    public override bool IsLut => true;

    /// <summary>From the edge that writes a RAM to its output.</summary>
    private int ClockToOutput { get; init; }

    private int ShiftClockToOutput { get; init; }

    /// <summary>The setup time of the pins that write.</summary>
    private int Setup { get; init; }

    public override bool Builds(PrimitiveKind kind) => kind == PrimitiveKind.LutRam || kind == PrimitiveKind.ShiftRegister;

    /// <summary>A LUT RAM has the slice's write port to itself. Shift registers need only the same clock and enable.</summary>
    public override void Pack(ElementBuilder builder, AtomId primitive)
    {
        Cell cell = builder.Atoms.CellOf(primitive);
        var type = (Primitive)cell.Type;
        var load = new SiteLoad
        {
            Luts = 2,
            Bypasses = 1,
            Outputs = Math.Min(2, builder.Clb.OutputsPerSite),
        };
        SitePart[] parts = [.. Enumerable.Repeat(new SitePart(new Site { IsMemory = true }, load, []), type.Size)];
        parts[0] = parts[0] with { Contents = parts[0].Contents with { Primitive = primitive } };
        builder.Take(primitive);

        Signal clock = builder.Atoms.Netlist.DriverOf(cell.Pins(clocks: true).FirstOrDefault());
        object writes = type.Kind == PrimitiveKind.LutRam ? primitive : ShiftEnableOf(cell);
        var slice = new SliceLoad(builder.NumberOf(clock), 0, builder.NumberOf((clock, writes)));
        builder.AddRigid(parts, slice, alignment: type.Size == 1 ? 1 : builder.Clb.SitesPerSlice);
    }

    public override int LevelsTo(Netlist netlist, NetId output) => 1;

    public override PrimitiveDelays DelaysOf(Primitive primitive, Delays delays) =>
        new()
        {
            Through = (_, _) => delays.Lut,
            Setup = Setup,
            AfterWrite = ClockToOutput,
            ClockToOutput = _ => ShiftClockToOutput,
        };

    public override int ExitPs(int port, Delays delays) => delays.LutOutput;

    public override LutMemory Scaled(Func<int, int> scale) =>
        this with
        {
            ClockToOutput = scale(ClockToOutput),
            ShiftClockToOutput = scale(ShiftClockToOutput),
            Setup = scale(Setup),
        };

    public override void CheckSlice(PackingChecker checker, Site[] slice)
    {
        AtomGraph atoms = checker.Atoms;
        Site[] memories = Array.FindAll(slice, site => atoms.ModelOf(site.Primitive) is LutMemory);
        Cell[] cells = Array.ConvertAll(memories, site => atoms.CellOf(site.Primitive));
        bool shiftTogether =
            cells.All(cell => ((Primitive)cell.Type).Kind == PrimitiveKind.ShiftRegister)
            && cells.DistinctBy(ShiftEnableOf).Count() == 1;
        IEnumerable<int> marked = slice.Where(site => site.IsMemory).Select(site => site.Position);
        IEnumerable<int> spanned = memories.SelectMany(site =>
            Enumerable.Range(site.Position, atoms.PrimitiveOf(site.Primitive)!.Size)
        );
        PackingChecker.Require(memories is [] || slice[0].Slice == 0, "has memory in a slice that has none", slice[0].Clb);
        PackingChecker.Require(memories.Length <= 1 || shiftTogether, "has two write ports in a slice", slice[0].Clb);
        PackingChecker.Require(marked.Order().SequenceEqual(spanned.Order()), "has memory on the wrong sites", slice[0].Clb);
    }

    /// <summary>A memory's outputs are spread over its sites, and no more than those have.</summary>
    public override SiteUse CheckSite(PackingChecker checker, Site site) => new([]);

    private static Signal ShiftEnableOf(Cell cell) =>
        cell
            .Inputs.Where((_, port) => cell.Type.Inputs[port].Name.EndsWith("enable", StringComparison.Ordinal))
            .Select(pins => pins[0])
            .FirstOrDefault(Signal.True);
}
