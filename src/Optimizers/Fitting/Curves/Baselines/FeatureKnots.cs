namespace Metaheur.Optimizers;

/// <summary>Yeh and others' FAKP. A spline of order p errs by about |C⁽ᵖ⁾|·hᵖ on a span of width h, so knots share the integral of |C⁽ᵖ⁾|^(1/p).</summary>
[Named("feature-knots", "Knots placed at once from a high derivative of the data (FAKP)")]
internal sealed record FeatureKnots : CurveMethod
{
    internal override Vary? PreferredVary => Vary.Knots;

    protected override IEnumerable<double[]> Knots(CurveSearch search)
    {
        Polyline line = search.Data.ToPolyline();
        int order = Math.Min(search.Degree + 1, line.Count - 1);
        double[] u = line.Parameters;
        Double4[] differences = line.Points;
        for (int level = 1; level <= order; level++)
            differences = [.. differences.Skip(1).Select((next, i) => (next - differences[i]) / (u[i + level] - u[i]))];
        double Feature(int point) =>
            Math.Pow(differences[Math.Clamp(point - (order / 2), 0, differences.Length - 1)].Length(), 1.0 / order);
        var features = new KnotDensity(u, i => 0.5 * (Feature(i) + Feature(i + 1)) * (u[i + 1] - u[i]));
        return search.Placing(count => search.Around(features.Divide(count - search.Degree)));
    }
}
