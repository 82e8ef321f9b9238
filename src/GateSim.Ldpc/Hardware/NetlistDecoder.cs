using GateSim.Netlists.Simulation;

namespace GateSim.Ldpc.Hardware;

/// <summary>Decodes frames by simulating a decoder's netlist, mapped or not, through its ports alone.</summary>
public sealed class NetlistDecoder : IDecoder
{
    private readonly FrameDriver driver;

    /// <summary>Resets the decoder.</summary>
    /// <param name="simulator">Simulates a netlist from <see cref="DecoderHardware.Build"/>. All lanes are alike.</param>
    /// <param name="onCycle">Called before each clock edge, as to record a waveform.</param>
    /// <exception cref="ArgumentException">The netlist lacks a decoder's ports.</exception>
    public NetlistDecoder(Simulator simulator, Action? onCycle = null)
        : this(new WordDriver(simulator) { OnCycle = onCycle }) { }

    internal NetlistDecoder(FrameDriver driver)
    {
        this.driver = driver;
        driver.Reset();
    }

    /// <summary>The magnitude of each bit that a soft decoder receives. See <see cref="DecoderOptions.BitMagnitude"/>.</summary>
    public int BitMagnitude { get; init; } = 1;

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">The netlist does not keep to the handshake.</exception>
    public DecodedFrame Decode(ReadOnlySpan<bool> received, IterationObserver? observer = null) =>
        driver.Decode(received, BitMagnitude, observer);

    /// <summary>Lets one cycle pass without a frame.</summary>
    public void Idle() => driver.Step();
}
