namespace Metaheur.Optimizers;

/// <summary>Lets an optimiser that searches at one size choose the size: sizes grow until one is good enough, and bisection does the rest.</summary>
internal sealed record SizeLadder(Optimizer Inner, long EvaluationsPerSize) : Optimizer
{
    internal override string Name => Inner.Name;

    internal override bool ChoosesSize => true;

    public override string? WhyUnsuitable(Problem problem) => null;

    public override void Minimize(Search search)
    {
        var curves = new CurveSearch(search);
        CurveTask task = curves.Task;
        int tooFew = task.SmallestCount - 1,
            enough = task.LargestCount + 1,
            bestCount = task.SmallestCount;
        for (int count = task.SmallestCount; tooFew + 1 < enough && search.Running; )
        {
            Cost before = search.BestCost;
            CurveDraft draft = FitAt(count, curves);
            bestCount = search.BestCost < before ? count : bestCount;
            if (task.Objective.Goal == FitGoal.Noise && count > (1.5 * bestCount) + 4)
                return;
            (tooFew, enough) =
                draft.Error <= Math.Max(task.Objective.Tolerance, 1.02 * task.AttainableError)
                    ? (tooFew, count)
                    : (count, enough);
            int growth = 1 + (count / (task.Objective.Goal == FitGoal.Noise ? 6 : 2));
            count = enough > task.LargestCount ? Math.Min(task.LargestCount, count + growth) : (tooFew + enough) / 2;
        }
    }

    private CurveDraft FitAt(int count, CurveSearch curves)
    {
        (CurveTask task, Search search) = (curves.Task, curves.Search);
        if (count > task.Data.DistinctCount)
            return curves.Solve(task.KnotsBy(KnotRule.Nktp, count));
        var problem = new CurveProblem(task.Data.Input, task.Options with { Tolerance = null, ControlPoints = count });
        CurveDraft draft;
        if (problem.Dimension == 0)
        {
            draft = problem.DraftAt([]);
        }
        else
        {
            SearchResult result = Inner.Solve(
                problem,
                new SearchOptions
                {
                    Evaluations = EvaluationsPerSize,
                    Seed = search.Random.NextBits(),
                    Threads = search.Threads,
                },
                search.Cancellation
            );
            draft = result.Draft as CurveDraft ?? problem.DraftAt([.. result.X]);
            search.TrySpend(result.Evaluations - 1);
        }

        return curves.Submit(draft.Spline, draft.Parameters);
    }
}
