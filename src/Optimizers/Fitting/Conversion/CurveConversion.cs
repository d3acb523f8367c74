namespace Metaheur.Optimizers;

/// <summary>
/// Converts a curve by fitting dense samples of it, and checking it both ways between them. If it meets the tolerance
/// only at the samples, they were too few, and it is done again with more. The check samples too, so it is no proof.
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

    /// <summary>A smaller jump of direction, in radians, is taken for the rounding of a smooth joint.</summary>
    private const double LeastCorner = Math.PI / 180;

    /// <summary>
    /// Directions are taken this share of a span from a knot, since the curve may stand still at a corner.
    /// </summary>
    private const double BesideKnot = 1e-6;

    public static CurveFit Run(
        NurbsCurve curve,
        CurveOptions options,
        Sampling sampling,
        FitSettings? settings,
        CancellationToken cancellation
    )
    {
        var attempts = new ConversionAttempts(
            Subdivision.Settings(sampling, options.Tolerance, settings),
            cancellation
        );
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
            int[]? corners = CornersAmong(parameters, curve, options, sampling);
            CurveFit fit = CurveFitter.Fit(
                samples,
                options with
                {
                    KnownCorners = corners,
                },
                attempts.Next,
                cancellation
            );

            Point[] denser = Array.ConvertAll(CurveSampler.Steps(parameters, ChecksPerSample), curve.PointAt);
            CurveFit checkedFit = fit.CheckedAgainst(curve, parameters, denser, ChecksPerSample);
            bool missesOnlyBetween = fit.ToleranceMet == true && checkedFit.ToleranceMet == false;
            if (!attempts.Add(checkedFit, wantsAnother: missesOnlyBetween && attempt < MostAttempts))
                return (CurveFit)attempts.Result!;
            count *= SampleGrowth;
        }
    }

    /// <summary>
    /// The indices of the samples at which the curve's direction jumps. Null if its knots are not sampled.
    /// </summary>
    private static int[]? CornersAmong(double[] parameters, NurbsCurve curve, CurveOptions options, Sampling sampling)
    {
        if (sampling != Sampling.Auto || options.Robust || options.Polyline)
            return null;
        Spline spline = curve.Spline;
        var pieces = PiecewiseCurve.Of(spline);
        int[] spans =
        [
            .. Enumerable.Range(spline.Degree, spline.Count - spline.Degree).Where(span => pieces.Width(span) > 0),
        ];
        List<int> corners = [];
        for (int k = options.Closed ? 0 : 1; k < spans.Length; k++)
        {
            int before = spans[(k + spans.Length - 1) % spans.Length];
            double knot = spline.Knots[spans[k]];
            double justBefore = pieces.EndOf(before) - (BesideKnot * pieces.Width(before));
            Double4 arriving = pieces.JetAt(before, justBefore).Velocity;
            Double4 leaving = pieces.JetAt(spans[k], knot + (BesideKnot * pieces.Width(spans[k]))).Velocity;
            if (Polyline.Turn(-arriving, Double4.Zero, leaving) > LeastCorner)
                corners.Add(Monotone.FirstAtOrAbove(parameters, knot));
        }
        return [.. corners];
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
