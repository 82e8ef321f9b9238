namespace GateSim.Ldpc.Cores.Layered;

/// <summary>A cycle of the program in which the core reads.</summary>
/// <param name="FirstCheck">The check of lane 0.</param>
/// <param name="Access">What it reads.</param>
/// <param name="Slot">Its turn among its group's writes.</param>
/// <param name="Ends">Whether it is its group's last read.</param>
/// <param name="Closes">Whether it is the iteration's last read.</param>
/// <param name="Finishes">Whether its write is the iteration's last.</param>
internal sealed record ProgramStep(int FirstCheck, Access Access, int Slot, bool Ends, bool Closes, bool Finishes);

/// <summary>
/// Turns groups of checks into one iteration's program, which can follow itself without a hazard. It changes nothing that could
/// change a result: groups swap only if they share no variable, and the order of a check's edges means nothing to min-sum. A
/// group first writes what is needed soonest, and last reads what comes latest. Whatever wait is left becomes a stall.
/// </summary>
internal sealed class Scheduler
{
    /// <summary>How many of the groups that may come next are compared. Several layers' worth finds nothing better.</summary>
    private const int Candidates = 32;

    /// <summary>A time before any hazard.</summary>
    private const int LongAgo = int.MinValue / 2;

    private readonly Pipeline pipeline;
    private readonly Job[] jobs;

    public Scheduler(CheckGroup[] groups, int length, int lanes, Pipeline pipeline)
    {
        this.pipeline = pipeline;
        jobs = [.. groups.Select((group, index) => new Job(index, group))];
        var lastWriter = new Transfer?[length];

        // The second round finds the writers of the iteration before.
        foreach (Transfer transfer in jobs.Concat(jobs).SelectMany(job => job.Transfers))
        {
            foreach (int variable in transfer.Access.Variables(lanes))
            {
                if (lastWriter[variable] is { } writer && !transfer.Writers.Contains(writer))
                {
                    transfer.Writers.Add(writer);
                    writer.Readers.Add(transfer);
                }

                lastWriter[variable] = transfer;
            }
        }
    }

    /// <summary>The steps of the shortest program that it finds, with null for a stall.</summary>
    /// <param name="queueWords">The messages that can wait in each lane, which is more than any group reads.</param>
    public ProgramStep?[] Schedule(int queueWords) =>
        new[] { jobs, Reordered() }.Select(order => Program(order, queueWords)).MinBy(steps => steps.Length)!;

    /// <summary>The first cycle in which a group can start, if its reads, in their order, may not come before these.</summary>
    private static int Start(IEnumerable<int> releases, int reads, int lastEnd, int lastReads) =>
        Math.Max(lastEnd + Math.Max(1, lastReads - reads + 1), releases.Select((release, position) => release - position).Max());

    /// <summary>Of the groups that wait for no other, always the one that can start first.</summary>
    private Job[] Reordered()
    {
        ILookup<Job, Job> followers = jobs.SelectMany(job => job.Earlier, (job, earlier) => (job, earlier))
            .ToLookup(pair => pair.earlier, pair => pair.job);
        int[] waiting = [.. jobs.Select(job => job.Earlier.Count())];
        int[] ends = [.. jobs.Select(_ => LongAgo)];
        SortedSet<int> ready = [.. Enumerable.Range(0, jobs.Length).Where(index => waiting[index] == 0)];
        List<Job> order = [];
        int lastEnd = 0;
        int lastReads = 0;
        while (ready.Count > 0)
        {
            Job next = ready.Take(Candidates).Select(index => jobs[index]).MinBy(StartOf)!;
            lastEnd = StartOf(next) + next.Transfers.Length - 1;
            lastReads = next.Transfers.Length;
            ends[next.Index] = lastEnd;
            order.Add(next);
            ready.Remove(next.Index);
            foreach (Job follower in followers[next])
            {
                waiting[follower.Index]--;
                if (waiting[follower.Index] == 0)
                {
                    ready.Add(follower.Index);
                }
            }
        }

        return [.. order];

        int StartOf(Job job) => Start(Releases(job).Order(), job.Transfers.Length, lastEnd, lastReads);

        // Each writer is taken to write first what this group needs of it.
        IEnumerable<int> Releases(Job job) =>
            job
                .Transfers.GroupBy(transfer => transfer.Writers.Max(writer => ends[writer.Job.Index]))
                .SelectMany(needs => needs.Select((_, slot) => needs.Key + slot + pipeline.ReadAfterWrite));
    }

    private ProgramStep?[] Program(Job[] order, int queueWords)
    {
        var turn = new int[jobs.Length];
        foreach ((int place, Job job) in order.Index())
        {
            turn[job.Index] = place;
            job.Stall = 0;
            job.End = LongAgo;
        }

        foreach (Job job in order)
        {
            int TurnsUntil(Transfer reader) => (turn[reader.Job.Index] - turn[job.Index] + order.Length - 1) % order.Length;
            foreach ((int slot, Transfer transfer) in job.Transfers.OrderBy(transfer => transfer.Readers.Min(TurnsUntil)).Index())
            {
                transfer.Slot = slot;
            }
        }

        FindStalls(order, queueWords);
        List<ProgramStep?> steps = [];
        foreach ((int place, Job job) in order.Index())
        {
            bool isLast = job == order[^1];
            foreach (Transfer transfer in job.Transfers)
            {
                bool ends = transfer == job.Transfers[^1];
                bool finishes = isLast && transfer.Slot == job.Transfers.Length - 1;
                steps.Add(new(job.Group.FirstCheck, transfer.Access, transfer.Slot, ends, Closes: isLast && ends, finishes));
            }

            steps.AddRange(new ProgramStep?[order[(place + 1) % order.Length].Stall]);
        }

        return [.. steps];
    }

    /// <summary>Two iterations settle the order of the reads. Then stalls only grow, until an iteration needs no more.</summary>
    private void FindStalls(Job[] order, int queueWords)
    {
        int[] emptied = [.. Enumerable.Repeat(LongAgo, queueWords)];
        int lastEnd = 0;
        int lastReads = 0;
        int tail = 0;
        bool isSettled = false;
        for (int iteration = 0; !isSettled; iteration++)
        {
            bool ordersReads = iteration < 2;
            isSettled = iteration > 2;
            foreach (Job job in order)
            {
                job.Transfers = ordersReads ? [.. job.Transfers.OrderBy(Release)] : job.Transfers;
                int stall = Start(job.Transfers.Select(Release), job.Transfers.Length, lastEnd, lastReads) - lastEnd - 1;
                isSettled &= stall <= job.Stall;
                job.Stall = iteration <= 2 ? stall : Math.Max(stall, job.Stall);
                lastReads = job.Transfers.Length;
                lastEnd += job.Stall + lastReads;
                job.End = lastEnd;
                for (int slot = 0; slot < lastReads; slot++)
                {
                    emptied[tail] = lastEnd + slot;
                    tail = (tail + 1) % queueWords;
                }
            }
        }

        int Release(Transfer transfer) =>
            Math.Max(
                transfer.Writers.Max(writer => writer.Job.End + writer.Slot) + pipeline.ReadAfterWrite,
                emptied[(tail + transfer.Slot) % queueWords] + pipeline.ReuseAfterRead
            );
    }

    /// <summary>A group as it is being scheduled.</summary>
    private sealed class Job
    {
        public Job(int index, CheckGroup group)
        {
            Index = index;
            Group = group;
            Transfers = [.. group.Accesses.Select(access => new Transfer(this, access))];
        }

        public int Index { get; }

        public CheckGroup Group { get; }

        /// <summary>In the order of their reads.</summary>
        public Transfer[] Transfers { get; set; }

        /// <summary>The idle cycles before it.</summary>
        public int Stall { get; set; }

        /// <summary>When it last ended.</summary>
        public int End { get; set; }

        /// <summary>The groups of the same iteration whose posteriors it reads.</summary>
        public IEnumerable<Job> Earlier =>
            Transfers
                .SelectMany(transfer => transfer.Writers, (_, writer) => writer.Job)
                .Where(job => job.Index < Index)
                .Distinct();
    }

    /// <summary>An access, with those that come just before and after it for any of its variables.</summary>
    private sealed class Transfer(Job job, Access access)
    {
        public Job Job => job;

        public Access Access => access;

        public List<Transfer> Writers { get; } = [];

        public List<Transfer> Readers { get; } = [];

        public int Slot { get; set; }
    }
}
