namespace Metaheur.Geometry;

/// <summary>
/// Estimates how far a smooth surface through a mesh's points may be from its facets. Each point gets the plane
/// through it that best fits its neighbours, and what that plane misses says how much the data bends there. Beyond the
/// points, the surface may go on at the last slope. The constants are empirical, and the estimate is no bound.
/// </summary>
internal static class HeightDoubts
{
    /// <summary>The share of the plane's largest miss. A paraboloid needs a quarter, and more across a hole.</summary>
    private const double ShareOfMiss = 0.3;

    /// <summary>
    /// The least doubt, as a share of the largest step to a neighbour, for bends that the points hide.
    /// </summary>
    private const double ShareOfStep = 0.1;

    /// <summary>Beyond the points, the slope may grow by this factor.</summary>
    private const double SlopeGrowth = 1.5;

    /// <summary>Neighbours nearer than this share of the spacing count no more, as their slopes are noise.</summary>
    private const double NearestShare = 0.5;

    /// <summary>Ringing is passed on to at least so many points in a row.</summary>
    private const int RingingPasses = 4;

    /// <summary>Keeps the slope across a single line of neighbours at zero.</summary>
    private const double Ridge = 1e-3;

    /// <summary>One for each vertex.</summary>
    public static double[] Of(HeightMesh mesh, Double4[] slopes)
    {
        var own = new double[slopes.Length];
        foreach (var (vertex, neighbour) in EdgesBetweenPoints(mesh))
        {
            Double4 step = mesh[neighbour] - mesh[vertex];
            double miss = Math.Abs(step[2] - slopes[vertex].Dot(step));
            own[vertex] = Math.Max(own[vertex], Math.Max(ShareOfMiss * miss, ShareOfStep * Math.Abs(step[2])));
        }

        double[] doubts = RaisedToNeighbours(mesh, own);
        for (int pass = 0; pass < RingingPasses; pass++)
        {
            foreach (var (vertex, neighbour) in EdgesBetweenPoints(mesh))
                doubts[vertex] = Math.Max(doubts[vertex], Facets.RingingShare * doubts[neighbour]);
        }

        for (int vertex = 0; vertex < mesh.FrameCount; vertex++)
        {
            int point = mesh.NearestPoints[vertex];
            double reach = (mesh[vertex] - mesh[point]).Length();
            double slope = slopes[point].Length() + (own[point] / mesh.Spacing);
            doubts[vertex] = doubts[point] + (SlopeGrowth * slope * reach);
        }
        return doubts;
    }

    /// <summary>Raises the doubts to what the facets miss of points that a thinned mesh has left out.</summary>
    public static void Cover(double[] doubts, HeightMesh mesh, Uv[] places, double[] heights)
    {
        for (int point = 0; point < places.Length; point++)
        {
            var (triangle, shares) = mesh.Locate(places[point]);
            double miss = Math.Abs(heights[point] - mesh.HeightAt(triangle, shares));
            for (int corner = 0; corner < 3; corner++)
            {
                int vertex = mesh.Corner(triangle, corner);
                doubts[vertex] = Math.Max(doubts[vertex], miss);
            }
        }
    }

    /// <summary>A vertex of the frame stands for its nearest point, so that even a lone point has neighbours.</summary>
    private static IEnumerable<(int Vertex, int Neighbour)> EdgesBetweenPoints(HeightMesh mesh)
    {
        int PointOf(int vertex) => vertex < mesh.FrameCount ? mesh.NearestPoints[vertex] : vertex;

        for (int edge = 0; edge < mesh.Triangles.EdgeCount; edge++)
        {
            int from = mesh.Triangles.From(edge);
            int to = mesh.Triangles.To(edge);
            if (Math.Min(from, to) >= Triangulation.SquareCorners && PointOf(from) != PointOf(to))
                yield return (PointOf(from), PointOf(to));
        }
    }

    /// <summary>
    /// Those of the planes: least squares in which every direction counts alike, however far its neighbour is.
    /// </summary>
    public static Double4[] Slopes(HeightMesh mesh)
    {
        // The sums of x·(x, y, height) and of y·(x, y, height) are the two normal equations.
        var byX = new Double4[mesh.Triangles.VertexCount];
        var byY = new Double4[byX.Length];
        double nearest = NearestShare * mesh.Spacing;
        foreach (var (vertex, neighbour) in EdgesBetweenPoints(mesh))
        {
            Double4 step = mesh[neighbour] - mesh[vertex];
            double weight = 1 / (step.WithElement(2, 0).SquaredLength() + (nearest * nearest));
            byX[vertex] += step * (weight * step[0]);
            byY[vertex] += step * (weight * step[1]);
        }

        var slopes = new Double4[byX.Length];
        for (int vertex = 0; vertex < slopes.Length; vertex++)
        {
            Double4 first = byX[vertex] + Vector256.Create(Ridge, 0, 0, 0);
            Double4 second = byY[vertex] + Vector256.Create(0, Ridge, 0, 0);
            Double4 normal = first.Cross(second);
            slopes[vertex] = Vector256.Create(normal[0], normal[1], 0, 0) / -normal[2];
        }
        return slopes;
    }

    /// <summary>A plane may fit by chance, as at the border, so no doubt is below its neighbours' mean.</summary>
    private static double[] RaisedToNeighbours(HeightMesh mesh, double[] own)
    {
        var sums = new double[own.Length];
        var counts = new int[own.Length];
        foreach (var (vertex, neighbour) in EdgesBetweenPoints(mesh))
        {
            sums[vertex] += own[neighbour];
            counts[vertex]++;
        }

        var raised = new double[own.Length];
        for (int vertex = 0; vertex < own.Length; vertex++)
            raised[vertex] = Math.Max(own[vertex], sums[vertex] / Math.Max(1, counts[vertex]));
        return raised;
    }
}
