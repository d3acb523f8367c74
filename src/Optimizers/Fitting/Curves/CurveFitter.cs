namespace Metaheur.Optimizers;

/// <summary>Points in, curve out.</summary>
public static class CurveFitter
{
    /// <summary>
    /// Fits a curve to points that are in order along it. If cancelled, it returns the best curve so far.
    /// </summary>
    /// <exception cref="InputException">The options do not suit the points or the method.</exception>
    public static CurveFit Fit(
        PointSet points,
        CurveOptions? options = null,
        FitSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new CurveOptions();
        settings ??= new FitSettings();
        Optimizer method = settings.Method;
        RefuseCornersUnlessAuto(options, method);
        if (options.ControlPoints is null && !method.ChoosesSize)
            settings = settings with
            {
                Method = new SizeBisection(method, SharesBudget: settings.Evaluations is not null),
            };
        var problem = new CurveProblem(points, options with { Vary = method.VaryFor(options.Vary, options.Rational) });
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
    ) => CurveConversion.Run(curve, options, sampling, settings, cancellation);

    private static void RefuseCornersUnlessAuto(CurveOptions options, Optimizer method)
    {
        bool namesAnAngle = options.Corners != Corners.Auto && options.Corners != Corners.None;
        Optimizer lastStage = (method as Chain)?.Last ?? method;
        if (namesAnAngle && lastStage is not Auto)
            throw new InputException($"only auto keeps corners sharp; drop corners, or use {method.Name}+auto");
    }
}
