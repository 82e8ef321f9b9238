namespace GateSim.Fpga.Timing;

/// <summary>A delay that begins or ends at the edge on one of a primitive's clock ports.</summary>
internal readonly record struct ClockedDelay(int ClockPort, int Ps);

/// <summary>What the parts of a primitive's definition cost on a device, in picoseconds.</summary>
internal sealed record PrimitiveDelays
{
    /// <summary>From an input port to an output port that follows it. Null adds up the delays along the definition.</summary>
    public Func<int, int, int>? Through { get; init; }

    /// <summary>Through the driver of a net of the definition.</summary>
    public Func<NetId, int> Into { get; init; } = _ => 0;

    /// <summary>The delay of a path that enters on a cascade, given what it would be from any other pin.</summary>
    public Func<int, int> FromCascade { get; init; } = path => path;

    public Func<Register, int> ClockToOutput { get; init; } = _ => 0;

    /// <summary>From the edge that writes a memory to the word read.</summary>
    public int AfterWrite { get; init; }

    public int Setup { get; init; }

    /// <summary>The setup time of a pin that goes straight to a register, if that is not <see cref="Setup"/>.</summary>
    public int? InputSetup { get; init; }

    /// <summary>Whether the paths between its own registers are timed, and not only covered by the data sheet's limit.</summary>
    public bool TimesInnerPaths { get; init; }
}

/// <summary>
/// The delays of a primitive, port by port. Those of a memory or a DSP block follow from its definition: a path costs the
/// multiplier, the adder and the registers that it really passes, however the block is set up.
/// </summary>
internal sealed class PrimitiveTiming
{
    private const int None = int.MinValue / 2;

    private readonly Netlist body;
    private readonly PrimitiveDelays parts;
    private readonly int[] toOutput;

    public PrimitiveTiming(Primitive primitive, PrimitiveDelays parts)
    {
        this.parts = parts;
        body = primitive.Definition;
        Bus[] inputs = [.. Bus.Group(body.Inputs)];
        toOutput = FromEachInput(body.Outputs.Select(output => output.Signal));
        Setups = [.. inputs.Select(_ => new List<ClockedDelay>())];
        Launches = [.. primitive.Outputs.Select(_ => new List<ClockedDelay>())];
        foreach (Signal clock in body.ClockPins().Distinct().Where(clock => !clock.IsConstant))
        {
            int clockPort = Array.FindIndex(inputs, bus => bus.Bits.Any(bit => bit.Signal.Net == clock.Net));
            int[] fromState = Forward(clock);
            foreach ((int path, List<ClockedDelay> setups) in FromEachInput(PinsClockedBy(clock)).Zip(Setups))
            {
                Add(setups, path, path == 0 ? parts.InputSetup ?? parts.Setup : parts.Setup);
            }

            foreach ((Bus bus, List<ClockedDelay> launches) in Bus.Group(body.Outputs).Zip(Launches))
            {
                Add(launches, bus.Bits.Max(bit => fromState[bit.Signal.Index]), 0);
            }

            if (parts.TimesInnerPaths)
            {
                Add(Periods, PinsClockedBy(clock).Max(pin => fromState[pin.Index]), parts.Setup);
            }

            void Add(List<ClockedDelay> list, int path, int setup)
            {
                if (path >= 0)
                {
                    list.Add(new ClockedDelay(clockPort, path + setup));
                }
            }
        }

        int[] FromEachInput(IEnumerable<Signal> ends)
        {
            int[] delays = Backward(ends);
            IEnumerable<int> longest = inputs.Select(bus => bus.Bits.Max(bit => delays[bit.Signal.Index]));
            return [.. longest.Zip(primitive.Inputs, (path, port) => port.IsCascade ? parts.FromCascade(path) : path)];
        }
    }

    /// <summary>For each input port, how long before each clock's edge it must be steady.</summary>
    public List<ClockedDelay>[] Setups { get; }

    /// <summary>For each output port, how long after each clock's edge it is steady.</summary>
    public List<ClockedDelay>[] Launches { get; }

    /// <summary>The paths between its own registers.</summary>
    public List<ClockedDelay> Periods { get; } = [];

    /// <summary>The delay from an input port to an output port that follows it.</summary>
    public int Through(int input, int output) => parts.Through?.Invoke(input, output) ?? toOutput[input];

    private static IEnumerable<WritePort> WritesOf(Cell? cell, Signal clock) =>
        cell?.Type is Memory memory ? memory.WritesOf(cell.Inputs).Where(write => write.Clock == clock) : [];

    private IEnumerable<Signal> PinsClockedBy(Signal clock)
    {
        IEnumerable<Register> registers = body.Registers.Where(register => register.Clock == clock);
        IEnumerable<WritePort> writes = body.Cells.SelectMany(cell => WritesOf(cell, clock));
        return registers
            .SelectMany(register => register.Pins)
            .Concat(writes.SelectMany(write => write.Address.Concat(write.Data).Concat(write.Enables)));
    }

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
                delays[fanin.Index] = Math.Max(delays[fanin.Index], delays[net.Index] + parts.Into(net));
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
            delays[net.Index] = WritesOf(body.CellAt(net), clock).Any() ? parts.AfterWrite : None;
            if (body.KindOf(net) == NetKind.Register && body.RegisterAt(net).Clock == clock)
            {
                delays[net.Index] = parts.ClockToOutput(body.RegisterAt(net)) + parts.Into(net);
            }

            foreach (Signal fanin in body.FaninsOf(net))
            {
                delays[net.Index] = Math.Max(delays[net.Index], delays[fanin.Index] + parts.Into(net));
            }
        }

        return delays;
    }
}
