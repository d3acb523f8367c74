using static System.FormattableString;

namespace Metaheur.Optimizers;

/// <summary>An optimiser has neither evaluated nor returned for too long.</summary>
internal sealed class HangException(string message) : Exception(message);

/// <summary>
/// A run of an optimiser that may be faulty. It has a thread of its own, so that it can be abandoned if it hangs; that
/// is a background thread, which ends with the process. A slow run is given all the time it needs while it evaluates.
/// </summary>
internal sealed class WatchedRun
{
    /// <summary>
    /// An optimiser may finish its generation after the search has stopped. This allows for a far larger one than suits
    /// the budgets of the rules.
    /// </summary>
    private const long MostLateEvaluations = 10_000;

    private readonly TimeSpan patience;
    private readonly Task<SearchResult> run;

    /// <summary>Null until the optimiser has begun.</summary>
    private volatile Search? search;

    public WatchedRun(
        Optimizer optimizer,
        Problem problem,
        SearchOptions options,
        TimeSpan patience,
        CancellationToken cancellation
    )
    {
        this.patience = patience;
        var observed = new Observed(optimizer, begun => search = begun);
        run = Task.Factory.StartNew(
            () => observed.Solve(problem, options, cancellation),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    /// <summary>Waits for the result, and throws whatever the run threw.</summary>
    /// <exception cref="HangException">The run has been abandoned.</exception>
    public SearchResult Finish()
    {
        long evaluationsBefore = 0;
        while (Task.WaitAny([run], patience) < 0)
        {
            long evaluations = search?.Evaluations ?? 0;
            if (evaluations == evaluationsBefore)
            {
                throw new HangException(
                    Invariant($"it neither evaluated nor returned for {patience.TotalSeconds} s; ")
                        + "every loop must evaluate, and end once Search.Running is false"
                );
            }
            evaluationsBefore = evaluations;
        }
        return run.GetAwaiter().GetResult();
    }

    /// <summary>For a run that has finished: null if it noticed soon enough that the search had stopped.</summary>
    public string? WhyLateToStop()
    {
        long late = search?.Refusals ?? 0;
        return late <= MostLateEvaluations
            ? null
            : $"it asked for {late} evaluations after the search had stopped; loop on Search.Running";
    }

    /// <summary>Behaves as another optimiser, and reveals the search that it is given.</summary>
    private sealed record Observed(Optimizer Inner, Action<Search> OnBegin) : Optimizer
    {
        internal override string Name => Inner.Name;

        public override string? WhyUnsuitable(Problem problem) => Inner.WhyUnsuitable(problem);

        public override void Minimize(Search search)
        {
            OnBegin(search);
            Inner.Minimize(search);
        }

        internal override void CheckSettings() => Inner.CheckSettings();
    }
}
