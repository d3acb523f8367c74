namespace Metaheur.Geometry;

/// <summary>
/// The facets of a grid of any shape: a bilinear patch between each four points. The constants are empirical.
/// </summary>
internal sealed class GridFacets : Facets
{
    /// <summary>A grid of more points than this squared is thinned to so many rows and columns.</summary>
    private const int MostLines = 500;

    /// <summary>A facet has no side if it covers less than this share of the grid's mean area.</summary>
    private const double LeastArea = 0.01;

    /// <summary>Nor has it if the sine of the angle between its edges is below this.</summary>
    private const double LeastSine = 0.1;

    /// <summary>A gap is only compared with an estimate, so its projection may be coarse.</summary>
    private const double ProjectionAccuracy = 1e-3;

    private readonly PiecewiseSurface facets;
    private readonly PiecewiseSurface smoothed;
    private readonly PiecewiseSurface outline;

    /// <summary>Its first coordinate is how far off the smoothed facets may be.</summary>
    private readonly PiecewiseSurface doubts;
    private readonly double meanArea;
    private readonly bool hasFreeBorder;

    /// <param name="points">Row by row.</param>
    /// <param name="lines">The parameters of the rows and of the columns.</param>
    /// <param name="directions">What the grid does along u and along v.</param>
    /// <param name="outline">A coarse version of the grid, which has little of its noise.</param>
    /// <param name="hasFreeBorder">Whether a surface may go on past the grid's border.</param>
    public GridFacets(
        Double4[] points,
        (double[] U, double[] V) lines,
        (GridDirection U, GridDirection V) directions,
        TensorSpline outline,
        bool hasFreeBorder
    )
    {
        bool isSmall = points.Length <= MostLines * MostLines;
        TensorSpline net = Through(points, lines.U, lines.V, isSmall ? int.MaxValue : MostLines);
        facets = new PiecewiseSurface(net);
        var alongU = new GridLine(directions.U);
        var alongV = new GridLine(directions.V);
        smoothed = new PiecewiseSurface(net.AlongU(alongU.Smoothed).AlongV(alongV.Smoothed));
        this.outline = new PiecewiseSurface(outline);
        this.hasFreeBorder = hasFreeBorder;

        Double4[] inU = net.AlongU(alongU.Doubts).Control;
        Double4[] inV = net.AlongV(alongV.Doubts).Control;
        doubts = new PiecewiseSurface(net with { Control = [.. inU.Zip(inV, (a, b) => (a + b).Homogeneous())] });
        meanArea = this.outline.SampleGrid(perCell: 1, leastPerSide: 1).Average(at => facets.JetAt(at).Area.Length());
    }

    /// <summary>The bilinear surface through evenly spread rows and columns of a grid, all apart.</summary>
    public static TensorSpline Through(Double4[] points, double[] u, double[] v, int mostLines)
    {
        int[] Kept(double[] parameters)
        {
            int last = parameters.Length - 1;
            int steps = Math.Min(last, mostLines - 1);
            IEnumerable<int> spread = Enumerable.Range(0, steps + 1).Select(k => (int)((long)k * last / steps));
            return [.. spread.DistinctBy(i => parameters[i])];
        }

        int[] rows = Kept(u);
        int[] columns = Kept(v);
        double[] knotsU = [0, .. rows.Select(i => u[i]), 1];
        double[] knotsV = [0, .. columns.Select(j => v[j]), 1];
        Double4[] control = [.. from i in rows from j in columns select points[(i * v.Length) + j].Homogeneous()];
        return new TensorSpline(1, 1, knotsU, knotsV, control);
    }

    public override Double4 PointAt(Uv at) => facets.JetAt(at).Point;

    public override FacetGap GapAt(in SurfaceJet jet, Uv at, double error)
    {
        FacetGap gap = GapFrom(jet.Point, at, error);
        if (gap.Stray <= 1)
            return gap;

        // The surface may have slid along the grid, and the way there over noisy facets has many local minima.
        outline.Descend(jet.Point, ref at);
        FacetGap other = GapFrom(jet.Point, at, error);
        return other.Stray < gap.Stray ? other : gap;
    }

    public override double DistanceAt(Double4 point, Uv at)
    {
        Uv slid = at;
        outline.Descend(point, ref slid);
        return Math.Min(WayTo(facets, point, ref at).Length(), WayTo(facets, point, ref slid).Length());
    }

    /// <summary>Starts from every facet in the same row and column, since a crease stops a descent.</summary>
    public override double CarefulDistanceAt(Double4 point, Uv at)
    {
        IEnumerable<Uv> inU = Enumerable.Range(0, facets.U.Cells).Select(i => new Uv(facets.U.At(i, 0.5), at.V));
        IEnumerable<Uv> inV = Enumerable.Range(0, facets.V.Cells).Select(j => new Uv(at.U, facets.V.At(j, 0.5)));
        return Math.Min(DistanceAt(point, at), inU.Concat(inV).Min(start => WayTo(facets, point, ref start).Length()));
    }

    /// <summary>The surface's own normal serves if the facet or the outline agrees with it.</summary>
    public override Double4 SideAt(Uv at, Double4 normal)
    {
        Double4 coarse = outline.JetAt(at).Area;
        bool agrees = normal.Dot(coarse) > 0 || normal.Dot(facets.JetAt(at).Area) > 0;
        return (agrees ? normal : coarse).Direction();
    }

    public override bool IsDegenerateAt(Uv at)
    {
        SurfaceJet jet = facets.JetAt(at);
        double area = jet.Area.Length();
        return area < LeastArea * meanArea || area < LeastSine * jet.AlongU.Length() * jet.AlongV.Length();
    }

    private FacetGap GapFrom(Double4 point, Uv at, double error)
    {
        Double4 back = WayTo(smoothed, point, ref at);
        return FacetGap.Of(back, error, doubts.JetAt(at).Point[0]);
    }

    private Double4 WayTo(PiecewiseSurface target, Double4 point, ref Uv at)
    {
        Double4 back = -target.Descend(point, ref at, ProjectionAccuracy);
        bool isPastBorder = hasFreeBorder && (at.U is 0 or 1 || at.V is 0 or 1);
        return isPastBorder ? Double4.Zero : back;
    }
}
