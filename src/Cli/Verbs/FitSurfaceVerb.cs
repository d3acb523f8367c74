namespace Metaheur.Cli;

internal sealed class FitSurfaceVerb()
    : FitVerb<SurfaceOptions, SurfaceFit>(
        "fit-surface",
        "Fit a NURBS surface to a cloud or a grid.",
        "scan.ply --control-points 20x20 -o scan.step",
        "A file of points or a matrix of heights, - for standard input, or a JSON surface to convert"
    )
{
    protected override SurfaceFit Fit(
        PointFile file,
        SurfaceOptions options,
        Sampling sampling,
        FitSettings settings,
        CancellationToken interrupted
    )
    {
        if (file.Curve is not null)
            throw new InputException("that file holds a curve; convert it with fit");
        if (file.Surface is not null)
            return SurfaceFitter.Convert(file.Surface, options, sampling, settings, interrupted);
        GridSize? grid = options.Grid ?? SurfaceSource.GridOf(file);
        return SurfaceFitter.Fit(file.Points, options with { Grid = grid }, settings, interrupted);
    }

    protected override FitSummary Summarize(SurfaceFit fit, string method) =>
        new(fit, method, fit.Surface.DegreeU)
        {
            Size = $"{fit.Surface.CountU}x{fit.Surface.CountV}",
            Extras =
            [
                ("controlPointsU", fit.Surface.CountU),
                ("controlPointsV", fit.Surface.CountV),
                ("sa", fit.Sa),
                ("sq", fit.Sq),
                ("sz", fit.Sz),
            ],
            Remark =
                $"residuals, unfiltered: Sa {NumberText.Of(fit.Sa)}, "
                + $"Sq {NumberText.Of(fit.Sq)}, Sz {NumberText.Of(fit.Sz)}",
        };
}
