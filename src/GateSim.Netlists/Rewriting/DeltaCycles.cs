namespace GateSim.Netlists.Rewriting;

/// <summary>
/// Any netlist without cells as one with a single, implied clock, whose cycle is one delta cycle of an event-driven
/// simulator. Its clocks become plain inputs. A flip-flop loads when its clock is 1 and was 0 a step before, a latch
/// while its gate is 1, and an asynchronous reset acts in the next step.
/// </summary>
internal sealed class DeltaCycles(Netlist source) : Rewriter(source, keepsUnused: true)
{
    /// <summary>The input that stands for a clock that is not a port.</summary>
    private const string ImpliedClock = "$clock";

    private readonly Dictionary<Signal, Signal> edges = [];
    private readonly List<Signal> changes = [];
    private Signal? started;
    private Signal? implied;

    /// <summary>After <see cref="Rewriter.Run"/>, the signal that is 1 while another step would change some state.</summary>
    public Signal IsBusy { get; private set; }

    protected override Signal CopyInput(NetId net) => Builder.Input(Source.NameOf(net));

    protected override Register Rewire(Register register, Signal image)
    {
        Register moved = base.Rewire(register with { Clock = Source.ClockOf(register) }, image);
        Signal clock = moved.Clock ?? Implied();
        Signal loads = register.IsLatch ? clock : EdgeOf(clock);
        Signal next = Builder.And(
            Builder.Or(Builder.SharedMux(loads, Lowering.NextState(Builder, moved), image), moved.Preset),
            !moved.Clear
        );

        // A plain flip-flop changes only at an edge, which its clock's own state already tells of.
        if (register.IsLatch || register.IsAsynchronous)
        {
            changes.Add(Builder.Xor(next, image));
        }

        return new Register(image.Net, next, Signal.True, Signal.False, false, register.InitialValue);
    }

    protected override void Finish() => IsBusy = Builder.Or([.. changes]);

    private Signal Implied() => implied ??= Builder.Input(ImpliedClock);

    private Signal EdgeOf(Signal clock)
    {
        if (!edges.TryGetValue(clock, out Signal edge))
        {
            // A clock that is 1 from the start has not risen.
            started ??= Follower(Signal.True, "$started");
            edge = Builder.And(started.Value, clock, !Follower(clock, $"$clock{edges.Count}"));
            edges[clock] = edge;
        }

        return edge;
    }

    private Signal Follower(Signal signal, string name)
    {
        Signal state = Builder.NamedRegister(name, initialValue: false);
        Builder.Drive(state, signal);
        changes.Add(Builder.Xor(signal, state));
        return state;
    }
}
