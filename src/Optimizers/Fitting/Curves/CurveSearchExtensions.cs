namespace Metaheur.Optimizers;

/// <summary>Small steps that several methods for curves share.</summary>
internal static class CurveSearchExtensions
{
    extension(CurveSearch search)
    {
        public int FewestSpans => search.SmallestSize - search.Degree;

        public int MostSpans => search.LargestSize - search.Degree;

        /// <summary>The nearest number of spans that the fit allows.</summary>
        public int SpansNear(int wanted) => Math.Clamp(wanted, search.FewestSpans, search.MostSpans);

        /// <summary>The interior knots that a rule gives for a size.</summary>
        public double[] KnotsBy(KnotRule rule, int size) => search.Task.InteriorKnotsBy(rule, size);

        /// <summary>
        /// False if an earlier stage opened a closed curve at a corner, since its knots then belong to other
        /// parameters.
        /// </summary>
        public bool CanSolveOnKnotsOf(CurveDraft curve) => curve.Spline.Periodic == search.Options.Closed;

        /// <summary>Whether a curve is short of the size or the tolerance that is asked for.</summary>
        public bool NeedsMoreKnots(CurveDraft curve) =>
            curve.Spline.Count < search.Options.ControlPoints || curve.Error > search.Tolerance;

        /// <summary>Least squares on a curve's knots and weights, at the points' closest points on it.</summary>
        public CurveDraft SolveAgain(CurveDraft curve) =>
            search.Solve(curve.Knots(), curve.Spline.IsRational ? curve.Weights() : null, search.Project(curve));

        /// <summary>
        /// Whether one curve has the smaller sum of weighted squared distances, which is what least squares lowers
        /// whatever the fit's measure.
        /// </summary>
        public bool HasSmallerSquares(CurveDraft draft, CurveDraft other) =>
            SumOfSquares(search, draft) < SumOfSquares(search, other);
    }

    private static double SumOfSquares(CurveSearch search, CurveDraft draft)
    {
        ReadOnlySpan<double> weights = search.PointWeights.AsSpan();
        ReadOnlySpan<double> distances = draft.Distances.AsSpan();
        double sum = 0;
        for (int i = 0; i < distances.Length; i++)
            sum += weights[i] * distances[i] * distances[i];
        return sum;
    }
}
