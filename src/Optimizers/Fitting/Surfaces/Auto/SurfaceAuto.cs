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
/// Every surface is offered to the <see cref="SurfaceGate"/> as it is found, and the search keeps the best that passes.
/// <see cref="SurfaceSchedule"/> says
/// how much work each stage may do. The constants here are empirical.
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

    /// <summary>The higher powers aim for this share of the tolerance.</summary>
    private const double ToleranceShare = 0.998;

    /// <summary>The net stops growing after so many fits that meet the tolerance but are not sound.</summary>
    private const int MostUnsoundFits = 3;

    /// <summary>Scattered points crowd in places, so a net through all of them may need so many cells each.</summary>
    private const int MostCellsPerPoint = 32;

    /// <summary>This bounds the time and the size of such a net.</summary>
    private const int MostInterpolationCells = 8000;

    private readonly SurfaceSearch search;
    private readonly SurfaceTask task;
    private readonly SurfaceSchedule schedule;
    private readonly SurfaceSampleChooser samples;
    private readonly LinearSurfaceFitter linear;
    private readonly SurfaceDescent descent;
    private readonly SurfaceGate gate;
    private readonly GatedDescent gated;

    public SurfaceAuto(SurfaceSearch search, Effort effort)
    {
        this.search = search;
        task = search.Task;
        schedule = SurfaceSchedule.For(effort);
        samples = new SurfaceSampleChooser(search.Data, task.Layout);
        linear = new LinearSurfaceFitter(search, samples);
        gate = new SurfaceGate(search);
        descent = new SurfaceDescent(search, gate.Soundness.Box);
        gated = new GatedDescent(search, samples, descent, gate);
    }

    private bool MeasuresLargest => task.Objective.Measure == ErrorMeasure.Max;

    private bool IsToleranceMet => gate.BestValue < FitObjective.ToleranceMissed;

    public void Run()
    {
        // An earlier stage knows nothing of seams and poles, and its points may have slid off a grid's border.
        SurfaceDraft? inherited = search.TakeStart(_ => !task.Layout.HasSeamOrPole);
        search.WarnIfStartWasNotTaken("auto");
        if (inherited is not null)
            linear.Parameters = OnTheirBorder(inherited.Parameters);

        if (task.Options.ControlPoints is { } size)
            FitAtSize(size, inherited);
        else if (task.Objective.Goal == FitGoal.Noise)
            FitDownToNoise();
        else
            FitWithinTolerance();

        if (!gate.HasResult)
            FitFromFacets();
    }

    private Uv[] OnTheirBorder(Uv[] parameters)
    {
        SurfaceLayout layout = task.Layout;
        if (layout.Held is not { } held)
            return parameters;
        return [.. parameters.Select((at, i) => held[i] == Held.None ? at : layout.Parameters[i])];
    }

    /// <summary>Descends on samples, then on all the points, and last on the largest distance if that counts.</summary>
    private void FitAtSize(GridSize size, SurfaceDraft? inherited)
    {
        SampledSurface start = inherited is null
            ? linear.Fit(size)
            : samples.Some(NetRules.Enforce(task.Layout, inherited.Spline), linear.Parameters);
        SurfaceDraft draft = OfferAsItIs(start).Draft;
        if (!search.CanSolve)
            return;

        SampledSurface best = descent.Minimize(start, schedule.MainDescent).Point;
        if (task.MeasuresClosest && start.Cells <= MostCellsForFreshStarts && !task.Layout.HasSeamOrPole)
            best = BestOfFreshStarts(start, best);
        draft = gated.Offer(best, draft.Parameters).Draft;
        if (!search.CanSolve)
            return;

        SampledSurface all = samples.All(draft.Spline, draft.Parameters);
        GatedSurface result = gated.Descend(all, schedule.FinalDescent(task.Data.Count), draft.Parameters);
        if (MeasuresLargest)
            gated.LowerLargestDistance(result, schedule.MainDescent, tolerance: 0);
    }

    /// <summary>
    /// A descent matches the best linear fit with fewer control points. So sizes are tried downwards from that fit's,
    /// until the criterion for the noise worsens.
    /// </summary>
    private void FitDownToNoise()
    {
        List<LinearFit> fits = LinearFitsOfGrowingSize();
        int index = fits.Index().MinBy(fit => fit.Item.Value).Index;
        double previous = double.PositiveInfinity;
        while (index >= 0 && search.CanSolve && descent.Work < schedule.WorkForSizeTrials)
        {
            GatedSurface result = DescendFrom(fits[index].Spline, schedule.SizeTrial);
            if (result.Draft.Value > previous)
                break;
            if (result.IsSound)
                previous = result.Draft.Value;

            // A quarter of the way down, and by at least one size.
            index -= 1 + (index / 4);
        }
    }

    /// <summary>Bisects the sizes. If none will do, it tries better parameters, and last an interpolant.</summary>
    private void FitWithinTolerance()
    {
        List<LinearFit> fits = LinearFitsOfGrowingSize();
        BisectSizes(fits);
        if (IsToleranceMet || !search.CanSolve)
            return;

        if (task.Layout.HasSeamOrPole)
        {
            var finest = new PiecewiseSurface(fits[^1].Spline);
            if (linear.FitWithNarrowCaps(finest.U, finest.V) is { } capped)
                gate.Offer(capped, linear.Parameters);
        }
        else if (task.MeasuresClosest)
        {
            // Where a cloud turns steeply away from its base plane, no net fits at the plane's parameters.
            // A descent on a coarse net finds better ones.
            LinearFit coarse = fits.LastOrDefault(
                fit => fit.Spline.Control.Length <= MostControlPointsToReparameterize,
                defaultValue: fits[0]
            );
            linear.Parameters = DescendFrom(coarse.Spline, schedule.Reparameterization).Draft.Parameters;
            if (search.CanSolve)
                BisectSizes(LinearFitsOfGrowingSize());
        }

        if (linear.KnotsU is null)
            InterpolateScatteredPoints();
        foreach (TensorSpline finer in linear.FinerInterpolants().TakeWhile(_ => !IsToleranceMet && search.CanSolve))
            gate.Offer(finer, task.Layout.Parameters);
    }

    /// <summary>
    /// Even nets with more control points than there are points. Fairing decides what the points leave open, so the
    /// fits approach the thin plate through them.
    /// </summary>
    private void InterpolateScatteredPoints()
    {
        linear.Parameters = task.Layout.Parameters;
        double aspect = task.Layout.Plane is { } plane ? plane.SideU.Length() / plane.SideV.Length() : 1;
        double mostCells = Math.Min(MostInterpolationCells, (double)MostCellsPerPoint * task.Data.Count);
        int Side(double cells) => Math.Min(SurfaceTask.MostPerSide, task.Degree + (int)Math.Ceiling(Math.Sqrt(cells)));
        for (double cells = task.Data.Count; cells <= mostCells && !IsToleranceMet && search.CanSolve; cells *= 2)
        {
            // So large a net is of no use unless it meets the tolerance.
            SampledSurface fit = linear.Fit(new GridSize(Side(cells * aspect), Side(cells / aspect)));
            if (task.Objective.Error(fit.Distances, fit.Weights) <= task.Objective.Tolerance)
                OfferAsItIs(fit);
        }
    }

    /// <summary>The last resort starts from a surface that is sound, if any is, and descends with care.</summary>
    private void FitFromFacets()
    {
        SampledSurface start = linear.OnFacets(task.FirstSize);
        Uv[] parameters = task.Layout.Parameters;
        gate.Offer(start.Spline, parameters);
        if (search.CanSolve)
            gated.Descend(start, schedule.MainDescent with { Strictness = GatedDescent.MostStrictness }, parameters);
        if (!gate.HasResult)
        {
            throw new InputException(
                "every surface that was found folds or leaves the data; allow more control points or evaluations, "
                    + "and check that the grid's rows do not cross"
            );
        }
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
    private List<LinearFit> LinearFitsOfGrowingSize()
    {
        List<LinearFit> fits = [];
        int unsoundFits = 0;
        foreach (SampledSurface fit in new NetGrowth(task, linear).Fits())
        {
            var (draft, isSound) = OfferAsItIs(fit);
            fits.Add(new LinearFit(draft.Spline, draft.Value));
            if (search.WantsLargerThan(draft))
                continue;
            unsoundFits++;
            if (
                isSound
                || unsoundFits == MostUnsoundFits
                || task.Objective.Goal != FitGoal.Tolerance
                || !search.Running
            )
                break;
        }
        return fits;
    }

    /// <summary>Looks for the first of the fits that a descent brings within the tolerance.</summary>
    private void BisectSizes(List<LinearFit> fits)
    {
        int lastFailing = -1;
        int firstMeeting = IsToleranceMet ? fits.Count - 1 : fits.Count;
        for (int bisection = 0; bisection < schedule.MostBisections; bisection++)
        {
            if (lastFailing + 1 == firstMeeting || !search.CanSolve)
                return;
            int middle = (lastFailing + firstMeeting) / 2;
            if (DescendsToTolerance(fits[middle]))
                firstMeeting = middle;
            else
                lastFailing = middle;
        }

        // The last fit may lack only a repair.
        bool isLastUntried = lastFailing < fits.Count - 1;
        if (!IsToleranceMet && isLastUntried && fits[^1].Value < FitObjective.ToleranceMissed && search.CanSolve)
            DescendsToTolerance(fits[^1]);
    }

    private bool DescendsToTolerance(LinearFit fit)
    {
        double tolerance = task.Objective.Tolerance;
        GatedSurface result = DescendFrom(fit.Spline, schedule.SizeTrial);
        if (MeasuresLargest && result.Draft.Error < ReachOfHighPowers * tolerance)
            result = gated.LowerLargestDistance(result, schedule.SizeTrial, ToleranceShare * tolerance);
        return result.Meets(tolerance);
    }

    private GatedSurface DescendFrom(TensorSpline linearFit, SurfaceDescentPlan plan) =>
        gated.Descend(samples.Some(linearFit, linear.Parameters), plan, linear.Parameters);

    /// <summary>Offers a surface that no descent has moved.</summary>
    private GatedSurface OfferAsItIs(SampledSurface fit) => gate.Offer(fit.Spline, linear.Parameters);

    /// <summary>One of the growing fits, with its <see cref="Draft.Value"/> whether or not it is sound.</summary>
    private sealed record LinearFit(TensorSpline Spline, double Value);
}
