namespace Metaheur.Optimizers;

/// <summary>
/// Converts a curve by fitting dense samples of it, and checking the fit between them. If it meets the tolerance only
/// at the samples, they were too few, and it is done again with more. The check samples too, so it is no proof.
/// </summary>
internal static class CurveConversion
{
    /// <summary>The first attempt's samples. Both counts are empirical, and usually enough.</summary>
    private const int FewestSamples = 2000;

    private const int SamplesPerControlPoint = 40;

    private const int SampleGrowth = 4;

    private const int MostAttempts = 4;

    /// <summary>The fit is checked at this many points for each that it was given.</summary>
    private const int ChecksPerSample = 3;

    /// <summary>Ends within this share of the extent are one point, but for rounding.</summary>
    private const double ClosedGap = 1e-12;

    public static CurveFit Run(
        NurbsCurve curve,
        CurveOptions options,
        Sampling sampling,
        FitSettings? settings,
        CancellationToken cancellation
    )
    {
        settings = Subdivision.Settings(sampling, options.Tolerance, settings);
        options = options with
        {
            Parameters = Subdivision.ParametersFor(sampling) ?? options.Parameters,
            Closed = options.Closed || (IsClosed(curve) && !NeedsEnds(options)),
        };
        int controlPoints = Math.Max(curve.ControlPoints.Count, options.ControlPoints ?? 0);
        int count = Math.Max(FewestSamples, SamplesPerControlPoint * controlPoints);
        for (int attempt = 1; ; attempt++)
        {
            double[] parameters = CurveSampler.Parameters(curve, sampling, count);
            var samples = new PointSet(parameters.Select(curve.PointAt), curve.Dimension);
            CurveFit fit = CurveFitter.Fit(samples, options, settings, cancellation);

            Point[] denser = Array.ConvertAll(CurveSampler.Steps(parameters, ChecksPerSample), curve.PointAt);
            CurveFit checkedFit = fit.CheckedBetween(denser, ChecksPerSample);
            bool missesOnlyBetween = fit.ToleranceMet == true && checkedFit.ToleranceMet == false;
            if (!missesOnlyBetween || attempt == MostAttempts || cancellation.IsCancellationRequested)
                return checkedFit;
            count *= SampleGrowth;
        }
    }

    private static bool IsClosed(NurbsCurve curve)
    {
        double extent = UnitFrame.Around([.. curve.ControlPoints.Select(point => point.Lanes)]).Scale;
        double gap = curve.PointAt(curve.Domain.Start).DistanceTo(curve.PointAt(curve.Domain.End));
        return gap <= ClosedGap * extent;
    }

    private static bool NeedsEnds(CurveOptions options) =>
        options.FreeEnds || options.YOfX || options.StartTangent is not null || options.EndTangent is not null;
}
