using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores.Layered;

/// <summary>
/// The two halves of a check node unit, which takes one edge a cycle. While one gathers a check's messages, the other replies to
/// those of the check before. Both pass on words of a value, a decision and, where lanes can be idle, a bit that says it is not.
/// </summary>
internal static class Lane
{
    public static int WordBits(LayeredPlan plan) => plan.Bank.Width + (plan.HasIdleLanes ? 1 : 0);

    public static Module Gatherer(LayeredPlan plan, ArithmeticUnits units)
    {
        Pipeline at = plan.Pipeline;
        NumberFormat numbers = plan.Numbers;
        var m = new Module(
            "gatherer",
            "The first half of a check node unit. "
                + "It takes the check's old reply from each posterior, and summarises the messages that result."
        );
        Net Input(string name, int width, int stage, string meaning) => m.Input(name, width, $"Stage {stage}: {meaning}");
        Net fresh = Input("fresh", 1, at.Posterior - 1, "this is the first iteration, which has no old replies.");
        Net oldSummary = Input("old_summary", units.SummaryBits, at.Posterior - 1, "the check's summary in the last iteration.");
        Net oldSign = Input("old_sign", 1, at.Posterior - 1, "the sign of the edge's message then.");
        Net oldPosition = Input("old_position", units.PositionBits, at.Posterior - 1, "the edge's position in its check.");
        Net stored = Input(
            "stored",
            plan.Bank.Width,
            at.Posterior,
            "the posterior, and above it the decision that was kept with it."
        );
        Net isFirst = Input("is_first", 1, at.Posterior, "the variable has not been updated in this iteration.");
        Expr active = plan.HasIdleLanes ? Input("active", 1, at.Message, "this lane has an edge.") : Expr.True;
        Net restart = Input("restart", 1, at.Magnitude, "the edge is its check's first.");
        Net position = Input("position", units.PositionBits, at.Magnitude, "its position.");
        Net ends = Input("ends", 1, at.Summary, "it is the last.");

        m.Remark("The old reply, with its sign turned so that it can be added.");
        Submodule old = m.Place("old_reply", units.Reply)
            .Connect(("summary", oldSummary), ("position", oldPosition), ("own_sign", oldSign));
        Net oldSize = m.Register("old_size", old["size"], reset: fresh);
        Net lowers = m.Register("lowers", ~old["negative"], reset: fresh);

        m.Remark(
            "The message. An iteration's first reader of a variable sees the last iteration's decision, "
                + "and keeps it for the others."
        );
        Submodule subtractor = m.Place("subtractor", units.Adder)
            .Connect(("value", stored[..^1]), ("size", oldSize), ("negative", lowers));
        Net message = m.Register("message", subtractor["sum"]);
        Net decision = m.Register("decision", Expr.If(isFirst, stored[^2], stored.Sign));

        m.Remark($"Its size and sign.{(plan.HasIdleLanes ? " An idle lane has those that change no summary." : "")}");
        int before = at.Magnitude - 1;
        Net magnitude = m.Place("absolute", units.Magnitude).Connect(("message", message))["magnitude"];
        Expr size = new DelayLine(m, "magnitude", magnitude, at.Message)[before];
        size = units.Correction is null ? size : m.Place("corrected", units.Correction).Connect(("magnitude", size))["size"];
        Expr isIdle = ~new DelayLine(m, "active", active, at.Message)[before];
        size = m.Register("size", size, reset: isIdle, resetValue: numbers.LargestSize);
        Net negative = m.Register("negative", new DelayLine(m, "sign", message.Sign, at.Message)[before], reset: isIdle);
        Net counted = m.Register("counted", new DelayLine(m, "decision", decision, at.Message)[before], reset: isIdle);

        m.Remark("The summary grows by an edge in each cycle, and is held when it is whole.");
        Net summary = m.Register("summary", units.SummaryBits);
        Net syndrome = m.Register("syndrome");
        Submodule finder = m.Place("finder", units.Finder)
            .Connect(
                ("restart", restart),
                ("summary", summary),
                ("syndrome", syndrome),
                ("size", size),
                ("negative", negative),
                ("position", position),
                ("decision", counted)
            );
        m.Drive(summary, finder["new_summary"]);
        m.Drive(syndrome, finder["new_syndrome"]);
        m.Output("queued", Pack(plan, active, decision, message), $"Stage {at.Message}: the message and the decision.");
        m.Output("message_sign", message.Sign, $"Stage {at.Message}.");
        m.Output("unsatisfied", syndrome, $"Stage {at.Summary}: the parity of the decisions so far.");
        m.Output("result", m.Register("held", summary, ends), $"From stage {at.Held} of a check's last edge: its summary.");
        return m;
    }

    public static Module Replier(LayeredPlan plan, ArithmeticUnits units)
    {
        Pipeline at = plan.Pipeline;
        int bits = plan.Numbers.PosteriorBits;
        var m = new Module(
            "replier",
            "The second half of a check node unit. It adds the check's reply to each message, which gives the new posterior. "
                + "A received value takes the same way, with a reply of 0."
        );
        Net loading = m.Input("loading", meaning: $"Stage {at.Held}: take the received value, and not the queue's.");
        Net received = m.Input("received", plan.Numbers.ChannelBits);
        Net queued = m.Input("queued", WordBits(plan));
        Net summary = m.Input("summary", units.SummaryBits);
        Net position = m.Input("position", units.PositionBits);
        Submodule widened = m.Place("widened", units.Widener).Connect(("received", received));
        Submodule reply = m.Place("reply", units.Reply)
            .Connect(("summary", summary), ("position", position), ("own_sign", queued[bits - 1]));
        Net size = m.Register("size", reply["size"], reset: loading);
        Net negative = m.Register("negative", reply["negative"], reset: loading);
        Net word = m.Register("word", Expr.If(loading, Pack(plan, Expr.True, received.Sign, widened["posterior"]), queued));
        Submodule adder = m.Place("adder", units.Adder).Connect(("value", word[..bits]), ("size", size), ("negative", negative));
        m.Output(
            "updated",
            m.Register("result", Expr.Join(word[bits..], adder["sum"])),
            $"Stage {at.Sum}: the posterior and the decision."
        );
        return m;
    }

    private static Expr Pack(LayeredPlan plan, Expr active, Expr decision, Expr value) =>
        plan.HasIdleLanes ? Expr.Join(active, decision, value) : Expr.Join(decision, value);
}
