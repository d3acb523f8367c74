using System.Threading.Channels;

namespace Metaheur.Runner;

/// <summary>How many of the runs that were lacking have been stored.</summary>
internal readonly record struct RunProgress(long Done, long Total);

/// <summary>
/// Runs what a store lacks. A producer feeds a bounded queue, a worker on each thread empties it into another,
/// and one writer commits from that, so memory stays flat however many runs there are.
/// </summary>
internal sealed class ExperimentRunner(Workbench bench, ResultStore store, Shard shard, int threads)
{
    /// <summary>How long the writer lets results gather after a commit, so that short runs share the cost of the next.</summary>
    private static readonly TimeSpan CommitInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>Returns how many runs it made. Failed runs count as lacking, so they are tried again.</summary>
    /// <exception cref="OperationCanceledException">Every run that had finished is stored.</exception>
    public long Run(Action<RunProgress>? progress = null, CancellationToken cancellation = default)
    {
        store.Begin(bench.Experiment, bench.Inputs, shard);
        List<(Pairing Pairing, int[] Runs)> lacking = Lacking();
        long total = lacking.Sum(item => (long)item.Runs.Length),
            done = 0;
        progress?.Invoke(new RunProgress(0, total));

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var work = Channel.CreateBounded<SingleRun>(new BoundedChannelOptions(16 * threads) { SingleWriter = true });
        var results = Channel.CreateBounded<RunRecord>(new BoundedChannelOptions(2048) { SingleReader = true });
        int searchThreads = (int)Math.Max(1, threads / Math.Max(total, 1));
        Task workers = Task.WhenAll([
            OnOwnThread(() => Produce(lacking, searchThreads, work.Writer, stop.Token)),
            .. Enumerable
                .Range(0, (int)Math.Min(threads, total))
                .Select(_ => OnOwnThread(() => Work(work.Reader, results.Writer, stop.Token))),
        ]);
        workers.ContinueWith(
            _ => results.Writer.TryComplete(),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
        try
        {
            while (Wait(results.Reader.WaitToReadAsync(CancellationToken.None)))
            {
                List<RunRecord> batch = [];
                while (results.Reader.TryRead(out RunRecord? record))
                    batch.Add(record);
                store.Add(batch);
                Journal.Discard(store.Folder, batch.Where(record => record.Failure is null));
                done += batch.Count;
                progress?.Invoke(new RunProgress(done, total));
                Task.WaitAny([workers], CommitInterval);
            }
        }
        finally
        {
            // If the store failed, the workers must not go on with nowhere to put their results.
            stop.Cancel();
            results.Writer.TryComplete();
            Task.WaitAny([workers], CancellationToken.None);
        }
        workers.GetAwaiter().GetResult();
        return done;
    }

    private static Task OnOwnThread(Action action) =>
        Task.Factory.StartNew(action, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static T Wait<T>(ValueTask<T> task) => task.AsTask().GetAwaiter().GetResult();

    private static void Wait(ValueTask task) => task.AsTask().GetAwaiter().GetResult();

    private static void Work(ChannelReader<SingleRun> work, ChannelWriter<RunRecord> results, CancellationToken stop)
    {
        while (Wait(work.WaitToReadAsync(stop)))
        {
            if (work.TryRead(out SingleRun? run))
                Wait(results.WriteAsync(run.Execute(stop), CancellationToken.None));
        }
    }

    private List<(Pairing Pairing, int[] Runs)> Lacking()
    {
        int runs = bench.Experiment.Runs;
        return
        [
            .. from item in bench.Experiment.Pairings().Index()
            let stored = store.SuccessfulRuns(item.Item)
            let lacking = Enumerable
                .Range(1, runs)
                .Where(run => Shard.Of(item.Index, run, runs, shard.Count) == shard && !stored.Contains(run))
                .ToArray()
            where lacking.Length > 0
            select (item.Item, lacking),
        ];
    }

    private void Produce(
        List<(Pairing Pairing, int[] Runs)> lacking,
        int searchThreads,
        ChannelWriter<SingleRun> work,
        CancellationToken stop
    )
    {
        try
        {
            var optimizers = bench.Experiment.Optimizers.ToDictionary(entry => entry.Label, bench.Build);
            foreach (var ofProblem in lacking.GroupBy(item => item.Pairing.Problem))
            {
                Problem? problem = null;
                foreach (
                    var (pairing, run) in ofProblem.SelectMany(item => item.Runs, (item, run) => (item.Pairing, run))
                )
                {
                    problem = problem is null or IDisposable ? bench.Build(ofProblem.Key) : problem;
                    SearchOptions options = bench.Experiment.OptionsFor(pairing.Problem, run) with
                    {
                        Threads = searchThreads,
                    };
                    string? journal = problem.IsCostly ? Journal.PathOf(store.Folder, pairing.Key, run) : null;
                    Wait(
                        work.WriteAsync(
                            new SingleRun(pairing.Key, run, problem, optimizers[pairing.Optimizer.Label], options)
                            {
                                JournalPath = journal,
                            },
                            stop
                        )
                    );
                }
            }
        }
        finally
        {
            work.Complete();
        }
    }
}
