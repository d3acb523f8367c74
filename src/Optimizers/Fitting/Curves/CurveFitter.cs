namespace Metaheur.Optimizers;

/// <summary>Points in, curve out.</summary>
public static class CurveFitter
{
    private const int MostSamplings = 4;

    /// <summary>Fits a curve to points that are in order along it. If cancelled, it returns the best curve so far.</summary>
    /// <exception cref="InputException">The options do not suit the points or the method.</exception>
    public static CurveFit Fit(
        PointSet points,
        CurveOptions? options = null,
        FitSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        (options, settings) = (options ?? new CurveOptions(), settings ?? new FitSettings());
        Optimizer method = settings.Method;
        if (options.Corners.Degrees < 180 && (method as Chain)?.Last is not Auto && method is not Auto)
            throw new InputException($"only auto keeps corners sharp; drop corners, or use {method.Name}+auto");
        options = options with { Vary = options.Vary ?? (options.Rational ? Vary.Both : method.PreferredVary) };
        if (options.ControlPoints is null && !method.ChoosesSize)
            settings = settings with
            {
                Method = new SizeLadder(method, settings.ForSearch().Evaluations),
                Evaluations = null,
            };
        var problem = new CurveProblem(points, options);
        return new CurveFit(problem, settings.Method.Solve(problem, settings.ForSearch(), cancellation));
    }

    /// <summary>
    /// Approximates a curve by another, which is polynomial unless the options say otherwise.
    /// The largest error is measured on three times as many points as were fitted.
    /// </summary>
    /// <exception cref="InputException">The options do not suit the curve or the method.</exception>
    public static CurveFit Convert(
        NurbsCurve curve,
        CurveOptions options,
        Sampling sampling = Sampling.Auto,
        FitSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        settings = Subdivision.Settings(sampling, options.Tolerance, settings);
        options =
            sampling == Sampling.Auto ? options : options with { Parameters = Subdivision.ParametersFor(sampling) };
        double extent = UnitFrame.Around([.. curve.ControlPoints.Select(point => point.Lanes)]).Scale;
        bool loops = curve.PointAt(curve.Domain.Start).DistanceTo(curve.PointAt(curve.Domain.End)) <= 1e-12 * extent;
        options = options with
        {
            Closed =
                options.Closed
                || (loops && options is { FreeEnds: false, StartTangent: null, EndTangent: null, YOfX: false }),
        };
        for (
            int attempt = 1,
                count = Math.Max(2000, 40 * Math.Max(curve.ControlPoints.Count, options.ControlPoints ?? 0));
            ;
            attempt++, count *= 4
        )
        {
            double[] parameters = CurveSampler.Parameters(curve, sampling, count);
            CurveFit fit = Fit(
                new PointSet(parameters.Select(curve.PointAt), curve.Dimension),
                options,
                settings,
                cancellation
            );
            CurveFit checkedFit = fit.CheckedBetween([.. CurveSampler.Steps(parameters, 3).Select(curve.PointAt)], 3);
            if (
                checkedFit.ToleranceMet != false
                || fit.ToleranceMet == false
                || attempt == MostSamplings
                || cancellation.IsCancellationRequested
            )
                return checkedFit;
        }
    }
}
