using GateSim.Netlists.Cells;
using GateSim.Netlists.Rewriting;
using static GateSim.Netlists.Formats.Elaboration.Checking.TernaryLogic;

namespace GateSim.Netlists.Formats.Elaboration.Checking;

/// <summary>
/// Simulates a netlist so that a value is known only if every simulator of its source must find the same: not if it follows from
/// a register without an initial value, from an input that is never set, or from a race. Races and glitches are found as by
/// Eichelberger (1965): whatever changes is first unknown for a moment, and state that this can reach becomes unknown.
/// </summary>
internal sealed class TernarySimulator
{
    /// <summary>A design that is still moving after so many steps oscillates.</summary>
    private const int MostSteps = 1000;

    private readonly TernaryLogic logic;
    private readonly bool canRace;
    private readonly bool?[] before;
    private readonly bool?[] during;
    private readonly bool?[] after;

    public TernarySimulator(Netlist netlist)
    {
        Netlist = Lowering.Expand(netlist, type => type is Primitive).Netlist;
        logic = new TernaryLogic(Netlist);
        canRace = !Netlist.Clocking.HasOneEdge || Netlist.Registers.Any(register => register.IsAsynchronous);
        after = logic.Values;
        before = new bool?[after.Length];
        during = canRace ? new bool?[after.Length] : after;
        HashSet<string> open = [.. Netlist.Provenance.Uninitialised];
        IEnumerable<Register> started = Netlist.Registers.Where(register => !open.Contains(Netlist.NameOf(register.Output)));
        logic.Settle(started.Select(register => (register.Output, (bool?)register.InitialValue)));
    }

    /// <summary>The netlist with its primitives expanded, to which the signals of this simulator belong.</summary>
    public Netlist Netlist { get; }

    public bool? this[Signal signal] => Of(after, signal);

    /// <summary>Changes some inputs at one instant, and runs until nothing moves.</summary>
    public void Apply(IEnumerable<(NetId Net, bool? Value)> inputs)
    {
        List<(NetId Net, bool? Value)> changes = [.. inputs.Where(input => after[input.Net.Index] != input.Value)];
        for (int step = 0; step < MostSteps; step++)
        {
            Change(changes);
            changes.Clear();
            foreach (Register register in Netlist.Registers)
            {
                bool? state = Forced(register, register.IsLatch ? Latched(register) : Clocked(register));
                if (state != after[register.Output.Index])
                {
                    changes.Add((register.Output, state));
                }
            }

            bool hasWritten = false;
            foreach (CellId memory in logic.Contents.Keys)
            {
                hasWritten |= Write(memory);
            }

            if (changes is [] && !hasWritten)
            {
                return;
            }
        }
    }

    private static bool? IsForced(Register register, bool?[] values) => Of(values, register.Clear) | Of(values, register.Preset);

    private static bool? ForcedLevel(Register register, bool?[] values) =>
        Of(values, register.Preset) == false ? false : !Of(values, register.Clear);

    private void Change(List<(NetId Net, bool? Value)> changes)
    {
        after.CopyTo(before, 0);
        if (canRace)
        {
            logic.Settle(changes.Select(change => (change.Net, (bool?)null)));
            after.CopyTo(during, 0);
        }

        logic.Settle(changes);
    }

    /// <summary>A clock that ends where it began may have had a pulse in between.</summary>
    private bool? Rises(Signal clock) =>
        Of(before, clock) == Of(after, clock) && Of(during, clock) is null ? null : !Of(before, clock) & Of(after, clock);

    private bool? Next(Register register, bool?[] values)
    {
        bool? loaded = Choose(Of(values, register.Enable), Of(values, register.Data), after[register.Output.Index]);
        return Choose(Of(values, register.Reset), register.ResetValue, loaded);
    }

    private bool? Clocked(Register register)
    {
        bool? rises = Rises(Netlist.ClockOf(register) ?? Signal.False);
        bool? state = after[register.Output.Index];
        return rises == false ? state : Choose(rises, Either(Next(register, before), Next(register, after)), state);
    }

    private bool? Latched(Register register)
    {
        Signal gate = register.Clock!.Value;
        bool? held = Choose(Of(during, gate) & null, Next(register, during), after[register.Output.Index]);
        return Choose(Of(after, gate), Next(register, after), held);
    }

    /// <summary>
    /// Verilog looks at an asynchronous control only as it comes on, and at a clock edge. Hardware obeys it all the time. The two
    /// differ where one control takes over from another, so the state is then unknown.
    /// </summary>
    private bool? Forced(Register register, bool? unforced)
    {
        if (!register.IsAsynchronous)
        {
            return unforced;
        }

        bool? rises = register.IsLatch ? true : Rises(Netlist.ClockOf(register) ?? Signal.False);
        bool? wasForced = IsForced(register, before);
        bool? level = ForcedLevel(register, after);
        if (IsForced(register, after) == true)
        {
            return wasForced == false || rises == true ? level : Either(after[register.Output.Index], level);
        }

        bool mayHaveActed =
            IsForced(register, during) != false && (wasForced != true || rises != false || IsForced(register, after) is null);
        return mayHaveActed ? Either(unforced, ForcedLevel(register, during)) : unforced;
    }

    /// <summary>Carries out the writes to a memory, and returns whether any of its bits has changed.</summary>
    private bool Write(CellId id)
    {
        Cell cell = Netlist.Cells[id.Index];
        var memory = (Memory)cell.Type;
        bool?[] bits = logic.Contents[id];
        bool hasChanged = false;
        HashSet<int> written = [];
        foreach (WritePort port in memory.WritesOf(cell.Inputs).Where(port => Rises(port.Clock) != false))
        {
            int? address =
                (int?)NumberOn(before, port.Address) is { } known && known == NumberOn(after, port.Address) ? known : null;
            int end = Math.Min(address + 1 ?? int.MaxValue, memory.Shape.Words) * memory.Shape.Width;
            for (int bit = 0; bit < memory.Shape.Width; bit++)
            {
                bool? writes = Rises(port.Clock) & Steady(port.Enables[bit]) & (address is null ? null : true);
                int first = (address.GetValueOrDefault() * memory.Shape.Width) + bit;
                for (int at = first; writes != false && at < end; at += memory.Shape.Width)
                {
                    bool isContested = memory.Shape.HasRacingWrites && !written.Add(at);
                    bool? stored = Choose(isContested ? null : writes, Steady(port.Data[bit]), bits[at]);
                    hasChanged |= stored != bits[at];
                    bits[at] = stored;
                }
            }
        }

        if (hasChanged)
        {
            logic.Reread(id);
        }

        return hasChanged;

        bool? Steady(Signal signal) => Either(Of(before, signal), Of(after, signal));
    }
}
