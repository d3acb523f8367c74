namespace Metaheur.Optimizers;

/// <summary>Points in, surface out.</summary>
public static class SurfaceFitter
{
    private const int MostSamplings = 3;

    /// <summary>Fits a surface to a cloud or a grid. If cancelled, it returns the best surface so far.</summary>
    /// <exception cref="InputException">The options do not suit the points or the method.</exception>
    public static SurfaceFit Fit(
        PointSet points,
        SurfaceOptions? options = null,
        FitSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        (options, settings) = (options ?? new SurfaceOptions(), settings ?? new FitSettings());
        var problem = new SurfaceProblem(
            points,
            options with
            {
                Vary = options.Vary ?? (options.Rational ? Vary.Both : settings.Method.PreferredVary),
            }
        );
        return new SurfaceFit(problem, settings.Method.Solve(problem, settings.ForSearch(), cancellation));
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
    )
    {
        settings = Subdivision.Settings(sampling, options.Tolerance, settings);
        options =
            sampling == Sampling.Auto ? options : options with { Parameters = Subdivision.ParametersFor(sampling) };
        FitObjective? asked = null;
        for (
            int attempt = 1,
                side = Math.Max(
                    100,
                    6 * Math.Max(options.ControlPoints?.Rows ?? 0, options.ControlPoints?.Columns ?? 0)
                );
            ;
            attempt++, side *= 2
        )
        {
            double[] Line(AxisBasis axis) =>
                sampling == Sampling.Auto
                    ? axis.Samples(2 * attempt, side)
                    : CurveSampler.Steps([axis.Start, axis.End], Math.Max(side, 4 * axis.Cells));
            double[] u = Line(surface.Pieces.U),
                v = Line(surface.Pieces.V);
            SurfaceFit fit = Fit(
                new PointSet(u.SelectMany(_ => v, surface.PointAt), 3),
                options with
                {
                    Grid = new GridSize(u.Length, v.Length),
                },
                settings,
                cancellation
            );

            double[] fineU = CurveSampler.Steps(u, 2),
                fineV = CurveSampler.Steps(v, 2);
            double worst = options.ZOfXy
                ? 0
                : Enumerable
                    .Range(0, fineU.Length * fineV.Length)
                    .Max(k =>
                    {
                        var (i, j) = int.DivRem(k, fineV.Length);
                        Uv near = fit.Parameters[(i / 2 * v.Length) + (j / 2)],
                            far = fit.Parameters[((i + 1) / 2 * v.Length) + ((j + 1) / 2)],
                            between = new((near.U + far.U) / 2, (near.V + far.V) / 2);
                        return fit
                            .Surface.Pieces.Descend(surface.PointAt(fineU[i], fineV[j]).Lanes, ref between)
                            .Length();
                    });
            asked ??= fit.Task.Objective;
            bool samplesAreMet =
                fit.ToleranceMet == true || (attempt > 1 && fit.MaxError <= asked.Tolerance * asked.Scale);
            var checkedFit = (SurfaceFit)
                (samplesAreMet ? fit with { ToleranceMet = true, Shortfall = null } : fit).Including(worst, asked);
            if (
                checkedFit.ToleranceMet != false
                || !samplesAreMet
                || attempt == MostSamplings
                || cancellation.IsCancellationRequested
            )
                return checkedFit;

            // The fit spends all its tolerance on the samples, so the next keeps some in hand.
            options = options with
            {
                Tolerance =
                    fit.Task.Objective.Tolerance * asked.Scale * Math.Clamp(0.95 * fit.MaxError / worst, 0.5, 0.9),
            };
        }
    }
}
