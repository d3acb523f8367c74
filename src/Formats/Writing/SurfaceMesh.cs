namespace Metaheur.Formats;

/// <summary>A grid of parameters on a surface. Every knot is among them, so creases stay sharp.</summary>
internal sealed class SurfaceMesh(NurbsSurface surface)
{
    // The fewest steps in each direction. They are round numbers, and bound no error.
    private const int StepsPerSpan = 4;
    private const int StepsInAll = 100;

    private readonly double[] alongU = surface.Pieces.U.Samples(StepsPerSpan, StepsInAll);
    private readonly double[] alongV = surface.Pieces.V.Samples(StepsPerSpan, StepsInAll);

    /// <summary>Of the vertices, with v running fastest.</summary>
    public IEnumerable<Uv> Parameters() => from u in alongU from v in alongV select new Uv(u, v);

    public Point[] Vertices() => [.. Parameters().Select(at => surface.PointAt(at.U, at.V))];

    /// <summary>Indices of vertices, two triangles to a cell. Each winds about the surface's normal.</summary>
    public List<(int A, int B, int C)> Triangles()
    {
        List<(int, int, int)> triangles = [];
        for (int i = 0; i < alongU.Length - 1; i++)
        {
            for (int j = 0; j < alongV.Length - 1; j++)
            {
                int corner = (i * alongV.Length) + j;
                int nextInU = corner + alongV.Length;
                int nextInV = corner + 1;
                int opposite = nextInU + 1;
                triangles.Add((corner, nextInU, opposite));
                triangles.Add((corner, opposite, nextInV));
            }
        }

        return triangles;
    }
}
