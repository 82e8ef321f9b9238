using GateSim.Netlists.Rtl;
using static System.FormattableString;

namespace GateSim.Ldpc.Hardware;

/// <summary>The units of which a fully parallel decoder has one each.</summary>
internal static class ControlUnits
{
    /// <summary>The register that only a decoder with a pipelined syndrome has.</summary>
    public const string PipelineRegister = "control/judge";

    /// <summary>What the names of the LFSR's registers begin with.</summary>
    public const string LfsrRegisters = "random/lfsr[";

    /// <summary>The checks for each register of a pipelined syndrome: one LUT's worth, which makes both stages as deep.</summary>
    private const int ChecksPerRegister = 6;

    /// <summary>
    /// The signals that reach every variable node come straight from registers, so the syndrome's long path ends here and never
    /// fans out. A pipelined syndrome comes a cycle after its check. The next update does not wait for it, and counts only if
    /// the frame goes on, so an iteration keeps its two cycles.
    /// </summary>
    public static Module Control(string unit, DecoderOptions options, bool inTestbed)
    {
        bool isPipelined = options.PipelinesSyndrome;
        bool isRandom = options.EffectiveProbability is not null;
        var m = new Module(unit, "Sequences a frame: accept, load and check, and then update and check for each iteration.")
        {
            AvoidsCarryChains = true,
        };
        Net reset = m.Input("reset");
        Net start = m.Input("start");
        Net satisfied = m.Input(
            "satisfied",
            1,
            $"The decisions {(isPipelined ? "of the cycle before " : "")}satisfy every check."
        );
        Expr mayStart = isRandom ? m.Input("may_start", meaning: "The random bits are ready.") : Expr.True;
        Net load = m.Register("load");
        Net step = m.Register("step");
        Net check = m.Register("check");
        Net judge = isPipelined ? m.Register("judge", check, reset: reset) : check;
        Net iterations = m.Register("iterations", Expr.BitsFor(options.MaxIterations), isBus: true);
        Net busy = m.Register("busy");
        Net done = m.Register("done");
        Net converged = m.Register("converged");

        Expr isLast = inTestbed ? iterations.Is(m.Input("limit", iterations.Width)) : iterations.IsAtLeast(options.MaxIterations);
        Net stop = m.Name("stop", satisfied | isLast);
        Net finish = m.Name("finish", judge & stop);
        Net goOn = m.Name("go_on", judge & ~stop);
        Net isReady = m.Name("is_ready", ~busy & mayStart);
        Net accepts = m.Name("accepts", start & isReady);
        Net updates = isPipelined ? check : goOn;
        Expr counts = isPipelined ? load | goOn : step;
        m.Drive(load, accepts, reset: reset);
        m.Drive(step, accepts | updates, reset: reset);
        m.Drive(check, counts, reset: reset);
        m.Drive(busy, accepts | (busy & ~finish), reset: reset);
        m.Drive(done, finish | (done & ~accepts), reset: reset);
        m.Drive(converged, (judge & satisfied) | (converged & ~accepts), reset: reset);
        m.Drive(iterations, Expr.If(load, Expr.Of(0, iterations.Width), iterations + 1), counts, reset);

        m.Output("ready", isReady);
        m.Output("accept", accepts, "The nodes take the received word.");
        m.Output("loads", load, "They start from it.");
        m.Output("steps", step, "They load or update.");
        m.Output("checks", check, "The syndrome is taken.");
        m.Output("is_done", done);
        m.Output("has_converged", converged);
        m.Output("count", iterations, "The iterations so far.");
        if (inTestbed)
        {
            m.Output("updating", isPipelined ? goOn : step & ~load, "It is 1 once in each iteration.");
        }

        if (isRandom)
        {
            Net disturb = m.Register("disturb", updates & iterations.IsAtLeast(options.FirstRandomIteration - 1), reset: reset);
            Net disturbed = isPipelined ? m.Register("disturbed", disturb & goOn, reset: reset) : disturb;
            m.Output("disturbs", disturb, "This update uses the random bits.");
            m.Output("uses_random", disturbed, "They have been used.");
        }

        return m;
    }

    public static Module Syndrome(string unit, int checks, bool isPipelined)
    {
        var m = new Module(unit, $"Says whether every check is satisfied{(isPipelined ? ", a cycle later" : "")}.");
        Net failing = m.Input("checks", checks, "Each is 1 if it is not.");
        if (isPipelined)
        {
            Expr groups = Expr.Bus(failing.Bits().Chunk(ChecksPerRegister).Select(group => Expr.Bus(group).Any()));
            failing = m.Drive(m.Register("unsatisfied", groups.Width, isBus: true), groups);
        }

        m.Output("satisfied", failing.Is(0));
        return m;
    }

    /// <summary>
    /// The algorithm shifts before each disturbed iteration. Whether there will be one depends on the syndrome, which comes too
    /// late in the cycle to reach so many enables. So the register runs one shift ahead, and the nodes see the same bits.
    /// </summary>
    public static Module RandomBits(string unit, int length, double probability, ulong seed)
    {
        string purpose =
            Invariant($"A shift register of random bits, each of which is 1 with the probability {probability}. ")
            + $"It fills for {length + 1} cycles after a reset, and then shifts once each time that it has been used.";
        var m = new Module(unit, purpose) { AvoidsCarryChains = true };
        Net reset = m.Input("reset");
        Net used = m.Input("used");
        Net filled = m.Register("filled");
        Net count = m.Counter("fill_count", Expr.BitsFor(length), ~filled, reset, isBus: true);
        m.Drive(filled, filled | count.IsAtLeast(length), reset: reset);
        Net shifts = m.Name("shifts", ~filled | used);

        m.Remark(
            $"The LFSR x^32 + x^22 + x^2 + x + 1 leaps {Lfsr.Width} steps at once, so that successive bits are not related."
        );
        uint initial = Lfsr.InitialState(seed);
        Net state = m.Register("lfsr", Lfsr.Width, initial);
        Expr Leap(int bit) => m.Name($"leap{bit}", Expr.Parity(Lfsr.TermsOf(bit, state.Bits())));
        m.Drive(state, Expr.Bus(Enumerable.Range(0, Lfsr.Width).Select(Leap).ToArray()), shifts, reset, initial);
        Expr fresh = m.Let("fresh", ~state.IsAtLeast(Lfsr.Threshold(probability)));
        Net bits = m.Register("p", length, isBus: true);
        m.Drive(bits, bits.ShiftedUp(fresh), shifts);
        m.Output("bits", bits);
        m.Output("ready", filled);
        return m;
    }
}
