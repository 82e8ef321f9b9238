using GateSim.Netlists.Rewriting;

namespace GateSim.Netlists.Simulation;

/// <summary>
/// Time for a design with several clocks, latches or asynchronous resets, on the values of its <see cref="DeltaCycles"/>.
/// After each change it steps until nothing moves. Of inputs that change together the clocks go first, so an edge takes
/// the data that was there before it.
/// </summary>
internal sealed class EventClock
{
    /// <summary>A design that is still moving after each register has had a step of its own, and these, oscillates.</summary>
    private const int SpareSteps = 1000;

    private readonly Netlist steps;
    private readonly IEngine engine;
    private readonly int lanes;
    private readonly Signal isBusy;
    private readonly HashSet<NetId> clocks;

    /// <summary>The clocks that the stimulus has not taken over, each with the level that it rests at.</summary>
    private readonly Dictionary<NetId, bool> ticking;
    private readonly Dictionary<(NetId Input, int Word), ulong> pending = [];
    private bool hasStarted;

    public EventClock(Netlist steps, IEngine engine, int lanes, Signal isBusy, Dictionary<NetId, bool> clocks)
    {
        this.steps = steps;
        this.engine = engine;
        this.lanes = lanes;
        this.isBusy = isBusy;
        this.clocks = [.. clocks.Keys];
        ticking = clocks;
        SetClocks(resting: true);
    }

    /// <exception cref="InputException">A design has taken too many steps to settle.</exception>
    public static void RequireSettling(Netlist netlist, int step)
    {
        if (step > netlist.Registers.Length + SpareSteps)
        {
            throw new InputException(
                $"{Spelling.Quote(netlist.Name)} does not settle: "
                    + "a loop through latches, clocks or asynchronous resets oscillates."
            );
        }
    }

    public bool Ticks(NetId input) => ticking.ContainsKey(input);

    public ulong Stored(NetId net, int word) =>
        pending.TryGetValue((net, word), out ulong bits) ? bits : engine.Stored(net, word);

    public void Store(NetId net, int word, ulong bits)
    {
        ticking.Remove(net);
        pending[(net, word)] = bits;
    }

    public void Settle()
    {
        if (hasStarted && pending.Count > 0)
        {
            Apply(clocks.Contains);
        }

        if (!hasStarted || pending.Count > 0)
        {
            Apply(_ => true);
        }

        hasStarted = true;
        pending.Clear();
    }

    /// <summary>Gives each ticking clock one pulse.</summary>
    public void Tick()
    {
        foreach (bool resting in (ReadOnlySpan<bool>)[false, true])
        {
            SetClocks(resting);
            RunUntilStill();
        }
    }

    private void SetClocks(bool resting)
    {
        foreach ((NetId clock, bool level) in ticking)
        {
            for (int word = 0; 64 * word < lanes; word++)
            {
                engine.Store(clock, word, TruthTable.Constant(level == resting));
            }
        }
    }

    private void Apply(Func<NetId, bool> isDue)
    {
        foreach (((NetId net, int word), ulong bits) in pending.Where(change => isDue(change.Key.Input)))
        {
            engine.Store(net, word, bits);
        }

        RunUntilStill();
    }

    private void RunUntilStill()
    {
        for (int step = 0; IsBusyInAnyLane(); step++)
        {
            RequireSettling(steps, step);
            engine.Clock();
        }
    }

    private bool IsBusyInAnyLane()
    {
        ulong found = 0;
        for (int word = 0; 64 * word < lanes; word++)
        {
            found |= TruthTable.InvertIf(engine.Settled(isBusy.Net, word), isBusy.IsInverted) & Planes.InUse(word, lanes);
        }

        return found != 0;
    }
}
