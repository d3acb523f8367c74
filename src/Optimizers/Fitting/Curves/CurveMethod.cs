namespace Metaheur.Optimizers;

/// <summary>
/// A spline-aware method. All share one loop: fit on some knots, and while the curve is too small or too far off,
/// take more knots and fit again. A method says which knots come next, and how it fits on them.
/// </summary>
internal abstract record CurveMethod : Optimizer
{
    internal override bool ChoosesSize => true;

    protected virtual bool HoldsTangents => true;

    public override string? WhyUnsuitable(Problem problem) =>
        (problem as CurveProblem)?.Task switch
        {
            null => "it fits curves only",
            { Data.Ends.HasTangent: true } when !HoldsTangents => "it cannot hold end tangents",
            var task => WhyNotVaried(task.KnotsAreFree, task.WeightsAreFree),
        };

    public sealed override void Minimize(Search search)
    {
        var curves = new CurveSearch(search);
        CurveDraft? best = null;
        foreach (double[] knots in curves.Task.KnotsAreFree ? Knots(curves) : [curves.Task.Variables.InitialKnots])
        {
            CurveDraft draft = curves.Latest = Fit(curves, knots);
            best = best?.Value <= draft.Value ? best : draft;
            if (
                !search.Running
                || draft.Spline.Count >= curves.MostControlPoints
                || !NeedsMore(curves.Task, draft, best)
            )
                break;
        }
    }

    /// <summary>Ever longer knot vectors. Each is fitted, and becomes <see cref="CurveSearch.Latest"/>, before the next is asked for.</summary>
    protected virtual IEnumerable<double[]> Knots(CurveSearch search) =>
        search.Inherited is { } earlier
            ? search.Refining(earlier.Spline.Knots, KnotInsertion.Middle)
            : search.Placing(count => search.Task.KnotsBy(KnotRule.Nktp, count));

    /// <summary>The method's best curve on these knots.</summary>
    protected virtual CurveDraft Fit(CurveSearch search, double[] knots) => search.Solve(knots);

    private static bool NeedsMore(CurveTask task, CurveDraft draft, CurveDraft best) =>
        task.Objective.Goal switch
        {
            FitGoal.Size => true,
            FitGoal.Tolerance => draft.Error > Math.Max(task.Objective.Tolerance, 1.02 * task.AttainableError),
            _ => draft.Spline.Count < (2 * best.Spline.Count) + 10,
        };
}
