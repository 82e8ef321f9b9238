using System.Diagnostics;
using GateSim.Ldpc.Cores;
using GateSim.Ldpc.Cores.Layered;
using GateSim.Ldpc.Hardware;
using GateSim.Netlists.Rtl;

namespace GateSim.Formal.Decoders.Cores;

/// <summary>
/// Follows one frame of symbols through a whole layered core. Only one register of its control depends on the data, which is the
/// verdict of a pass. So the run forks there: with that verdict 1 the result must come out, and with 0 the run goes on.
/// </summary>
internal sealed class SymbolicFrame
{
    private const string VerdictRegister = "stop/satisfied";

    private readonly DecoderCore core;
    private readonly int code;
    private readonly StreamFormat format;
    private readonly MinSumSymbols symbols;
    private readonly SymbolicSimulator run;
    private readonly Dictionary<string, Signal[]> ports;
    private readonly Signal verdict;
    private readonly CancellationToken stop;

    private SymbolicFrame(DecoderCore core, LayeredCore layered, Netlist netlist, int code, CancellationToken stop)
    {
        this.core = core;
        this.code = code;
        this.stop = stop;
        format = layered.Format;
        symbols = new(core.Codes[code], layered, layered.Plan.Programs[code]);
        run = new(netlist, symbols);
        ports = FrameDriver.PortsOf(run.Netlist);
        verdict = new(run.Netlist.Registers.Single(register => run.Netlist.NameOf(register.Output) == VerdictRegister).Output);
    }

    /// <summary>More cycles than any one part of a frame takes.</summary>
    private long Patience => 2 * core.FrameCycles(code, 1);

    public static ProofResult Prove(DecoderCore core, LayeredCore layered, ProofOptions options, CancellationToken cancellation)
    {
        using var session = new ProofSession(options, cancellation);
        var clock = Stopwatch.StartNew();
        Netlist netlist = Flattener.Flatten(layered.Top, core.Name, layered.Units.All);
        int endingsPerCode = core.Decoder.MaxIterations + 2;
        int endings = core.Codes.Length * endingsPerCode;
        int proved = 0;
        for (int code = 0; code < core.Codes.Length && proved == code * endingsPerCode; code++)
        {
            proved += new SymbolicFrame(core, layered, netlist, code, session.Stop).ProveEndings();
        }

        cancellation.ThrowIfCancellationRequested();
        var tally = new ObligationTally("ways for a whole frame to end", endings, proved, 0, 0, clock.Elapsed);
        return new ProofResult(proved == endings ? ProofVerdict.Proved : ProofVerdict.Unknown, [tally], null, "", [])
        {
            Reason =
                proved == endings ? null
                : session.Stop.IsCancellationRequested ? ProofSession.OutOfTime
                : "a whole frame was followed through the core, and what came out could not be matched with the decoder's model. "
                    + "The core's testbench shows whether the two really differ",
        };
    }

    /// <summary>
    /// Follows a frame that converges after 0 iterations, 1 and so on, or never, and returns how many of those endings come back
    /// right before the first that does not.
    /// </summary>
    private int ProveEndings()
    {
        if (!Send())
        {
            return 0;
        }

        for (int iterations = 0; iterations <= format.MaxIterations; iterations++)
        {
            if (!RunUntil(run, IsVerdictASymbol) || !symbols.IsConvergence(run[verdict], iterations))
            {
                return iterations;
            }

            var converging = new SymbolicSimulator(run);
            converging[verdict] = 1;
            if (!Receives(converging, iterations, converged: true))
            {
                return iterations;
            }

            run[verdict] = 0;
        }

        return format.MaxIterations + (Receives(run, format.MaxIterations, converged: false) ? 2 : 1);

        // The values below are the constants, and the unknown with its complement.
        bool IsVerdictASymbol() => run[verdict] > SymbolicSimulator.Unknown + 1;
    }

    private void Set(string port, int value)
    {
        foreach ((int bit, Signal signal) in ports.GetValueOrDefault(port, []).Index())
        {
            run[signal] = value >> bit & 1;
        }
    }

    private bool Send()
    {
        Set("aresetn", 0);
        Set("s_axis_tvalid", 0);
        run.Settle();
        run.Tick();
        Set("aresetn", 1);
        Set("s_axis_tvalid", 1);
        Set("m_axis_tready", 1);
        Set("s_axis_tuser", code);
        for (int beat = 0; beat < format.BeatsOf(code); beat++)
        {
            Set("s_axis_tlast", beat == format.BeatsOf(code) - 1 ? 1 : 0);
            foreach ((int place, Signal pin) in ports["s_axis_tdata"].Take(format.Lanes * format.ValueBits).Index())
            {
                int variable = (beat * format.Lanes) + (place / format.ValueBits);
                run[pin] =
                    variable < format.Lengths[code]
                        ? symbols.Received(variable, place % format.ValueBits)
                        : SymbolicSimulator.Unknown;
            }

            if (!RunUntil(run, () => run[ports["s_axis_tready"][0]] != 0) || run[ports["s_axis_tready"][0]] != 1)
            {
                return false;
            }

            run.Tick();
        }

        Set("s_axis_tvalid", 0);
        Signal[] idle = [.. ports["s_axis_tdata"], .. ports["s_axis_tlast"], .. ports.GetValueOrDefault("s_axis_tuser", [])];
        foreach (Signal pin in idle)
        {
            run[pin] = SymbolicSimulator.Unknown;
        }

        return true;
    }

    private bool Receives(SymbolicSimulator fork, int iterations, bool converged)
    {
        int status = iterations | (((converged ? 1 : 0) | (code << 2)) << format.IterationBits);
        for (int beat = 0; beat < format.BeatsOf(code); beat++)
        {
            int first = beat * format.Lanes;
            bool isRight =
                RunUntil(fork, () => NumberOn("m_axis_tvalid") != 0, expectsResult: true)
                && (NumberOn("m_axis_tvalid"), NumberOn("m_axis_tlast"), NumberOn("m_axis_tuser"))
                    == (1, beat == format.BeatsOf(code) - 1 ? 1 : 0, status)
                && ports["m_axis_tdata"]
                    .Take(Math.Min(format.Lanes, format.Lengths[code] - first))
                    .Index()
                    .All(lane => fork[lane.Item] == symbols.Decision(first + lane.Index, iterations));
            if (!isRight)
            {
                return false;
            }

            fork.Tick();
        }

        return true;

        int? NumberOn(string port) => SymbolicSimulator.NumberOf(Array.ConvertAll(ports[port], pin => fork[pin]));
    }

    /// <summary>Stops in a settled cycle in which something holds. It fails if a beat comes out that is not expected.</summary>
    private bool RunUntil(SymbolicSimulator fork, Func<bool> holds, bool expectsResult = false)
    {
        long patience = Patience;
        for (long cycle = 0; cycle < patience && !stop.IsCancellationRequested; cycle++)
        {
            fork.Settle();
            bool isQuiet = expectsResult || fork[ports["m_axis_tvalid"][0]] == 0;
            if (!isQuiet || holds())
            {
                return isQuiet;
            }

            fork.Tick();
        }

        return false;
    }
}
