using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GateSim.Netlists.Simulation;

/// <summary>
/// One lane of a netlist of gates and flip-flops, with a byte for each slot, so that a large design stays in the first cache. A
/// gate, or a whole <see cref="Bundle"/> of them, is one look into a table, and nothing has to be compiled.
/// </summary>
internal sealed class TableEngine : IEngine
{
    private readonly GateSchedule schedule;
    private readonly int registers;
    private readonly byte[] values;
    private readonly GateRun[] runs;

    /// <summary>The operands of each bundle, and then its results.</summary>
    private readonly int[] slots;
    private bool isSettled;

    public TableEngine(Netlist netlist)
    {
        schedule = new GateSchedule(netlist);
        registers = netlist.Registers.Length;
        values = new byte[schedule.SlotCount];
        Bundle[][] alike =
        [
            .. from level in Bundle.LevelsOf(schedule)
            from run in level.GroupBy(bundle => (bundle.Operands.Count, bundle.Gates.Count > 1 ? bundle.Shape : null))
            select run.ToArray(),
        ];
        runs = Array.ConvertAll(alike, run => new GateRun(
            run.Length,
            run[0].Operands.Count,
            run[0].Gates.Count,
            run[0].Gates.Count > 1 ? RowsOf(run[0]) : [.. run.Select(gate => gate.Gates[0].Table)]
        ));
        slots = [.. alike.SelectMany(run => run).SelectMany(bundle => bundle.Slots)];
        foreach (Register register in netlist.Registers)
        {
            Store(register.Output, 0, register.InitialValue ? 1UL : 0);
        }
    }

    public ulong Stored(NetId net, int word) => TruthTable.Constant(values[schedule.SlotOf(net)] != 0);

    public void Store(NetId net, int word, ulong bits)
    {
        values[schedule.SlotOf(net)] = (byte)(bits & 1);
        isSettled = false;
    }

    public ulong Settled(NetId net, int word)
    {
        Settle();
        return Stored(net, word);
    }

    public void Clock()
    {
        Settle();
        values.AsSpan(1 + registers, registers).CopyTo(values.AsSpan(1));
        isSettled = false;
    }

    /// <summary>For each value of the operands, the results, a byte each.</summary>
    private static ulong[] RowsOf(Bundle bundle)
    {
        var rows = new ulong[1 << bundle.Operands.Count];
        foreach ((int index, SlotGate gate) in bundle.Gates.Index())
        {
            int[] places = Array.ConvertAll(gate.Operands, slot => bundle.Operands.Count - 1 - bundle.Operands.IndexOf(slot));
            for (int row = 0; row < rows.Length; row++)
            {
                int own = 0;
                for (int pin = 0; pin < places.Length; pin++)
                {
                    own |= (row >> places[pin] & 1) << pin;
                }

                rows[row] |= (gate.Table >> own & 1) << (8 * index);
            }
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RunBundles(GateRun run, ref byte values, ref int slots)
    {
        (int count, int operands, int gates, ulong[] rows) = run;
        for (; count > 0; count--)
        {
            int row = 0;
            for (int left = operands; left > 0; left--, slots = ref Unsafe.Add(ref slots, 1))
            {
                row = (2 * row) + Pin(ref values, ref slots, 0);
            }

            ulong results = rows[row];
            for (int left = gates; left > 0; left--, results >>= 8, slots = ref Unsafe.Add(ref slots, 1))
            {
                Pin(ref values, ref slots, 0) = (byte)results;
            }
        }
    }

    /// <summary>With a constant number of inputs, the tests of it compile to nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RunGates(int inputs, ref byte values, ref int slots, ReadOnlySpan<ulong> tables)
    {
        foreach (ulong table in tables)
        {
            int row = inputs > 0 ? Pin(ref values, ref slots, 0) : 0;
            row += inputs > 1 ? 2 * Pin(ref values, ref slots, 1) : 0;
            row += inputs > 2 ? 4 * Pin(ref values, ref slots, 2) : 0;
            int high = inputs > 3 ? Pin(ref values, ref slots, 3) : 0;
            high += inputs > 4 ? 2 * Pin(ref values, ref slots, 4) : 0;
            high += inputs > 5 ? 4 * Pin(ref values, ref slots, 5) : 0;
            Pin(ref values, ref slots, inputs) = (byte)(table >> (row + (8 * high)) & 1);
            slots = ref Unsafe.Add(ref slots, inputs + 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref byte Pin(ref byte values, ref int slots, int pin) =>
        ref Unsafe.Add(ref values, (uint)Unsafe.Add(ref slots, pin));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle()
    {
        if (isSettled)
        {
            return;
        }

        ref byte plane = ref MemoryMarshal.GetArrayDataReference(values);
        ref int next = ref MemoryMarshal.GetArrayDataReference(slots);
        foreach (GateRun run in runs)
        {
            switch (run.Gates == 1 ? run.Operands : -1)
            {
                case -1:
                    RunBundles(run, ref plane, ref next);
                    break;
                case 2:
                    RunGates(2, ref plane, ref next, run.Tables);
                    break;
                case 3:
                    RunGates(3, ref plane, ref next, run.Tables);
                    break;
                case 4:
                    RunGates(4, ref plane, ref next, run.Tables);
                    break;
                case 5:
                    RunGates(5, ref plane, ref next, run.Tables);
                    break;
                case 6:
                    RunGates(6, ref plane, ref next, run.Tables);
                    break;
                default:
                    RunGates(run.Operands, ref plane, ref next, run.Tables);
                    break;
            }

            next = ref Unsafe.Add(ref next, run.Count * (run.Operands + run.Gates));
        }

        isSettled = true;
    }

    /// <summary>Single gates with a truth table each, or bundles of one shape with its rows.</summary>
    private readonly record struct GateRun(int Count, int Operands, int Gates, ulong[] Tables);
}
