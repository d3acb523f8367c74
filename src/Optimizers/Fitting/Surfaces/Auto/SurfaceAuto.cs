namespace Metaheur.Optimizers;

/// <summary>
/// <c>auto</c> for surfaces. It has two tools: linear fits, which are cheap and move only the control points, and
/// descents, which also move the knots, the weights and the points' parameters.
/// <para>
/// At a given size it descends from a linear fit. Otherwise it makes linear fits on ever finer nets until one is good
/// enough, and descents then find out how much coarser a net will do. Each descent starts afresh from its own linear
/// fit, since the contortions that suit a coarser net trap a finer one.
/// </para>
/// <para>
/// Every surface is submitted as it is found, and the search keeps the best. <see cref="SurfaceSchedule"/> says how
/// much work each stage may do. The constants here are empirical.
/// </para>
/// </summary>
internal sealed class SurfaceAuto
{
    /// <summary>A net of so few cells has minima of very different depth, and work to spare for finding them.</summary>
    private const int MostCellsForFreshStarts = 16;

    private const int MostControlPointsToReparameterize = 64;

    /// <summary>
    /// Higher powers are tried on a least-squares fit whose largest error is within so many tolerances.
    /// </summary>
    private const double ReachOfHighPowers = 4;

    /// <summary>
    /// A power p is tried only while the error exceeds the tolerance by at most this share of it, over p.
    /// </summary>
    private const double ReachOfOnePower = 12;

    /// <summary>The higher powers aim for this share of the tolerance.</summary>
    private const double ToleranceShare = 0.998;

    private readonly SurfaceSearch search;
    private readonly SurfaceTask task;
    private readonly SurfaceSchedule schedule;
    private readonly SurfaceSampleChooser samples;
    private readonly LinearSurfaceFitter linear;
    private readonly SurfaceDescent descent;

    public SurfaceAuto(SurfaceSearch search, Effort effort)
    {
        this.search = search;
        task = search.Task;
        schedule = SurfaceSchedule.For(effort);
        samples = new SurfaceSampleChooser(search.Data);
        linear = new LinearSurfaceFitter(search, samples);
        descent = new SurfaceDescent(search);
    }

    private static ReadOnlySpan<double> HighPowers => [4, 8, 16, 32, 64];

    private bool MeasuresLargest => task.Objective.Measure == ErrorMeasure.Max;

    public void Run()
    {
        SurfaceDraft? inherited = search.Best;
        if (inherited is not null)
            linear.Parameters = inherited.Parameters;

        if (task.Options.ControlPoints is { } size)
            FitAtSize(size, inherited);
        else if (task.Objective.Goal == FitGoal.Noise)
            FitDownToNoise();
        else
            FitWithinTolerance();
    }

    /// <summary>Descends on samples, then on all the points, and last on the largest distance if that counts.</summary>
    private void FitAtSize(GridSize size, SurfaceDraft? inherited)
    {
        SampledSurface start = inherited is null
            ? linear.Fit(task.EvenAxis(size.Rows), task.EvenAxis(size.Columns))
            : samples.Some(inherited.Spline, inherited.Parameters);
        SurfaceDraft draft = SubmitAsItIs(start);
        if (!search.CanSolve)
            return;

        SampledSurface best = descent.Minimize(start, schedule.MainDescent).Point;
        if (task.MeasuresClosest && start.Cells <= MostCellsForFreshStarts)
            best = BestOfFreshStarts(start, best);
        draft = Submit(best, draft.Parameters);

        SampledSurface all = samples.All(draft.Spline, draft.Parameters);
        draft = DescendAndSubmit(all, schedule.FinalDescent(task.Data.Count), draft.Parameters);
        if (MeasuresLargest)
            LowerLargestDistance(draft, schedule.MainDescent, tolerance: 0);
    }

    /// <summary>
    /// A descent matches the best linear fit with fewer control points. So sizes are tried downwards from that fit's,
    /// until the criterion for the noise worsens.
    /// </summary>
    private void FitDownToNoise()
    {
        List<TensorSpline> fits = LinearFitsOfGrowingSize();
        int index = Math.Max(0, fits.IndexOf(search.Best!.Spline));
        double previous = double.PositiveInfinity;
        while (index >= 0 && search.CanSolve && descent.Work < schedule.WorkForSizeTrials)
        {
            double criterion = DescendFrom(fits[index], schedule.SizeTrial).Value;
            if (criterion > previous)
                break;
            previous = criterion;

            // A quarter of the way down, and by at least one size.
            index -= 1 + (index / 4);
        }
    }

    /// <summary>Bisects the sizes. If none will do, it tries once more at better parameters.</summary>
    private void FitWithinTolerance()
    {
        List<TensorSpline> fits = LinearFitsOfGrowingSize();
        bool isMet = BisectSizes(fits);
        if (isMet || !task.MeasuresClosest || !search.CanSolve)
            return;

        // Where a cloud turns steeply away from its base plane, no net fits at the plane's parameters.
        // A descent on a coarse net finds better ones.
        TensorSpline coarse = fits.LastOrDefault(
            fit => fit.Control.Length <= MostControlPointsToReparameterize,
            defaultValue: fits[0]
        );
        linear.Parameters = DescendFrom(coarse, schedule.Reparameterization).Parameters;
        BisectSizes(LinearFitsOfGrowingSize());
    }

    private SampledSurface BestOfFreshStarts(SampledSurface start, SampledSurface best)
    {
        for (int attempt = 0; attempt < schedule.MostFreshStarts; attempt++)
        {
            if (descent.Work >= schedule.WorkForFreshStarts || !search.CanSolve)
                break;
            SampledSurface other = descent.Minimize(linear.FitAtWarpedParameters(start), schedule.FreshStart).Point;
            if (!other.IsFolded && other.RmsError < best.RmsError)
                best = other;
        }
        return best;
    }

    /// <summary>From a single patch until the tolerance is met, the noise is reached or the net cannot grow.</summary>
    private List<TensorSpline> LinearFitsOfGrowingSize()
    {
        List<TensorSpline> fits = [];
        foreach (SampledSurface fit in search.WhileWanted(new NetGrowth(task, linear).Fits()))
            fits.Add(SubmitAsItIs(fit).Spline);
        return fits;
    }

    /// <summary>Looks for the first of the fits that a descent brings within the tolerance. False if none is.</summary>
    private bool BisectSizes(List<TensorSpline> fits)
    {
        double tolerance = task.Objective.Tolerance;
        bool lastFitMeets = search.Latest!.Value < FitObjective.ToleranceMissed;
        int lastFailing = -1;
        int firstMeeting = lastFitMeets ? fits.Count - 1 : fits.Count;
        for (int bisection = 0; bisection < schedule.MostBisections; bisection++)
        {
            if (lastFailing + 1 == firstMeeting || !search.CanSolve)
                break;
            int middle = (lastFailing + firstMeeting) / 2;
            SurfaceDraft draft = DescendFrom(fits[middle], schedule.SizeTrial);
            if (MeasuresLargest && draft.Error < ReachOfHighPowers * tolerance)
                draft = LowerLargestDistance(draft, schedule.SizeTrial, ToleranceShare * tolerance);

            if (draft.Error <= tolerance)
                firstMeeting = middle;
            else
                lastFailing = middle;
        }
        return firstMeeting < fits.Count;
    }

    /// <summary>
    /// Raises the power step by step, which trades the mean distance for the largest. The farthest of all the points
    /// join the samples each time. A tolerance of 0 asks for the least distance that it can find.
    /// </summary>
    private SurfaceDraft LowerLargestDistance(SurfaceDraft draft, SurfaceDescentPlan leastSquares, double tolerance)
    {
        foreach (double power in HighPowers)
        {
            bool isMet = draft.Error <= tolerance;
            bool isOutOfReach = tolerance > 0 && draft.Error > tolerance * (1 + (ReachOfOnePower / power));
            if (isMet || isOutOfReach || !search.CanSolve)
                break;
            SampledSurface start = samples.Some(draft.Spline, draft.Parameters, draft.Distances);
            SurfaceDescentPlan plan = SurfaceSchedule.AtHighPower(leastSquares, power, tolerance);
            draft = DescendAndSubmit(start, plan, draft.Parameters);
        }
        return draft;
    }

    private SurfaceDraft DescendFrom(TensorSpline linearFit, SurfaceDescentPlan plan) =>
        DescendAndSubmit(samples.Some(linearFit, linear.Parameters), plan, linear.Parameters);

    private SurfaceDraft DescendAndSubmit(SampledSurface start, SurfaceDescentPlan plan, Uv[] earlierParameters) =>
        Submit(descent.Minimize(start, plan).Point, earlierParameters);

    /// <summary>Submits a surface that no descent has moved.</summary>
    private SurfaceDraft SubmitAsItIs(SampledSurface fit) => search.Submit(fit.Spline, linear.Parameters);

    /// <summary>
    /// Has a descent's result measured on all the points. Unless all were its samples, their projections start from
    /// the parameters that they had before the descent.
    /// </summary>
    private SurfaceDraft Submit(SampledSurface result, Uv[] earlierParameters)
    {
        bool hasAllPoints = result.Points.Length == task.Data.Count;
        return search.Submit(result.Spline, hasAllPoints ? result.Parameters : earlierParameters);
    }
}
