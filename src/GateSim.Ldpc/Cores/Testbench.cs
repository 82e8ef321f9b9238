using System.Numerics;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Rtl;

namespace GateSim.Ldpc.Cores;

/// <summary>
/// A core's self-checking testbench. Each of its checks is a register that stays 1 while all is well, so an unknown value in a
/// simulator of four states fails it as a wrong one does.
/// </summary>
internal sealed class Testbench
{
    public const string Unit = "tb";

    /// <summary>The frame that is sent without its tlast, and the one that the run without stalls ends before.</summary>
    private const int Misframed = 2,
        FramesWithoutStalls = 4;

    /// <summary>The runs that a reset cuts short, and all runs.</summary>
    private const int InterruptedRuns = 3,
        Runs = InterruptedRuns + 2;

    /// <summary>A beat that stalls at random takes less than so many cycles on average, by a wide margin.</summary>
    private const int CyclesPerBeat = 8;

    private readonly Module m = new(
        Unit,
        "Sends noisy frames through the core, and compares each beat that comes back with what GateSim's model gave. "
            + "Three runs are cut short by a reset, while the first frame is received, decoded and sent. "
            + "The fourth sends all frames with random stalls on both streams, and the fifth sends some without. "
            + "The last line that it prints starts with PASS or FAIL."
    )
    {
        ClockName = CoreShell.Clock,
    };

    private readonly StreamFormat format;
    private readonly TestFrame[] frames;

    private Testbench(DecoderCore core, TestFrame[] frames)
    {
        format = core.Architecture.Format;
        this.frames = frames;
        int beats = BeatsBefore(frames.Length);
        int firstBeats = BeatsBefore(1);
        long decoding = frames.Sum(frame => core.FrameCycles(frame.Code, frame.Result.Iterations));
        long patience = 2 * Runs * (decoding + (CyclesPerBeat * beats) + format.Lengths.Max());
        Submodule dut = m.Place("core", core.Architecture.Top);
        Net restarting = m.Register("restarting", initial: 1);
        Net run = m.Register("run", Expr.BitsFor(Runs));
        Net age = m.Counter("age", Math.Max(8, Expr.BitsFor(patience)), Expr.True, Expr.False);
        Net dice = m.Register("dice", 16, initial: 0xACE1);
        m.Drive(dice, dice.ShiftedUp(dice[15] ^ dice[13] ^ dice[12] ^ dice[10]));
        Net hurries = m.Name("hurries", run.Is(Runs - 1));

        m.Remark("The source. A beat stays until it is taken, and between beats the data is inverted.");
        Net sent = m.Register("sent", Expr.BitsFor(beats));
        Net offering = m.Register("offering");
        Net valid = m.Name("valid", offering & ~restarting & ~sent.Is(beats));
        m.Drive(sent, sent + 1, valid & dut["s_axis_tready"], restarting);
        m.Drive(offering, hurries | dice[0] | dice[5], ~offering | dut["s_axis_tready"], restarting);
        Net stimulus = Table("stimulus", sent, format.InputBits + 1 + format.CodeBits, Stimuli());
        Net offered = m.Name("offered", stimulus ^ (~valid).Repeated(stimulus.Width));

        m.Remark("The sink. Now and then it pauses for long enough to fill the core's buffer.");
        Net ready = m.Register("ready", hurries | ((dice[3] | dice[11]) & ~(age[6] & age[5])));
        dut.Connect(
            ("aresetn", ~restarting),
            ("s_axis_tdata", offered[..format.InputBits]),
            ("s_axis_tvalid", valid),
            ("s_axis_tlast", offered[format.InputBits]),
            ("s_axis_tuser", format.CodeBits > 0 ? offered[^format.CodeBits..] : null),
            ("m_axis_tready", ready)
        );
        Net shown = m.Name("shown", dut["m_axis_tvalid"] & ~restarting);
        Net taken = m.Counter("taken", sent.Width, shown & ready, restarting);
        Net expected = Table("expected", taken, format.OutputBits + 1 + format.StatusBits, Results());
        Net frame = m.Counter(
            "frame",
            Math.Max(2, Expr.BitsFor(frames.Length)),
            shown & ready & expected[format.OutputBits],
            restarting
        );

        m.Remark("Each run ends in a reset of one cycle.");
        Net waited = m.Counter("waited", age.Width, sent.IsAtLeast(firstBeats), restarting);
        Expr[] goals =
        [
            sent.IsAtLeast((firstBeats + 1) / 2),
            waited.IsAtLeast(core.LatencyCycles(frames[0].Code, frames[0].Result.Iterations) / 2),
            taken.IsAtLeast((firstBeats + 1) / 2),
            taken.Is(beats),
            taken.Is(BeatsBefore(FramesWithoutStalls)),
        ];
        Net ends = m.Name("ends", m.Name("reached", Expr.Select(run, goals)) & ~restarting);
        m.Drive(restarting, ends);
        m.Drive(run, run + 1, ends);

        m.Remark("The checks.");
        (Net IsAbsent, string Text)[] faults =
        [
            (
                Always("right_data", ~shown | dut["m_axis_tdata"].Is(expected[..format.OutputBits])),
                "a decision differs from the model's in frame"
            ),
            (Always("right_last", ~shown | dut["m_axis_tlast"].Is(expected[format.OutputBits])), "tlast is misplaced in frame"),
            (
                Always("right_user", ~shown | dut["m_axis_tuser"].Is(expected[^format.StatusBits..])),
                "the iterations or the flags differ from the model's in frame"
            ),
            (
                Always("holds_on", ~m.Register("owed", shown & ~ready) | shown | restarting),
                "tvalid fell before its beat was taken in frame"
            ),
            (Always("quiet_in_reset", ~(restarting & dut["m_axis_tvalid"])), "tvalid is high during a reset in frame"),
            (Always("in_time", ~age.IsAtLeast(patience)), "the core has stopped in frame"),
        ];
        Net finished = m.Name("finished", faults.Aggregate(run.Is(Runs), (any, fault) => any | ~fault.IsAbsent));
        int failing = frames.Count(one => !one.Result.Converged);
        m.Add(
            new Judgement(
                finished,
                faults,
                m.Register("checked_frame", frame),
                $"{frames.Length} frames, {failing} of them failing, came back as the model gave them"
            )
        );
    }

    /// <summary>Whether the core is sent a frame of its first code under a number that it has no code of.</summary>
    private bool HasUnknownCode => !BitOperations.IsPow2(format.Lengths.Length);

    public static Module Build(DecoderCore core, TestFrame[] frames) => new Testbench(core, frames).m;

    private static BigInteger Pack(IEnumerable<int> values, int bits) =>
        values.Reverse().Aggregate(BigInteger.Zero, (high, value) => (high << bits) | (value & ((1 << bits) - 1)));

    private int BeatsBefore(int frame) => frames.Take(frame).Sum(one => format.BeatsOf(one.Code));

    private bool IsMisnamed(int frame) => HasUnknownCode && frame == format.Lengths.Length;

    private Net Table(string name, Net row, int width, IEnumerable<BigInteger> rows) =>
        m.Name(name, m.Memory(new($"{name}_beats", Math.Max(2, row.Width), width, IsBlock: false, [.. rows]))[row]);

    private Net Always(string name, Expr holds)
    {
        Net check = m.Register(name, initial: 1);
        return m.Drive(check, check & holds);
    }

    private IEnumerable<BigInteger> Stimuli() =>
        from frame in frames.Index()
        from beat in frame.Item.Values.Chunk(format.Lanes).Index()
        let isLast = beat.Index == format.BeatsOf(frame.Item.Code) - 1 && frame.Index != Misframed
        let code = IsMisnamed(frame.Index) ? format.Lengths.Length : frame.Item.Code
        select Pack(beat.Item, format.ValueBits) | (new BigInteger((2 * code) + (isLast ? 1 : 0)) << format.InputBits);

    private IEnumerable<BigInteger> Results() =>
        from frame in frames.Index()
        let result = frame.Item.Result
        let status = (Constant)
            format.Status(
                Expr.Of(result.Iterations, format.IterationBits),
                Expr.Of(result.Converged),
                Expr.Of(frame.Index == Misframed || IsMisnamed(frame.Index)),
                Expr.Of(frame.Item.Code, Math.Max(1, format.CodeBits))
            )
        from beat in result.Decision.Chunk(format.Lanes).Index()
        let isLast = beat.Index == format.BeatsOf(frame.Item.Code) - 1
        select Pack(beat.Item.Select(bit => bit ? 1 : 0), 1) | (((2 * status.Value) + (isLast ? 1 : 0)) << format.OutputBits);
}
