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
        CurveDraft? coarser = null;
        foreach (double[] knots in search.KnotsAreFree ? Knots(search) : [search.InitialKnots(search.LargestSize)])
        {
            CurveDraft draft = FitOn(search, knots, coarser);

            // The next knots follow from this curve, and not from a worse one that was tried after it.
            search.Latest = draft;
            if (!search.WantsLargerThan(draft))
                return;
            coarser = draft;
        }
    }

    /// <summary>
    /// Ever more interior knots. Each set is fitted, and becomes <see cref="FitSearch{TDraft}.Latest"/>, before the
    /// next is asked for. By default they are an earlier stage's, refined, or else those of the NKTP rule.
    /// </summary>
    protected virtual IEnumerable<double[]> Knots(CurveSearch search) =>
        search.InheritedKnots() is { } inherited
            ? search.Refining(inherited, KnotInsertion.Middle)
            : search.GrowingSizes().Select(size => search.KnotsBy(KnotRule.Nktp, size));

    /// <summary>The method's best curve on these knots. <paramref name="coarser"/> was its best on the last.</summary>
    protected virtual CurveDraft FitOn(CurveSearch search, double[] knots, CurveDraft? coarser) => search.Solve(knots);
}
