namespace Metaheur.Runner;

/// <summary>What can be saved of a fit.</summary>
internal static class FitFiles
{
    public static void CheckPath(string path, bool forSurface) => ShapeFile.ExtensionOf(path, forSurface, ".html");

    /// <summary>A report ends with <paramref name="arguments"/>, those of the command that made the fit.</summary>
    public static void Save(ShapeFit fit, string path, LengthUnit unit, string name, string[]? arguments = null)
    {
        if (path.EndsWith(".html", StringComparison.OrdinalIgnoreCase))
            FitReport.Save(fit, path, name, arguments);
        else if (fit is CurveFit curveFit)
            ShapeFile.WriteCurve(path, curveFit.Curve, unit, name);
        else
            ShapeFile.WriteSurface(path, ((SurfaceFit)fit).Surface, unit, name);
    }

    /// <summary>
    /// A row for each point, in the order of the input, with its parameters and distance. A surface's distances are
    /// signed.
    /// </summary>
    public static void SaveResiduals(ShapeFit fit, string path) =>
        AtomicFile.WriteText(path, writer => WriteResiduals(writer, fit));

    private static void WriteResiduals(TextWriter writer, ShapeFit fit)
    {
        int dimension = fit is SurfaceFit ? 3 : fit.Points.Dimension;
        string coordinates = dimension == 2 ? "x,y" : "x,y,z";
        string parameters = fit is SurfaceFit ? "u,v" : "u";
        writer.WriteLine($"{coordinates},{parameters},distance");
        foreach (var (i, point) in fit.Points.Index())
        {
            IEnumerable<string> cells = ParametersAndDistance(fit, i).Select(value => Csv.Number(value));
            writer.WriteLine($"{Csv.Coordinates(point, dimension)},{string.Join(',', cells)}");
        }
    }

    private static double[] ParametersAndDistance(ShapeFit fit, int i) =>
        fit is SurfaceFit surfaceFit
            ? [surfaceFit.Parameters[i].U, surfaceFit.Parameters[i].V, surfaceFit.Residuals[i]]
            : [((CurveFit)fit).Parameters[i], fit.Distances[i]];
}
