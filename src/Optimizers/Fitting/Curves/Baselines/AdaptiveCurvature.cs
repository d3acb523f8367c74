namespace Metaheur.Optimizers;

/// <summary>Aguilar and others' AdpCrv, as Wang and others summarise it.</summary>
[Named("adaptive-curvature", "Knots at the peaks of curvature, then where they halve the turning of the worst span")]
internal sealed record AdaptiveCurvature : CurveMethod
{
    [Setting("The most peaks to start from; noise makes many", Min = 0)]
    public int Peaks { get; init; } = 8;

    internal override Vary? PreferredVary => Vary.Knots;

    protected override IEnumerable<double[]> Knots(CurveSearch search)
    {
        Polyline line = search.Data.ToPolyline();
        KnotDensity turning = line.CurvatureIntegral(1);
        int[] peaks = [.. line.CurvaturePeaks().Take(Math.Min(Peaks, search.SpansNear(int.MaxValue) / 2))];
        double[] first =
            peaks.Length + 1 >= search.SpansNear(0)
                ? [.. peaks.Select(peak => line.Parameters[peak])]
                : turning.Divide(search.SpansNear(0));
        return search.Refining(search.Around(first), (from, to, _) => turning.Halfway(from, to));
    }
}
