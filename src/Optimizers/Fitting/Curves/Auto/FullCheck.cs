namespace Metaheur.Optimizers;

/// <summary>
/// The gate: the only way from <see cref="CurveAuto"/> to a result. It measures a curve on all the points, and submits
/// it only if it stays near the chords between them, keeps to the <see cref="BendLimits"/>, has no small loop, and
/// crosses itself only if the points do. From that measurement it also renews the samples, and the scales in
/// <see cref="SegmentWorkers.Rules"/>.
/// </summary>
internal sealed class FullCheck(CurveSearch search, Outline outline, WorkingSet workingSet, SegmentWorkers workers)
{
    /// <summary>A curve is measured again if it earns less than this share of the allowance. Empirical.</summary>
    private const double StaleAllowanceRatio = 0.9;

    /// <summary>
    /// Bend limits serve until the error falls by this factor, so that a descent can settle. Empirical.
    /// </summary>
    private const double StaleDetailRatio = 1.5;

    /// <summary>
    /// A descent cannot mend a fault that its probes step over. After so many unsound curves in a row, descents look
    /// as closely as this check, until one passes. Empirical.
    /// </summary>
    private const int RefusalsBeforeCloseLook = 4;

    private readonly CurveTask task = workers.Rules.Task;

    /// <summary>
    /// Passes but for a small loop, which within the bend limits is as a rule the data's own. It is submitted only if
    /// none without a loop is found.
    /// </summary>
    private Segment? loopedCurve;

    private bool hasSubmitted;
    private int unsoundInARow;

    /// <summary>The latest curve that would have done, but crosses itself where the points do not.</summary>
    public Segment? CrossedCurve { get; private set; }

    /// <summary>The control points of the smallest curve that has passed and met the tolerance.</summary>
    public int? FewestWithinTolerance { get; private set; }

    public bool LastWasSound => unsoundInARow == 0;

    public bool MetTolerance => FewestWithinTolerance is not null;

    /// <summary>Whether a curve that does what was asked has been submitted.</summary>
    public bool HasResult => HasTolerance ? MetTolerance : hasSubmitted;

    /// <summary>Whether the search may stop without repairing.</summary>
    public bool HasAcceptableResult => HasTolerance ? MetTolerance : LastWasSound;

    private bool HasTolerance => task.Objective.Goal == FitGoal.Tolerance;

    /// <summary>Checks a curve, for the price of a trial, and returns it with fresh samples and no score.</summary>
    public Segment Run(Segment curve, Goal goal)
    {
        Segment measured = MeasureByOwnError(curve, goal);
        double maxError = workingSet.PlainErrors.Max;
        double weightedMax = workers.Rules.DistanceScale * measured.Score.MaxDistance;
        double weightedRms = workers.Rules.DistanceScale * Math.Sqrt(workingSet.MeanSquare);
        unsoundInARow = measured.Score.IsSound ? 0 : unsoundInARow + 1;

        bool isWanted = goal is not ToleranceGoal || measured.Score.MeetsTolerance;
        bool isLocallySound = measured.Score is { IsSound: true, Loops: 0 };
        bool isCrossed = isLocallySound && task.Data.FalseCrossingOf(measured.Spline) is not null;
        if (isCrossed && isWanted)
            CrossedCurve = measured;
        if (isLocallySound && !isCrossed)
            Submit(measured, maxError).IsKnownSound = true;
        else if (workers.CanWork)
            search.TryPay(Price.Trial);
        if (measured.Score is { IsSound: true, Loops: > 0 } && isWanted)
            HoldBack(measured);

        Segment resampled = workingSet.SelectSamples(measured, remembersViolators: goal is ToleranceGoal);
        workers.Rules = workers.Rules with
        {
            DistanceScale = goal.DistanceScale(weightedRms, weightedMax),
            ErrorAllowance = goal.ErrorAllowance(maxError),
            IsFullCheck = unsoundInARow >= RefusalsBeforeCloseLook,
        };
        return resampled;
    }

    /// <summary>Submits the curve that was held back for its loop, if no other has done what was asked.</summary>
    public void AcceptLoopIfNeeded()
    {
        if (loopedCurve is not null && !HasResult)
            Submit(loopedCurve, error: 0);
    }

    /// <summary>Submits a curve that has not passed, so that there is one. The fit then warns of its faults.</summary>
    public void SubmitUnsound(Segment curve) => Submit(workingSet.MeasureAll(curve, workers.Rules), error: 0);

    /// <summary>A curve may stray and bend as its own error allows, not that of a worse one before it.</summary>
    private Segment MeasureByOwnError(Segment curve, Goal goal)
    {
        SegmentRules rules = workers.Rules;
        Segment measured = workingSet.MeasureAll(curve, rules);
        var (rmsError, maxError) = workingSet.PlainErrors;

        double ownAllowance = goal.ErrorAllowance(maxError);
        if (ownAllowance < StaleAllowanceRatio * rules.ErrorAllowance)
            rules = rules with { ErrorAllowance = ownAllowance };

        // The limits only ever loosen. Tightened for a worse curve, they would make the next one worse still.
        var (detail, error) = goal.BendScales(rmsError, maxError);
        bool areStale = rules.Bends is null || rules.Bends.Detail > StaleDetailRatio * detail;
        if (BendLimits.ApplyTo(task) && areStale)
        {
            rules = rules with { Bends = new BendLimits(outline, detail, error) };
            workingSet.Follow(rules.Bends);
        }

        if (ReferenceEquals(rules, workers.Rules))
            return measured;
        workers.Rules = rules;
        return workingSet.MeasureAll(curve, rules);
    }

    /// <summary>Keeps the curve with the fewest loops, and of those the latest.</summary>
    private void HoldBack(Segment measured)
    {
        if (loopedCurve is null || measured.Score.Loops <= loopedCurve.Score.Loops)
            loopedCurve = measured;
    }

    private CurveDraft Submit(Segment measured, double error)
    {
        var (spline, parameters) = outline.AsResult(measured, error);
        CurveDraft draft = search.Submit(spline, parameters);
        hasSubmitted = true;
        if (HasTolerance && draft.Error <= task.Objective.Tolerance)
            FewestWithinTolerance = Math.Min(FewestWithinTolerance ?? int.MaxValue, measured.Count);
        return draft;
    }
}
