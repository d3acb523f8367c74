namespace Metaheur.Optimizers;

/// <summary>Points in, surface out.</summary>
public static class SurfaceFitter
{
    /// <summary>Fits a surface to a cloud or a grid. If cancelled, it returns the best surface so far.</summary>
    /// <exception cref="InputException">The options do not suit the points or the method.</exception>
    public static SurfaceFit Fit(
        PointSet points,
        SurfaceOptions? options = null,
        FitSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new SurfaceOptions();
        settings ??= new FitSettings();
        Optimizer method = settings.Method;
        var problem = new SurfaceProblem(
            points,
            options with
            {
                Vary = method.VaryFor(options.Vary, options.Rational),
            }
        );
        return new SurfaceFit(problem, method.Solve(problem, settings.ForSearch(), cancellation));
    }

    /// <summary>
    /// Approximates a surface by another, which is polynomial unless the options say otherwise.
    /// The largest error is measured on four times as many points as were fitted.
    /// </summary>
    /// <exception cref="InputException">The options do not suit the surface or the method.</exception>
    public static SurfaceFit Convert(
        NurbsSurface surface,
        SurfaceOptions options,
        Sampling sampling = Sampling.Auto,
        FitSettings? settings = null,
        CancellationToken cancellation = default
    ) => SurfaceConversion.Run(surface, options, sampling, settings, cancellation);
}
