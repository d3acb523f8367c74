namespace Metaheur.Optimizers;

/// <summary>Small calculations that several methods for curves share. None of them reaches the referee.</summary>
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
        /// The interior knots of a chain's earlier stage. Null if there was none, or if it opened a closed curve at a
        /// corner, since its knots then belong to other parameters.
        /// </summary>
        public double[]? InheritedKnots() =>
            search.Best is { } earlier && earlier.Spline.Periodic == search.Options.Closed ? earlier.Knots() : null;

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
