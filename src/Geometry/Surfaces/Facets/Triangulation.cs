namespace Metaheur.Geometry;

/// <summary>
/// The Delaunay triangulation of places in a plane. Each is inserted into the triangle that holds it, and edges are
/// then flipped until no circumcircle holds a vertex (Lawson, "Software for C1 surface interpolation"). Coordinates are
/// whole numbers, so every test is exact, on a lattice too.
/// <para>Triangle t has the edges 3t to 3t + 2, anticlockwise. An edge's twin is its other side.</para>
/// </summary>
internal sealed class Triangulation
{
    /// <summary>Coordinates lie strictly between 0 and this, which keeps the circle test within 128 bits.</summary>
    public const int Side = 1 << 28;

    /// <summary>The corners of the whole square are the first vertices.</summary>
    public const int SquareCorners = 4;

    private const int NoTwin = -1;

    private readonly List<(long X, long Y)> vertices = [(0, 0), (Side, 0), (Side, Side), (0, Side)];
    private readonly List<int> starts = [0, 1, 2, 0, 2, 3];
    private readonly List<int> twins = [NoTwin, NoTwin, 3, 2, NoTwin, NoTwin];
    private readonly Stack<int> suspects = new();
    private int latest;

    public int VertexCount => vertices.Count;

    public int EdgeCount => starts.Count;

    public (long X, long Y) this[int vertex] => vertices[vertex];

    public int From(int edge) => starts[edge];

    public int To(int edge) => starts[Next(edge)];

    /// <summary>The triangle across an edge, or its own if there is none.</summary>
    public int Across(int edge) => (twins[edge] == NoTwin ? edge : twins[edge]) / 3;

    /// <summary>Twice the area between an edge and a place, positive on the side of the edge's triangle.</summary>
    public long AreaWith(int edge, (long X, long Y) place)
    {
        var (fromX, fromY) = vertices[From(edge)];
        var (toX, toY) = vertices[To(edge)];
        return ((toX - fromX) * (place.Y - fromY)) - ((toY - fromY) * (place.X - fromX));
    }

    /// <summary>The triangle that holds a place, found by walking towards it from another.</summary>
    public int Locate((long X, long Y) place, int triangle)
    {
        int side = 0;
        while (side < 3)
        {
            int edge = (3 * triangle) + side;
            side++;
            if (AreaWith(edge, place) < 0)
            {
                triangle = Across(edge);
                side = 0;
            }
        }
        return triangle;
    }

    /// <summary>Adds a vertex, unless there is one at that place. It is quick if the last one was near.</summary>
    public bool TryAdd((long X, long Y) place)
    {
        latest = Locate(place, latest);
        int first = 3 * latest;
        for (int edge = first; edge < first + 3; edge++)
        {
            if (vertices[From(edge)] == place)
                return false;
        }

        vertices.Add(place);
        Split(first, vertices.Count - 1);
        while (suspects.TryPop(out int edge))
        {
            if (twins[edge] != NoTwin && CircleHoldsOpposite(edge))
                Flip(edge);
        }
        return true;
    }

    private static int Next(int edge) => edge % 3 == 2 ? edge - 2 : edge + 1;

    private static int Previous(int edge) => Next(Next(edge));

    /// <summary>Makes three triangles of one. A vertex on an edge leaves one flat, which a flip removes.</summary>
    private void Split(int first, int vertex)
    {
        int second = starts.Count;
        int third = second + 3;
        starts.AddRange(starts[first + 1], starts[first + 2], vertex, starts[first + 2], starts[first], vertex);
        twins.AddRange(NoTwin, NoTwin, NoTwin, NoTwin, NoTwin, NoTwin);
        starts[first + 2] = vertex;
        Join(second, twins[first + 1]);
        Join(third, twins[first + 2]);
        Join(first + 1, second + 2);
        Join(second + 1, third + 2);
        Join(third + 1, first + 2);
        suspects.Push(first);
        suspects.Push(second);
        suspects.Push(third);
    }

    /// <summary>Swaps the diagonal of the two triangles at an edge that faces the new vertex.</summary>
    private void Flip(int edge)
    {
        int twin = twins[edge];
        int before = Previous(edge);
        int twinBefore = Previous(twin);
        starts[edge] = starts[twinBefore];
        starts[twin] = starts[before];
        Join(edge, twins[twinBefore]);
        Join(twin, twins[before]);
        Join(before, twinBefore);
        suspects.Push(edge);
        suspects.Push(Next(twin));
    }

    private void Join(int edge, int twin)
    {
        twins[edge] = twin;
        if (twin != NoTwin)
            twins[twin] = edge;
    }

    /// <summary>Whether the circle round an edge's triangle holds the vertex across that edge.</summary>
    private bool CircleHoldsOpposite(int edge)
    {
        var (originX, originY) = vertices[From(Previous(twins[edge]))];
        (long X, long Y) Offset(int of) => (vertices[From(of)].X - originX, vertices[From(of)].Y - originY);
        static Int128 Term((long X, long Y) a, (long X, long Y) b, (long X, long Y) c) =>
            Math.BigMul((a.X * a.X) + (a.Y * a.Y), (b.X * c.Y) - (b.Y * c.X));

        var first = Offset(edge);
        var second = Offset(Next(edge));
        var third = Offset(Previous(edge));
        return Term(first, second, third) + Term(second, third, first) + Term(third, first, second) > 0;
    }
}
