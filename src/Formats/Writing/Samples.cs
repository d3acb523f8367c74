namespace Metaheur.Formats;

/// <summary>
/// Shapes as points: polylines, meshes and tables. Every knot is among the samples, so corners stay sharp.
/// </summary>
internal static class Samples
{
    // The fewest steps along a curve. They are round numbers, and bound no error.
    private const int StepsPerSpan = 16;
    private const int StepsInAll = 1000;

    private const int StlHeaderLength = 80;
    private const ushort StlAttributeBytes = 0;

    public static double[] Parameters(NurbsCurve curve) =>
        new AxisBasis(curve.Degree, curve.Spline.Knots).Samples(StepsPerSpan, StepsInAll);

    public static void WriteCsv(TextWriter writer, NurbsCurve curve)
    {
        writer.WriteLine(curve.Dimension == 2 ? "x,y,u" : "x,y,z,u");
        foreach (double u in Parameters(curve))
            writer.WriteLine($"{Csv.Coordinates(curve.PointAt(u), curve.Dimension)},{Csv.Number(u)}");
    }

    public static void WriteCsv(TextWriter writer, NurbsSurface surface)
    {
        writer.WriteLine("x,y,z,u,v");
        foreach (var (u, v) in new SurfaceMesh(surface).Parameters())
            writer.WriteLine($"{Csv.Coordinates(surface.PointAt(u, v), 3)},{Csv.Number(u)},{Csv.Number(v)}");
    }

    /// <summary>A line element for each segment. OBJ numbers its vertices from 1.</summary>
    public static void WriteObj(TextWriter writer, NurbsCurve curve, string name)
    {
        double[] parameters = Parameters(curve);
        WriteObjVertices(writer, name, parameters.Select(curve.PointAt));
        for (int vertex = 1; vertex < parameters.Length; vertex++)
            writer.WriteLine($"l {vertex} {vertex + 1}");
    }

    /// <summary>A face element for each triangle.</summary>
    public static void WriteObj(TextWriter writer, NurbsSurface surface, string name)
    {
        var mesh = new SurfaceMesh(surface);
        WriteObjVertices(writer, name, mesh.Vertices());
        foreach (var (a, b, c) in mesh.Triangles())
            writer.WriteLine($"f {a + 1} {b + 1} {c + 1}");
    }

    /// <summary>Binary STL, whose numbers have single precision.</summary>
    public static void WriteStl(Stream stream, NurbsSurface surface, string name)
    {
        var mesh = new SurfaceMesh(surface);
        Point[] vertices = mesh.Vertices();
        List<(int A, int B, int C)> triangles = mesh.Triangles();
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);

        // A header that began with "solid" would be taken for the text form.
        string header = $"Metaheur {CadText.PlainName(name)}".PadRight(StlHeaderLength);
        writer.Write(Encoding.ASCII.GetBytes(header));
        writer.Write(triangles.Count);
        foreach (var (a, b, c) in triangles)
            WriteStlFacet(writer, vertices[a], vertices[b], vertices[c]);
    }

    private static void WriteStlFacet(BinaryWriter writer, Point a, Point b, Point c)
    {
        Point perpendicular = (b - a).Cross(c - a);
        Point normal = Point.From(perpendicular.Lanes.Direction());
        ReadOnlySpan<Point> vectors = [normal, a, b, c];
        foreach (Point vector in vectors)
        {
            writer.Write((float)vector.X);
            writer.Write((float)vector.Y);
            writer.Write((float)vector.Z);
        }

        writer.Write(StlAttributeBytes);
    }

    private static void WriteObjVertices(TextWriter writer, string name, IEnumerable<Point> points)
    {
        writer.WriteLine($"o {CadText.PlainName(name)}");
        foreach (Point point in points)
            writer.WriteLine($"v {Csv.Number(point.X)} {Csv.Number(point.Y)} {Csv.Number(point.Z)}");
    }
}
