using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// The facets of points that lie over a plane, or of a function's values: a <see cref="HeightMesh"/>.
/// </summary>
internal sealed class HeightFacets : Facets
{
    /// <summary>However steep a surface is, this share of its height over the facets counts. Empirical.</summary>
    private const double LeastCosine = 0.1;

    /// <summary>
    /// The share of the data's slope that excuses a gap in height. With all of it, a surface on a flank could be
    /// several errors too high all along. Empirical.
    /// </summary>
    private const double SlopeCredit = 0.5;

    /// <summary>The slope at which a surface may leave the facets outside the rectangle. Empirical.</summary>
    private const double SlopeOutside = 2;

    /// <summary>Null for a function, whose places are its parameters.</summary>
    private readonly BasePlane? plane;
    private readonly Double4 up;
    private readonly HeightMesh mesh;
    private readonly Double4[] slopes;
    private readonly double[] doubts;

    public HeightFacets(Double4[] points, Uv[] parameters, BasePlane? plane)
    {
        this.plane = plane;
        up = plane?.Normal ?? Vector256.CreateScalar(1.0);
        Uv[] places = plane is null ? parameters : Array.ConvertAll(points, plane.ParametersOf);
        double[] heights = Array.ConvertAll(points, point => point.Dot(up));
        mesh = new HeightMesh(places, heights, plane?.SideU.Length() ?? 1, plane?.SideV.Length() ?? 1);
        slopes = HeightDoubts.Slopes(mesh);
        doubts = HeightDoubts.Of(mesh, slopes);
        if (mesh.IsThinned)
            HeightDoubts.Cover(doubts, mesh, places, heights);
    }

    public override Double4 PointAt(Uv at)
    {
        var (triangle, shares) = mesh.Locate(at);
        Double4 below = plane?.PointAt(at) ?? Double4.Zero;
        return below + (up * (mesh.HeightAt(triangle, shares) - below.Dot(up)));
    }

    // Short fits would end before the runtime optimised this and the next of its own accord.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override FacetGap GapAt(in SurfaceJet jet, Uv at, double error)
    {
        Uv place = plane?.ParametersOf(jet.Point) ?? at;
        var (triangle, shares) = mesh.Locate(place);
        double rise = RoundedHeight(triangle, shares) - jet.Point.Dot(up);
        double doubt = mesh.Blend(doubts, triangle, shares);
        if (plane is null)
            return FacetGap.Of(up * rise, error, doubt);

        // The error is measured along the surface's normal, so heights are turned into lengths along it.
        Double4 offset = jet.Point - plane.PointAt(place);
        double outside = (offset - (up * offset.Dot(up))).Length();
        Double4 normal = jet.Area.Direction();
        double cosine = Math.Max(normal.Dot(up), LeastCosineAt(triangle, shares, error));
        Double4 direction = normal.Dot(up) > 0 ? normal : up;
        return FacetGap.Of(direction * (rise * cosine), error, (doubt * cosine) + (SlopeOutside * outside));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double DistanceAt(Double4 point, Uv at)
    {
        Uv place = plane?.ParametersOf(point) ?? at;
        var (triangle, shares) = mesh.Locate(place);
        if (mesh.TouchesFrame(triangle))
            return 0;
        if (plane is null)
            return Math.Abs(mesh.HeightAt(triangle, shares) - point.Dot(up));

        double alongU = place.U * plane.SideU.Length();
        double alongV = place.V * plane.SideV.Length();
        return DistanceAround(Vector256.Create(alongU, alongV, point.Dot(up), 0), triangle);
    }

    public override Double4 SideAt(Uv at, Double4 normal) => up;

    /// <summary>
    /// A surface must not excuse itself by being steeper than the data. But with an error above the spacing it rounds
    /// off cliffs that are several facets away, and the slope here says nothing.
    /// </summary>
    private double LeastCosineAt(int triangle, Double4 shares, double error)
    {
        if (error > mesh.Spacing)
            return LeastCosine;
        Double4 slope = Double4.Zero;
        for (int corner = 0; corner < 3; corner++)
            slope += slopes[mesh.Corner(triangle, corner)] * shares[corner];
        return Math.Max(LeastCosine, 1 / Math.Sqrt(1 + (SlopeCredit * SlopeCredit * slope.SquaredLength())));
    }

    /// <summary>Half of each corner's slope is followed, which would be exact for a quadratic's true slopes.</summary>
    private double RoundedHeight(int triangle, Double4 shares)
    {
        ReadOnlySpan<int> vertices = [mesh.Corner(triangle, 0), mesh.Corner(triangle, 1), mesh.Corner(triangle, 2)];
        ReadOnlySpan<Double4> corners = [mesh[vertices[0]], mesh[vertices[1]], mesh[vertices[2]]];
        Double4 flat = (corners[0] * shares[0]) + (corners[1] * shares[1]) + (corners[2] * shares[2]);
        double height = flat[2];
        for (int corner = 0; corner < 3; corner++)
            height += 0.5 * shares[corner] * slopes[vertices[corner]].Dot(flat - corners[corner]);
        return height;
    }

    /// <summary>Moves on to a neighbouring triangle for as long as one is nearer.</summary>
    private double DistanceAround(Double4 point, int triangle)
    {
        double least = DistanceToTriangle(point, triangle);
        int searched = -1;
        while (searched != triangle)
        {
            searched = triangle;
            for (int side = 0; side < 3; side++)
            {
                int neighbour = mesh.Triangles.Across((3 * searched) + side);
                double distance = mesh.TouchesFrame(neighbour) ? least : DistanceToTriangle(point, neighbour);
                if (distance < least)
                {
                    least = distance;
                    triangle = neighbour;
                }
            }
        }
        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DistanceToTriangle(Double4 point, int triangle)
    {
        Double4 a = mesh[mesh.Corner(triangle, 0)];
        Double4 b = mesh[mesh.Corner(triangle, 1)];
        Double4 c = mesh[mesh.Corner(triangle, 2)];
        Double4 normal = (b - a).Cross(c - a).Direction();
        bool IsInside(Double4 from, Double4 to) => (to - from).Cross(point - from).Dot(normal) > 0;

        if (IsInside(a, b) && IsInside(b, c) && IsInside(c, a))
            return Math.Abs((point - a).Dot(normal));
        return Math.Min(
            Polyline.DistanceToSide(point, a, b),
            Math.Min(Polyline.DistanceToSide(point, b, c), Polyline.DistanceToSide(point, c, a))
        );
    }
}
