using GateSim.Netlists.Rewriting;
using GateSim.Netlists.Simulation.Compiled;

namespace GateSim.Netlists.Simulation;

/// <summary>
/// A levelized, bit-parallel cycle simulator: each bit of a vector is a lane, with a stimulus of its own. Set the
/// inputs, read any net, and call <see cref="Step"/> for the clock edge. Inputs start at 0 and hold their values.
/// </summary>
/// <remarks>
/// With several clocks, a step pulses them all at once. To run them apart, set a clock input like any other: it then
/// follows the levels that it is given, and no longer ticks by itself.
/// </remarks>
public sealed class Simulator
{
    private readonly IEngine engine;

    /// <summary>Null where a cycle is all that there is to time.</summary>
    private readonly EventClock? events;

    /// <summary>Each net's signal in the engine, or null if it has the netlist's own.</summary>
    private readonly Signal[]? images;

    /// <summary>Compiles a netlist, and gives its registers their initial values.</summary>
    /// <exception cref="InputException">The lanes are out of range, or too many for so large a netlist.</exception>
    public Simulator(Netlist netlist, SimulatorOptions? options = null)
    {
        options ??= new SimulatorOptions();
        Require.Between("lanes", options.Lanes, 1, SimulatorOptions.MaxLanes);
        Netlist = netlist;
        Lanes = options.Lanes;
        bool isSingle = options is { Lanes: 1, CountToggles: false, VectorWords: null };
        if (isSingle && options.Compiles && WordEngine.TryCreate(netlist, options.SampleSpacing) is ({ } compiled, { } words))
        {
            engine = compiled;
            images = [.. words.Images.OfType<Signal>()];
            return;
        }

        Rewritten? gates = netlist.Cells.IsEmpty ? null : Lowering.Expand(netlist, _ => true);
        images = gates is null ? null : [.. gates.Images.OfType<Signal>()];
        Netlist plain = gates?.Netlist ?? netlist;
        if (plain.Clocking.HasOneEdge && !plain.Registers.Any(register => register.IsAsynchronous))
        {
            engine = EngineFor(plain);
            return;
        }

        var deltaCycles = new DeltaCycles(plain);
        Rewritten steps = deltaCycles.Run();
        images = [.. (images ?? netlist.Nets.Select(net => new Signal(net))).Select(steps.ImageOf)];
        engine = EngineFor(steps.Netlist);
        Dictionary<NetId, bool> clocks = netlist.ClockInputs.ToDictionary(
            clock => images[clock.Index].Net,
            clock => clock == netlist.Clock && netlist.ClocksOnFallingEdge
        );
        foreach (Port implied in steps.Netlist.Inputs.Skip(netlist.Inputs.Length))
        {
            clocks[implied.Signal.Net] = false;
        }

        events = new EventClock(steps.Netlist, engine, Lanes, deltaCycles.IsBusy, clocks);

        IEngine EngineFor(Netlist simple) => isSingle ? new TableEngine(simple) : new Planes(simple, options);
    }

    /// <summary>The netlist that is simulated.</summary>
    public Netlist Netlist { get; }

    /// <summary>The number of lanes.</summary>
    public int Lanes { get; }

    /// <summary>The number of 64-bit words that the lanes take. Lane i is bit i % 64 of word i / 64.</summary>
    public int Words => (Lanes + 63) / 64;

    /// <summary>The number of steps so far.</summary>
    public long Cycle { get; private set; }

    /// <summary>Sets an input, or overrides a register's state, in every lane.</summary>
    public void Set(NetId net, bool value)
    {
        for (int word = 0; word < Words; word++)
        {
            SetWord(net, word, TruthTable.Constant(value));
        }
    }

    /// <summary>Sets an input, or overrides a register's state, in one lane.</summary>
    public void Set(NetId net, int lane, bool value)
    {
        NetId stored = ImageOf(new Signal(net)).Net;
        ulong others = (events?.Stored(stored, WordOf(lane)) ?? engine.Stored(stored, WordOf(lane))) & ~(1UL << lane);
        SetWord(net, lane / 64, value ? others | (1UL << lane) : others);
    }

    /// <summary>Sets an input, or overrides a register's state, in 64 lanes.</summary>
    public void SetWord(NetId net, int word, ulong lanes)
    {
        if (Netlist.KindOf(net) is not (NetKind.Input or NetKind.Register))
        {
            throw new ArgumentException("Only inputs and registers can be set.", nameof(net));
        }

        if (events is null)
        {
            engine.Store(ImageOf(new Signal(net)).Net, Checked(word), lanes);
        }
        else if (net != Netlist.Clock || !Netlist.Clocking.HasOneEdge)
        {
            events.Store(ImageOf(new Signal(net)).Net, Checked(word), lanes);
        }
    }

    /// <summary>A signal's value in this cycle, in one lane.</summary>
    public bool Get(Signal signal, int lane = 0) => (GetWord(signal, WordOf(lane)) >> lane & 1) != 0;

    /// <summary>A signal's value in this cycle, in 64 lanes.</summary>
    public ulong GetWord(Signal signal, int word)
    {
        events?.Settle();
        Signal image = ImageOf(signal);
        return TruthTable.InvertIf(engine.Settled(image.Net, Checked(word)), image.IsInverted);
    }

    /// <summary>Ends the cycle with a clock edge.</summary>
    /// <exception cref="InputException">A loop through latches, clocks or asynchronous resets oscillates.</exception>
    public void Step()
    {
        events?.Settle();
        (engine as Planes)?.CountToggles(isFirstCall: Cycle == 0);
        if (events is null)
        {
            engine.Clock();
        }
        else
        {
            events.Tick();
        }

        Cycle++;
    }

    /// <summary>How often a net's settled value has changed from one finished cycle to the next, summed over the lanes.</summary>
    /// <exception cref="InvalidOperationException">Toggles are not being counted.</exception>
    public long TogglesOf(NetId net) =>
        (engine as Planes)?.TogglesOf(ImageOf(new Signal(net)).Net)
        ?? throw new InvalidOperationException("Set SimulatorOptions.CountToggles to count toggles.");

    internal WordEngine? Compiled => engine as WordEngine;

    /// <summary>Whether an input is a clock that each step pulses.</summary>
    internal bool Ticks(NetId input) => events?.Ticks(ImageOf(new Signal(input)).Net) ?? input == Netlist.Clock;

    private Signal ImageOf(Signal signal) => images?[signal.Index].InvertIf(signal.IsInverted) ?? signal;

    private int Checked(int word) => (uint)word < Words ? word : throw new ArgumentOutOfRangeException(nameof(word));

    private int WordOf(int lane) => (uint)lane < Lanes ? lane / 64 : throw new ArgumentOutOfRangeException(nameof(lane));
}
