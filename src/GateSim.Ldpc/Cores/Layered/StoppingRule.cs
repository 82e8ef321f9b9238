using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores.Layered;

/// <summary>Counts a frame's iterations, and ends it.</summary>
internal static class StoppingRule
{
    /// <summary>So many lanes share a register of the syndrome, which with its gate is two levels of LUTs.</summary>
    private const int LanesPerRegister = 30;

    public static Module Build(LayeredPlan plan)
    {
        Pipeline at = plan.Pipeline;
        var m = new Module(
            "stop",
            "Ends a frame. Each pass over the checks takes the whole syndrome of the decisions that the pass before it left, "
                + "and keeps those decisions. "
                + "So a frame of n iterations takes n + 1 passes, and stops exactly where the algorithm does."
        );
        Net reset = m.Input("reset");
        Net start = m.Input("start", meaning: "A frame has been loaded.");
        Net unsatisfied = m.Input("unsatisfied", plan.Lanes, $"Stage {at.Summary}.");
        Net ends = m.Input("ends", meaning: $"Stage {at.Summary}.");
        Net closes = m.Input("closes", meaning: $"Stage {at.Held}.");
        Net finishes = m.Input("finishes", meaning: $"Stage {at.Write - 1}: the pass's last write.");
        Net waiting = m.Register("waiting", initial: 1);
        Net satisfied = m.Register("satisfied");
        IEnumerable<Expr> groups = unsatisfied.Bits().Chunk(LanesPerRegister).Select(lanes => ends & Expr.Bus(lanes).Any());
        Net failing = m.Register("failing", Expr.Bus(groups));
        Net failed = m.Register("failed");
        m.Drive(failed, failed | failing.Any(), reset: waiting | closes);
        m.Drive(satisfied, ~(failed | failing.Any()), closes);

        Net count = m.Register("count", plan.Format.IterationBits);
        Net isLast = m.Register("is_last");
        Net stops = m.Name("stops", finishes & ~waiting & (satisfied | isLast));
        m.Drive(count, count + 1, finishes & ~waiting & ~stops, start);
        m.Drive(isLast, count.Is(plan.Format.MaxIterations));
        m.Drive(waiting, stops | (waiting & ~start), reset: reset, resetValue: 1);
        m.Output("idle", waiting, "No frame is being decoded.");
        m.Output("decoded", stops, "The frame ends with this write.");
        m.Output("converged", satisfied);
        m.Output("iterations", count);
        return m;
    }
}
