namespace Metaheur.Geometry;

/// <summary>
/// An immutable tensor-product NURBS surface. With equal weights it is a B-spline, and with no interior knots a Bézier
/// patch.
/// </summary>
public sealed class NurbsSurface
{
    private readonly Lazy<PiecewiseSurface> pieces;

    /// <param name="degreeU">From 1 to 25.</param>
    /// <param name="degreeV">From 1 to 25.</param>
    /// <param name="knotsU">Ascending; their number decides <see cref="CountU"/>.</param>
    /// <param name="knotsV">Ascending; their number decides <see cref="CountV"/>.</param>
    /// <param name="controlPoints">Cartesian, with point (i, j) at i · <see cref="CountV"/> + j.</param>
    /// <param name="weights">Positive; all 1 by default.</param>
    /// <exception cref="InputException">The parts do not make a surface.</exception>
    public NurbsSurface(
        int degreeU,
        int degreeV,
        IEnumerable<double> knotsU,
        IEnumerable<double> knotsV,
        IEnumerable<Point> controlPoints,
        IEnumerable<double>? weights = null
    )
    {
        Point[] points = [.. controlPoints];
        weights ??= Enumerable.Repeat(1.0, points.Length);
        double[] allWeights = PointSet.ValidWeights(weights, points.Length, "control point");

        // Only its checks are wanted, since a surface is always in space.
        PointSet.DimensionOf(points, 3, "control point");
        Double4[] control = ControlPointForms.Homogeneous(points, allWeights);
        Spline = new TensorSpline(degreeU, degreeV, [.. knotsU], [.. knotsV], control);
        KnotVector.Validate(Spline.KnotsU, degreeU, CountU);
        KnotVector.Validate(Spline.KnotsV, degreeV, CountV);
        if ((long)CountU * CountV != points.Length)
            throw new InputException($"the knots need {CountU} by {CountV} control points, not {points.Length}");
        KnotsU = Array.AsReadOnly(Spline.KnotsU);
        KnotsV = Array.AsReadOnly(Spline.KnotsV);
        ControlPoints = Array.AsReadOnly(points);
        Weights = Array.AsReadOnly(allWeights);
        pieces = new Lazy<PiecewiseSurface>(() => new PiecewiseSurface(Spline));
    }

    public int DegreeU => Spline.DegreeU;

    public int DegreeV => Spline.DegreeV;

    public int CountU => Spline.CountU;

    public int CountV => Spline.CountV;

    public IReadOnlyList<double> KnotsU { get; }

    public IReadOnlyList<double> KnotsV { get; }

    public IReadOnlyList<Point> ControlPoints { get; }

    public IReadOnlyList<double> Weights { get; }

    public bool IsRational => Spline.IsRational;

    /// <summary>The least and the largest parameters; 0 and 1 for fitted surfaces.</summary>
    public (Uv Start, Uv End) Domain => (new(KnotsU[DegreeU], KnotsV[DegreeV]), new(KnotsU[CountU], KnotsV[CountV]));

    internal TensorSpline Spline { get; }

    internal PiecewiseSurface Pieces => pieces.Value;

    public Point PointAt(double u, double v) => Point.From(Spline.HomogeneousAt(InDomain(u, v)).Cartesian());

    public Point DerivativeAt(double u, double v, int orderU, int orderV)
    {
        const int Highest = NurbsCurve.HighestDerivative;
        if (orderU is < 0 or > Highest || orderV is < 0 or > Highest)
            throw new ArgumentOutOfRangeException(nameof(orderU), $"Orders run from 0 to {Highest}.");
        return Point.From(Spline.DerivativeAt(InDomain(u, v), orderU, orderV));
    }

    /// <summary>The unit vector along ∂S/∂u × ∂S/∂v; zero where the surface is degenerate.</summary>
    public Point NormalAt(double u, double v) => Point.From(Pieces.JetAt(InDomain(u, v)).Area.Direction());

    /// <summary>The same shape with one more row of control points.</summary>
    public NurbsSurface InsertKnotU(double u)
    {
        Uv at = InDomain(u, Domain.Start.V);
        return From(Spline.AlongU(curve => curve.WithKnot(at.U)));
    }

    /// <summary>The same shape with one more column of control points.</summary>
    public NurbsSurface InsertKnotV(double v)
    {
        Uv at = InDomain(Domain.Start.U, v);
        return From(Spline.AlongV(curve => curve.WithKnot(at.V)));
    }

    /// <summary>The parameters of the nearest point of the whole surface, and the distance to it.</summary>
    public (Uv Parameters, double Distance) ClosestTo(Point point) => Pieces.Closest(point.Lanes);

    /// <summary>
    /// The checked form of a working spline, with each control point passed through <paramref name="place"/>.
    /// </summary>
    internal static NurbsSurface From(TensorSpline spline, Func<Double4, Double4>? place = null) =>
        new(
            spline.DegreeU,
            spline.DegreeV,
            spline.KnotsU,
            spline.KnotsV,
            ControlPointForms.Cartesian(spline.Control, place),
            spline.IsRational ? spline.Weights() : null
        );

    private Uv InDomain(double u, double v)
    {
        var (start, end) = Domain;
        if (u >= start.U && u <= end.U && v >= start.V && v <= end.V)
            return new Uv(u, v);
        throw new ArgumentOutOfRangeException(nameof(u), (u, v), $"The surface's domain is {Domain}.");
    }
}
