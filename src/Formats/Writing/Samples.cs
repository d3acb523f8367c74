namespace Metaheur.Formats;

/// <summary>Shapes as points: polylines, meshes and tables. Every knot is among the samples, so corners stay sharp.</summary>
internal static class Samples
{
    public static double[] Parameters(NurbsCurve curve) =>
        new AxisBasis(curve.Degree, curve.Spline.Knots).Samples(16, 1000);

    public static void WriteCsv(TextWriter writer, NurbsCurve curve)
    {
        writer.WriteLine(curve.Dimension == 2 ? "x,y,u" : "x,y,z,u");
        foreach (double u in Parameters(curve))
            writer.WriteLine($"{Csv.Coordinates(curve.PointAt(u), curve.Dimension)},{Csv.Number(u)}");
    }

    public static void WriteCsv(TextWriter writer, NurbsSurface surface)
    {
        writer.WriteLine("x,y,z,u,v");
        foreach (var (u, v) in Mesh(surface).Vertices)
            writer.WriteLine($"{Csv.Coordinates(surface.PointAt(u, v), 3)},{Csv.Number(u)},{Csv.Number(v)}");
    }

    public static void WriteObj(TextWriter writer, NurbsCurve curve, string name)
    {
        double[] parameters = Parameters(curve);
        WriteVertices(writer, name, parameters.Select(curve.PointAt));
        for (int i = 1; i < parameters.Length; i++)
            writer.WriteLine($"l {i} {i + 1}");
    }

    public static void WriteObj(TextWriter writer, NurbsSurface surface, string name)
    {
        var (vertices, triangles) = Mesh(surface);
        WriteVertices(writer, name, vertices.Select(at => surface.PointAt(at.U, at.V)));
        foreach (int[] triangle in triangles)
            writer.WriteLine($"f {triangle[0] + 1} {triangle[1] + 1} {triangle[2] + 1}");
    }

    /// <summary>Binary STL, whose numbers have single precision.</summary>
    public static void WriteStl(Stream stream, NurbsSurface surface, string name)
    {
        var (vertices, triangles) = Mesh(surface);
        Point[] points = Array.ConvertAll(vertices, at => surface.PointAt(at.U, at.V));
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);

        // A header that began with "solid" would be taken for the text form.
        writer.Write(Encoding.ASCII.GetBytes($"Metaheur {CadText.Plain(name)}".PadRight(80)));
        writer.Write(triangles.Length);
        foreach (Point[] corners in triangles.Select(triangle => Array.ConvertAll(triangle, index => points[index])))
        {
            foreach (
                Point vector in corners.Prepend(
                    Point.From((corners[1] - corners[0]).Cross(corners[2] - corners[0]).Lanes.Direction())
                )
            )
                Array.ForEach([vector.X, vector.Y, vector.Z], value => writer.Write((float)value));
            writer.Write((ushort)0);
        }
    }

    /// <summary>A grid of parameters, and triangles that wind about the surface's normal.</summary>
    private static (Uv[] Vertices, int[][] Triangles) Mesh(NurbsSurface surface)
    {
        double[] u = surface.Pieces.U.Samples(4, 100),
            v = surface.Pieces.V.Samples(4, 100);
        int n = v.Length;
        return (
            [.. u.SelectMany(_ => v, (first, second) => new Uv(first, second))],
            [
                .. Enumerable
                    .Range(0, (u.Length - 1) * n)
                    .Where(k => k % n < n - 1)
                    .SelectMany(k => new int[][] { [k, k + n, k + n + 1], [k, k + n + 1, k + 1] }),
            ]
        );
    }

    private static void WriteVertices(TextWriter writer, string name, IEnumerable<Point> points)
    {
        writer.WriteLine($"o {CadText.Plain(name)}");
        foreach (Point point in points)
            writer.WriteLine($"v {Csv.Coordinates(point, 3).Replace(',', ' ')}");
    }
}
