namespace Metaheur.Cli;

internal sealed class FitCurveVerb()
    : FitVerb<CurveOptions, CurveFit>(
        "fit",
        "Fit a NURBS curve to points.",
        "airfoil.dat --tolerance 1e-4 -o airfoil.step",
        "A file of points in order along the curve, - for standard input, or a JSON curve to convert"
    )
{
    protected override CurveFit Fit(
        PointFile file,
        CurveOptions options,
        Sampling sampling,
        FitSettings settings,
        CancellationToken interrupted
    )
    {
        if (file.Surface is not null)
            throw new InputException("that file holds a surface; convert it with fit-surface");
        if (file.Curve is not null)
            return CurveFitter.Convert(file.Curve, options, sampling, settings, interrupted);
        return CurveFitter.Fit(file.Points, options, settings, interrupted);
    }

    protected override FitSummary Summarize(CurveFit fit, string method)
    {
        var summary = new FitSummary(fit, method, fit.Curve.Degree);
        int outliers = fit.Outliers.Count;
        if (outliers == 0)
            return summary;
        return summary with
        {
            Extras = [("outliers", outliers)],
            Remark =
                $"{outliers} outliers, up to {NumberText.Of(fit.Distances.Max())} away, "
                + "are left out of these errors",
        };
    }
}
