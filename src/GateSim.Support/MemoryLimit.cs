namespace GateSim.Support;

/// <summary>The memory that the process may take: the machine's, or that of its container or its job on a cluster.</summary>
internal static class MemoryLimit
{
    private const double BytesInGigabyte = 1 << 30;

    /// <summary>Under a cap, the runtime keeps the rest for all else.</summary>
    private const double HeapShare = 0.75;

    /// <summary>What the heap may grow to.</summary>
    public static long HeapBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Refuses work at once that would run out of memory later.</summary>
    public static void Require(long heapBytes, string work)
    {
        if (heapBytes > HeapBytes)
        {
            throw new InputException(
                $"{work} needs about {heapBytes / BytesInGigabyte:0.0#} GB of memory for its data, "
                    + $"and may have only {HeapBytes / BytesInGigabyte:0.0#} GB. "
                    + $"Allow it {Math.Ceiling(heapBytes / BytesInGigabyte / HeapShare * 2) / 2:0.#} GB in all."
            );
        }
    }

    public static string Exhausted =>
        $"out of memory: this needs more than the {HeapBytes / BytesInGigabyte:0.0#} GB that it may have for its data. "
        + "Allow it more, or make the job smaller.";
}
