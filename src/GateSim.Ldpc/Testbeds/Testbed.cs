using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Testbeds;

/// <summary>
/// A decoder wrapped so that it measures its own error rate on an FPGA, through eight pins. Its counters and its settings
/// are one shift register from <c>serial_in</c> to <c>serial_out</c>, which moves while <c>shift</c> is 1. While
/// <c>run</c> is 1 it decodes frames, until it has counted the failures to stop at and raises <c>done</c>.
/// </summary>
internal static class Testbed
{
    internal const int CounterBits = 64;

    /// <summary>Builds the testbed. The options' iteration limit only sizes the register of the run-time one.</summary>
    /// <exception cref="InputException">An option is out of range, or the code has no word but zero.</exception>
    public static Netlist Build(LdpcCode code, DecoderOptions options)
    {
        options.ValidateForHardware();
        if (options.IsLayered)
        {
            throw new InputException($"a layered decoder has no testbed. 'build {OptionName.Core}' writes a testbench for it.");
        }

        Require.That(
            !options.Algorithm.IsSoft,
            "a testbed's decoder",
            options.Algorithm,
            "one that receives bits, such as gab or gdbf, since its channel only flips bits"
        );
        return Flattener.Flatten(Top(code, options), $"{options.Algorithm.Name}_testbed");
    }

    /// <summary>The fields of the shift register, in the order in which they go in and out, each lowest bit first.</summary>
    internal static (string Name, int Bits)[] Chain(DecoderOptions options) =>
        [
            ("frames", CounterBits),
            ("failures", CounterBits),
            ("iterations", CounterBits),
            ("alpha", NoiseSource.AlphaBits),
            ("limit", Expr.BitsFor(options.MaxIterations)),
            ("stop_at", CounterBits),
        ];

    private static Module Top(LdpcCode code, DecoderOptions options)
    {
        var m = new Module("", "A decoder that measures its own error rate.") { IsFlattenedInOrder = true };
        var random = new SeededRandom(SeededRandom.At(options.Seed, 1));
        Net reset = m.Input("reset");
        Submodule bench = m.Place("bench", Bench(code.Length, options));
        Submodule codeword = m.Place("codeword", CodewordSource.Build(code, random)).Connect(("advance", bench["advance"]));
        Submodule noise = m.Place("noise", NoiseSource.Build(code.Length, random))
            .Connect(("alpha", bench["crossover"]), ("enable", bench["fill"]));
        Submodule decoder = m.Place("decoder", ParallelDecoder.Build(code, options, inTestbed: true), scope: "")
            .Connect(("reset", reset), ("start", bench["start"]), ("received", bench["received"]), ("limit", bench["most"]));
        bench.Connect(
            ("reset", reset),
            ("run", m.Input("run")),
            ("shift", m.Input("shift")),
            ("serial_in", m.Input("serial_in")),
            ("sent", codeword["word"]),
            ("errors", noise["errors"]),
            ("accept", decoder["accept"]),
            ("updating", decoder["updating"]),
            ("decoded", decoder["done"]),
            ("decision", decoder["decision"])
        );
        m.Output("serial_out", bench["serial_out"]);
        m.Output("busy", bench["is_busy"]);
        m.Output("done", bench["done"]);
        return m;
    }

    private static Module Bench(int length, DecoderOptions options)
    {
        var m = new Module("bench", "Starts each frame, judges it and keeps the counts.") { AvoidsCarryChains = true };
        Net reset = m.Input("reset");
        Net run = m.Input("run");
        Net shift = m.Input("shift");
        Net sent = m.Input("sent", length);
        Net accept = m.Input("accept");
        OrderedDictionary<string, Net> fields = new(
            Chain(options).Select(field => KeyValuePair.Create(field.Name, m.Register(field.Name, field.Bits, isBus: true)))
        );

        m.Remark("The next frame's noise is made while this one is decoded. New settings make it stale.");
        Net filled = m.Register("filled", NoiseSource.Depth);
        Net fills = m.Name("fills", run & ~filled.Sign);
        m.Drive(filled, filled | (fills.Repeated(filled.Width) & filled.ShiftedUp(Expr.True)), reset: reset | shift | accept);

        Net busy = m.Register("busy");
        Net judged = m.Register("judged");
        Net failed = m.Register("failed", (sent ^ m.Input("decision", length)).Any());
        Net enough = m.Name("enough", fields["failures"].Is(fields["stop_at"]));
        m.Drive(busy, accept | (busy & ~judged), reset: reset);
        m.Drive(judged, busy & m.Input("decoded") & ~judged, reset: reset);

        m.Remark("The first fields each count an event, and all hold their values otherwise.");
        Expr[] events = [judged, judged & failed, m.Input("updating")];
        Net chain = m.Name("chain", Expr.Bus([.. fields.Values, m.Input("serial_in")]));
        int low = 0;
        foreach ((int index, Net field) in fields.Values.Index())
        {
            Expr shifted = chain[(low + 1)..][..field.Width];
            Expr counts = events.ElementAtOrDefault(index) ?? Expr.False;
            m.Drive(field, counts.IsZero ? shifted : Expr.If(shift, shifted, field + 1), shift | counts);
            low += field.Width;
        }

        m.Output("advance", judged);
        m.Output("crossover", fields["alpha"]);
        m.Output("fill", fills);
        m.Output("start", run & filled.Sign & ~busy & ~enough);
        m.Output("received", sent ^ m.Input("errors", length));
        m.Output("most", fields["limit"]);
        m.Output("serial_out", chain[0]);
        m.Output("is_busy", busy);
        m.Output("done", enough & ~busy);
        return m;
    }
}
