using System.Runtime.CompilerServices;

namespace GateSim.Fpga.Routing;

/// <summary>
/// A four-way heap of items under non-negative priorities. Such floats order as their bits do, so priority and item
/// share one word, which makes each comparison one instruction and breaks ties the same way everywhere.
/// </summary>
internal sealed class MinHeap
{
    private long[] keys = new long[256];
    private int count;

    /// <summary>The item that would be popped.</summary>
    public int Least => (int)keys[0];

    public void Clear() => count = 0;

    /// <summary>Gives every item a new priority.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reorder(Func<int, float> priorityOf)
    {
        // A push changes nothing beyond the items that are in by then.
        int items = count;
        count = 0;
        for (int index = 0; index < items; index++)
        {
            Push(priorityOf((int)keys[index]), (int)keys[index]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(float priority, int item)
    {
        if (count + 4 >= keys.Length)
        {
            Array.Resize(ref keys, 2 * keys.Length);
        }

        long[] heap = keys;
        long key = ((long)BitConverter.SingleToInt32Bits(priority) << 32) | (uint)item;
        int hole = count++;
        while (hole > 0 && heap[(hole - 1) >> 2] > key)
        {
            int parent = (hole - 1) >> 2;
            heap[hole] = heap[parent];
            hole = parent;
        }

        heap[hole] = key;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Pop()
    {
        long[] heap = keys;
        int item = (int)heap[0];
        long key = heap[--count];
        int hole = 0;
        for (int child = 1; child < count; child = (4 * hole) + 1)
        {
            int least = child;
            int end = Math.Min(child + 4, count);
            for (int sibling = child + 1; sibling < end; sibling++)
            {
                least = heap[sibling] < heap[least] ? sibling : least;
            }

            if (heap[least] >= key)
            {
                break;
            }

            heap[hole] = heap[least];
            hole = least;
        }

        heap[hole] = key;
        return item;
    }
}
