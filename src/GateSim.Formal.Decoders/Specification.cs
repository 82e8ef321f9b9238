using GateSim.Ldpc;
using GateSim.Ldpc.Codes;
using GateSim.Ldpc.Rules;

namespace GateSim.Formal.Decoders;

/// <summary>
/// A decoder as the manual describes it, stated from H in counts, thresholds and maxima. It shares no code with the
/// hardware generator, knows nothing of partitions, and is tested against the executable models. Its state is a
/// phase and the algorithm's variables; <see cref="Registers"/> says what each hardware register must then hold.
/// </summary>
internal sealed partial class Specification
{
    private readonly NetlistBuilder b = new("specification");
    private readonly Arithmetic math;
    private readonly LdpcCode code;
    private readonly DecoderOptions options;
    private readonly Signal reset;
    private readonly Signal[] received;
    private readonly Signal[] decisions;
    private readonly Signal[] unsatisfied;
    private readonly Signal[] iterations;
    private readonly (Signal Idle, Signal Load, Signal Check, Signal Update) phase;

    /// <summary>Whether a cycle judges the decisions, whether they are a codeword, and whether the frame goes on.</summary>
    private readonly (Signal IsDue, Signal IsCodeword, Signal GoesOn) verdict;

    public Specification(LdpcCode code, DecoderOptions options, NodeLemmas? proved = null)
    {
        this.code = code;
        this.options = options;
        math = new Arithmetic(b);
        b.Clock("clk");
        reset = b.Input("reset");
        Signal start = b.Input("start");
        Signal[] ports = b.Input("received", code.Length * options.ChannelBits);
        Signal[][] channel =
        [
            .. Enumerable
                .Range(0, code.Length)
                .Select(n => options.ChannelBits == 1 ? [State($"vnu{n}/r")] : States($"vnu{n}/r", options.ChannelBits)),
        ];
        received = Array.ConvertAll(channel, value => value[^1]);
        decisions = [.. Enumerable.Range(0, code.Length).Select(n => State($"vnu{n}/d"))];
        iterations = States("control/iterations", Math.Max(1, Arithmetic.Number(options.MaxIterations).Length));
        unsatisfied =
        [
            .. Enumerable
                .Range(0, code.CheckCount)
                .Select(m => b.Xor([.. code.VariablesOf(m).ToArray().Select(n => decisions[n])])),
        ];
        Signal high = b.Register("phase[1]");
        Signal low = b.Register("phase[0]");
        phase = (b.And(!high, !low), b.And(!high, low), b.And(high, !low), b.And(high, low));

        Signal isDue = options.PipelinesSyndrome ? phase.Update : phase.Check;
        Signal isCodeword = !b.Or(options.PipelinesSyndrome ? LastSyndrome() : unsatisfied);
        verdict = (isDue, isCodeword, b.And(isDue, !isCodeword, !AtLeast(iterations, options.MaxIterations)));

        bool flipsBits = FlipsBits(options);
        RuleSet? rules = proved?.Rules ?? options.Algorithm.Family.RulesFor(code, options);
        FindsMaximum = flipsBits || rules?.UsesEnergy == true;
        Signal disturbed = b.And(
            phase.Update,
            flipsBits || rules is not null ? Signal.True : AtLeast(iterations, options.SwitchIteration - 1)
        );
        (Signal[]? random, Signal filled) = options.EffectiveProbability is { } probability
            ? RandomBits(probability, disturbed)
            : (null, Signal.True);
        if (rules is not null)
        {
            FollowRules(rules, proved, channel, random);
        }
        else if (flipsBits)
        {
            FlipBits(random);
        }
        else
        {
            PassMessages(random, disturbed);
        }

        Signal accepted = Sequence(high, low, start, filled);
        foreach ((Signal bit, Signal port) in channel.SelectMany(value => value).Zip(ports))
        {
            b.Drive(bit, port, enable: accepted);
        }

        b.Output("iterations", iterations);
        b.Output("decision", options.PipelinesSyndrome ? [.. decisions.Select(LastChecked)] : decisions);
        Netlist = b.Build();
    }

    public Netlist Netlist { get; }

    public bool FindsMaximum { get; }

    /// <summary>For each register of the hardware, by name, its value as a function of the specification's state.</summary>
    public Dictionary<string, Signal> Registers { get; } = [];

    public static bool FlipsBits(DecoderOptions options) =>
        options.Algorithm == DecoderAlgorithm.Gdbf || options.Algorithm == DecoderAlgorithm.ProbabilisticGdbf;

    /// <summary>For each six checks, whether one was unsatisfied in the cycle before.</summary>
    private Signal[] LastSyndrome()
    {
        Signal[][] groups = [.. unsatisfied.Chunk(6)];
        Signal[] state = States("syndrome/unsatisfied", groups.Length);
        foreach ((Signal bit, Signal[] checks) in state.Zip(groups))
        {
            b.Drive(bit, b.Or(checks));
        }

        return state;
    }

    private Signal LastChecked(Signal decision, int n)
    {
        Signal state = State($"vnu{n}/checked");
        b.Drive(state, b.Mux(phase.Check, decision, state));
        return state;
    }

    /// <summary>
    /// Idle, then load, then check and update in turn until every check is satisfied or the limit is reached. With a pipelined
    /// syndrome every check is followed by an update, and the one in which the frame ends does not count.
    /// </summary>
    private Signal Sequence(Signal high, Signal low, Signal start, Signal filled)
    {
        Signal hasResult = b.Register("has_result");
        Signal succeeded = b.Register("succeeded");
        Signal accepted = b.And(phase.Idle, filled, start);
        Signal toUpdate = options.PipelinesSyndrome ? phase.Check : verdict.GoesOn;
        Signal counted = options.PipelinesSyndrome ? verdict.GoesOn : phase.Update;
        b.Drive(high, b.Or(phase.Load, counted, toUpdate), reset: reset);
        b.Drive(low, b.Or(accepted, toUpdate), reset: reset);
        b.Drive(hasResult, Signal.True, enable: verdict.IsDue, reset);
        b.Drive(succeeded, verdict.IsCodeword, enable: verdict.IsDue, reset);
        if (options.PipelinesSyndrome)
        {
            Registers["control/judge"] = phase.Update;
        }

        foreach ((Signal bit, Signal next) in iterations.Zip(math.Add(iterations, counted)))
        {
            b.Drive(bit, next, reset: b.Or(reset, phase.Load));
        }

        Registers["control/load"] = phase.Load;
        Registers["control/check"] = phase.Check;
        Registers["control/busy"] = !phase.Idle;
        Registers["control/step"] = b.Or(phase.Load, phase.Update);
        b.Output("ready", b.And(phase.Idle, filled));
        Registers["control/done"] = b.And(phase.Idle, hasResult);
        Registers["control/converged"] = b.And(phase.Idle, hasResult, succeeded);
        b.Output("done", Registers["control/done"]);
        b.Output("converged", Registers["control/converged"]);
        return accepted;
    }

    /// <summary>Gallager B. A check replies with the parity of its other messages, and a tied vote gives r.</summary>
    private void PassMessages(Signal[]? random, Signal disturbed)
    {
        Dictionary<(int Variable, int Check), Signal> messages = [];
        for (int n = 0; n < code.Length; n++)
        {
            foreach ((int k, int m) in code.ChecksOf(n).ToArray().Index())
            {
                messages[(n, m)] = State($"vnu{n}/m[{k}]");
            }
        }

        for (int n = 0; n < code.Length; n++)
        {
            int[] checks = code.ChecksOf(n).ToArray();
            Signal[] replies =
            [
                .. checks.Select(m =>
                    b.Xor([.. code.VariablesOf(m).ToArray().Where(other => other != n).Select(other => messages[(other, m)])])
                ),
            ];
            Signal vote = random is null ? received[n] : b.Xor(received[n], b.And(disturbed, random[n]));
            Iterate(decisions[n], n, Majority([received[n], .. replies], tie: received[n]));
            for (int k = 0; k < checks.Length; k++)
            {
                Iterate(messages[(n, checks[k])], n, Majority([vote, .. replies[..k], .. replies[(k + 1)..]], tie: received[n]));
            }
        }
    }

    private Signal Majority(Signal[] votes, Signal tie)
    {
        Signal[] ones = math.Count(votes);
        Signal[] half = Arithmetic.Number(votes.Length / 2);
        return b.Or(math.Greater(ones, half), votes.Length % 2 == 0 ? b.And(math.Equal(ones, half), tie) : Signal.False);
    }

    /// <summary>GDBF. The energy is r XOR d plus the unsatisfied checks, and the variables of the largest energy flip.</summary>
    private void FlipBits(Signal[]? random)
    {
        Signal[][] energies =
        [
            .. Enumerable
                .Range(0, code.Length)
                .Select(n =>
                    math.Count([b.Xor(received[n], decisions[n]), .. code.ChecksOf(n).ToArray().Select(m => unsatisfied[m])])
                ),
        ];
        Signal[] largest = math.Maximum(energies);
        for (int n = 0; n < code.Length; n++)
        {
            Iterate(decisions[n], n, b.Xor(decisions[n], b.And(math.Equal(energies[n], largest), random?[n] ?? Signal.True)));
        }
    }

    /// <summary>The shift register fills in a cycle more than it has stages, and shifts after each disturbed iteration.</summary>
    private (Signal[] Bits, Signal Filled) RandomBits(double probability, Signal disturbed)
    {
        Registers["control/disturb"] = disturbed;
        if (options.PipelinesSyndrome)
        {
            Signal counted = State("control/disturbed");
            b.Drive(counted, b.And(disturbed, verdict.GoesOn), reset: reset);
            disturbed = counted;
        }

        int stages = (int)Math.Ceiling((double)code.Length / options.RandomShare);
        Signal filled = State("random/filled");
        Signal[] cycles = States("random/fill_count", Arithmetic.Number(stages).Length);
        b.Drive(filled, Signal.True, enable: AtLeast(cycles, stages), reset);
        foreach ((Signal bit, Signal next) in cycles.Zip(math.Add(cycles, !filled)))
        {
            b.Drive(bit, next, reset: reset);
        }

        uint seed = Math.Max(1, (uint)new SeededRandom(options.Seed).Next());
        Signal shifts = b.Or(!filled, disturbed);
        Signal[] lfsr = States("random/lfsr", 32, seed);
        Signal[] leapt = Enumerable
            .Range(0, 32)
            .Aggregate(lfsr, (state, _) => [b.Xor(state[31], state[21], state[1], state[0]), .. state[..31]]);
        for (int bit = 0; bit < lfsr.Length; bit++)
        {
            b.Drive(lfsr[bit], leapt[bit], shifts, reset, resetValue: (seed >> bit & 1) == 1);
        }

        Signal[] bits = States("random/p", stages);
        Signal fresh = !AtLeast(lfsr, (long)Math.Ceiling(Math.ScaleB(probability, 32)));
        foreach ((Signal bit, Signal next) in bits.Zip(bits.Prepend(fresh)))
        {
            b.Drive(bit, next, shifts);
        }

        return ([.. Enumerable.Range(0, code.Length).Select(n => bits[n / options.RandomShare])], filled);
    }

    /// <summary>A variable that becomes r as a frame is loaded, takes a new value in an update, and otherwise holds.</summary>
    private void Iterate(Signal state, int n, Signal next) => Iterate(state, received[n], next);

    private void Iterate(Signal state, Signal initial, Signal next) =>
        b.Drive(state, b.Mux(phase.Update, next, b.Mux(phase.Load, initial, state)));

    private Signal AtLeast(Signal[] word, long value) => value <= 0 ? Signal.True : !math.Greater(Arithmetic.Number(value), word);

    private Signal State(string name, bool initialValue = false)
    {
        Registers[name] = b.Register(name, initialValue);
        return Registers[name];
    }

    private Signal[] States(string name, int width, uint initial = 0) =>
        [.. Enumerable.Range(0, width).Select(bit => State($"{name}[{bit}]", bit < 32 && (initial >> bit & 1) == 1))];
}
