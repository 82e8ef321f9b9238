using System.Runtime.CompilerServices;
using GateSim.Netlists.Cells;
using GateSim.Netlists.Rewriting;

namespace GateSim.Netlists.Simulation.Compiled;

/// <summary>
/// One lane of a netlist with one clock, as machine code that works on whole words and skips what a cycle does not use. There is
/// a program for the clock edge, one for the outputs and one for every other net, and each is compiled when it is first needed.
/// </summary>
internal sealed class WordEngine : IEngine
{
    /// <summary>So many terms compile in about half a second.</summary>
    private const int MostTerms = 30_000;

    /// <summary>With more terms than this for each net, few words were found, and a table engine is as fast.</summary>
    private const int TermsPerNet = 4;

    /// <summary>Two gigabytes would be more than an offset in the code can span.</summary>
    private const int MostMemorySlots = 1 << 26;

    /// <summary>Room for later programs, so that the memories are seldom moved.</summary>
    private const int SpareSlots = 4096;

    private readonly Netlist netlist;
    private readonly WordModel model;
    private readonly ColumnWrite[] writes;

    /// <summary>For each net, its slot and bits, and the view that fills the slot. Null until it is asked for.</summary>
    private readonly NetPlace?[] places;
    private readonly NetProgram? isForced;
    private readonly int forcedSlot;
    private readonly Variants variants;
    private WordProgram? force;
    private ulong[] slots;

    /// <summary>Counts the changes of inputs and registers.</summary>
    private long version;

    private WordEngine(Netlist netlist, WordModel model, int sampleSpacing)
    {
        this.netlist = netlist;
        this.model = model;
        writes = [.. model.Writes];
        places = new NetPlace?[netlist.NetCount];
        slots = new ulong[model.SlotCount + SpareSlots];
        variants = new Variants(model, sampleSpacing, Compile);
        foreach (NetId net in netlist.Nets.Where(net => netlist.KindOf(net) is NetKind.Input or NetKind.Register))
        {
            (Term state, int position, _) = model.LocationOf(net);
            places[net.Index] = new NetPlace((int)state.Value, state.IsFlag ? ulong.MaxValue : 1UL << position, false, null);
            Store(net, 0, netlist.KindOf(net) == NetKind.Register && netlist.RegisterAt(net).InitialValue ? 1UL : 0);
        }

        foreach (MemoryColumn column in model.Columns.Where(column => column.Shape.Contents is not null))
        {
            for (int word = 0; word < column.Shape.Words; word++)
            {
                for (int bit = 0; bit < column.Width; bit++)
                {
                    slots[column.First + word] |= column.Shape.StartsHigh(word, column.Bit + bit) ? 1UL << bit : 0;
                }
            }
        }

        if (netlist.Registers.Any(register => register.IsAsynchronous))
        {
            forcedSlot = model.NewSlots(1);
            isForced = new NetProgram(Compile(model.Terms, [new Assignment(forcedSlot, model.IsForced())]));
        }
    }

    public int VariantCount => variants.Count;

    /// <summary>Null for a netlist with several clocks, or one that would take too long to compile for what it gains.</summary>
    public static (WordEngine Engine, Rewritten Words)? TryCreate(Netlist netlist, int sampleSpacing)
    {
        Rewritten words = Lowering.Expand(netlist, type => !WordModel.IsWordWide(type));
        MemoryShape[] memories = [.. words.Netlist.Cells.Select(cell => (cell.Type as Memory)?.Shape).OfType<MemoryShape>()];
        long memorySlots = memories.Sum(shape => (shape.Width + 63L) / 64 << shape.AddressBits);
        if (!words.Netlist.Clocking.HasOneEdge || NeedsClockLevel(words.Netlist) || memorySlots > MostMemorySlots)
        {
            return null;
        }

        // Any other engine would have a flip-flop and some gates for every bit of a memory.
        long budget =
            Math.Min(MostTerms, TermsPerNet * (long)words.Netlist.NetCount)
            + memories.Sum(shape => (long)shape.Words * shape.Width);
        var model = new WordModel(words.Netlist, (int)Math.Min(budget, int.MaxValue));
        return model.IsWithinBudget ? (new WordEngine(words.Netlist, model, sampleSpacing), words) : null;
    }

    public ulong Stored(NetId net, int word) => Read(places[net.Index]!.Value);

    public void Store(NetId net, int word, ulong bits)
    {
        NetPlace place = places[net.Index]!.Value;
        slots[place.Slot] ^= (slots[place.Slot] ^ (0 - (bits & 1))) & place.Bits;
        version++;
    }

    public ulong Settled(NetId net, int word)
    {
        ApplyAsynchronousResets();
        if (places[net.Index] is null)
        {
            IEnumerable<NetId> kept = netlist.Nets.Where(other => netlist.KindOf(other) == NetKind.Keep);
            AddView(netlist.Outputs.Select(port => port.Signal.Net).Concat(kept));
        }

        if (places[net.Index] is null)
        {
            AddView(netlist.Nets);
        }

        NetPlace place = places[net.Index]!.Value;
        Refresh(place.View);
        return Read(place);
    }

    public void Clock()
    {
        ApplyAsynchronousResets();
        Update(variants.For(slots));
        foreach ((int slot, int first, int words) in writes)
        {
            if (slots[slot] != 0 && slots[slot + 1] < (ulong)words)
            {
                ref ulong stored = ref slots[first + (int)slots[slot + 1]];
                stored ^= (stored ^ slots[slot + 2]) & slots[slot];
            }
        }

        ApplyAsynchronousResets();
    }

    /// <summary>Beside asynchronous resets time has events, and then a clock that is also read as data has a level.</summary>
    private static bool NeedsClockLevel(Netlist netlist) =>
        netlist.Registers.Any(register => register.IsAsynchronous)
        && netlist.Clock is { } clock
        && (
            netlist.ClocksOnFallingEdge
            || netlist.CountReaders()[clock.Index] > netlist.ClockPins().Count(pin => pin.Net == clock)
        );

    private ulong Read(NetPlace place) => TruthTable.Constant((slots[place.Slot] & place.Bits) != 0 != place.IsInverted);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ApplyAsynchronousResets()
    {
        for (int step = 0; isForced is not null && Refresh(isForced) && slots[forcedSlot] != 0; step++)
        {
            EventClock.RequireSettling(netlist, step);
            force ??= Compile(model.Terms, model.Forcing);
            Update(force);
        }
    }

    private void Update(WordProgram program)
    {
        program(ref slots[0]);
        version++;
    }

    /// <summary>Runs a view that is out of date, and returns whether it did.</summary>
    private bool Refresh(NetProgram? view)
    {
        if (view is null || view.Version == version)
        {
            return false;
        }

        view.Program(ref slots[0]);
        view.Version = version;
        return true;
    }

    private void AddView(IEnumerable<NetId> nets)
    {
        (NetId Net, Location At)[] located =
        [
            .. nets.Where(net => places[net.Index] is null).Select(net => (net, model.LocationOf(net))),
        ];
        Dictionary<Term, int> slotOf = located
            .Select(net => net.At.Term)
            .Distinct()
            .ToDictionary(term => term, _ => model.NewSlots(1));
        var view = new NetProgram(Compile(model.Terms, [.. slotOf.Select(term => new Assignment(term.Value, term.Key))]));
        foreach ((NetId net, (Term term, int position, bool isInverted)) in located)
        {
            places[net.Index] = new NetPlace(slotOf[term], 1UL << position, isInverted, view);
        }
    }

    private WordProgram Compile(Terms terms, IReadOnlyCollection<Assignment> assignments)
    {
        var branching = new Branching(terms, assignments, () => model.NewSlots(1));
        if (slots.Length < model.SlotCount)
        {
            Array.Resize(ref slots, model.SlotCount + SpareSlots);
        }

        return new WordCompiler(branching).Compile();
    }

    private readonly record struct NetPlace(int Slot, ulong Bits, bool IsInverted, NetProgram? View);

    /// <summary>A program that only computes nets, and the version of the state that it last saw.</summary>
    private sealed class NetProgram(WordProgram program)
    {
        public WordProgram Program => program;

        public long Version { get; set; } = -1;
    }
}
