namespace Metaheur.Formats;

/// <summary>A JSON curve or surface as a file of points.</summary>
internal static class ShapeSamples
{
    private const int LargestFile = 256 << 20,
        CurveSamples = 1000,
        SurfaceSide = 100;

    public static PointFile Read(Stream stream, Encoding encoding)
    {
        if (stream.Length > LargestFile)
            throw new InputException($"is larger than {LargestFile >> 20} MB, the limit for JSON");
        using var reader = new StreamReader(stream, encoding, leaveOpen: true);
        string json = reader.ReadToEnd();
        if (!ShapeJson.HoldsSurface(json))
        {
            NurbsCurve curve = ShapeJson.ReadCurve(json);
            return new PointFile(
                new PointSet(
                    Steps(curve.Domain.Start, curve.Domain.End, CurveSamples).Select(curve.PointAt),
                    curve.Dimension
                ),
                $"a curve of degree {curve.Degree} with {curve.ControlPoints.Count} control points"
            )
            {
                Curve = curve,
            };
        }

        NurbsSurface surface = ShapeJson.ReadSurface(json);
        var (start, end) = surface.Domain;
        var points = new PointSet(
            Steps(start.U, end.U, SurfaceSide).SelectMany(_ => Steps(start.V, end.V, SurfaceSide), surface.PointAt),
            3
        );
        return new PointFile(points, $"a surface with {surface.CountU}x{surface.CountV} control points")
        {
            Surface = surface,
            Grid = (SurfaceSide, SurfaceSide),
        };
    }

    private static IEnumerable<double> Steps(double from, double to, int count) =>
        Enumerable.Range(0, count).Select(i => Math.Clamp(double.Lerp(from, to, i / (count - 1.0)), from, to));
}
