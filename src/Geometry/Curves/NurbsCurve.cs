namespace Metaheur.Geometry;

/// <summary>
/// An immutable NURBS curve in the plane or in space. With equal weights it is a polynomial B-spline.
/// </summary>
public sealed class NurbsCurve
{
    /// <summary>Derivatives are worked out on the stack, so their order needs some limit.</summary>
    internal const int HighestDerivative = 100;

    private readonly Lazy<PiecewiseCurve> pieces;

    /// <param name="degree">From 1 to 25.</param>
    /// <param name="knots">Ascending; degree + 1 more than there are control points.</param>
    /// <param name="controlPoints">Cartesian, not multiplied by their weights.</param>
    /// <param name="weights">Positive; all 1 by default.</param>
    /// <param name="dimension">2 or 3. By default 2 when every z is zero.</param>
    /// <exception cref="InputException">The parts do not make a curve.</exception>
    public NurbsCurve(
        int degree,
        IEnumerable<double> knots,
        IEnumerable<Point> controlPoints,
        IEnumerable<double>? weights = null,
        int? dimension = null
    )
    {
        Point[] points = [.. controlPoints];
        double[] allKnots = [.. knots];
        KnotVector.Validate(allKnots, degree, points.Length);
        weights ??= Enumerable.Repeat(1.0, points.Length);
        double[] allWeights = PointSet.ValidWeights(weights, points.Length, "control point");
        Dimension = PointSet.DimensionOf(points, dimension, "control point");
        Knots = Array.AsReadOnly(allKnots);
        ControlPoints = Array.AsReadOnly(points);
        Weights = Array.AsReadOnly(allWeights);
        Spline = new Spline(degree, allKnots, ControlPointForms.Homogeneous(points, allWeights));
        pieces = new Lazy<PiecewiseCurve>(() => PiecewiseCurve.Of(Spline));
    }

    public int Degree => Spline.Degree;

    public int Dimension { get; }

    public IReadOnlyList<double> Knots { get; }

    public IReadOnlyList<Point> ControlPoints { get; }

    public IReadOnlyList<double> Weights { get; }

    public bool IsRational => Spline.IsRational;

    /// <summary>The range of the parameter; 0 to 1 for fitted curves.</summary>
    public (double Start, double End) Domain => (Spline.Start, Spline.End);

    internal Spline Spline { get; }

    public Point PointAt(double u) => Point.From(Spline.PointAt(InDomain(u)));

    /// <summary>The derivative with respect to the parameter; at a corner, the one that leaves it.</summary>
    public Point DerivativeAt(double u, int order = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(order);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, HighestDerivative);
        Span<Double4> derivatives = stackalloc Double4[order + 1];
        Spline.Derivatives(InDomain(u), derivatives);
        return Point.From(derivatives[order]);
    }

    /// <summary>One over the radius of the osculating circle.</summary>
    public double CurvatureAt(double u)
    {
        Point velocity = DerivativeAt(u);
        Point acceleration = DerivativeAt(u, 2);
        double speed = velocity.Length;
        return velocity.Cross(acceleration).Length / (speed * speed * speed);
    }

    /// <summary>The same shape with one more knot and control point.</summary>
    public NurbsCurve InsertKnot(double u) => From(Spline.WithKnot(InDomain(u)), Dimension);

    /// <summary>The parameter of the nearest point of the whole curve, and the distance to it.</summary>
    public (double Parameter, double Distance) ClosestTo(Point point)
    {
        Foot foot = pieces.Value.Closest(Spline, point.Lanes);
        return (foot.Parameter, foot.Offset.Length());
    }

    /// <summary>
    /// The checked form of a working spline, with each control point passed through <paramref name="place"/>.
    /// </summary>
    internal static NurbsCurve From(Spline spline, int dimension, Func<Double4, Double4>? place = null) =>
        new(
            spline.Degree,
            spline.Knots,
            ControlPointForms.Cartesian(spline.Control, place),
            spline.IsRational ? spline.Weights() : null,
            dimension
        );

    private double InDomain(double u)
    {
        if (u >= Spline.Start && u <= Spline.End)
            return u;
        throw new ArgumentOutOfRangeException(nameof(u), u, $"The curve's domain is {Domain}.");
    }
}
