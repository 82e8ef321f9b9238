using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;

namespace GateSim.Ldpc.ErrorRates;

/// <summary>How busy a decoder's netlist is with noisy random codewords that follow each other without a pause.</summary>
/// <param name="Tally">What became of the frames.</param>
/// <param name="Toggles">How often each net changed, over all of them.</param>
internal sealed record DecoderActivity(FrameTally Tally, ImmutableArray<long> Toggles)
{
    /// <summary>The clock cycles that the frames took.</summary>
    public long Cycles =>
        ((DecoderHardware.CyclesPerFrame + Latency) * Tally.Frames) + (DecoderHardware.CyclesPerIteration * Tally.Iterations);

    private int Latency { get; init; }

    /// <summary>Simulates a decoder.</summary>
    /// <param name="decoder">A netlist from <see cref="DecoderHardware.Build"/>, mapped or not.</param>
    /// <param name="code">Its code.</param>
    /// <param name="alpha">The channel's crossover probability.</param>
    /// <param name="frames">The least number of frames. It is rounded up to a multiple of 512.</param>
    /// <param name="seed">Seeds the words and the noise.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="InputException">Alpha is out of range.</exception>
    public static DecoderActivity Measure(
        Netlist decoder,
        LdpcCode code,
        double alpha,
        int frames,
        ulong seed,
        CancellationToken cancellation = default
    )
    {
        Channel.Validate(alpha);
        Require.That(
            FrameDriver.PortsOf(decoder)["received"].Length == code.Length,
            "the decoder",
            "a soft one, which an Evaluation measures",
            "one that receives bits"
        );
        return Measure(decoder, Quantizer.None, new Channel(code.Length, alpha, seed, new Encoder(code)), frames, cancellation);
    }

    internal static DecoderActivity Measure(
        Netlist decoder,
        Quantizer quantizer,
        Channel channel,
        int frames,
        CancellationToken cancellation
    )
    {
        var engine = new NetlistEngine(decoder, quantizer, countsToggles: true);

        // The first batch pays for the reset and for filling the random bits, and is not counted.
        engine.Run(channel, 0, engine.Lanes, cancellation);
        long[] before = engine.Toggles();
        engine.RunsOn = true;
        FrameTally tally = engine
            .Run(channel, engine.Lanes, (frames + engine.Lanes - 1L) / engine.Lanes * engine.Lanes, cancellation)
            .Tally;
        return new DecoderActivity(tally, [.. engine.Toggles().Zip(before, (now, then) => now - then)])
        {
            Latency = DecoderHardware.LatencyOf(decoder),
        };
    }
}
