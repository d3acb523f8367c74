namespace Metaheur.Runner;

/// <summary>
/// Keeps new runs of a <c>command</c> from being compared with stored runs of another objective. A fingerprint cannot
/// see what the program imports or reads, so it is asked for a stored best point again.
/// </summary>
internal static class ChangedCommands
{
    /// <summary>A program that sums on several threads may differ by this share from call to call.</summary>
    private const double Rounding = 1e-9;

    /// <summary>
    /// Refuses to add runs or optimisers to a problem that has changed. Finishing an interrupted plan asks nothing.
    /// </summary>
    public static void Refuse(ExperimentEntries entries, ExperimentPlan plan, ResultStore store)
    {
        if (!store.HasPlan)
            return;
        HashSet<string> planned = [.. store.Plan.Pairings().Select(pairing => pairing.Key)];
        foreach (ProblemDefinition definition in entries.Problems.Where(problem => problem.Entry.IsCommand))
        {
            Pairing[] pairings = [.. plan.PairingsOf(definition.Entry)];
            if (plan.Runs <= store.Plan.Runs && pairings.All(pairing => planned.Contains(pairing.Key)))
                continue;

            RunRecord? stored = pairings
                .SelectMany(pairing => store.Runs(pairing, plan.Runs))
                .FirstOrDefault(run => run.Failure is null);
            if (stored is not null && HasChanged(definition, stored))
            {
                throw new InputException(
                    $"{store.Folder}: the program of '{definition.Entry.Label}' has changed since its runs were "
                        + "stored, for a best point has another value now; undo the change, or choose another folder"
                );
            }
        }
    }

    /// <summary>A noisy program differs from itself too, and so cannot be told from a changed one.</summary>
    private static bool HasChanged(ProblemDefinition definition, RunRecord stored)
    {
        Problem problem = definition.Create();
        using var owned = problem as IDisposable;
        try
        {
            double now = problem.Assess(stored.X).Value;
            return !AreSame(now, stored.Best!.Value) && AreSame(now, problem.Assess(stored.X).Value);
        }
        catch (SearchFailedException)
        {
            // If the fault lasts, the runs will meet it and report it.
            return false;
        }
    }

    private static bool AreSame(double a, double b) => Math.Abs(a - b) <= Rounding * Math.Abs(a);
}
