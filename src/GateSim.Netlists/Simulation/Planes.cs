using System.Numerics;

namespace GateSim.Netlists.Simulation;

/// <summary>
/// The values of a netlist of gates and one-clock flip-flops, in every lane. A plane holds one vector for every slot, and
/// lanes beyond a vector get further planes.
/// </summary>
internal sealed class Planes : IEngine
{
    private readonly GateSchedule schedule;
    private readonly CycleProgram program;
    private readonly AlignedWords values;
    private readonly int lanes;
    private readonly int vectorWords;
    private readonly int planeWords;
    private readonly int planes;
    private readonly (ulong[] Before, long[] Counts)? toggles;
    private bool isSettled;

    public Planes(Netlist netlist, SimulatorOptions options)
    {
        lanes = options.Lanes;
        schedule = new GateSchedule(netlist);
        schedule.SplitAllBut(Bundle.Common(schedule.Operations.Select(gate => gate.Function)));
        Bundle[] bundles =
        [
            .. Bundle.LevelsOf(schedule).SelectMany(level => level.GroupBy(bundle => bundle.Shape)).SelectMany(run => run),
        ];
        vectorWords = options.VectorWords
            ?? Math.Min(AlignedWords.WidestVector, (int)BitOperations.RoundUpToPowerOf2((uint)Words));
        planes = (Words + vectorWords - 1) / vectorWords;
        Require.Between("lanes", lanes, 1, Math.Min(SimulatorOptions.MaxLanes, int.MaxValue / 64 / schedule.SlotCount * 512L));
        planeWords = schedule.SlotCount * vectorWords;
        values = new AlignedWords(planes * planeWords);
        toggles = options.CountToggles ? (new ulong[planes * planeWords], new long[schedule.SlotCount]) : null;
        program = new CycleProgram(bundles, schedule.SlotCount, netlist.Registers.Length, vectorWords);
        foreach (Register register in netlist.Registers.Where(register => register.InitialValue))
        {
            for (int word = 0; word < Words; word++)
            {
                Store(register.Output, word, ulong.MaxValue);
            }
        }
    }

    public int Words => (lanes + 63) / 64;

    /// <summary>The bits of a word that are lanes.</summary>
    public static ulong InUse(int word, int lanes) => ulong.MaxValue >> Math.Max(0, (64 * (word + 1)) - lanes);

    public ulong Stored(NetId net, int word) => values.Span[IndexOf(net, word)];

    public void Store(NetId net, int word, ulong bits)
    {
        values.Span[IndexOf(net, word)] = bits;
        isSettled = false;
    }

    public ulong Settled(NetId net, int word)
    {
        Settle();
        return Stored(net, word);
    }

    public void Clock()
    {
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
    }

    public long? TogglesOf(NetId net) => toggles?.Counts[schedule.SlotOf(net)];

    /// <summary>Counts the changes since the last call, if that is asked for.</summary>
    public void CountToggles(bool isFirstCall)
    {
        if (toggles is not ({ } before, { } counts))
        {
            return;
        }

        Settle();
        Span<ulong> now = values.Span;
        for (int word = 0; word < Words && !isFirstCall; word++)
        {
            ulong inUse = InUse(word, lanes);
            for (int slot = 0, index = IndexOf(default, word); slot < counts.Length; slot++, index += vectorWords)
            {
                counts[slot] += BitOperations.PopCount((now[index] ^ before[index]) & inUse);
            }
        }

        now.CopyTo(before);
    }

    private Span<ulong> Plane(int plane) => values.Span.Slice(plane * planeWords, planeWords);

    private void Settle()
    {
        for (int plane = 0; plane < planes && !isSettled; plane++)
        {
            program.Settle(Plane(plane));
        }

        isSettled = true;
    }

    private int IndexOf(NetId net, int word) =>
        (word / vectorWords * planeWords) + (schedule.SlotOf(net) * vectorWords) + (word % vectorWords);
}
