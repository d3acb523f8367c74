namespace Metaheur.Optimizers;

/// <summary>
/// Alhendawi's fit on fixed knots, in "Approximation by Non-Uniform Rational Basis Spline". The distance between the
/// homogeneous shape and each point's ray is linear in the weighted control points and the weights, so one system
/// gives both.
/// </summary>
[Named("linear-weights", "Weights and control points from one linear system, by algebraic distance")]
internal sealed record LinearWeights : CurveMethod, ISurfaceMethod
{
    [Setting("How strongly weights are drawn to 1; it is raised until they are all positive", Min = 1e-12, Max = 1e6)]
    public double Lambda { get; init; } = 1e-2;

    public override Vary? Varies => Vary.Weights;

    protected override bool HoldsTangents => false;

    public void Fit(SurfaceSearch search)
    {
        var algebraic = new AlgebraicSurface(search.Task, Lambda, search.Threads);
        foreach (var (rows, columns) in search.Sizes())
            search.Submit(algebraic.Solve(search.InitialKnots(rows), search.InitialKnots(columns)));
    }

    protected override CurveDraft FitOn(CurveSearch search, double[] knots, CurveDraft? coarser) =>
        search.Submit(new AlgebraicCurve(search.Task, Lambda).Solve(knots), search.Data.Parameters);
}
