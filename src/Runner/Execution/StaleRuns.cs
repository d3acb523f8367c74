namespace Metaheur.Runner;

/// <summary>
/// Keeps the runs of a user's earlier code from passing as those of the present code, when a folder is resumed.
/// <para>
/// An optimiser is known by its <see cref="CodeHash"/>. An objective usually depends on data that no hash of code
/// could see, so it is known by its values at a few fixed points. Both go into the fingerprints, so that an edit
/// gives new keys, and undoing it brings the old runs back. An edit that those points miss is caught if it changes
/// the value at a stored best point. None of this is a proof: docs/comparing.md says what goes unnoticed.
/// </para>
/// </summary>
internal static class StaleRuns
{
    /// <summary>A judgement, not a measurement: few beside any run, and enough to meet most edits.</summary>
    private const int Probes = 16;

    /// <summary>How many probes, and how many stored best points, a costly problem is asked for.</summary>
    private const int CostlyProbes = 2;

    public static ExperimentEntries WithUserCodeInFingerprints(ExperimentEntries entries) =>
        new(Array.ConvertAll(entries.Problems, WithBehaviour), Array.ConvertAll(entries.Optimizers, WithCode));

    /// <summary>Refuses a store in which a best point no longer has the value that it was stored with.</summary>
    public static void RequireStoredBestsToHold(
        ExperimentEntries entries,
        ExperimentPlan plan,
        ResultStore store,
        bool redoOld
    )
    {
        foreach (ProblemDefinition definition in entries.Problems.Where(problem => problem.ChecksStoredBests))
        {
            Problem problem = definition.Create();
            using IDisposable? owned = definition.IsBorrowed ? null : problem as IDisposable;
            Search search = UnlimitedSearch(problem);

            // A fitting method may submit a whole shape, whose value is not that of its vector.
            IEnumerable<RunRecord> stored = plan.PairingsOf(definition.Entry)
                .SelectMany(pairing => store.Runs(pairing, plan.Runs))
                .Where(run => run.Failure is null && run.Fit is null)
                .Where(run => !redoOld || run.Maker.Build == Maker.ThisBuild)
                .Take(problem.IsCostly ? CostlyProbes : int.MaxValue);
            if (!stored.All(run => StillHolds(run, search)))
            {
                throw new InputException(
                    $"{store.Folder}: the problem '{definition.Entry.Label}' has changed since its runs were stored, "
                        + "for a best point has another value now; give it a new version, or choose another folder"
                );
            }
        }
    }

    private static OptimizerDefinition WithCode(OptimizerDefinition definition)
    {
        if (!definition.Entry.NeedsProgram)
            return definition;
        string fingerprint = StableHash.Text(definition.Entry.Fingerprint, CodeHash.Of(definition.Optimizer));
        return definition with { Entry = definition.Entry with { Fingerprint = fingerprint } };
    }

    private static ProblemDefinition WithBehaviour(ProblemDefinition definition)
    {
        if (!definition.Entry.NeedsProgram)
            return definition;
        string? code = definition.UserSource is null ? null : CodeHash.Of(definition.UserSource);
        Problem problem = definition.Create();
        using IDisposable? owned = definition.IsBorrowed ? null : problem as IDisposable;

        string[]? answers = AnswersToProbes(problem);
        if (answers is null && definition.Version is null && code is null)
        {
            throw new InputException(
                $"the problem '{definition.Entry.Label}' gave two values at one point, so an edit of it could not be "
                    + "told from its noise; give it a version, and change that whenever you change the problem"
            );
        }

        string fingerprint = StableHash.Text(definition.Entry.Fingerprint, Declared(problem), code, answers);
        return definition with
        {
            Entry = definition.Entry with { Fingerprint = fingerprint },
            ChecksStoredBests = answers is not null,
        };
    }

    private static string Declared(Problem problem) =>
        StableHash.Text(
            problem.Bounds.Lower.ToArray(),
            problem.Bounds.Upper.ToArray(),
            problem.Start,
            problem.Integers,
            problem.KnownOptimum,
            problem.Constraints?.Count,
            (problem as LeastSquaresProblem)?.ResidualCount
        );

    /// <summary>The answers at the start and at fixed random points; null if the problem does not repeat.</summary>
    private static string[]? AnswersToProbes(Problem problem)
    {
        Search search = UnlimitedSearch(problem);
        double[][] points = search.StartPopulation(problem.IsCostly ? CostlyProbes : Probes);
        bool hasJacobian = problem is LeastSquaresProblem { HasJacobian: true };
        string?[] answers = Array.ConvertAll(points, point => AnswerAt(point, search, hasJacobian));

        string? again = AnswerAt(points[0], search, hasJacobian);
        bool isNoisy = again is not null && answers[0] is not null && again != answers[0];
        return isNoisy ? null : Array.ConvertAll(answers, answer => answer ?? "failed");
    }

    /// <summary>A hash of all that an optimiser could learn at a point; null if the problem throws there.</summary>
    private static string? AnswerAt(double[] x, Search search, bool hasJacobian)
    {
        var residuals = new double[search.ResidualCount];
        var jacobian = new double[hasJacobian ? residuals.Length * x.Length : 0];
        try
        {
            Cost cost = residuals.Length > 0 ? search.Evaluate(x, residuals) : search.Evaluate(x);
            if (hasJacobian)
                search.TryJacobian(x, residuals, jacobian);
            return StableHash.OfBytes(Blobs.From<double>([cost.Value, cost.Violation, .. residuals, .. jacobian]));
        }
        catch (Exception)
        {
            // The runs will meet the same exception, and report it.
            return null;
        }
    }

    private static bool StillHolds(RunRecord run, Search search)
    {
        var stored = new Cost(run.Best!.Value);
        try
        {
            // A least-squares problem may round differently with its residuals, and the run may have asked for them.
            return search.Evaluate(run.X) == stored
                || (search.ResidualCount > 0 && search.Evaluate(run.X, new double[search.ResidualCount]) == stored);
        }
        catch (Exception)
        {
            return false;
        }
    }

    /// <summary>Evaluating through a search rounds integers and applies constraints just as in a run.</summary>
    private static Search UnlimitedSearch(Problem problem) =>
        new(problem, new SearchOptions { Evaluations = long.MaxValue, Seed = 1 }, CancellationToken.None);
}
