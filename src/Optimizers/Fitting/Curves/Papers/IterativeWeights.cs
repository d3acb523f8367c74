namespace Metaheur.Optimizers;

/// <summary>
/// Wang and others, "Iterative Least Square Optimization for the Weights of NURBS Curve". Each round projects the
/// points, takes a Gauss–Newton step in the weights, and solves for the control points. To a tolerance, a knot is
/// inserted at the worst point after the rounds, as in their Algorithm 1.
/// </summary>
[Named(
    "ils-weights",
    "Alternates least squares for control points, projection of parameters, and least squares for weights"
)]
internal sealed record IterativeWeights : CurveMethod
{
    /// <summary>
    /// A new knot keeps this share of its span from each end. The worst point is often beside a knot, and knots piled
    /// up there make a cusp.
    /// </summary>
    private const double EndMargin = 0.2;

    /// <summary>This share of the largest diagonal entry makes the singular normal matrix factorable.</summary>
    private const double Ridge = 1e-10;

    [Setting("Rounds on each knot vector", Min = 1)]
    public int Rounds { get; init; } = 20;

    [Setting("Reach a given size by inserting knots at the worst point, as for a tolerance")]
    public bool InsertKnots { get; init; }

    public override Vary? Varies => InsertKnots ? Vary.Both : Vary.Weights;

    protected override IEnumerable<double[]> Knots(CurveSearch search)
    {
        double[] first = InsertKnots ? search.KnotsBy(KnotRule.Nktp, search.SmallestSize) : base.Knots(search).First();
        return search.Refining(first, AtWorstPoint);
    }

    protected override CurveDraft FitOn(CurveSearch search, double[] knots, CurveDraft? coarser)
    {
        bool parametersMove = search.Task.MeasuresClosest;
        CurveDraft draft = FirstCurve(search, knots, coarser);
        for (int round = 0; round < Rounds; round++)
        {
            double[] parameters = search.Project(draft); // (11)
            if (WeightEquations.For(search, draft.Spline, parameters) is not { } equations)
                break;
            double[] step = WeightStep(equations, draft.Weights()); // (18)

            CurveDraft SolveWith(double[] weights) => search.Solve(knots, weights[..step.Length], parameters); // (8)
            CurveDraft unmoved = parametersMove ? SolveWith(draft.Weights()) : draft;
            CurveDraft? improved = WeightLineSearch.FirstImprovement(search, unmoved, step, SolveWith);
            if (improved is null && !parametersMove)
                break;
            draft = improved ?? unmoved;
        }
        return draft;
    }

    /// <summary>
    /// Least squares with equal weights. Projection onto a coarser curve can put points on a wrong branch, so its
    /// parameters are taken only if they do better than the initial ones.
    /// </summary>
    private static CurveDraft FirstCurve(CurveSearch search, double[] knots, CurveDraft? coarser)
    {
        CurveDraft fresh = search.Solve(knots);
        if (coarser is null)
            return fresh;
        CurveDraft warm = search.Solve(knots, parameters: search.Project(coarser));
        return search.HasSmallerSquares(warm, fresh) ? warm : fresh;
    }

    private static double AtWorstPoint(double from, double to, double worst) =>
        Math.Clamp(worst, Interpolation.Lerp(from, to, EndMargin), Interpolation.Lerp(from, to, 1 - EndMargin));

    /// <summary>
    /// The paper drops the normal matrix's smallest singular value. Its vector is known to be the weights themselves,
    /// since scaling them all changes nothing, so a banded solve and a projection give that step in linear time.
    /// </summary>
    private static double[] WeightStep(WeightEquations equations, double[] weights)
    {
        BandMatrix normal = equations.Normal;
        double largest = Enumerable.Range(0, weights.Length).Max(i => normal[i, i]);
        for (int i = 0; i < weights.Length; i++)
            normal[i, i] += Ridge * largest;
        if (!normal.TryFactor())
            return new double[weights.Length];

        double[] step = [.. equations.RightSide];
        normal.Solve(step);
        double alongWeights = Vectors.Dot(step, weights) / Vectors.Dot(weights, weights);
        Vectors.AddScaled(step, -alongWeights, weights);
        return step;
    }
}
