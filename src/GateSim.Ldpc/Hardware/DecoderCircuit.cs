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
    private readonly Signal reset;
    private readonly Controller controller;
    private Signal mayStart = Signal.True;

    private DecoderCircuit(NetlistBuilder b, LdpcCode code, DecoderOptions options, DecoderInputs inputs)
    {
        (Builder, Code, Options, reset) = (b, code, options, inputs.Reset);
        Received = InEachVariableNode(_ => b.Register("r"));
        Decisions = InEachVariableNode(_ => b.Register("d"));
        Unsatisfied = InEachCheckNode(check =>
            CheckNode.Parity(
                b,
                [.. code.VariablesOf(check).ToArray().Select(variable => Decisions[variable])],
                options.Ways,
                "decision"
            )
        );

        Signal satisfied;
        using (b.Enter("syndrome"))
        {
            satisfied = !b.Or(Unsatisfied);
        }

        controller = new Controller(b, reset, satisfied, options.MaxIterations, inputs.Limit);
    }

    public NetlistBuilder Builder { get; }

    public LdpcCode Code { get; }

    public DecoderOptions Options { get; }

    public Signal[] Received { get; }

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
        options.Algorithm.Family.BuildDatapath!(circuit);
        Handshake handshake = circuit.controller.Connect(inputs.Start, circuit.mayStart);
        foreach ((Signal register, Signal bit) in circuit.Received.Zip(inputs.Channel))
        {
            b.Drive(register, bit, enable: handshake.Accept);
        }

        return (handshake, circuit.Decisions);
    }

    public T[] InEachVariableNode<T>(Func<int, T> build) => InEach("vnu", Code.Length, build);

    public T[] InEachCheckNode<T>(Func<int, T> build) => InEach("cnu", Code.CheckCount, build);

    /// <summary>Connects a register that starts each frame as the received bit and takes a new value in each iteration.</summary>
    public Signal Iterate(Signal register, int variable, Signal next)
    {
        Builder.Drive(register, Builder.Mux(controller.Load, Received[variable], next), enable: controller.Step);
        return register;
    }

    /// <summary>Says what a variable's decision becomes in an iteration.</summary>
    public Signal Decide(int variable, Signal next) => Iterate(Decisions[variable], variable, next);

    /// <summary>Adds a random bit per VNU, renewed for each iteration from the given one on.</summary>
    /// <returns>The bits, and a signal that is 1 while such an iteration updates.</returns>
    public (Signal[] Bits, Signal Active) AddRandomBits(double probability, int firstIteration)
    {
        Signal active = controller.UpdatingFrom(firstIteration);
        using IDisposable unit = Builder.Enter("random");
        (Signal[] bits, mayStart) = RandomBitSource.Build(Builder, Code.Length, probability, Options.Seed, reset, active);
        return (bits, active);
    }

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
