namespace GateSim.Ldpc.Hardware;

/// <summary>What a controller tells the circuit around it. <c>Updating</c> is 1 once in each iteration.</summary>
internal sealed record Handshake(
    Signal Ready,
    Signal Accept,
    Signal Done,
    Signal Converged,
    Signal[] Iterations,
    Signal Updating
);

/// <summary>
/// Sequences a frame: accept, load, check, then update and check for each iteration. The signals that reach every
/// VNU come straight from registers, so the syndrome's long path ends here and never fans out.
/// </summary>
/// <remarks>
/// A pipelined syndrome comes a cycle after its check. The next update does not wait for it, and counts only if the frame goes
/// on. An iteration so keeps its two cycles.
/// </remarks>
internal sealed class Controller
{
    /// <summary>The register that only a controller with a pipelined syndrome has.</summary>
    public const string PipelineRegister = $"{Unit}/{Judge}";

    private const string Unit = "control",
        Judge = "judge";

    private readonly NetlistBuilder b;
    private readonly Signal reset;
    private readonly Signal satisfied;
    private readonly bool isPipelined;

    /// <summary>1 in the cycle that decides whether the frame goes on.</summary>
    private readonly Signal judge;
    private readonly Signal[] iterations;
    private readonly Signal finish;
    private readonly Signal goOn;

    public Controller(NetlistBuilder builder, Signal reset, Signal satisfied, DecoderOptions options, Signal[]? limit)
    {
        b = builder;
        isPipelined = options.PipelinesSyndrome;
        int maxIterations = options.MaxIterations;
        this.reset = reset;
        this.satisfied = satisfied;
        using IDisposable unit = b.Enter(Unit);
        Load = b.Register("load");
        Step = b.Register("step");
        Check = b.Register("check");
        judge = isPipelined ? b.Register(Judge) : Check;
        iterations = b.Registers("iterations", Words.WidthOf(maxIterations));

        Signal stop = b.Or(satisfied, limit is null ? b.AtLeast(iterations, maxIterations) : b.Equal(iterations, limit));
        finish = b.And(judge, stop);
        goOn = b.And(judge, !stop);
    }

    /// <summary>1 in the cycle after a frame is accepted, in which the datapath starts from the received bits.</summary>
    public Signal Load { get; }

    /// <summary>The datapath's clock enable: 1 while it loads, and in the first cycle of each iteration.</summary>
    public Signal Step { get; }

    /// <summary>1 while the syndrome of fresh decisions is taken.</summary>
    public Signal Check { get; }

    public Signal[] Iterations => iterations;

    /// <summary>For each iteration from the given one on: a signal that is 1 in its update, and one that is 1 once it is sure to count.</summary>
    public (Signal Updates, Signal Counts) UpdatingFrom(int iteration)
    {
        using IDisposable unit = b.Enter(Unit);
        Signal disturb = b.Register("disturb");
        b.Drive(disturb, b.And(isPipelined ? Check : goOn, b.AtLeast(iterations, iteration - 1)), reset: reset);
        if (!isPipelined)
        {
            return (disturb, disturb);
        }

        Signal disturbed = b.Register("disturbed");
        b.Drive(disturbed, b.And(disturb, goOn), reset: reset);
        return (disturb, disturbed);
    }

    /// <summary>Adds the handshake.</summary>
    public Handshake Connect(Signal start, Signal mayStart)
    {
        using IDisposable unit = b.Enter(Unit);
        Signal busy = b.Register("busy");
        Signal done = b.Register("done");
        Signal converged = b.Register("converged");
        Signal ready = b.And(!busy, mayStart);
        Signal accept = b.And(start, ready);

        b.Drive(Load, accept, reset: reset);
        Signal counts = isPipelined ? b.Or(Load, goOn) : Step;
        b.Drive(Step, b.Or(accept, isPipelined ? Check : goOn), reset: reset);
        b.Drive(Check, counts, reset: reset);
        if (isPipelined)
        {
            b.Drive(judge, Check, reset: reset);
        }

        b.Drive(busy, b.Or(accept, b.And(busy, !finish)), reset: reset);
        b.Drive(done, b.Or(finish, b.And(done, !accept)), reset: reset);
        b.Drive(converged, b.Or(b.And(judge, satisfied), b.And(converged, !accept)), reset: reset);
        foreach ((Signal bit, Signal next) in iterations.Zip(b.Increment(iterations)))
        {
            b.Drive(bit, b.And(!Load, next), counts, reset);
        }

        return new Handshake(ready, accept, done, converged, iterations, Updating: isPipelined ? goOn : b.And(Step, !Load));
    }
}
