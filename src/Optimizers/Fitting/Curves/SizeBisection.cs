namespace Metaheur.Optimizers;

/// <summary>
/// Lets an optimiser that searches at one size choose the size: sizes grow until one is good enough, and bisection
/// does the rest. Each size is a search of its own.
/// </summary>
internal sealed record SizeBisection(Optimizer Inner, long EvaluationsPerSize) : FittingMethod, ICurveMethod
{
    /// <summary>For a tolerance, sizes grow by half, since bisection fills in what is skipped.</summary>
    private const int CoarseGrowthDivisor = 2;

    /// <summary>For a size from the noise nothing is filled in, so sizes grow by a sixth.</summary>
    private const int FineGrowthDivisor = 6;

    /// <summary>
    /// The noise counts as reached at this many times the best size and a few more. Both are empirical.
    /// </summary>
    private const double PastBestFactor = 1.5;

    private const int PastBestMargin = 4;

    internal override string Name => Inner.Name;

    public void Fit(CurveSearch search)
    {
        bool seeksNoise = search.Task.Objective.Goal == FitGoal.Noise;
        int growthDivisor = seeksNoise ? FineGrowthDivisor : CoarseGrowthDivisor;
        int tooFew = search.SmallestSize - 1;
        int enough = search.LargestSize + 1;
        int size = search.SmallestSize;
        int bestSize = size;
        while (tooFew + 1 < enough && search.Running)
        {
            CurveDraft draft = FitAt(size, search);
            if (ReferenceEquals(draft, search.Best))
                bestSize = size;
            if (seeksNoise && size > (PastBestFactor * bestSize) + PastBestMargin)
                return;
            if (search.Task.IsNearEnough(draft.Error))
                enough = size;
            else
                tooFew = size;

            bool isBracketed = enough <= search.LargestSize;
            size = isBracketed
                ? (tooFew + enough) / 2
                : Math.Min(search.LargestSize, size + 1 + (size / growthDivisor));
        }
    }

    private CurveDraft FitAt(int size, CurveSearch search)
    {
        // No problem of a given size may have more control points than points.
        if (size > search.Data.DistinctCount)
            return search.Solve(search.KnotsBy(KnotRule.Nktp, size));
        var problem = new CurveProblem(
            search.Data.Input,
            search.Options with
            {
                Tolerance = null,
                ControlPoints = size,
            }
        );
        CurveDraft best = problem.Dimension == 0 ? problem.DraftAt([]) : BestOf(problem, search);
        return search.Submit(best.Spline, best.Parameters);
    }

    private CurveDraft BestOf(CurveProblem problem, CurveSearch search)
    {
        var options = new SearchOptions
        {
            Evaluations = EvaluationsPerSize,
            Seed = search.Random.NextBits(),
            Threads = search.Threads,
        };
        SearchResult result = Inner.Solve(problem, options, search.Cancellation);

        // The trial that found the best curve is paid for when that is submitted.
        search.TryPay(Price.Trials(result.Evaluations - 1));
        return ShapeFit.BestOf<CurveDraft>(problem, result);
    }
}
