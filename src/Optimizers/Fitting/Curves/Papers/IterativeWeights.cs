namespace Metaheur.Optimizers;

/// <summary>Wang and others, "Iterative Least Square Optimization for the Weights of NURBS Curve". To a tolerance it is their Algorithm 1.</summary>
[Named(
    "ils-weights",
    "Alternates least squares for control points, projection of parameters, and least squares for weights"
)]
internal sealed record IterativeWeights : CurveMethod
{
    [Setting("Rounds on each knot vector", Min = 1)]
    public int Rounds { get; init; } = 20;

    [Setting("Reach a given size by inserting knots at the worst point, as for a tolerance")]
    public bool InsertKnots { get; init; }

    internal override Vary? PreferredVary => InsertKnots ? Vary.Both : Vary.Weights;

    protected override IEnumerable<double[]> Knots(CurveSearch search) =>
        search.Refining(
            InsertKnots ? search.Task.KnotsBy(KnotRule.Nktp, search.Task.SmallestCount) : base.Knots(search).First(),
            AtWorstPoint
        );

    protected override CurveDraft Fit(CurveSearch search, double[] knots)
    {
        // Projection onto a coarser curve can put points on a wrong branch, so its parameters must earn their place.
        CurveDraft draft = search.Solve(knots); // (8)
        if (
            search.Latest is { } coarser
            && search.Solve(knots, default, search.CorrectedParameters(coarser)) is var warm
            && search.SumOfSquares(warm) < search.SumOfSquares(draft)
        )
            draft = warm;
        for (int round = 0; round < Rounds && search.Search.TrySpend(draft.Spline.DistinctCount); round++)
        {
            double[] parameters = search.CorrectedParameters(draft); // (11)
            double[] step = WeightStep(search.Data, draft.Spline, parameters); // (18)
            CurveDraft unmoved = search.Task.MeasuresClosest
                ? search.Solve(knots, draft.Spline.Weights(), parameters)
                : draft;
            draft = WeightSlopes.FirstImprovement(search, unmoved, step, weights =>
                search.Solve(knots, weights, parameters)
            ) ?? unmoved;
            if (!search.Task.MeasuresClosest && ReferenceEquals(draft, unmoved))
                break;
        }

        return draft;
    }

    /// <summary>Kept off the span's ends: the worst point is often beside a knot, and knots piled up there make a cusp.</summary>
    private static double AtWorstPoint(double from, double to, double worst) =>
        Math.Clamp(worst, double.Lerp(from, to, 0.2), double.Lerp(from, to, 0.8));

    /// <summary>
    /// The paper drops the normal matrix's smallest singular value. Its vector is known to be the weights themselves,
    /// since scaling them all changes nothing, so a banded solve and a projection give that step in linear time.
    /// </summary>
    private static double[] WeightStep(CurveData data, Spline spline, double[] parameters)
    {
        var (normal, step) = WeightSlopes.NormalEquations(data, spline, parameters);
        double largest = Enumerable.Range(0, step.Length).Max(i => normal[i, i]);
        for (int i = 0; i < step.Length; i++)
            normal[i, i] += 1e-10 * largest;
        if (!normal.TryFactor())
            return new double[step.Length];
        normal.Solve(step);
        double[] weights = spline.Weights()[..step.Length];
        Vectors.AddScaled(step, -Vectors.Dot(step, weights) / Vectors.Dot(weights, weights), weights);
        return step;
    }
}
