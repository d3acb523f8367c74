namespace Metaheur.Cli;

internal sealed class FitCurveVerb()
    : FitVerb<CurveOptions, CurveFit>(
        "fit",
        "Fit a NURBS curve to points.",
        "airfoil.dat --tolerance 1e-4 -o airfoil.step",
        "A file of points in order along the curve, - for standard input, or a JSON curve to convert"
    )
{
    protected override FitGoal GoalOf(CurveOptions options) =>
        FitObjective.GoalOf(options.ControlPoints is not null, options.Tolerance);

    protected override CurveFit Fit(
        PointFile file,
        CurveOptions options,
        Sampling sampling,
        FitSettings settings,
        CancellationToken interrupted
    ) =>
        file switch
        {
            { Surface: not null } => throw new InputException("that file holds a surface; convert it with fit-surface"),
            { Curve: { } curve } => CurveFitter.Convert(curve, options, sampling, settings, interrupted),
            _ => CurveFitter.Fit(file.Points, options, settings, interrupted),
        };

    protected override FitSummary Summarize(CurveFit fit, string method) =>
        new(fit, method, fit.Curve.Degree)
        {
            Extras = fit.Outliers.Count == 0 ? [] : [("outliers", fit.Outliers.Count)],
            Remark =
                fit.Outliers.Count == 0
                    ? null
                    : $"{fit.Outliers.Count} outliers, up to {Figure.Of(fit.Distances.Max())} away, are left out of these errors",
        };
}
