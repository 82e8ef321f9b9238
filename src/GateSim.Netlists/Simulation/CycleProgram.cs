namespace GateSim.Netlists.Simulation;

/// <summary><see cref="Bundle"/>s as kernels and their instructions, to run on one plane: a vector for every slot.</summary>
internal sealed class CycleProgram
{
    private readonly (BundleKernel Kernel, int Start, int Count)[] runs;
    private readonly int[] settling;

    /// <summary>The instructions of a cycle that nobody looks at, whose slots <see cref="SlotReuse"/> has chosen.</summary>
    private readonly int[] advancing;

    /// <summary>The registers that still need their next states copied, as ranges of words.</summary>
    private readonly List<(int Start, int Length)> copied = [];
    private readonly int stateWords;
    private readonly int vectorWords;

    public CycleProgram(Bundle[] bundles, int slotCount, int registers, int vectorWords)
    {
        stateWords = registers * vectorWords;
        this.vectorWords = vectorWords;
        Dictionary<string, BundleKernel> kernels = [];
        List<(BundleKernel Kernel, int Start, int Count)> grouped = [];
        List<int> slots = [];
        foreach (Bundle bundle in bundles)
        {
            if (!kernels.TryGetValue(bundle.Shape, out BundleKernel? kernel))
            {
                kernel = KernelCompiler.Compile(bundle, vectorWords);
                kernels[bundle.Shape] = kernel;
            }

            if (grouped.Count == 0 || grouped[^1].Kernel != kernel)
            {
                grouped.Add((kernel, slots.Count, 0));
            }

            grouped[^1] = grouped[^1] with { Count = grouped[^1].Count + 1 };
            slots.AddRange(bundle.Slots);
        }

        int[] places = SlotReuse.Of(bundles, slotCount, registers);
        runs = [.. grouped];
        settling = [.. slots.Select(ByteOffset)];
        advancing = [.. slots.Select(slot => ByteOffset(places[slot]))];
        foreach (int state in Enumerable.Range(1, registers).Where(state => !IsInPlace(state)))
        {
            if (state == 1 || IsInPlace(state - 1))
            {
                copied.Add((state * vectorWords, 0));
            }

            copied[^1] = copied[^1] with { Length = copied[^1].Length + vectorWords };
        }

        int ByteOffset(int slot) => slot * vectorWords * sizeof(ulong);

        bool IsInPlace(int state) => places[state + registers] == state;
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
        foreach ((BundleKernel kernel, int start, int count) in runs)
        {
            kernel(ref plane[0], ref instructions[start], count);
        }
    }
}
