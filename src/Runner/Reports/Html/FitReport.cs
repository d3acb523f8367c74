namespace Metaheur.Runner;

/// <summary>One fit as a page to judge it by.</summary>
internal static class FitReport
{
    public static void Save(ShapeFit fit, string path, string name)
    {
        var (size, degree, rational) = fit is SurfaceFit { Surface: var surface }
            ? ($"{surface.CountU} by {surface.CountV}", surface.DegreeU, surface.IsRational)
            : ($"{fit.ControlPointCount}", ((CurveFit)fit).Curve.Degree, ((CurveFit)fit).Curve.IsRational);
        string tolerance = fit.ToleranceMet switch
        {
            true => " The tolerance is met.",
            false => $" The tolerance is not met: {fit.Shortfall}.",
            null => "",
        };
        HtmlPage page = new HtmlPage(name).Text(
            "p",
            $"A {(rational ? "rational" : "polynomial")} {(fit is SurfaceFit ? "surface" : "curve")} of degree {degree} with {size} control points comes within {Figure.Of(fit.MaxError)} of "
                + $"{fit.Points.Count - ((fit as CurveFit)?.Outliers.Count ?? 0)} points; the RMS distance is {Figure.Of(fit.RmsError)}.{tolerance}",
            "lead"
        );
        if (fit is CurveFit curves)
        {
            NurbsCurve curve = curves.Curve;
            page.Figure(CurvePlots.Construction(curves))
                .Figure(CurvePlots.Errors(curves))
                .Figure(CurvePlots.Comb(curves));
            page.Folded("Knots", () => page.Text("p", string.Join(' ', curve.Knots.Select(knot => Csv.Number(knot)))));
            page.Folded("Control points", () =>
                page.Table(
                    ["", .. "xyz"[..curve.Dimension].Select(axis => $"{axis}"), "weight"],
                    curve.ControlPoints.Select(
                        (point, i) =>
                            (string[])
                                [
                                    $"{i + 1}",
                                    .. Csv.Coordinates(point, curve.Dimension).Split(','),
                                    Csv.Number(curve.Weights[i]),
                                ]
                    )
                )
            );
        }
        else if (fit is SurfaceFit surfaces)
        {
            page.Text(
                "p",
                $"Of the residuals, unfiltered: Sa {Figure.Of(surfaces.Sa)}, Sq {Figure.Of(surfaces.Sq)}, Sz {Figure.Of(surfaces.Sz)}."
            );
            page.Figure(SurfacePlots.Shaded(surfaces.Surface, fit.Points, side: 64))
                .Figure(SurfacePlots.Residuals(surfaces));
        }

        page.Save(path);
    }
}
