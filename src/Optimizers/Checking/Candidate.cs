namespace Metaheur.Optimizers;

/// <summary>The optimiser that is being checked. The rules run it only through this, so none can hang.</summary>
/// <param name="Optimizer">The optimiser.</param>
/// <param name="Patience">How long a run may go without evaluating.</param>
internal sealed record Candidate(Optimizer Optimizer, TimeSpan Patience)
{
    public WatchedRun Start(Problem problem, long evaluations, ulong seed, CancellationToken cancellation = default) =>
        Start(problem, new SearchOptions { Evaluations = evaluations, Seed = seed }, cancellation);

    public WatchedRun Start(Problem problem, SearchOptions options, CancellationToken cancellation = default) =>
        new(Optimizer, problem, options, Patience, cancellation);
}
