using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores.Parallel;

/// <summary>The modules of which a hard-decision decoder has one each. <see cref="Controller"/> and <see cref="RandomBitSource"/> explain their timing.</summary>
internal static class ControlUnits
{
    public static Module Control(DecoderOptions options)
    {
        bool isPipelined = options.PipelinesSyndrome;
        bool isRandom = options.EffectiveProbability is not null;
        var m = new Module("control", "Sequences a frame: accept, load and check, and then update and check for each iteration.");
        Net reset = m.Input("reset");
        Net start = m.Input("start");
        Net satisfied = m.Input(
            "satisfied",
            meaning: $"The decisions {(isPipelined ? "of the cycle before " : "")}satisfy every check."
        );
        Expr mayStart = isRandom ? m.Input("may_start", meaning: "The random bits are ready.") : Expr.True;
        Net load = m.Register("load");
        Net step = m.Register("step");
        Net check = m.Register("check");
        Net busy = m.Register("busy");
        Net done = m.Register("done");
        Net converged = m.Register("converged");
        Net iterations = m.Register("iterations", Expr.BitsFor(options.MaxIterations));
        Net judge = isPipelined ? m.Register("judge", check, reset: reset) : check;
        Net stop = m.Name("stop", satisfied | iterations.IsAtLeast(options.MaxIterations));
        Net finish = m.Name("finish", judge & stop);
        Net goOn = m.Name("go_on", judge & ~stop);
        Net accepts = m.Name("accepts", start & ~busy & mayStart);
        (Expr updates, Expr counts) = isPipelined ? (check, load | goOn) : (goOn, (Expr)step);
        m.Drive(load, accepts, reset: reset);
        m.Drive(step, accepts | updates, reset: reset);
        m.Drive(check, counts, reset: reset);
        m.Drive(busy, accepts | (busy & ~finish), reset: reset);
        m.Drive(done, finish | (done & ~accepts), reset: reset);
        m.Drive(converged, (judge & satisfied) | (converged & ~accepts), reset: reset);
        m.Drive(iterations, Expr.If(load, Expr.Of(0, iterations.Width), iterations + 1), counts, reset);

        m.Output("ready", ~busy & mayStart);
        m.Output("accept", accepts, "The nodes take the received word.");
        m.Output("loads", load, "They start from it.");
        m.Output("steps", step, "They load or update.");
        m.Output("checks", check, "The syndrome is taken.");
        m.Output("is_done", done);
        m.Output("has_converged", converged);
        m.Output("count", iterations, "The iterations so far.");
        if (isRandom)
        {
            Net disturb = m.Register("disturb", updates & iterations.IsAtLeast(options.FirstRandomIteration - 1), reset: reset);
            m.Output("disturbs", disturb, "This update uses the random bits.");
            m.Output(
                "uses_random",
                isPipelined ? m.Register("disturbed", disturb & goOn, reset: reset) : disturb,
                "They have been used."
            );
        }

        return m;
    }

    public static Module Syndrome(int checks, DecoderOptions options, string suffix)
    {
        var m = new Module(
            $"syndrome{suffix}",
            $"Says whether every check is satisfied{(options.PipelinesSyndrome ? ", a cycle later" : "")}."
        );
        Net failing = m.Input("checks", checks, "Each is 1 if it is not.");
        if (options.PipelinesSyndrome)
        {
            IEnumerable<int[]> groups = Enumerable.Range(0, checks).Chunk(DecoderCircuit.ChecksPerRegister);
            failing = m.Register("unsatisfied", Expr.Bus(groups.Select(group => failing[group[0]..(group[^1] + 1)].Any())));
        }

        m.Output("satisfied", failing.Is(0));
        return m;
    }

    public static Module RandomBits(int length, DecoderOptions options, string suffix)
    {
        double probability = options.EffectiveProbability!.Value;
        var m = new Module(
            $"random{suffix}",
            FormattableString.Invariant(
                $"A shift register of random bits, each of which is 1 with the probability {probability}. "
            ) + $"It fills for {length + 1} cycles after a reset, and then shifts once each time that it has been used."
        );
        Net reset = m.Input("reset");
        Net used = m.Input("used");
        Net filled = m.Register("filled");
        Net count = m.Counter("fill_count", Expr.BitsFor(length), ~filled, reset);
        m.Drive(filled, filled | count.IsAtLeast(length), reset: reset);
        Net shifts = m.Name("shifts", ~filled | used);

        m.Remark(
            $"The LFSR x^32 + x^22 + x^2 + x + 1 leaps {Lfsr.Width} steps at once, so that successive bits are not related."
        );
        uint initial = Lfsr.InitialState(options.Seed);
        Net state = m.Register("lfsr", Lfsr.Width, initial);
        IEnumerable<Expr> leap = Enumerable
            .Range(0, Lfsr.Width)
            .Select(bit => m.Name($"leap{bit}", Expr.Parity(Lfsr.TermsOf(bit, state.Bits()))));
        m.Drive(state, Expr.Bus([.. leap]), shifts, reset, initial);
        Expr fresh = m.Let("fresh", ~state.IsAtLeast(Lfsr.Threshold(probability)));
        Net bits = m.Register("p", length);
        m.Drive(bits, length == 1 ? fresh : Expr.Join(bits[..^1], fresh), shifts);
        m.Output("bits", bits);
        m.Output("ready", filled);
        return m;
    }
}
