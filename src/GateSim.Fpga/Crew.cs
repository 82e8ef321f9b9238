namespace GateSim.Fpga;

/// <summary>Shares numbered jobs out among threads.</summary>
internal static class Crew
{
    /// <summary>Does each job once, and tells it which of the threads it is on. A single thread is the caller's.</summary>
    public static void ForEach(int jobs, int threads, Action<int, int> work)
    {
        int next = -1;
        if (Math.Min(threads, jobs) is > 1 and int width)
        {
            Parallel.For(0, width, Work);
        }
        else
        {
            Work(0);
        }

        void Work(int thread)
        {
            for (int job = Interlocked.Increment(ref next); job < jobs; job = Interlocked.Increment(ref next))
            {
                work(thread, job);
            }
        }
    }
}
