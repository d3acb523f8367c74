namespace Metaheur.Optimizers;

/// <summary>
/// Lets an optimiser that searches at one size choose the size: sizes grow until one is good enough, and bisection
/// does the rest. Each size is a search of its own, whose limits leave as much for each size that may still follow.
/// </summary>
/// <param name="Inner">The optimiser.</param>
/// <param name="SharesBudget">False if the fit has no budget, so that each size gets the usual one.</param>
internal sealed record SizeBisection(Optimizer Inner, bool SharesBudget) : FittingMethod, ICurveMethod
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
        bool wasLimited = false;
        while (tooFew + 1 < enough && search.Running)
        {
            bool wasBracketed = enough <= search.LargestSize;
            int sizesLeft = wasBracketed ? Halvings(enough - tooFew) : MostSizesFrom(size, growthDivisor, search);
            var (draft, reachedLimit) = FitAt(size, sizesLeft, search);
            wasLimited |= reachedLimit;
            if (ReferenceEquals(draft, search.Best))
                bestSize = size;
            if (seeksNoise && size > (PastBestFactor * bestSize) + PastBestMargin)
                break;
            if (search.Task.IsNearEnough(draft.Error))
                enough = size;
            else
                tooFew = size;

            bool isBracketed = enough <= search.LargestSize;
            size = isBracketed ? (tooFew + enough) / 2 : Grown(size, growthDivisor, search);
        }

        // What was kept for sizes that never came goes to the one where a better curve would count.
        if (wasLimited && search.Running)
            FitAt(seeksNoise ? bestSize : Math.Max(tooFew, search.SmallestSize), sizesLeft: 1, search);
    }

    private static int Grown(int size, int growthDivisor, CurveSearch search) =>
        Math.Min(search.LargestSize, size + 1 + (size / growthDivisor));

    /// <summary>The most steps that it takes to bisect an interval of sizes.</summary>
    private static int Halvings(int width) => int.Log2(width - 1) + 1;

    /// <summary>If sizes grow all the way, and are then bisected.</summary>
    private static int MostSizesFrom(int size, int growthDivisor, CurveSearch search)
    {
        int count = 1;
        for (; size < search.LargestSize; size = Grown(size, growthDivisor, search))
            count++;
        return count + Halvings(1 + (size / growthDivisor));
    }

    /// <summary>Also says whether a share of the whole fit's limits ended the search.</summary>
    private (CurveDraft Draft, bool ReachedLimit) FitAt(int size, int sizesLeft, CurveSearch search)
    {
        // No problem of a given size may have more control points than points.
        if (size > search.Data.DistinctCount)
            return (search.Solve(search.KnotsBy(KnotRule.Nktp, size)), false);
        var problem = new CurveProblem(
            search.Data.Input,
            search.Options with
            {
                Tolerance = null,
                ControlPoints = size,
            }
        );
        SearchResult? result = problem.Dimension == 0 ? null : RunInner(problem, sizesLeft, search);
        CurveDraft best = result is null ? problem.DraftAt([]) : ShapeFit.BestOf<CurveDraft>(problem, result);
        bool spentShare = SharesBudget && result?.StopReason == SearchStopReason.Budget;
        return (search.Submit(best.Spline, best.Parameters), spentShare || result?.StopReason == SearchStopReason.Time);
    }

    private SearchResult RunInner(CurveProblem problem, int sizesLeft, CurveSearch search)
    {
        long evaluations = SharesBudget ? search.Remaining / sizesLeft : FitSettings.GeneralBudget;
        SearchOptions options = search.InnerLimits(evaluations, shareOfTime: 1.0 / sizesLeft) with
        {
            Seed = search.Random.NextBits(),
            Threads = search.Threads,
        };
        SearchResult result = Inner.Solve(problem, options, search.Cancellation);
        foreach (string warning in result.Warnings)
            search.Warn(warning);

        // The trial that found the best curve is paid for when that is submitted.
        search.PayForDone(Price.Trials(result.Evaluations - 1));
        return result;
    }
}
