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
internal sealed class Controller
{
    private const string Unit = "control";

    private readonly NetlistBuilder b;
    private readonly Signal reset;
    private readonly Signal satisfied;
    private readonly Signal check;
    private readonly Signal[] iterations;
    private readonly Signal finish;
    private readonly Signal goOn;

    public Controller(NetlistBuilder builder, Signal reset, Signal satisfied, int maxIterations, Signal[]? limit)
    {
        b = builder;
        this.reset = reset;
        this.satisfied = satisfied;
        using IDisposable unit = b.Enter(Unit);
        Load = b.Register("load");
        Step = b.Register("step");
        check = b.Register("check");
        iterations = b.Registers("iterations", Words.WidthOf(maxIterations));

        Signal stop = b.Or(satisfied, limit is null ? b.AtLeast(iterations, maxIterations) : b.Equal(iterations, limit));
        finish = b.And(check, stop);
        goOn = b.And(check, !stop);
    }

    /// <summary>1 in the cycle after a frame is accepted, in which the datapath starts from the received bits.</summary>
    public Signal Load { get; }

    /// <summary>The datapath's clock enable: 1 while it loads, and in the first cycle of each iteration.</summary>
    public Signal Step { get; }

    /// <summary>A signal that is 1 in the first cycle of each iteration from the given one on.</summary>
    public Signal UpdatingFrom(int iteration)
    {
        using IDisposable unit = b.Enter(Unit);
        Signal disturb = b.Register("disturb");
        b.Drive(disturb, b.And(goOn, b.AtLeast(iterations, iteration - 1)), reset: reset);
        return disturb;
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
        b.Drive(Step, b.Or(accept, goOn), reset: reset);
        b.Drive(check, Step, reset: reset);
        b.Drive(busy, b.Or(accept, b.And(busy, !finish)), reset: reset);
        b.Drive(done, b.Or(finish, b.And(done, !accept)), reset: reset);
        b.Drive(converged, b.Or(b.And(check, satisfied), b.And(converged, !accept)), reset: reset);
        foreach ((Signal bit, Signal next) in iterations.Zip(b.Increment(iterations)))
        {
            b.Drive(bit, b.And(!Load, next), Step, reset);
        }

        return new Handshake(ready, accept, done, converged, iterations, Updating: b.And(Step, !Load));
    }
}
