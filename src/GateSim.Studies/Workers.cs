using System.Collections.Concurrent;

namespace GateSim.Studies;

/// <summary>Threads that each have a tool of their own, made when it is first needed and kept for later work.</summary>
internal sealed class Workers<TTool>(int threads, Func<TTool> createTool)
{
    /// <summary>Results are taken in order, so a slow item would leave the other threads idle without a few in hand.</summary>
    private const int ItemsPerThread = 3;

    private readonly ConcurrentStack<TTool> idle = [];

    /// <summary>
    /// Works on several items at once, and gives the results in the items' order. Items are taken only a few ahead, so there
    /// may be no end of them, and leaving the loop stops the work that is under way.
    /// </summary>
    public IEnumerable<TResult> InOrder<TItem, TResult>(
        IEnumerable<TItem> items,
        Func<TTool, TItem, CancellationToken, TResult> work,
        CancellationToken cancellation
    ) => Run(items, work, _ => 0, cancellation);

    /// <summary>Works on several items at once, and gives each result as soon as it is there.</summary>
    public IEnumerable<TResult> AsFinished<TItem, TResult>(
        IEnumerable<TItem> items,
        Func<TTool, TItem, CancellationToken, TResult> work,
        CancellationToken cancellation
    ) => Run(items, work, Task.WaitAny, cancellation);

    public TResult Use<TResult>(Func<TTool, TResult> work)
    {
        TTool tool = idle.TryPop(out TTool? spare) ? spare : createTool();
        try
        {
            return work(tool);
        }
        finally
        {
            idle.Push(tool);
        }
    }

    private IEnumerable<TResult> Run<TItem, TResult>(
        IEnumerable<TItem> items,
        Func<TTool, TItem, CancellationToken, TResult> work,
        Func<Task[], int> chooseNext,
        CancellationToken cancellation
    )
    {
        int width = Math.Min(threads, Math.Max(2, Environment.ProcessorCount));
        var factory = new TaskFactory(new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, width).ConcurrentScheduler);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using IEnumerator<TItem> next = items.GetEnumerator();
        List<Task<TResult>> running = [];
        try
        {
            Refill();
            while (running.Count > 0)
            {
                Task<TResult> task = running[chooseNext([.. running])];
                running.Remove(task);
                yield return task.GetAwaiter().GetResult();
                Refill();
            }
        }
        finally
        {
            stop.Cancel();
            ((Task)Task.WhenAll(running)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        void Refill()
        {
            while (running.Count < ItemsPerThread * width && next.MoveNext())
            {
                TItem item = next.Current;
                running.Add(factory.StartNew(() => Use(tool => work(tool, item, stop.Token)), stop.Token));
            }
        }
    }
}
