namespace GateSim.Fpga.Devices;

/// <summary>Scales every delay of a device. Jitter is the clock source's, and stays.</summary>
internal sealed class DelayScaler(double share)
{
    public Device Scale(Device device) =>
        device with
        {
            Delays = Scale(device.Delays),
            Wires = [.. device.Wires.Select(Scale)],
            Clock = device.Clock with
            {
                Skew = Scale(device.Clock.Skew),
                GlobalBuffers = device.Clock.GlobalBuffers is { } buffers ? buffers with { Delay = Scale(buffers.Delay) } : null,
            },
            Carry = device.Carry is { } carry ? Scale(carry) : null,
            WideMuxes = device.WideMuxes is { } mux
                ? mux with
                {
                    Data = Scale(mux.Data),
                    Select = Scale(mux.Select),
                    Output = Scale(mux.Output),
                }
                : null,
            LutMemory = device.LutMemory is { } memory
                ? memory with
                {
                    ClockToOutput = Scale(memory.ClockToOutput),
                    ShiftClockToOutput = Scale(memory.ShiftClockToOutput),
                    Setup = Scale(memory.Setup),
                }
                : null,
            BlockRam = device.BlockRam is { } ram
                ? ram with
                {
                    Read = Scale(ram.Read),
                    ClockToOutput = Scale(ram.ClockToOutput),
                    Setup = Scale(ram.Setup),
                }
                : null,
            Dsp = device.Dsp is { } dsp
                ? dsp with
                {
                    Multiplier = Scale(dsp.Multiplier),
                    Adder = Scale(dsp.Adder),
                    InputSetup = Scale(dsp.InputSetup ?? dsp.Setup),
                    Cascade = Scale(dsp.Cascade ?? dsp.Adder),
                    ClockToOutput = Scale(dsp.ClockToOutput),
                    Setup = Scale(dsp.Setup),
                }
                : null,
            Fitted = device.Fitted with
            {
                DetourPs = device.Fitted.DetourPs is { } detour ? detour with { Value = detour.Value * share } : null,
            },
        };

    private int Scale(int delay) => (int)Math.Round(delay * share);

    private WireType Scale(WireType wire) =>
        wire with
        {
            SwitchPs = wire.SwitchPs * share,
            SwitchOhm = wire.SwitchOhm * share,
            MetalOhmPerTile = wire.MetalOhmPerTile * share,
        };

    private CarryChain Scale(CarryChain carry) =>
        carry with
        {
            LutToSum = Scale(carry.LutToSum),
            LutToCarry = Scale(carry.LutToCarry),
            CarryToSum = Scale(carry.CarryToSum),
            CarryToCarry = Scale(carry.CarryToCarry),
            NextSlice = Scale(carry.NextSlice),
            Output = Scale(carry.Output),
        };

    private Delays Scale(Delays delays) =>
        new()
        {
            Lut = Scale(delays.Lut),
            SmallLut = Scale(delays.SmallLut),
            LutOutput = Scale(delays.LutOutput),
            SecondLutOutput = Scale(delays.SecondLutOutput),
            FlipFlopOutput = Scale(delays.FlipFlopOutput),
            SecondFlipFlopOutput = Scale(delays.SecondFlipFlopOutput),
            InputConnection = Scale(delays.InputConnection),
            Crossbar = Scale(delays.Crossbar),
            LocalConnection = Scale(delays.LocalConnection),
            LutToFlipFlop = Scale(delays.LutToFlipFlop),
            Bypass = Scale(delays.Bypass),
            Setup = Scale(delays.Setup),
            ClockToQ = Scale(delays.ClockToQ),
            PadIn = Scale(delays.PadIn),
            PadOut = Scale(delays.PadOut),
            LutPins = [.. delays.LutPins.Select(Scale)],
            Enable = Scale(delays.Enable ?? delays.Bypass),
            Reset = Scale(delays.Reset ?? delays.Bypass),
        };
}
