using GateSim.Fpga.Devices;
using GateSim.Fpga.Timing;

namespace GateSim.Fpga.Families;

/// <summary>DSP blocks: a signed multiplier and an adder, with registers before, between and behind them.</summary>
internal record DspTile : HardTile
{
    /// <summary>A block without its registers takes about as long as so many LUTs with their wires.</summary>
    private const int UnregisteredLevels = 5;

    public DspTile(JsonFields keys)
        : base(keys, PrimitiveKind.Dsp)
    {
        NarrowOperand = keys.Integer("narrow_operand", 4, 64);
        WideOperand = keys.Integer("wide_operand", NarrowOperand, 64);
        HasCascade = keys.Flag("has_cascade", otherwise: true);
        SumWidth = keys.Integer("sum_width", WideOperand + NarrowOperand + (HasCascade ? 1 : -2), 256);
        HasAdderBypass = keys.Flag("has_adder_bypass");
        MultiplierPs = keys.Delay("multiplier");
        AdderPs = keys.Delay("adder");
        CascadePs = keys.Delay("cascade", otherwise: AdderPs);
        InputSetup = keys.Delay("input_setup", otherwise: Setup);
    }

    /// <summary>The bits of the multiplier's wider operand, with its sign.</summary>
    public int WideOperand { get; }

    /// <summary>The bits of the other operand. A block hands its sum to the one above shifted by one less.</summary>
    public int NarrowOperand { get; }

    /// <summary>The bits of the adder.</summary>
    public int SumWidth { get; }

    /// <summary>Whether a block can hand its sum on. If not, the products of a wide multiplier are added in logic.</summary>
    public bool HasCascade { get; }

    /// <summary>Whether a product can leave without passing the adder. On AMD's parts it cannot: the adder finishes it.</summary>
    public bool HasAdderBypass { get; }

    public int MultiplierPs { get; init; }

    public int AdderPs { get; init; }

    /// <summary>Through the adder from the cascade, which has a shorter way in than the other operands.</summary>
    public int CascadePs { get; init; }

    /// <summary>The setup time of a pin that goes straight to a register.</summary>
    public int InputSetup { get; init; }

    public override SlotKind Slot => new(TileKind.Dsp, Letter: Letter);

    public override int SitesPerBlock => 1;

    public override string Plural => $"tiles of {Kind.Name}s";

    public override int? TilesWithin(UsageLimits limits) => limits.Dsps / Sites;

    public override double? MhzAt(SpeedGrade grade) => grade.DspMhz;

    public override int LevelsTo(Netlist netlist, NetId output) => netlist.FaninsOf(output).IsEmpty ? 0 : UnregisteredLevels;

    /// <summary>Whether its adder is as wide as those of a block, and it has the cascade if the block uses one.</summary>
    public override bool Holds(Primitive primitive, ClbArchitecture clb)
    {
        bool standsAlone =
            !primitive.Inputs.Any(port => port.IsCascade)
            && primitive.Definition.Cells.All(cell => cell.Outputs[0].Length <= SumWidth);
        return primitive.Size <= Sites && (HasCascade || standsAlone);
    }

    public override PrimitiveDelays DelaysOf(Primitive primitive, Delays delays)
    {
        Netlist body = primitive.Definition;
        HashSet<NetId> behindIdleAdder = FindIdleAdder(body);
        return new PrimitiveDelays
        {
            Setup = Setup,
            InputSetup = InputSetup,
            ClockToOutput = _ => ClockToOutput,
            Into = net => DelayOf(body.CellAt(net)?.Type) + (behindIdleAdder.Contains(net) ? AdderPs : 0),
            FromCascade = path => path >= AdderPs ? path - AdderPs + CascadePs : path,
            TimesInnerPaths = true,
        };
    }

    public override DspTile Scaled(Func<int, int> scale) =>
        this with
        {
            MultiplierPs = scale(MultiplierPs),
            AdderPs = scale(AdderPs),
            CascadePs = scale(CascadePs),
            InputSetup = scale(InputSetup),
            ClockToOutput = scale(ClockToOutput),
            Setup = scale(Setup),
        };

    private int DelayOf(CellType? type) =>
        type switch
        {
            Multiplier => MultiplierPs,
            Adder => AdderPs,
            _ => 0,
        };

    /// <summary>
    /// The nets whose delay includes the adder, which a product passes though nothing is added to it. The adder lies before the
    /// last register behind the multiplier, so of two such registers, the first is before the adder.
    /// </summary>
    private HashSet<NetId> FindIdleAdder(Netlist body)
    {
        if (HasAdderBypass || body.Cells.Any(cell => cell.Type is Adder))
        {
            return [];
        }

        HashSet<NetId> product = [.. body.Cells.Where(cell => cell.Type is Multiplier).SelectMany(cell => cell.Outputs[0])];
        HashSet<NetId> first = RegistersAfter(product);
        return RegistersAfter(first).Count > 0 ? first : product;

        HashSet<NetId> RegistersAfter(HashSet<NetId> word) =>
            [.. body.Registers.Where(bit => body.ConeOf([bit.Data]).Overlaps(word)).Select(bit => bit.Output)];
    }
}
