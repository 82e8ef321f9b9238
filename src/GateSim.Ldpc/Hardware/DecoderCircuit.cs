using GateSim.Ldpc.Codes;

namespace GateSim.Ldpc.Hardware;

/// <summary>What a decoder reads. Without a limit, that of its options is built in.</summary>
internal sealed record DecoderInputs(Signal Reset, Signal Start, Signal[] Channel, Signal[]? Limit = null);

/// <summary>
/// What every decoder has: the received and decided bit of each VNU, the syndrome and the controller.
/// An algorithm's datapath adds the rest, and says through <see cref="Decide"/> what each decision becomes.
/// </summary>
internal sealed class DecoderCircuit
{
    /// <summary>The checks that share a register of a pipelined syndrome: one LUT's worth, so that both stages are about as deep.</summary>
    public const int ChecksPerRegister = 6;

    private readonly Signal reset;
    private readonly Controller controller;
    private Signal mayStart = Signal.True;

    private DecoderCircuit(NetlistBuilder b, LdpcCode code, DecoderOptions options, DecoderInputs inputs)
    {
        Builder = b;
        Code = code;
        Options = options;
        reset = inputs.Reset;
        int bits = options.ChannelBits;
        Channel = InEachVariableNode(_ => bits == 1 ? [b.Register("r")] : b.Registers("r", bits));
        Received = Array.ConvertAll(Channel, value => value[^1]);
        Decisions = InEachVariableNode(_ => b.Register("d"));
        CheckNodes = [.. ParityTree.OfChecks(code, options).Select(tree => new CheckNode(b, tree))];
        Unsatisfied = InEachCheckNode(check =>
            CheckNodes[check].Parity([.. code.VariablesOf(check).ToArray().Select(variable => Decisions[variable])], "decision")
        );
        controller = new Controller(b, reset, Satisfied(), options, inputs.Limit);
    }

    public CheckNode[] CheckNodes { get; }

    public NetlistBuilder Builder { get; }

    public LdpcCode Code { get; }

    public DecoderOptions Options { get; }

    /// <summary>What each VNU has received: a bit, or a log-likelihood ratio in two's complement.</summary>
    public Signal[][] Channel { get; }

    /// <summary>That bit, or that ratio's sign.</summary>
    public Signal[] Received { get; }

    /// <summary>The iterations that the frame has completed.</summary>
    public Signal[] Iterations => controller.Iterations;

    public Signal[] Decisions { get; }

    /// <summary>Each check's parity over the decisions.</summary>
    public Signal[] Unsatisfied { get; }

    /// <summary>Adds a whole decoder to a netlist.</summary>
    public static (Handshake Handshake, Signal[] Decisions) Add(
        NetlistBuilder b,
        LdpcCode code,
        DecoderOptions options,
        DecoderInputs inputs
    )
    {
        var circuit = new DecoderCircuit(b, code, options, inputs);
        options.Algorithm.Family.BuildDatapath(circuit);
        Handshake handshake = circuit.controller.Connect(inputs.Start, circuit.mayStart);
        foreach ((Signal register, Signal bit) in circuit.Channel.SelectMany(value => value).Zip(inputs.Channel))
        {
            b.Drive(register, bit, enable: handshake.Accept);
        }

        return (handshake, options.PipelinesSyndrome ? circuit.CheckedDecisions() : circuit.Decisions);
    }

    public T[] InEachVariableNode<T>(Func<int, T> build) => InEach("vnu", Code.Length, build);

    public T[] InEachCheckNode<T>(Func<int, T> build) => InEach("cnu", Code.CheckCount, build);

    /// <summary>What reaches a check, of the messages that each variable sends on each of its edges.</summary>
    public T[] ToCheck<T>(int check, T[][] messages) =>
        [
            .. Code.VariablesOf(check)
                .ToArray()
                .Select(variable => messages[variable][Code.ChecksOf(variable).BinarySearch(check)]),
        ];

    /// <summary>What reaches a variable, of the replies that each check gives on each of its edges.</summary>
    public T[] ToVariable<T>(int variable, T[][] replies) =>
        [.. Code.ChecksOf(variable).ToArray().Select(check => replies[check][Code.VariablesOf(check).BinarySearch(variable)])];

    /// <summary>Connects a register that starts each frame as the received bit and takes a new value in each iteration.</summary>
    public Signal Iterate(Signal register, int variable, Signal next) => Iterate(register, Received[variable], next);

    /// <summary>The same for one that starts as something else.</summary>
    public Signal Iterate(Signal register, Signal initial, Signal next)
    {
        Builder.Drive(register, Builder.Mux(controller.Load, initial, next), enable: controller.Step);
        return register;
    }

    /// <summary>Says what a variable's decision becomes in an iteration.</summary>
    public Signal Decide(int variable, Signal next) => Iterate(Decisions[variable], variable, next);

    /// <summary>Adds a random bit for each VNU, which neighbours may share, renewed for each iteration from the given one on.</summary>
    /// <returns>The bits, and a signal that is 1 while such an iteration updates.</returns>
    public (Signal[] Bits, Signal Active) AddRandomBits(double probability, int firstIteration)
    {
        (Signal active, Signal used) = controller.UpdatingFrom(firstIteration);
        using IDisposable unit = Builder.Enter("random");
        (Signal[] bits, mayStart) = RandomBitSource.Build(
            Builder,
            Options.RandomBitsFor(Code.Length),
            probability,
            Options.Seed,
            reset,
            used
        );
        return ([.. Enumerable.Range(0, Code.Length).Select(variable => bits[variable / Options.RandomShare])], active);
    }

    private Signal Satisfied()
    {
        using IDisposable unit = Builder.Enter("syndrome");
        if (!Options.PipelinesSyndrome)
        {
            return !Builder.Or(Unsatisfied);
        }

        Signal[][] groups = [.. Unsatisfied.Chunk(ChecksPerRegister)];
        Signal[] stage = Builder.Registers("unsatisfied", groups.Length);
        foreach ((Signal register, Signal[] checks) in stage.Zip(groups))
        {
            Builder.Drive(register, Builder.Or(checks));
        }

        return !Builder.Or(stage);
    }

    /// <summary>The next update is under way when a pipelined syndrome ends a frame, so each VNU keeps the decision that was checked.</summary>
    private Signal[] CheckedDecisions() =>
        InEachVariableNode(variable =>
        {
            Signal kept = Builder.Register("checked");
            Builder.Drive(kept, Decisions[variable], enable: controller.Check);
            return kept;
        });

    private T[] InEach<T>(string unit, int count, Func<int, T> build)
    {
        var results = new T[count];
        for (int index = 0; index < count; index++)
        {
            using IDisposable instance = Builder.Enter($"{unit}{index}");
            results[index] = build(index);
        }

        return results;
    }
}
