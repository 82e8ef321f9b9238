using System.Numerics;

namespace GateSim.Netlists.Simulation;

/// <summary>How to simulate.</summary>
public sealed record SimulatorOptions
{
    /// <summary>The most lanes that one simulator can have.</summary>
    public const int MaxLanes = 1 << 16;

    /// <summary>The number of independent copies of the circuit. A whole vector of them costs little more than one.</summary>
    public int Lanes { get; init; } = 1;

    /// <summary>Whether to count how often each net changes, which takes longer than the simulation itself.</summary>
    public bool CountToggles { get; init; }

    /// <summary>The 64-bit words in a vector. Null takes the widest that the processor has and the lanes fill.</summary>
    internal int? VectorWords { get; init; }
}

/// <summary>
/// A levelized, bit-parallel cycle simulator: each bit of a vector is a lane, with a stimulus of its own. Set the
/// inputs, read any net, and call <see cref="Step"/> for the clock edge. Inputs start at 0 and hold their values.
/// </summary>
public sealed class Simulator
{
    private readonly Schedule schedule;
    private readonly CycleProgram program;

    /// <summary>A plane holds one vector for every slot. Lanes beyond a vector get further planes.</summary>
    private readonly AlignedWords values;
    private readonly int vectorWords;
    private readonly int planeWords;
    private readonly int planes;
    private readonly (ulong[] Before, long[] Counts)? toggles;
    private bool isSettled;

    /// <summary>Compiles a netlist, and gives its registers their initial values.</summary>
    /// <exception cref="InputException">The lanes are out of range, or too many for so large a netlist.</exception>
    public Simulator(Netlist netlist, SimulatorOptions? options = null)
    {
        options ??= new SimulatorOptions();
        Require.Between("lanes", options.Lanes, 1, SimulatorOptions.MaxLanes);
        (Netlist, Lanes) = (netlist, options.Lanes);
        schedule = new Schedule(netlist);
        vectorWords = options.VectorWords
            ?? Math.Min(AlignedWords.WidestVector, (int)BitOperations.RoundUpToPowerOf2((uint)Words));
        planes = (Words + vectorWords - 1) / vectorWords;
        Require.Between("lanes", Lanes, 1, Math.Min(SimulatorOptions.MaxLanes, int.MaxValue / 64 / schedule.SlotCount * 512L));
        planeWords = schedule.SlotCount * vectorWords;
        values = new AlignedWords(planes * planeWords);
        toggles = options.CountToggles ? (new ulong[planes * planeWords], new long[schedule.SlotCount]) : null;
        program = new CycleProgram(schedule, netlist.Registers.Length, vectorWords);
        foreach (Register register in netlist.Registers.Where(register => register.InitialValue))
        {
            Set(register.Output, true);
        }
    }

    /// <summary>The netlist that is simulated.</summary>
    public Netlist Netlist { get; }

    /// <summary>The number of lanes.</summary>
    public int Lanes { get; }

    /// <summary>The number of 64-bit words that the lanes take. Lane i is bit i % 64 of word i / 64.</summary>
    public int Words => (Lanes + 63) / 64;

    /// <summary>The number of clock edges so far.</summary>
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
        ulong others = values.Span[IndexOf(net, WordOf(lane))] & ~(1UL << lane);
        SetWord(net, lane / 64, value ? others | (1UL << lane) : others);
    }

    /// <summary>Sets an input, or overrides a register's state, in 64 lanes.</summary>
    public void SetWord(NetId net, int word, ulong lanes)
    {
        if (Netlist.KindOf(net) is not (NetKind.Input or NetKind.Register))
        {
            throw new ArgumentException("Only inputs and registers can be set.", nameof(net));
        }

        values.Span[IndexOf(net, word)] = lanes;
        isSettled = false;
    }

    /// <summary>A signal's value in this cycle, in one lane.</summary>
    public bool Get(Signal signal, int lane = 0) => (GetWord(signal, WordOf(lane)) >> lane & 1) != 0;

    /// <summary>A signal's value in this cycle, in 64 lanes.</summary>
    public ulong GetWord(Signal signal, int word)
    {
        Settle();
        return TruthTable.InvertIf(values.Span[IndexOf(signal.Net, word)], signal.IsInverted);
    }

    /// <summary>Ends the cycle with a clock edge.</summary>
    public void Step()
    {
        CountToggles();
        for (int plane = 0; plane < planes; plane++)
        {
            if (isSettled)
            {
                program.Clock(Plane(plane));
            }
            else
            {
                program.Advance(Plane(plane));
            }
        }

        isSettled = false;
        Cycle++;
    }

    /// <summary>How often a net's settled value has changed from one finished cycle to the next, summed over the lanes.</summary>
    /// <exception cref="InvalidOperationException">Toggles are not being counted.</exception>
    public long TogglesOf(NetId net) =>
        toggles?.Counts[schedule.SlotOf(net)]
        ?? throw new InvalidOperationException("Set SimulatorOptions.CountToggles to count toggles.");

    private Span<ulong> Plane(int plane) => values.Span.Slice(plane * planeWords, planeWords);

    private void Settle()
    {
        for (int plane = 0; plane < planes && !isSettled; plane++)
        {
            program.Settle(Plane(plane));
        }

        isSettled = true;
    }

    private void CountToggles()
    {
        if (toggles is not ({ } before, { } counts))
        {
            return;
        }

        Settle();
        Span<ulong> now = values.Span;
        for (int word = 0; word < Words && Cycle > 0; word++)
        {
            ulong inUse = ulong.MaxValue >> Math.Max(0, (64 * (word + 1)) - Lanes);
            for (int slot = 0, index = IndexOf(default, word); slot < counts.Length; slot++, index += vectorWords)
            {
                counts[slot] += BitOperations.PopCount((now[index] ^ before[index]) & inUse);
            }
        }

        now.CopyTo(before);
    }

    private int WordOf(int lane) => (uint)lane < Lanes ? lane / 64 : throw new ArgumentOutOfRangeException(nameof(lane));

    private int IndexOf(NetId net, int word) =>
        (uint)word < Words
            ? (word / vectorWords * planeWords) + (schedule.SlotOf(net) * vectorWords) + (word % vectorWords)
            : throw new ArgumentOutOfRangeException(nameof(word));
}
