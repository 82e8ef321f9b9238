namespace GateSim.Netlists.Simulation;

/// <summary>A <see cref="Schedule"/> as kernels and their instructions, to run on one plane: a vector for every slot.</summary>
internal sealed class CycleProgram
{
    private readonly (Kernel Kernel, int Start, int Count)[] runs;
    private readonly int[] settling;

    /// <summary>
    /// The same instructions for a cycle that nobody looks at. A next state goes straight into its register where
    /// nothing reads either later, which spares the cache a third of a decoder's slots.
    /// </summary>
    private readonly int[] advancing;

    /// <summary>The registers that still need their next states copied, as ranges of words.</summary>
    private readonly List<(int Start, int Length)> copied = [];
    private readonly int stateWords;
    private readonly int vectorWords;

    public CycleProgram(Schedule schedule, int registers, int vectorWords)
    {
        (stateWords, this.vectorWords) = (registers * vectorWords, vectorWords);
        var lastRead = new int[schedule.SlotCount];
        foreach ((int position, Operation operation) in schedule.Operations.Index())
        {
            Array.ForEach(operation.Operands, slot => lastRead[slot] = position);
        }

        Dictionary<(ulong Table, int Inputs), Kernel> kernels = [];
        List<(Kernel Kernel, int Start, int Count)> grouped = [];
        (List<int> observed, List<int> inPlace) = ([], []);
        var isInPlace = new bool[1 + registers];
        foreach ((int position, Operation operation) in schedule.Operations.Index())
        {
            if (!kernels.TryGetValue(operation.Function, out Kernel? kernel))
            {
                kernels[operation.Function] = kernel = Kernels.Compile(operation.Table, operation.Operands.Length, vectorWords);
            }

            if (grouped.Count == 0 || grouped[^1].Kernel != kernel)
            {
                grouped.Add((kernel, observed.Count, 0));
            }

            grouped[^1] = grouped[^1] with { Count = grouped[^1].Count + 1 };
            int state = operation.Result - registers;
            bool overwrites =
                state >= 1
                && state <= registers
                && (isInPlace[state] = Math.Max(lastRead[state], lastRead[operation.Result]) <= position);
            observed.AddRange([.. operation.Operands, operation.Result]);
            inPlace.AddRange([.. operation.Operands, overwrites ? state : operation.Result]);
        }

        (runs, settling, advancing) = ([.. grouped], ByteOffsets(observed), ByteOffsets(inPlace));
        foreach (int state in Enumerable.Range(1, registers).Where(state => !isInPlace[state]))
        {
            if (state == 1 || isInPlace[state - 1])
            {
                copied.Add((state * vectorWords, 0));
            }

            copied[^1] = copied[^1] with { Length = copied[^1].Length + vectorWords };
        }

        int[] ByteOffsets(List<int> slots) => [.. slots.ConvertAll(slot => slot * vectorWords * sizeof(ulong))];
    }

    /// <summary>Computes every net and next state.</summary>
    public void Settle(Span<ulong> plane) => Run(plane, settling);

    /// <summary>The clock edge of a plane that has settled.</summary>
    public void Clock(Span<ulong> plane) => plane.Slice(vectorWords + stateWords, stateWords).CopyTo(plane[vectorWords..]);

    /// <summary>Settles and clocks in one go.</summary>
    public void Advance(Span<ulong> plane)
    {
        Run(plane, advancing);
        foreach ((int start, int length) in copied)
        {
            plane.Slice(start + stateWords, length).CopyTo(plane[start..]);
        }
    }

    private void Run(Span<ulong> plane, int[] instructions)
    {
        foreach ((Kernel kernel, int start, int count) in runs)
        {
            kernel(ref plane[0], ref instructions[start], count);
        }
    }
}
