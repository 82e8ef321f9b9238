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
            Carry = device.Carry?.Scaled(Scale),
            WideMuxes = device.WideMuxes?.Scaled(Scale),
            LutMemory = device.LutMemory?.Scaled(Scale),
            BlockRam = device.BlockRam?.Scaled(Scale),
            Dsp = device.Dsp?.Scaled(Scale),
            OwnPrimitives = [.. device.OwnPrimitives.Select(model => model.Scaled(Scale))],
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
            Enable = Scale(delays.Enable),
            Reset = Scale(delays.Reset),
        };
}
