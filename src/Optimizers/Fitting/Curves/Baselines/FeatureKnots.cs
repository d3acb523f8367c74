namespace Metaheur.Optimizers;

/// <summary>
/// Yeh and others' FAKP. A spline of order p errs by about |C⁽ᵖ⁾|·hᵖ on a span of width h, so knots share the
/// integral of the feature |C⁽ᵖ⁾|^(1/p).
/// </summary>
[Named("feature-knots", "Knots placed at once from a high derivative of the data (FAKP)")]
internal sealed record FeatureKnots : CurveMethod
{
    public override Vary? Varies => Vary.Knots;

    protected override bool CanResume(CurveSearch search, CurveDraft start) => false;

    protected override IEnumerable<double[]> Knots(CurveSearch search)
    {
        Polyline line = search.Data.ToPolyline();
        double[] u = line.Parameters;
        int order = Math.Min(search.Degree + 1, line.Count - 1);
        Double4[] differences = DividedDifferences(line, order);

        // Each difference belongs to the middle of the points that it is made from.
        double FeatureAt(int point)
        {
            int nearest = Math.Clamp(point - (order / 2), 0, differences.Length - 1);
            return Portable.Pow(differences[nearest].Length(), 1.0 / order);
        }

        var features = new KnotDensity(u, i => 0.5 * (FeatureAt(i) + FeatureAt(i + 1)) * (u[i + 1] - u[i]));
        return search.GrowingSizes().Select(size => features.Divide(size - search.Degree));
    }

    /// <summary>They are proportional to the derivative of that order.</summary>
    private static Double4[] DividedDifferences(Polyline line, int order)
    {
        double[] u = line.Parameters;
        Double4[] differences = line.Points;
        for (int level = 1; level <= order; level++)
        {
            var next = new Double4[differences.Length - 1];
            for (int i = 0; i < next.Length; i++)
                next[i] = (differences[i + 1] - differences[i]) / (u[i + level] - u[i]);
            differences = next;
        }
        return differences;
    }
}
