namespace Metaheur.Problems;

/// <summary>Adds points along a polyline's segments, so that least squares sees them and corners stand out.</summary>
internal static class SegmentFiller
{
    /// <summary>No step is longer than the whole polyline over this. Empirical.</summary>
    private const int LeastStepsInAll = 400;

    /// <summary>
    /// A corner is told from a bend by the points beside it, so each segment gets at least this many steps.
    /// </summary>
    private const int LeastStepsPerSegment = 4;

    /// <summary>
    /// A segment shorter than this share of the whole needs none, which keeps a dense polyline as it is.
    /// </summary>
    private const double ShortestToFill = 1e-4;

    /// <summary>
    /// The vertices and the points between, each as the vertex before it and a share of the way to the next.
    /// </summary>
    public static IEnumerable<(int Vertex, double Share)> Places(Double4[] vertices, bool closed)
    {
        double LengthAfter(int i) =>
            closed || i + 1 < vertices.Length ? (vertices[(i + 1) % vertices.Length] - vertices[i]).Length() : 0;
        double total = Enumerable.Range(0, vertices.Length).Sum(LengthAfter);
        for (int i = 0; i < vertices.Length; i++)
        {
            double share = LengthAfter(i) / total;
            int steps = share > ShortestToFill ? Math.Max(LeastStepsPerSegment, (int)(share * LeastStepsInAll) + 1) : 1;
            for (int k = 0; k < steps; k++)
                yield return (i, (double)k / steps);
        }
    }
}
