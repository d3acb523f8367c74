using System.Threading.Channels;

namespace Metaheur.Runner;

/// <summary>
/// Makes the runs of a store's plan that it lacks. A producer feeds a bounded queue, a worker on each thread empties
/// it into another, and the calling thread commits from that, so memory stays flat however many runs there are.
/// </summary>
internal sealed class ExperimentRunner(ExperimentEntries entries, ResultStore store, RunOptions options)
{
    /// <summary>The length of the queue of runs. Empirical: enough that workers on short runs seldom wait.</summary>
    private const int QueuedRunsPerThread = 16;

    /// <summary>The length of the queue of results. Empirical: it lets workers go on during a commit.</summary>
    private const int QueuedResults = 2048;

    /// <summary>How long results gather after a commit, so that short runs share the cost of the next.</summary>
    private static readonly TimeSpan CommitInterval = TimeSpan.FromMilliseconds(50);

    private readonly ExperimentPlan plan = store.Plan;

    private readonly Channel<SingleRun> work = Channel.CreateBounded<SingleRun>(
        new BoundedChannelOptions(QueuedRunsPerThread * options.Threads) { SingleWriter = true }
    );

    private readonly Channel<RunRecord> results = Channel.CreateBounded<RunRecord>(
        new BoundedChannelOptions(QueuedResults) { SingleReader = true }
    );

    /// <summary>How many runs it has made and stored.</summary>
    public long Done { get; private set; }

    /// <summary>If so, every run that had finished is stored.</summary>
    public bool WasCancelled { get; private set; }

    /// <summary>Failed runs count as lacking, so they are tried again.</summary>
    public void Run(CancellationToken cancellation)
    {
        List<LackingRuns> lacking = Lacking();
        long total = lacking.Sum(item => (long)item.Runs.Length);
        options.Progress?.Report(new RunProgress(0, total));

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task threads = StartThreads(lacking, total, stop.Token);
        try
        {
            CommitResults(threads, total);
        }
        finally
        {
            // If the store failed, the workers must not go on with nowhere to put their results.
            stop.Cancel();
            results.Writer.TryComplete();
            Task.WaitAny([threads], CancellationToken.None);
            while (work.Reader.TryRead(out SingleRun? unstarted))
                unstarted.OwnedProblem?.Dispose();
        }

        try
        {
            threads.GetAwaiter().GetResult();
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            WasCancelled = true;
        }
    }

    private static Task OnOwnThread(Action action) =>
        Task.Factory.StartNew(action, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static T Wait<T>(ValueTask<T> task) => task.AsTask().GetAwaiter().GetResult();

    private static void Wait(ValueTask task) => task.AsTask().GetAwaiter().GetResult();

    private List<LackingRuns> Lacking()
    {
        Shard share = options.Share;
        List<LackingRuns> lacking = [];
        foreach (var (index, pairing) in plan.Pairings().Index())
        {
            HashSet<int> stored = store.SuccessfulRuns(pairing);
            bool IsLacking(int run) => Shard.Of(index, run, plan.Runs, share.Count) == share && !stored.Contains(run);
            int[] runs = [.. Enumerable.Range(1, plan.Runs).Where(IsLacking)];
            if (runs.Length > 0)
                lacking.Add(new LackingRuns(pairing, runs));
        }

        return lacking;
    }

    /// <summary>Starts the producer and the workers. The queue of results closes when all have ended.</summary>
    private Task StartThreads(List<LackingRuns> lacking, long total, CancellationToken stop)
    {
        // With fewer runs than threads, the spare ones work within the searches.
        int searchThreads = (int)Math.Max(1, options.Threads / Math.Max(total, 1));
        List<Task> threads = [OnOwnThread(() => Produce(lacking, searchThreads, stop))];
        for (int i = 0; i < Math.Min(options.Threads, total); i++)
            threads.Add(OnOwnThread(() => Work(stop)));

        Task all = Task.WhenAll(threads);
        all.ContinueWith(
            _ => results.Writer.TryComplete(),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
        return all;
    }

    private void Produce(List<LackingRuns> lacking, int searchThreads, CancellationToken stop)
    {
        try
        {
            foreach (SingleRun run in RunsOf(lacking, searchThreads))
            {
                try
                {
                    Wait(work.Writer.WriteAsync(run, stop));
                }
                catch (OperationCanceledException)
                {
                    run.OwnedProblem?.Dispose();
                    throw;
                }
            }
        }
        finally
        {
            work.Writer.Complete();
        }
    }

    /// <summary>Builds each problem only when its runs are next, and lets go of it after them.</summary>
    private IEnumerable<SingleRun> RunsOf(List<LackingRuns> lacking, int searchThreads)
    {
        var problems = entries.Problems.ToDictionary(each => each.Entry.Label);
        var optimizers = entries.Optimizers.ToDictionary(each => each.Entry.Label, each => each.Optimizer);
        foreach (var ofProblem in lacking.GroupBy(item => item.Pairing.Problem.Label))
        {
            ProblemDefinition definition = problems[ofProblem.Key];
            Problem? problem = null;
            foreach (var (pairing, runs) in ofProblem)
            {
                foreach (int run in runs)
                {
                    // Runs share a problem, unless it needs disposing.
                    if (problem is null or IDisposable)
                        problem = definition.Create();
                    SearchOptions search = plan.OptionsFor(pairing.Problem, run) with { Threads = searchThreads };
                    bool hasJournal = problem.IsCostly && !store.IsInMemory;
                    yield return new SingleRun(pairing.Key, run, problem, optimizers[pairing.Optimizer.Label], search)
                    {
                        JournalPath = hasJournal ? Journal.PathOf(store.Folder, pairing.Key, run) : null,
                        IsProblemBorrowed = definition.IsBorrowed,
                    };
                }
            }
        }
    }

    private void Work(CancellationToken stop)
    {
        while (Wait(work.Reader.WaitToReadAsync(stop)))
        {
            if (work.Reader.TryRead(out SingleRun? run))
                Wait(results.Writer.WriteAsync(run.Execute(stop), CancellationToken.None));
        }
    }

    private void CommitResults(Task threads, long total)
    {
        while (Wait(results.Reader.WaitToReadAsync(CancellationToken.None)))
        {
            List<RunRecord> batch = [];
            while (results.Reader.TryRead(out RunRecord? record))
                batch.Add(record);
            store.Add(batch);
            if (!store.IsInMemory)
                Journal.Discard(store.Folder, batch.Where(record => record.Failure is null));
            Done += batch.Count;
            options.Progress?.Report(new RunProgress(Done, total));
            Task.WaitAny([threads], CommitInterval);
        }
    }

    /// <summary>The numbers of a pairing's runs that are still to be made.</summary>
    private sealed record LackingRuns(Pairing Pairing, int[] Runs);
}
