namespace Metaheur.Optimizers;

/// <summary>
/// Runs jobs on segments, each with a <see cref="SegmentDescent"/>, on the search's threads, and charges the search
/// for their steps. All of <see cref="CurveAuto"/>'s use of the budget and the random stream goes through here.
/// </summary>
internal sealed class SegmentWorkers(CurveSearch search, SegmentRules rules)
{
    /// <summary>The last evaluation is kept for submitting the result.</summary>
    private const int ReservedEvaluations = 1;

    private readonly ScratchPool<SegmentDescent> descents = new(() => new SegmentDescent(rules.Task.Degree));
    private long work;

    /// <summary>What is left cannot give each job of a round one trial, so more rounds would change nothing.</summary>
    private bool isSpreadTooThin;

    /// <summary>The rules of the jobs to come. <see cref="FullCheck"/> renews their scales.</summary>
    public SegmentRules Rules { get; set; } = rules;

    /// <summary>The sum of <see cref="SegmentDescent.Work"/> so far, and 1 for each job.</summary>
    public long Work => work;

    public bool CanWork => search.Running && search.Remaining > ReservedEvaluations && !isSpreadTooThin;

    /// <summary>The search's own stream, for use between jobs.</summary>
    public Rng Random => search.Random;

    public T Run<T>(Segment segment, Func<Segment, SegmentDescent, T> job) =>
        RunEach([segment], (only, descent, _) => job(only, descent))[0];

    /// <summary>Each job has its own random stream and share of the budget, so threads change nothing.</summary>
    public T[] RunEach<T>(Segment[] segments, Func<Segment, SegmentDescent, Rng, T> job)
    {
        Rng[] streams = Array.ConvertAll(segments, _ => search.Random.Fork());
        long share = Math.Max(0, search.Remaining - ReservedEvaluations) / segments.Length;
        isSpreadTooThin |= share < Price.Trial.Evaluations;
        JobBudget[] budgets = Array.ConvertAll(segments, _ => new JobBudget(share, search.Cancellation));
        var results = new T[segments.Length];
        Workers.For(segments.Length, search.Threads, i =>
        {
            using var lease = descents.Borrow();
            SegmentDescent descent = lease.Item;
            descent.Begin(Rules, budgets[i]);
            results[i] = job(segments[i], descent, streams[i]);
            Interlocked.Add(ref work, descent.Work + 1);
        });
        search.TryPay(budgets.Select(budget => budget.Spent).Aggregate((a, b) => a + b));
        return results;
    }
}
