namespace Metaheur.Runner;

/// <summary>What can be saved of a fit.</summary>
internal static class FitFiles
{
    public static void CheckPath(string path, bool forSurface) => ShapeFile.ExtensionOf(path, forSurface, ".html");

    public static void Save(ShapeFit fit, string path, LengthUnit unit, string name)
    {
        if (path.EndsWith(".html", StringComparison.OrdinalIgnoreCase))
            FitReport.Save(fit, path, name);
        else if (fit is CurveFit curves)
            ShapeFile.WriteCurve(path, curves.Curve, unit, name);
        else
            ShapeFile.WriteSurface(path, ((SurfaceFit)fit).Surface, unit, name);
    }

    /// <summary>A row for each point, in the order of the input, with its parameters and distance. A surface's distances are signed.</summary>
    public static void SaveResiduals(ShapeFit fit, string path) => AtomicFile.WriteText(path, writer =>
        {
            int dimension = fit is SurfaceFit ? 3 : fit.Points.Dimension;
            writer.WriteLine($"{(dimension == 2 ? "x,y" : "x,y,z")},{(fit is SurfaceFit ? "u,v" : "u")},distance");
            foreach (var (i, point) in fit.Points.Index())
            {
                double[] values = fit is SurfaceFit surface
                    ? [surface.Parameters[i].U, surface.Parameters[i].V, surface.Residuals[i]]
                    : [((CurveFit)fit).Parameters[i], fit.Distances[i]];
                writer.WriteLine(
                    $"{Csv.Coordinates(point, dimension)},{string.Join(',', values.Select(value => Csv.Number(value)))}"
                );
            }
        });
}
