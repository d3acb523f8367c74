namespace Metaheur.Optimizers;

/// <summary>
/// The loop that the papers' methods for curves share: fit on some knots, and while the curve is too small or too far
/// off, take more knots and fit again. A method says which knots come next, and how it fits on them.
/// </summary>
internal abstract record CurveMethod : FittingMethod, ICurveMethod
{
    protected virtual bool HoldsTangents => true;

    public override string? WhyUnsuitable(Problem problem) =>
        !HoldsTangents && problem is CurveProblem { Task.Data.Ends.HasTangent: true }
            ? "it cannot hold end tangents"
            : base.WhyUnsuitable(problem);

    public void Fit(CurveSearch search)
    {
        CurveDraft? start = search.TakeStart(curve => search.CanSolveOnKnotsOf(curve) && CanResume(search, curve));
        CurveDraft? coarser = null;
        foreach (double[] knots in KnotsFrom(search, start))
        {
            CurveDraft draft =
                coarser is null && start is not null ? Resume(search, start) : FitOn(search, knots, coarser);

            // The next knots follow from this curve, and not from a worse one that was tried after it.
            search.Latest = draft;
            if (!search.WantsLargerThan(draft))
                return;
            coarser = draft;
        }
    }

    /// <summary>
    /// Ever more interior knots. Each set is fitted, and becomes <see cref="FitSearch{TDraft}.Latest"/>, before the
    /// next is asked for. By default they are those of the NKTP rule.
    /// </summary>
    protected virtual IEnumerable<double[]> Knots(CurveSearch search) =>
        search.GrowingSizes().Select(size => search.KnotsBy(KnotRule.Nktp, size));

    /// <summary>As <see cref="Knots"/>, from given knots on. By default the worst span is halved.</summary>
    protected virtual IEnumerable<double[]> Refinements(CurveSearch search, double[] first) =>
        search.Refining(first, KnotInsertion.Middle);

    /// <summary>The method's best curve on these knots. <paramref name="coarser"/> was its best on the last.</summary>
    protected virtual CurveDraft FitOn(CurveSearch search, double[] knots, CurveDraft? coarser) => search.Solve(knots);

    /// <summary>Whether a start is of any use to the method.</summary>
    protected virtual bool CanResume(CurveSearch search, CurveDraft start) => true;

    /// <summary>The method's best curve on a start's knots, beginning from its weights and parameters.</summary>
    protected virtual CurveDraft Resume(CurveSearch search, CurveDraft start) => search.SolveAgain(start);

    private IEnumerable<double[]> KnotsFrom(CurveSearch search, CurveDraft? start)
    {
        if (!search.KnotsAreFree)
            return [search.InitialKnots(search.LargestSize)];
        return start is null ? Knots(search) : Refinements(search, start.Knots());
    }
}
