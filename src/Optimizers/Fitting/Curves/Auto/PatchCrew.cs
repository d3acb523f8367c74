namespace Metaheur.Optimizers;

/// <summary>Runs descents on the search's threads, and charges it for their solves.</summary>
internal sealed class PatchCrew(Search search, PatchRules rules)
{
    private readonly ScratchPool<PatchDescent> descents = new(() => new PatchDescent(rules.Task.Degree));
    private long work;

    public PatchRules Rules { get; set; } = rules;

    /// <summary>The sum of <see cref="PatchDescent.Work"/> so far.</summary>
    public long Work => work;

    /// <summary>The last evaluation is kept for submitting the result.</summary>
    public bool CanWork => search.Running && search.Remaining > 1;

    public T Do<T>(Patch patch, Func<Patch, PatchDescent, T> job) =>
        Do([patch], (only, descent, _) => job(only, descent))[0];

    /// <summary>Each job has its own random stream and share of the budget, so the threads that run them change nothing.</summary>
    public T[] Do<T>(Patch[] patches, Func<Patch, PatchDescent, Rng, T> job)
    {
        Rng[] streams = Array.ConvertAll(patches, _ => search.Random.Fork());
        long allowance = Math.Max(0, search.Remaining - 1) / patches.Length,
            solves = 0;
        var results = new T[patches.Length];
        Workers.For(patches.Length, search.Threads, i =>
        {
            using var lease = descents.Borrow();
            lease.Item.Begin(Rules, allowance, search.Cancellation);
            results[i] = job(patches[i], lease.Item, streams[i]);
            Interlocked.Add(ref solves, lease.Item.Solves);
            Interlocked.Add(ref work, lease.Item.Work + 1);
        });
        search.TrySpend(solves);
        return results;
    }
}
