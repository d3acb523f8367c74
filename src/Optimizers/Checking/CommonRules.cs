namespace Metaheur.Optimizers;

/// <summary>The conformance rules that hold on any kind of problem, and so for fitting methods too.</summary>
/// <param name="candidate">The optimiser.</param>
/// <param name="problem">A problem that suits it.</param>
/// <param name="where">Ends the name of each rule, as in "on a curve".</param>
internal sealed class CommonRules(Candidate candidate, Problem problem, string where)
{
    private const long Budget = 500;
    private const ulong Seed = 7;

    public Rule[] All =>
        [
            new($"gives the same bits for the same seed {where}", Repeats),
            new($"has a result on a budget of 5 {where}", CopesWithTinyBudget),
            new($"stops soon after its budget is spent {where}", () => Stops(Budget, CancellationToken.None)),
            new($"stops soon if cancelled from the start {where}", () => Stops(long.MaxValue, new(canceled: true))),
        ];

    /// <summary>One run alone and then two at once, which also shows state that runs share.</summary>
    private string? Repeats()
    {
        SearchResult alone = candidate.Start(problem, Budget, Seed).Finish();
        WatchedRun first = candidate.Start(problem, Budget, Seed);
        WatchedRun second = candidate.Start(problem, Budget, Seed);
        SearchResult[] together = [first.Finish(), second.Finish()];
        return together.All(result => AreIdentical(result, alone))
            ? null
            : "runs with one seed differ; draw only from Search.Random, and keep no state outside Minimize";
    }

    private static bool AreIdentical(SearchResult a, SearchResult b) =>
        a.Value == b.Value
        && a.Evaluations == b.Evaluations
        && a.X.SequenceEqual(b.X)
        && a.ValueTotal.Equals(b.ValueTotal);

    /// <summary>That is less than a generation, so a plan in whole generations comes to nothing.</summary>
    private string? CopesWithTinyBudget()
    {
        try
        {
            candidate.Start(problem, evaluations: 5, Seed).Finish();
            return null;
        }
        catch (SearchFailedException failure)
        {
            return $"{failure.Message}; begin a generation even if the budget will not cover it";
        }
    }

    private string? Stops(long evaluations, CancellationToken cancellation)
    {
        WatchedRun run = candidate.Start(problem, evaluations, Seed, cancellation);
        run.Finish();
        return run.WhyLateToStop();
    }
}
