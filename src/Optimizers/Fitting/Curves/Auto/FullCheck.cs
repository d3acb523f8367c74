namespace Metaheur.Optimizers;

/// <summary>
/// The only way from <see cref="CurveAuto"/> to a result. It measures a curve on all the points and submits it if it
/// is sound. From that measurement it chooses the samples and the scales for the rounds that follow.
/// </summary>
internal sealed class FullCheck(CurveSearch search, Outline outline, WorkingSet workingSet, SegmentWorkers workers)
{
    /// <summary>A curve is measured again if it earns less than this share of the allowance. Empirical.</summary>
    private const double StaleAllowanceRatio = 0.9;

    /// <summary>Meets the tolerance, but with a loop. It is submitted only if none without a loop is found.</summary>
    private Segment? loopedCurve;

    /// <summary>The least value of the task's objective among the curves submitted here.</summary>
    public double BestValue { get; private set; } = double.PositiveInfinity;

    public bool LastWasSound { get; private set; }

    public bool HoldsLoopedCurve => loopedCurve is not null;

    public bool MetTolerance => HasTolerance && BestValue < FitObjective.ToleranceMissed;

    /// <summary>Whether the search may stop without repairing.</summary>
    public bool HasAcceptableResult => HasTolerance ? MetTolerance : LastWasSound;

    private bool HasTolerance => search.Task.Objective.Goal == FitGoal.Tolerance;

    /// <summary>Checks a curve, and returns it with fresh samples and no score.</summary>
    public Segment Run(Segment curve, Goal goal)
    {
        Segment measured = MeasureByOwnError(curve, goal);
        double maxError = measured.Score.MaxDistance * workers.Rules.DistanceScale;
        double rmsError = workers.Rules.DistanceScale * Math.Sqrt(workingSet.MeanSquare);
        LastWasSound = measured.Score.IsSound;

        // While there is budget left to search on, a loop is not accepted as the way to meet a tolerance.
        if (goal is ToleranceGoal && measured.Score is { MeetsTolerance: true, Loops: > 0 } && workers.CanWork)
            HoldBack(measured);
        else if (measured.Score.IsSound)
            BestValue = Math.Min(BestValue, Submit(measured).Value);

        Segment resampled = workingSet.SelectSamples(measured, remembersViolators: goal is ToleranceGoal);
        workers.Rules = workers.Rules with
        {
            DistanceScale = goal.DistanceScale(rmsError, maxError),
            ErrorAllowance = goal.ErrorAllowance(maxError),
        };
        return resampled;
    }

    /// <summary>
    /// Ends a run that has met no tolerance: submits the curve that was held back for its loop or, if the search has
    /// no result at all, the final curve even if it strays.
    /// </summary>
    public void SubmitLastResort(Segment finalCurve)
    {
        if (MetTolerance)
            return;
        if (loopedCurve is not null)
            Submit(loopedCurve);
        else if (!workers.SearchHasResult)
            Submit(workingSet.MeasureAll(finalCurve, workers.Rules));
    }

    /// <summary>A curve may stray by its own error, not by that of a worse one before it.</summary>
    private Segment MeasureByOwnError(Segment curve, Goal goal)
    {
        Segment measured = workingSet.MeasureAll(curve, workers.Rules);
        double ownAllowance = goal.ErrorAllowance(measured.Score.MaxDistance * workers.Rules.DistanceScale);
        if (ownAllowance < StaleAllowanceRatio * workers.Rules.ErrorAllowance)
        {
            workers.Rules = workers.Rules with { ErrorAllowance = ownAllowance };
            measured = workingSet.MeasureAll(curve, workers.Rules);
        }

        return measured;
    }

    /// <summary>Keeps the curve with the fewest loops, and of those the latest.</summary>
    private void HoldBack(Segment measured)
    {
        if (loopedCurve is null || measured.Score.Loops <= loopedCurve.Score.Loops)
            loopedCurve = measured;
    }

    private CurveDraft Submit(Segment measured) =>
        search.Submit(measured.Spline, outline.InDataOrder(measured.Parameters));
}
