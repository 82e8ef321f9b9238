using GateSim.Fpga.Devices;

namespace GateSim.Fpga.Timing;

/// <summary>A delay that begins or ends at the edge on one of a primitive's clock ports.</summary>
internal readonly record struct ClockedDelay(int ClockPort, int Ps);

/// <summary>
/// The delays of a primitive, port by port. Those of a memory or a DSP block follow from its definition: a path costs the
/// multiplier, the adder and the registers that it really passes, however the block is set up.
/// </summary>
internal sealed class PrimitiveTiming
{
    private const int None = int.MinValue / 2;

    private readonly Primitive primitive;
    private readonly Device device;
    private readonly Netlist body;
    private readonly Dictionary<NetId, int> portOfInput = [];
    private readonly int[] toOutput;

    /// <summary>The nets whose delay includes the block's adder, which a product passes though nothing is added to it.</summary>
    private readonly HashSet<NetId> behindIdleAdder;

    public PrimitiveTiming(Primitive primitive, Device device)
    {
        this.primitive = primitive;
        this.device = device;
        body = primitive.Definition;
        behindIdleAdder = FindIdleAdder();
        ImmutableArray<Bus> inputs = Bus.Group(body.Inputs);
        foreach ((int port, Bus bus) in inputs.Index())
        {
            foreach (Port bit in bus.Bits)
            {
                portOfInput[bit.Signal.Net] = port;
            }
        }

        int[] toAnyOutput = Backward(body.Outputs.Select(output => output.Signal));
        toOutput = [.. inputs.Select(bus => Longest(bus, toAnyOutput))];
        Setups = [.. inputs.Select(_ => new List<ClockedDelay>())];
        Launches = [.. primitive.Outputs.Select(_ => new List<ClockedDelay>())];
        foreach (Signal clock in body.ClockPins().Distinct().Where(clock => !clock.IsConstant))
        {
            int clockPort = portOfInput[clock.Net];
            int[] toState = Backward(PinsClockedBy(clock));
            int[] fromState = Forward(clock);
            foreach ((Bus bus, List<ClockedDelay> setups) in inputs.Zip(Setups))
            {
                int path = Longest(bus, toState);
                Add(setups, clockPort, path, path == 0 ? InputSetup : Setup);
            }

            foreach ((Bus bus, List<ClockedDelay> launches) in Bus.Group(body.Outputs).Zip(Launches))
            {
                Add(launches, clockPort, bus.Bits.Max(bit => fromState[bit.Signal.Index]), 0);
            }

            Add(
                Periods,
                clockPort,
                primitive.Kind == PrimitiveKind.Dsp ? PinsClockedBy(clock).Max(pin => fromState[pin.Index]) : None,
                Setup
            );
        }

        static void Add(List<ClockedDelay> list, int clockPort, int path, int more) =>
            list.AddRange(path >= 0 ? [new ClockedDelay(clockPort, path + more)] : []);
    }

    /// <summary>For each input port, how long before each clock's edge it must be steady.</summary>
    public List<ClockedDelay>[] Setups { get; }

    /// <summary>For each output port, how long after each clock's edge it is.</summary>
    public List<ClockedDelay>[] Launches { get; }

    /// <summary>The paths between its own registers.</summary>
    public List<ClockedDelay> Periods { get; } = [];

    private int Setup => device.TileFor(primitive.Kind)?.Setup ?? device.LutMemory!.Setup;

    private int InputSetup => (device.TileFor(primitive.Kind) as DspTile)?.InputSetup ?? Setup;

    /// <summary>The delay from an input port to an output port that follows it.</summary>
    public int Through(int input, int output) =>
        primitive.Kind switch
        {
            PrimitiveKind.Carry when input == Primitive.CarryIn => output == Primitive.Sum
                ? device.Carry!.CarryToSum
                : device.Carry!.CarryToCarry,
            PrimitiveKind.Carry => output == Primitive.Sum ? device.Carry!.LutToSum : device.Carry!.LutToCarry,
            PrimitiveKind.WideMux => input == Primitive.Select ? device.WideMuxes!.Select : device.WideMuxes!.Data,
            PrimitiveKind.LutRam or PrimitiveKind.ShiftRegister => device.Delays.Lut,
            _ => toOutput[input],
        };

    private IEnumerable<Signal> PinsClockedBy(Signal clock) =>
        body
            .Registers.Where(register => register.Clock == clock)
            .SelectMany(register => register.Pins)
            .Concat(
                body.Cells.SelectMany(WritesOf)
                    .Where(write => write.Clock == clock)
                    .SelectMany(write => write.Address.Concat(write.Data).Concat(write.Enables))
            );

    /// <summary>From an input port. A cascade has a shorter way into the adder than the other operands.</summary>
    private int Longest(Bus input, int[] delays)
    {
        int longest = input.Bits.Max(bit => delays[bit.Signal.Index]);
        return
            primitive.Inputs[portOfInput[input.Bits[0].Signal.Net]].IsCascade
            && device.TileFor(primitive.Kind) is DspTile { Cascade: { } cascade } dsp
            && longest >= dsp.Adder
            ? longest - dsp.Adder + cascade
            : longest;
    }

    private static WritePort[] WritesOf(Cell cell) => (cell.Type as Memory)?.WritesOf(cell.Inputs) ?? [];

    /// <summary>The adder lies before the last register behind the multiplier. Of two, the first is before the adder.</summary>
    private HashSet<NetId> FindIdleAdder()
    {
        if (primitive.Kind != PrimitiveKind.Dsp || device.Dsp!.HasAdderBypass || body.Cells.Any(cell => cell.Type is Adder))
        {
            return [];
        }

        HashSet<NetId> product = [.. body.Cells.Where(cell => cell.Type is Multiplier).SelectMany(cell => cell.Outputs[0])];
        HashSet<NetId> first = RegistersAfter(product);
        return RegistersAfter(first).Count > 0 ? first : product;

        HashSet<NetId> RegistersAfter(HashSet<NetId> word) =>
            [.. body.Registers.Where(bit => body.ConeOf([bit.Data]).Overlaps(word)).Select(bit => bit.Output)];
    }

    private int DelayOf(NetId net) =>
        (behindIdleAdder.Contains(net) ? device.Dsp!.Adder : 0)
        + body.CellAt(net)?.Type switch
        {
            Multiplier => device.Dsp!.Multiplier,
            Adder => device.Dsp!.Adder,
            _ => 0,
        };

    /// <summary>For each net of the definition, the longest way from it to any of some signals.</summary>
    private int[] Backward(IEnumerable<Signal> ends)
    {
        int[] delays = [.. Enumerable.Repeat(None, body.NetCount)];
        foreach (Signal end in ends)
        {
            delays[end.Index] = 0;
        }

        foreach (NetId net in body.Nets.Reverse().Where(net => delays[net.Index] >= 0))
        {
            foreach (Signal fanin in body.FaninsOf(net))
            {
                delays[fanin.Index] = Math.Max(delays[fanin.Index], delays[net.Index] + DelayOf(net));
            }
        }

        return delays;
    }

    /// <summary>For each net of the definition, the longest way to it from a clock's edge.</summary>
    private int[] Forward(Signal clock)
    {
        var delays = new int[body.NetCount];
        foreach (NetId net in body.Nets)
        {
            delays[net.Index] =
                body.KindOf(net) == NetKind.Register && body.RegisterAt(net) is var register
                    ? register.Clock == clock
                        ? ClockToOutputOf(register) + DelayOf(net)
                        : None
                    : body.CellAt(net) is { } cell && Array.Exists(WritesOf(cell), write => write.Clock == clock)
                        ? primitive.Kind == PrimitiveKind.LutRam
                            ? device.LutMemory!.ClockToOutput
                            : device.BlockRam!.Read
                        : None;
            foreach (Signal fanin in body.FaninsOf(net))
            {
                delays[net.Index] = Math.Max(delays[net.Index], delays[fanin.Index] + DelayOf(net));
            }
        }

        return delays;
    }

    /// <summary>
    /// A block RAM's first register stands for the reading of its array. Only one that follows another is the fast output
    /// register.
    /// </summary>
    private int ClockToOutputOf(Register register) =>
        primitive.Kind switch
        {
            PrimitiveKind.Dsp => device.Dsp!.ClockToOutput,
            PrimitiveKind.BlockRam => body.KindOf(register.Data.Net) == NetKind.Register
                ? device.BlockRam!.ClockToOutput
                : device.BlockRam!.Read,
            _ => device.LutMemory!.ShiftClockToOutput,
        };
}
