using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GateSim.Ldpc.Rules;

namespace GateSim.Ldpc.Kernels;

/// <summary>
/// Runs a formula for all nodes of one degree, with a frame in each 16-bit lane. Each step is done for a block of nodes before
/// the next is looked at, so interpreting costs little beside the arithmetic.
/// </summary>
internal sealed class FormulaPass<T>
    where T : struct, ILanes<T>
{
    /// <summary>A block of each step of a usual rule stays in the fastest cache.</summary>
    private const int NodesInABlock = 16;

    /// <summary>A table that changes more often is looked up lane by lane, and no longer summed from its changes.</summary>
    private const int MostTableChanges = 24;

    private readonly Formula formula;
    private readonly int nodeCount;

    /// <summary>For each input, its place in memory for each node.</summary>
    private readonly int[][] reads;

    /// <summary>For each output, its place in memory for each node.</summary>
    private readonly int[][] writes;
    private readonly (short Entry, short Rise)[]?[] changes;
    private readonly Plane<T> results;

    public FormulaPass(Formula formula, IEnumerable<(int[] Reads, int[] Writes)> nodes)
    {
        (int[] Reads, int[] Writes)[] all = [.. nodes];
        this.formula = formula;
        nodeCount = all.Length;
        results = new(formula.Steps.Length * NodesInABlock);
        reads = [.. all[0].Reads.Select((_, input) => Array.ConvertAll(all, node => node.Reads[input]))];
        writes = [.. all[0].Writes.Select((_, output) => Array.ConvertAll(all, node => node.Writes[output]))];
        changes = Array.ConvertAll(formula.Steps, step => step.Operation == Operation.Table ? ChangesOf(step.Table!) : null);
        foreach ((int number, Step step) in formula.Steps.Index())
        {
            Vectors(number).Fill(new((short)step.Least));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Span<T> memory)
    {
        for (int first = 0; first < nodeCount; first += NodesInABlock)
        {
            int count = Math.Min(NodesInABlock, nodeCount - first);
            for (int number = 0; number < formula.Steps.Length; number++)
            {
                Step step = formula.Steps[number];
                if (step.Operation == Operation.Input)
                {
                    Span<T> to = Block(number);
                    ReadOnlySpan<int> places = reads[step.Table![0]].AsSpan(first, count);
                    for (int node = 0; node < places.Length; node++)
                    {
                        to[node] = memory[places[node]];
                    }
                }
                else if (step.Operation != Operation.Constant)
                {
                    Apply(number, step);
                }
            }

            for (int output = 0; output < writes.Length; output++)
            {
                Span<T> from = Block(formula.Outputs[output]);
                ReadOnlySpan<int> places = writes[output].AsSpan(first, count);
                for (int node = 0; node < places.Length; node++)
                {
                    memory[places[node]] = from[node];
                }
            }
        }
    }

    private static (short, short)[]? ChangesOf(int[] table)
    {
        int[] entries = [.. Enumerable.Range(1, table.Length - 1).Where(entry => table[entry] != table[entry - 1])];
        return entries.Length <= MostTableChanges
            ? [.. entries.Select(at => ((short)at, (short)(table[at] - table[at - 1])))]
            : null;
    }

    private Span<T> Block(int step) => results.Span.Slice(step * NodesInABlock, NodesInABlock);

    private Span<Vector<short>> Vectors(int step) => MemoryMarshal.Cast<T, Vector<short>>(Block(step));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(int number, Step step)
    {
        Span<Vector<short>> result = Vectors(number);
        Span<Vector<short>> a = Vectors(step.Operands[0]);
        Span<Vector<short>> b = Vectors(step.Operands[^1]);
        switch (step.Operation)
        {
            case Operation.Parity:
                a.CopyTo(result);
                foreach (int operand in step.Operands.AsSpan(1))
                {
                    Combine(Operation.Parity, result, Vectors(operand), result);
                }

                break;
            case Operation.Select:
                Span<Vector<short>> then = Vectors(step.Operands[1]);
                for (int index = 0; index < result.Length; index++)
                {
                    result[index] = Vector.ConditionalSelect(-a.At(index), then.At(index), b.At(index));
                }

                break;
            case Operation.Table:
                LookUp(number, step, a, b);
                break;
            default:
                Combine(step.Operation, a, b, result);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(Operation operation, Span<Vector<short>> a, Span<Vector<short>> b, Span<Vector<short>> result)
    {
        for (int index = 0; index < result.Length; index++)
        {
            Vector<short> x = a.At(index);
            Vector<short> y = b.At(index);
            result[index] = operation switch
            {
                Operation.Add => x + y,
                Operation.Subtract => x - y,
                Operation.Multiply => x * y,
                Operation.Min => Vector.Min(x, y),
                Operation.Max => Vector.Max(x, y),
                Operation.Abs => Vector.Abs(x),
                Operation.Less => -Vector.LessThan(x, y),
                _ => x ^ y,
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookUp(int number, Step step, Span<Vector<short>> a, Span<Vector<short>> b)
    {
        Span<Vector<short>> result = Vectors(number);
        Step first = formula.Steps[step.Operands[0]];
        Step last = formula.Steps[step.Operands[^1]];
        int[] table = step.Table!;
        short stride = (short)(step.Operands.Length == 1 ? 0 : last.Count);
        for (int index = 0; index < result.Length; index++)
        {
            Vector<short> entry =
                ((a.At(index) - new Vector<short>((short)first.Least)) * stride)
                + b.At(index)
                - new Vector<short>((short)last.Least);
            Vector<short> sum = new((short)table[0]);
            foreach ((short from, short rise) in changes[number] ?? [])
            {
                sum += Vector.AndNot(new Vector<short>(rise), Vector.LessThan(entry, new(from)));
            }

            result[index] = changes[number] is null ? entry : sum;
        }

        if (changes[number] is null)
        {
            foreach (ref short entry in MemoryMarshal.Cast<Vector<short>, short>(result))
            {
                // The spare end of a block may hold anything.
                entry = (short)table[Math.Min((ushort)entry, table.Length - 1)];
            }
        }
    }
}
