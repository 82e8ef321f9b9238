using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Rows = System.Runtime.Intrinsics.Vector256<ulong>;

namespace GateSim.Fpga.Mapping.Optimization;

/// <summary>
/// The logic around one LUT, with the truth table of every net in it over a few inputs. The inputs are a cut that grows
/// toward where paths reconverge (Mishchenko and Brayton, 2006). Any net in it but the root is a divisor: something that
/// the root could read, since none depends on the root.
/// </summary>
internal sealed class LutWindow(LutNetwork network, MappingTuning tuning)
{
    private const int VariablesPerVector = 8;

    private readonly int stride = StrideOf(tuning);
    private readonly int firstScratch = FirstScratchOf(tuning);
    private readonly Rows[] tables = new Rows[(FirstScratchOf(tuning) + (2 * TruthTable.MaxInputs) + 2) * StrideOf(tuning)];
    private readonly (int Window, int Slot)[] marks = new (int, int)[network.Count];
    private readonly List<int> inputs = [];
    private readonly List<int> nets = [];
    private int number;
    private int vectors;

    public List<int> Inputs => inputs;

    /// <summary>The nets by their slots. The root is the last.</summary>
    public List<int> Nets => nets;

    /// <summary>Lays the window around a LUT, with one of its fanins inside it if that is asked for.</summary>
    public void Open(int root, int? inside = null)
    {
        number++;
        inputs.Clear();
        nets.Clear();
        Expand(root);
        int? next = inside ?? CheapestInput();
        for (int gates = 1; gates < tuning.WindowNodes / 2 && next is { } net; gates++)
        {
            inputs.Remove(net);
            Expand(net);
            next = CheapestInput();
        }

        vectors = 1 << Math.Max(0, inputs.Count - VariablesPerVector);
        foreach (int input in inputs)
        {
            FillWithVariable(Claim(input));
        }

        foreach (int fanin in network.FaninsOf(root))
        {
            Compute(fanin);
        }

        AddSideNets(root);
        Compute(root);
    }

    public int SlotOf(int net) => marks[net].Slot;

    public bool ValueAt(int slot, int row) => (MemoryMarshal.Cast<Rows, ulong>(Table(slot))[row >> 6] >> row & 1) != 0;

    /// <summary>
    /// The root's table over some slots, or null if they do not determine it. Pairs of rows that they cannot tell apart,
    /// though the root does, are then added to the list.
    /// </summary>
    public ulong? TableOver(ReadOnlySpan<int> slots, List<(int High, int Low)> conflicts)
    {
        Table(firstScratch).Fill(Rows.AllBitsSet);
        int known = conflicts.Count;
        ulong table = Split(slots, 0, conflicts) ?? 0;
        return conflicts.Count == known ? table : null;
    }

    private static int StrideOf(MappingTuning tuning) => 1 << (tuning.WindowInputs - VariablesPerVector);

    /// <summary>After the slots of the nets come those that hold partial results, two for each level of a recursion.</summary>
    private static int FirstScratchOf(MappingTuning tuning) => tuning.WindowNodes + tuning.WindowInputs + 1;

    private Span<Rows> Table(int slot) => tables.AsSpan(slot * stride, vectors);

    private bool Holds(int net) => marks[net].Window == number;

    private bool HasTable(int net) => Holds(net) && marks[net].Slot >= 0;

    private void Expand(int net)
    {
        foreach (int fanin in network.FaninsOf(net))
        {
            if (!Holds(fanin))
            {
                marks[fanin] = (number, -1);
                inputs.Add(fanin);
            }
        }
    }

    /// <summary>The input whose own fanins add the fewest new ones, if there is room for them.</summary>
    private int? CheapestInput()
    {
        int? best = null;
        int least = tuning.WindowInputs + 2 - inputs.Count;
        foreach (int input in inputs)
        {
            if (!network.IsLut(input))
            {
                continue;
            }

            int added = 0;
            foreach (int fanin in network.FaninsOf(input))
            {
                added += Holds(fanin) ? 0 : 1;
            }

            if (added < least)
            {
                best = input;
                least = added;
            }
        }

        return best;
    }

    private int Claim(int net)
    {
        marks[net] = (number, nets.Count);
        nets.Add(net);
        return nets.Count - 1;
    }

    private void FillWithVariable(int variable)
    {
        Span<ulong> words = MemoryMarshal.Cast<Rows, ulong>(Table(variable));
        for (int word = 0; word < words.Length; word++)
        {
            words[word] =
                variable < TruthTable.MaxInputs
                    ? TruthTable.Variable(variable)
                    : TruthTable.Constant((word >> (variable - TruthTable.MaxInputs) & 1) != 0);
        }
    }

    private void Compute(int net)
    {
        if (HasTable(net))
        {
            return;
        }

        int[] fanins = network.FaninsOf(net);
        foreach (int fanin in fanins)
        {
            Compute(fanin);
        }

        Evaluate(network.TableOf(net), fanins, Claim(net));
    }

    /// <summary>Adds the LUTs outside the root's cone that read only nets of the window.</summary>
    private void AddSideNets(int root)
    {
        for (int slot = 0; slot < nets.Count; slot++)
        {
            List<int> readers = network.ReadersOf(nets[slot]);
            if (readers.Count > tuning.MostDivisorReaders)
            {
                continue;
            }

            foreach (int reader in readers)
            {
                if (nets.Count < firstScratch - 1 && reader != root && !Holds(reader) && IsOverWindow(reader))
                {
                    Compute(reader);
                }
            }
        }
    }

    private bool IsOverWindow(int net)
    {
        foreach (int fanin in network.FaninsOf(net))
        {
            if (!HasTable(fanin))
            {
                return false;
            }
        }

        return network.IsLut(net);
    }

    /// <summary>Shannon expansion on the last fanin, with whole tables as operands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(ulong table, ReadOnlySpan<int> fanins, int slot)
    {
        Span<Rows> result = Table(slot);
        if (table is 0 or ulong.MaxValue)
        {
            result.Fill(table == 0 ? Rows.Zero : Rows.AllBitsSet);
            return;
        }

        int last = fanins.Length - 1;
        ulong low = TruthTable.Cofactor(table, last, false);
        ulong high = TruthTable.Cofactor(table, last, true);
        Evaluate(low, fanins[..last], slot);
        if (low != high)
        {
            Evaluate(low ^ high, fanins[..last], firstScratch + last);
            Span<Rows> difference = Table(firstScratch + last);
            Span<Rows> variable = Table(SlotOf(fanins[last]));
            for (int vector = 0; vector < result.Length; vector++)
            {
                result[vector] ^= variable[vector] & difference[vector];
            }
        }
    }

    /// <summary>The root's table within the rows of one scratch slot, or null if it has none, and any table will do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong? Split(ReadOnlySpan<int> slots, int depth, List<(int High, int Low)> conflicts)
    {
        Span<Rows> rows = Table(firstScratch + depth);
        Span<Rows> root = Table(nets.Count - 1);
        Rows high = Rows.Zero;
        Rows low = Rows.Zero;
        for (int vector = 0; vector < rows.Length; vector++)
        {
            high |= rows[vector] & root[vector];
            low |= rows[vector] & ~root[vector];
        }

        if (high == Rows.Zero)
        {
            return low == Rows.Zero ? null : 0;
        }

        if (low == Rows.Zero)
        {
            return ulong.MaxValue;
        }

        if (depth == slots.Length)
        {
            conflicts.Add((RowWhere(rows, true, conflicts.Count), RowWhere(rows, false, 3 * conflicts.Count)));
            return 0;
        }

        Span<Rows> part = Table(firstScratch + depth + 1);
        Span<Rows> variable = Table(slots[depth]);
        for (int vector = 0; vector < rows.Length; vector++)
        {
            part[vector] = rows[vector] & ~variable[vector];
        }

        ulong? whenLow = Split(slots, depth + 1, conflicts);
        for (int vector = 0; vector < rows.Length; vector++)
        {
            part[vector] = rows[vector] & variable[vector];
        }

        ulong? whenHigh = Split(slots, depth + 1, conflicts);
        return ((whenLow ?? whenHigh) & ~TruthTable.Variable(depth)) | ((whenHigh ?? whenLow) & TruthTable.Variable(depth));
    }

    /// <summary>
    /// One of some rows in which the root has a value. The search starts at a different place each time, so that the rows vary.
    /// </summary>
    private int RowWhere(Span<Rows> rows, bool value, int salt)
    {
        Span<ulong> words = MemoryMarshal.Cast<Rows, ulong>(rows);
        Span<ulong> root = MemoryMarshal.Cast<Rows, ulong>(Table(nets.Count - 1));
        for (int word = (int)(SeededRandom.At(1, (ulong)salt) % (ulong)words.Length); ; word = (word + 1) % words.Length)
        {
            if (ulong.RotateRight(words[word] & TruthTable.InvertIf(root[word], !value), 11 * salt) is not 0 and ulong found)
            {
                return (64 * word) + (((int)ulong.TrailingZeroCount(found) + (11 * salt)) & 63);
            }
        }
    }
}
