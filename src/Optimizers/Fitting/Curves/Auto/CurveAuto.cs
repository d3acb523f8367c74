namespace Metaheur.Optimizers;

/// <summary>
/// <c>auto</c> for curves. One <see cref="CurvePass"/> nearly always does what was asked, and this class says what to
/// try when it does not. docs/auto.md has the map and the terms. The constants are empirical.
/// </summary>
internal sealed class CurveAuto
{
    /// <summary>More evaluations than any effort uses.</summary>
    private const long AmpleBudget = 1_000_000_000;

    /// <summary><see cref="TryPartCloseSides"/> takes this share of the tolerance, up to so many times over.</summary>
    private const double Tightening = 0.5;

    private const int MostTightenings = 6;

    /// <summary>
    /// A curve that leaves the chords by so many tolerances does not cross for being too far from the points.
    /// </summary>
    private const double SwingInTolerances = 8;

    private readonly CurveSearch search;
    private readonly CurveTask task;
    private readonly Effort effort;
    private Outline outline;

    /// <summary>The latest pass, and the curve that it ended with.</summary>
    private (FullCheck Check, Segment Curve) latest;

    public CurveAuto(CurveSearch search, Effort effort)
    {
        this.search = search;
        this.effort = effort;
        task = search.Task;
        if (task.Objective.Goal == FitGoal.Tolerance && task.Data.Noise?.Swamps(task.Objective) == true)
        {
            // Only a scribble could meet such a tolerance, so the curve that the noise supports is given.
            task = CurveTask.For(task.Data.Input, task.Options with { Tolerance = null, Measure = null });
        }
        outline = Outline.WithCorners(task);
    }

    private bool BoundsLargestDistance => task.Objective is { Goal: FitGoal.Tolerance, Measure: ErrorMeasure.Max };

    /// <summary>No curve has done what was asked, and there is budget for another pass.</summary>
    private bool IsStuck => !latest.Check.HasResult && search.Running && search.Remaining > 1;

    public void Run()
    {
        if (PolygonFit.IsPlainlyBest(task, outline) && PolygonFit.Submit(search, task) is not null)
            return;

        // An earlier stage's curve would lack the corners.
        CurveDraft? inherited = search.TakeStart(_ => !outline.HasCorners);
        search.WarnIfStartWasNotTaken("auto");

        // A budget may run out before the search meets the tolerance, so a plain fit that does is submitted first.
        bool isLimited = search.InnerLimits(AmpleBudget) is { Evaluations: < AmpleBudget } or { Seconds: not null };
        if (BoundsLargestDistance && isLimited)
            new CurvePass(search, task, outline, ToleranceGoal.StartingWithin(task), Effort.Fast).FitLinearly();

        MakePass(Goal.Of(task, outline), effort, inherited);
        FullCheck first = latest.Check;
        if (first is { HasResult: false, CrossedCurve: { } crossed })
        {
            if (!TryPartCloseSides(crossed) && !TryPolygon())
                first.SubmitUnsound(crossed);
            return;
        }

        StartAgainWhileStuck();
        if (!TryPolygon() && search.Best is null)
            latest.Check.SubmitUnsound(latest.Curve);
    }

    private void MakePass(Goal goal, Effort passEffort, CurveDraft? inherited = null)
    {
        var pass = new CurvePass(search, task, outline, goal, passEffort);
        latest = (pass.Check, pass.Fit(inherited));
    }

    private void StartAgainWhileStuck()
    {
        // Corners found in noisy data are the usual cause of getting stuck. Those that the user asked for stay.
        bool mayDropCorners = outline.HasCorners && task.Options.Corners.Degrees is null;
        if (!mayDropCorners || task.Data.Noise is null)
            StartWithinIfStuck();
        if (IsStuck && mayDropCorners)
        {
            outline = Outline.WithoutCorners(task);
            MakePass(Goal.Of(task, outline), effort);
            StartWithinIfStuck();
        }
    }

    /// <summary>
    /// A start with so many knots that it meets the tolerance, and keeps to the chords, seldom gets stuck.
    /// </summary>
    private void StartWithinIfStuck()
    {
        if (IsStuck && BoundsLargestDistance)
            MakePass(ToleranceGoal.StartingWithin(task), Effort.Fast);
    }

    /// <summary>
    /// Two sides that are nearer than the tolerance, as at a thin trailing edge, can cross within it. A curve that
    /// keeps closer to the points leaves them apart.
    /// </summary>
    private bool TryPartCloseSides(Segment crossed)
    {
        double tolerance = task.Objective.Tolerance;
        if (!BoundsLargestDistance || DeviationOf(crossed) > SwingInTolerances * tolerance)
            return false;

        for (int attempt = 0; attempt < MostTightenings && IsStuck; attempt++)
        {
            tolerance *= Tightening;
            if (task.Data.Noise?.Exceeds(task.Objective with { Tolerance = tolerance }) == true)
                break;
            MakePass(new ToleranceGoal(task, tolerance), Effort.Fast);
        }
        return latest.Check.HasResult;
    }

    private bool TryPolygon()
    {
        if (!IsStuck || !BoundsLargestDistance || PolygonFit.Submit(search, task) is not { } polygon)
            return false;
        polygon.Caveat = "no smooth curve that stays with the points met the tolerance, so this one is a polygon";
        return true;
    }

    private double DeviationOf(Segment curve)
    {
        var (spline, parameters) = outline.AsResult(curve, error: 0);
        return new CurveDeviation(task.Data, PiecewiseCurve.Of(spline), parameters).Largest();
    }
}
