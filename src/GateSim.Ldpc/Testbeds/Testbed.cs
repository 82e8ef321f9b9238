using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;

namespace GateSim.Ldpc.Testbeds;

/// <summary>
/// A decoder wrapped so that it measures its own error rate on an FPGA, through eight pins. Its counters and its settings
/// are one shift register from <c>serial_in</c> to <c>serial_out</c>, which moves while <c>shift</c> is 1. While
/// <c>run</c> is 1 it decodes frames, until it has counted the failures to stop at and raises <c>done</c>.
/// </summary>
public static class Testbed
{
    internal const int CounterBits = 64;

    /// <summary>Builds the testbed. The options' iteration limit only sizes the register of the run-time one.</summary>
    /// <exception cref="InputException">An option is out of range, or the code has no word but zero.</exception>
    public static Netlist Build(LdpcCode code, DecoderOptions options)
    {
        options.ValidateForHardware();
        if (options.HasCoreOnly)
        {
            throw new InputException($"a layered decoder has no testbed. 'build {OptionName.Core}' writes a testbench for it.");
        }

        Require.That(
            !options.Algorithm.IsSoft,
            "a testbed's decoder",
            options.Algorithm,
            "one that receives bits, such as gab or gdbf, since its channel only flips bits"
        );
        var b = new NetlistBuilder($"{options.Algorithm.Name}_testbed");
        var random = new SeededRandom(SeededRandom.At(options.Seed, 1));
        b.Clock("clk");
        Signal reset = b.Input("reset");
        Signal run = b.Input("run");
        Signal shift = b.Input("shift");
        Signal serialIn = b.Input("serial_in");

        Signal[][] chain = [.. Chain(options).Select(field => Registers(field.Name, field.Bits))];
        Signal[] failures = chain[1];
        Signal[] alpha = chain[3];
        Signal[] limit = chain[4];
        Signal[] stopAt = chain[5];
        Signal[] filled = Registers("filled", NoiseSource.Depth);
        Signal busy = Register("busy");
        Signal judged = Register("judged");
        Signal failed = Register("failed");

        Signal fill = InBench(() => b.And(run, !filled[^1]));
        Signal enough = InBench(() => b.Equal(failures, stopAt));
        Signal start = InBench(() => b.And(run, filled[^1], !busy, !enough));
        Signal[] sent = CodewordSource.Build(b, code, judged, random);
        Signal[] errors = NoiseSource.Build(b, code.Length, alpha, fill, random);
        Signal[] received = InBench(() => Differences(sent, errors));
        (Handshake decoder, Signal[] decisions) = DecoderCircuit.Add(
            b,
            code,
            options,
            new DecoderInputs(reset, start, received, limit)
        );

        // The next frame's noise is made while this one is decoded. New settings make it stale.
        using IDisposable unit = b.Enter("bench");
        foreach ((Signal stage, Signal before) in filled.Zip(filled.Prepend(Signal.True)))
        {
            b.Drive(stage, b.Or(stage, b.And(fill, before)), reset: b.Or(reset, shift, decoder.Accept));
        }

        b.Drive(busy, b.Or(decoder.Accept, b.And(busy, !judged)), reset: reset);
        b.Drive(judged, b.And(busy, decoder.Done, !judged), reset: reset);
        b.Drive(failed, b.Or(Differences(sent, decisions)));
        DriveChain(b, chain, [judged, b.And(judged, failed), decoder.Updating], shift, serialIn);
        b.Output("serial_out", chain[0][0]);
        b.Output("busy", busy);
        b.Output("done", b.And(enough, !busy));
        return b.Build();

        Signal Register(string name) => InBench(() => b.Register(name));

        Signal[] Registers(string name, int width) => InBench(() => b.Registers(name, width));

        Signal[] Differences(Signal[] left, Signal[] right) => [.. left.Zip(right, (one, other) => b.Xor(one, other))];

        T InBench<T>(Func<T> build)
        {
            using IDisposable scope = b.Enter("bench");
            return build();
        }
    }

    /// <summary>The fields of the shift register, in the order in which they go in and come out, each lowest bit first.</summary>
    internal static (string Name, int Bits)[] Chain(DecoderOptions options) =>
        [
            ("frames", CounterBits),
            ("failures", CounterBits),
            ("iterations", CounterBits),
            ("alpha", NoiseSource.AlphaBits),
            ("limit", Words.WidthOf(options.MaxIterations)),
            ("stop_at", CounterBits),
        ];

    /// <summary>The first fields each count one of the events, and all hold their values otherwise.</summary>
    private static void DriveChain(NetlistBuilder b, Signal[][] fields, Signal[] events, Signal shift, Signal serialIn)
    {
        foreach ((int index, Signal[] field) in fields.Index())
        {
            Signal[] shifted = [.. field[1..], index + 1 < fields.Length ? fields[index + 1][0] : serialIn];
            Signal[] counted = index < events.Length ? b.Increment(field) : shifted;
            for (int bit = 0; bit < field.Length; bit++)
            {
                b.Drive(
                    field[bit],
                    b.Mux(shift, shifted[bit], counted[bit]),
                    enable: b.Or(shift, events.ElementAtOrDefault(index))
                );
            }
        }
    }
}
