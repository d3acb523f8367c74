namespace Metaheur.Formats;

/// <summary>A JSON curve or surface as a file of points, which are evenly spaced in its parameters.</summary>
internal static class ShapeSamples
{
    /// <summary>In bytes. Unlike a table, JSON is held in memory whole.</summary>
    private const int LargestFile = 256 << 20;

    // Round numbers, which do not follow the shape's detail.
    private const int CurveSamples = 1000;
    private const int SamplesPerSide = 100;

    public static PointFile Read(Stream stream, Encoding encoding)
    {
        if (stream.Length > LargestFile)
            throw new InputException($"is larger than {LargestFile >> 20} MB, the limit for JSON");
        using var reader = new StreamReader(stream, encoding, leaveOpen: true);
        string json = reader.ReadToEnd();
        return ShapeJson.HoldsSurface(json) ? Sample(ShapeJson.ReadSurface(json)) : Sample(ShapeJson.ReadCurve(json));
    }

    private static PointFile Sample(NurbsCurve curve)
    {
        double[] parameters = EvenSteps(curve.Domain.Start, curve.Domain.End, CurveSamples);
        var points = new PointSet(parameters.Select(curve.PointAt), curve.Dimension);
        string description = $"a curve of degree {curve.Degree} with {curve.ControlPoints.Count} control points";
        return new PointFile(points, description) { Curve = curve };
    }

    private static PointFile Sample(NurbsSurface surface)
    {
        var (start, end) = surface.Domain;
        double[] alongU = EvenSteps(start.U, end.U, SamplesPerSide);
        double[] alongV = EvenSteps(start.V, end.V, SamplesPerSide);
        IEnumerable<Point> points = from u in alongU from v in alongV select surface.PointAt(u, v);
        string description = $"a surface with {surface.CountU}x{surface.CountV} control points";
        return new PointFile(new PointSet(points, 3), description)
        {
            Surface = surface,
            Grid = (SamplesPerSide, SamplesPerSide),
        };
    }

    private static double[] EvenSteps(double start, double end, int count)
    {
        var steps = new double[count];
        for (int i = 0; i < count; i++)
        {
            // Rounding could put a step just outside the domain.
            steps[i] = Math.Clamp(Interpolation.Lerp(start, end, i / (count - 1.0)), start, end);
        }

        return steps;
    }
}
