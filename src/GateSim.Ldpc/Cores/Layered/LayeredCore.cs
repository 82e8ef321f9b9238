using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores.Layered;

/// <summary>The layered min-sum decoder's top module, which joins the units stage by stage, and its cycles.</summary>
internal sealed class LayeredCore : ICoreArchitecture
{
    private readonly Module m;
    private readonly CoreShell shell;
    private readonly Submodule program;
    private readonly Net idle;
    private readonly Dictionary<string, DelayLine> fields = [];

    public LayeredCore(LayeredPlan plan, string purpose)
    {
        Plan = plan;
        Units = new(plan.Numbers, plan.PositionBits);
        Sequencer = new(plan);
        ReadShifter = new("read_shifter", plan.Lanes, plan.Bank.Width, 1);
        WriteShifter = new("write_shifter", plan.Lanes, Lane.WordBits(plan), -1);
        shell = new CoreShell(purpose, plan.Format, At.Data);
        m = shell.Top;
        Submodule stop = m.Place("stop", StoppingRule.Build(plan));
        Submodule posteriors = m.Place("posteriors", Memories.Posteriors(plan));
        idle = stop["idle"];
        m.Remark("A register's name ends in its stage. The program gives one step in each cycle, in stage 0.");
        program = m.Place("sequencer", Sequencer.Build()).Connect(("idle", idle), ("code", shell.Code));

        (Submodule gatherers, DelayLine position) = Gather(posteriors["stored"]);
        (Submodule queue, Dictionary<string, Expr> leaving) = Enqueue(gatherers["queued"], position);
        (Expr updated, (string, Expr?)[] writePort) = Reply(gatherers["result"], leaving);

        m.Remark("While no frame is being decoded, the sender reads the posteriors and the receiver writes them.");
        Expr loads = new DelayLine(m, "loads", shell.Receiver["take"], At.Held - 1)[At.Write - 1];
        Expr replies = new DelayLine(m, "replies", queue["leaves"], At.Held, idle)[At.Write - 1];
        posteriors.Connect([
            .. Port("read", 0, idle, shell.Sender["beat"], name => Field(name)[0])
                .Where(IsTaken)
                .Select(part => ($"read_{part.Key}", part.Value[Pipeline.Address - 1])),
            .. writePort,
            ("writes", loads | (replies & ~idle)),
            ("updated", updated),
        ]);

        m.Remark("The end of a frame.");
        Net opens = m.Name("loaded", shell.Receiver["full"] & ~m.Register("was_full", shell.Receiver["full"]));
        stop.Connect(
            ("reset", shell.Reset),
            ("start", new DelayLine(m, "loaded", opens, reset: shell.Reset)[Settling]),
            ("unsatisfied", gatherers["unsatisfied"]),
            ("ends", Flag("ends")[At.Summary]),
            ("closes", Flag("closes")[At.Held] & ~idle),
            ("finishes", new DelayLine(m, "finishing", queue["leaves"] & leaving["finishes"], At.Held, idle)[At.Write - 1])
        );
        Top = shell.Close(
            free: shell.Sender["through"],
            stop["decoded"],
            shell.Code,
            plan.Format.Status(stop["iterations"], stop["converged"], shell.Receiver["misframed"], shell.Code),
            Expr.Bus(posteriors["stored"].Lanes(plan.Bank.Width).Select(word => word.Sign))
        );
    }

    public LayeredPlan Plan { get; }

    public ArithmeticUnits Units { get; }

    public Sequencer Sequencer { get; }

    public Shifter ReadShifter { get; }

    public Shifter WriteShifter { get; }

    public Module Top { get; }

    public StreamFormat Format => Plan.Format;

    private Pipeline At => Plan.Pipeline;

    /// <summary>The cycles by which a long shifter delays the start, so that the frame is written before it is read.</summary>
    private int Settling => Math.Max(0, At.Write - At.Held - Pipeline.ProgramLatency - Pipeline.Address);

    public long LatencyCycles(int code, int iterations)
    {
        ProgramStep?[] steps = Plan.Programs[code];
        int lastWrite =
            Array.FindIndex(steps, step => step is { Closes: true })
            + Array.Find(steps, step => step is { Finishes: true })!.Slot;
        const int ToFirstStep = 2 + Pipeline.ProgramLatency;
        return ToFirstStep + Settling + ((long)iterations * steps.Length) + lastWrite + At.Write - 1 + Sender.FirstBeat(At.Data);
    }

    /// <summary>A frame is received, decoded and sent before the next is taken.</summary>
    public long FrameCycles(int code, int iterations) =>
        LatencyCycles(code, iterations)
        - Sender.FirstBeat(At.Data)
        + At.Data
        + (2 * Format.BeatsOf(code))
        + Receiver.Turnaround
        - 1;

    /// <summary>A field of the program in any stage. One that this core lacks is 0.</summary>
    private DelayLine Field(string name, Expr? reset = null) =>
        fields.GetOrAdd(name, () => new(m, name, program.Find(name) ?? Expr.False, reset: reset));

    /// <summary>Banks that always share their address need no more of a port than its word.</summary>
    private bool IsTaken(KeyValuePair<string, DelayLine> part) => part.Key == "word" || Plan.OwnAddressBits > 0;

    private DelayLine Flag(string name) => Field(name, idle);

    /// <summary>A posterior port's address and rotation from the next stage on: a beat's, or else a step's.</summary>
    private OrderedDictionary<string, DelayLine> Port(string port, int stage, Expr isBeat, Expr beat, Func<string, Expr> ofStep)
    {
        DelayLine Line(string name, Func<int, Expr> ofBeat) =>
            program.Find(name) is not null
                ? new(m, $"{port}_{name}", Expr.If(isBeat, ofBeat(program[name].Width), ofStep(name)), stage)
                : new(m, name, Expr.False);
        return new()
        {
            ["word"] = Line("word", _ => beat),
            ["next_word"] = Line("next_word", beat.Resized),
            ["rotation"] = Line("rotation", width => Expr.Of(0, width)),
        };
    }

    private (Submodule Gatherers, DelayLine Position) Gather(Net stored)
    {
        m.Remark("The posteriors that a step reads are rotated from their banks to their checks.");
        Expr rotated = ReadShifter.Apply(m, stored, Field("rotation"), At.Data);

        m.Remark("Each lane gathers the messages of one check of the group.");
        int early = At.Posterior - 1;
        var restart = new DelayLine(m, "restart", ~Flag("valid")[early] | Flag("ends")[early], early - 1);
        var position = new DelayLine(
            m,
            "position",
            m.Counter("position", Plan.PositionBits, Expr.True, restart[early - 1]),
            early
        );
        Net fresh = m.Register("fresh", Expr.False, Flag("closes")[early], idle, resetValue: 1);
        Expr? active = Plan.HasIdleLanes
            ? m.Register(
                "active",
                Field("high")[At.Posterior].LowOnes(Plan.Lanes) & ~Field("low")[At.Posterior].LowOnes(Plan.Lanes)
            )
            : null;
        Submodule history = m.Place("history", Memories.History(Plan, Units));
        Submodule gatherers = m.Place("gatherer", Lane.Gatherer(Plan, Units), Plan.Lanes);
        gatherers.Connect(
            ("fresh", fresh),
            ("old_summary", history["old_summaries"]),
            ("old_sign", history["old_signs"]),
            ("old_position", position[early]),
            ("stored", rotated),
            ("is_first", Field("is_first")[At.Posterior]),
            ("active", active),
            ("restart", restart[At.Magnitude]),
            ("position", position[At.Magnitude]),
            ("ends", Flag("ends")[At.Summary])
        );
        history.Connect(
            ("idle", idle),
            ("valid", program["valid"]),
            ("ends", program["ends"]),
            ("closes", program["closes"]),
            ("new_summaries", gatherers["result"]),
            ("new_signs", gatherers["message_sign"])
        );
        return (gatherers, position);
    }

    /// <summary>The queue, and the parts of the entry that leaves it.</summary>
    private (Submodule Queue, Dictionary<string, Expr> Leaving) Enqueue(Net messages, DelayLine position)
    {
        m.Remark("The messages wait for their checks' summaries, together with where they came from.");
        (string Name, Expr Value)[] parts =
        [
            ("messages", messages),
            ("position", position[At.Message]),
            .. Sequencer
                .Fields.Select(field => field.Name)
                .Intersect(["finishes", "rotation", "word", "next_word"])
                .Select(name => (name, Field(name)[At.Message])),
        ];
        var entry = Expr.Bus(parts.Select(part => part.Value));
        Submodule queue = m.Place("queue", Memories.Queue(Plan, entry.Width))
            .Connect(
                ("idle", idle),
                ("valid", Flag("valid")[At.Posterior]),
                ("ends", Flag("ends")[At.Posterior]),
                ("slot", Field("slot")[At.Posterior]),
                ("entry", entry)
            );
        Dictionary<string, Expr> leaving = [];
        int low = 0;
        foreach ((string name, Expr value) in parts)
        {
            leaving[name] = m.Name($"leaving_{name}", queue["leaving"][low..(low + value.Width)]);
            low += value.Width;
        }

        return (queue, leaving);
    }

    /// <summary>The words for the banks, and the address that goes with them.</summary>
    private (Expr Updated, (string, Expr?)[] Port) Reply(Net summaries, Dictionary<string, Expr> leaving)
    {
        m.Remark("Each lane adds its check's replies. The new posteriors are rotated back to their banks.");
        Net loading = m.Register("loading", idle);
        Submodule repliers = m.Place("replier", Lane.Replier(Plan, Units), Plan.Lanes)
            .Connect(
                ("loading", loading),
                ("received", m.Register("received", shell.Values)),
                ("queued", leaving["messages"]),
                ("summary", summaries),
                ("position", leaving["position"])
            );
        OrderedDictionary<string, DelayLine> port = Port(
            "write",
            At.Held,
            loading,
            m.Register("received_beat", shell.Receiver["beat"]),
            name => leaving[name]
        );
        return (
            WriteShifter.Apply(m, repliers["updated"], port["rotation"], At.Sum),
            [.. port.Where(IsTaken).Select(part => ($"write_{part.Key}", part.Value[At.Write - 1]))]
        );
    }
}
