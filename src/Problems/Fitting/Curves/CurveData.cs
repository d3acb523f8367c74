namespace Metaheur.Problems;

/// <summary>
/// Points made ready for fitting a curve: in the unit frame, in order, without outliers if the loss is robust, and with
/// parameters. For y of x they are one-dimensional: y is the first coordinate and x has become the parameter.
/// </summary>
internal sealed class CurveData : FitData
{
    /// <summary>In <see cref="Order"/>, a point that was added along a polyline's segment.</summary>
    public const int Added = -1;

    /// <summary>A loop's last point repeats its first if they are this near, relative to the loop's size.</summary>
    private const double RepeatRounding = 1e-12;

    /// <summary>A control point this near an end point, in the unit frame, is that point but for rounding.</summary>
    private const double PinnedRounding = 1e-15;

    /// <summary>The noise is judged at no more than about this many points, to bound the cost.</summary>
    private const int MostNoiseSamples = 2000;

    /// <summary>The median of fewer samples than this is not trusted. Empirical.</summary>
    private const int FewestNoiseSamples = 20;

    /// <summary>This bounds the memory of the test whether the points cross themselves.</summary>
    private const int MostPolygonSides = 20_000;

    /// <summary>A fourth difference multiplies the variance of white noise by 1² + 4² + 6² + 4² + 1².</summary>
    private const double FourthDifferenceVariance = 70;

    private readonly Lazy<SampleColumns> columns;
    private readonly Lazy<CurveNoise?> noise;
    private readonly Lazy<bool> isSimple;
    private readonly bool isPolyline;

    /// <summary>The x at parameters 0 and 1. Null unless the fit is y of x.</summary>
    private readonly (double From, double To)? abscissas;

    public CurveData(PointSet input, CurveOptions options)
        : this(input, options, Select(input, options)) { }

    private CurveData(PointSet input, CurveOptions options, Selection selection)
        : base(
            input,
            selection.Points,
            selection.Weights,
            input.Dimension,
            valueAxis: options.YOfX ? 1 : null,
            shape: "curve"
        )
    {
        Order = selection.Order;
        Outliers = selection.Outliers;
        isPolyline = options.Polyline;
        if (options.YOfX)
        {
            abscissas = RangeOfX();
            Parameters = SharesOfX(abscissas.Value.From, abscissas.Value.To);
        }
        else
        {
            Parameters = options.Parameters.Assign(Points, options.Closed);
        }

        columns = new Lazy<SampleColumns>(() => new SampleColumns(Points, Dimension, Weights));
        noise = new Lazy<CurveNoise?>(() => isPolyline ? null : CurveNoise.Of(this));
        isSimple = new Lazy<bool>(() => SelfIntersection.IsSimple(ThinnedPolygon(options.Closed)));
        Ends = EndsFor(options);
        DistinctCount = CountDistinct();
        if (options.Closed && DistinctCount < 3)
            throw new InputException("a closed curve needs at least 3 distinct points");
    }

    /// <summary>The count without repeats of the point before, or for y of x of its x.</summary>
    public int DistinctCount { get; }

    /// <summary>Each point's index in the input, or <see cref="Added"/>.</summary>
    public int[] Order { get; }

    /// <summary>The indices in the input of the points that the robust loss leaves out.</summary>
    public int[] Outliers { get; }

    public double[] Parameters { get; }

    public SampleColumns Columns => columns.Value;

    /// <summary>Null unless the points clearly show noise.</summary>
    public CurveNoise? Noise => noise.Value;

    /// <summary>
    /// The parameter at which a plane curve crosses itself though the points' polygon does not, or null.
    /// </summary>
    public double? FalseCrossingOf(Spline spline) =>
        Dimension == 2 && isSimple.Value ? SelfIntersection.OfCurve(spline) : null;

    public CurveEnds Ends { get; }

    /// <summary>The widest range of values among points that share their x, for y of x.</summary>
    public double SpreadAtOneParameter
    {
        get
        {
            if (abscissas is null)
                return 0;

            // Points that share their x are sorted by y, so the first of them is the lowest.
            double spread = 0;
            int lowest = 0;
            for (int i = 1; i < Count; i++)
            {
                if (Parameters[i] != Parameters[lowest])
                    lowest = i;
                spread = Math.Max(spread, (Points[i] - Points[lowest]).Length());
            }
            return spread;
        }
    }

    /// <summary>
    /// A robust guess at the noise in the unit frame: how far each point is from the cubic through its two neighbours
    /// on each side, across the curve. It is too high where the points are too few to resolve the shape.
    /// </summary>
    public double NoiseEstimate()
    {
        int stride = 1 + (Count / MostNoiseSamples);
        List<double> misses = [];
        for (int i = 2; i < Count - 2; i += stride)
            misses.Add(FourthDifferenceAcross(i).Length() / Math.Sqrt(FourthDifferenceVariance));
        if (isPolyline || misses.Count < FewestNoiseSamples)
            return 0;
        misses.Sort();
        return OutlierScreen.DeviationPerMedian * misses[misses.Count / 2];
    }

    /// <summary>For y of x, the points of its graph.</summary>
    public Polyline ToPolyline()
    {
        Double4[] vertices = abscissas is null
            ? Points
            : [.. Points.Select((value, i) => value.WithElement(1, Parameters[i]))];
        return new Polyline(vertices, Parameters, Ends.Periodic);
    }

    /// <summary>Null unless the fit is y of x.</summary>
    public double? ParameterOfX(double x) =>
        abscissas is (double from, double to) ? Math.Clamp((x - from) / (to - from), 0, 1) : null;

    /// <summary>The curve that users get: clamped and in the data's units.</summary>
    public NurbsCurve ToCurve(Spline spline)
    {
        if (abscissas is not (double from, double to))
            return NurbsCurve.From(spline.Clamped(), Dimension, ToData);

        Double4 GraphToData(Double4 point) =>
            Vector256.Create(Interpolation.Lerp(from, to, point[0]), ValueToData(point[1]), 0, 0);
        return NurbsCurve.From(FunctionGraph.Of(spline), 2, GraphToData);
    }

    /// <summary>Chooses the points to fit, their order and their weights.</summary>
    private static Selection Select(PointSet input, CurveOptions options)
    {
        RefuseConflicts(input, options);
        int[] order = options.YOfX ? ByAbscissa(input) : WithoutRepeatedStart(input, options.Closed);
        double GivenWeight(int index) => input.Weights?[index] ?? 1;
        if (options.Polyline)
            return AlongSegments(input, order, options.Closed);
        if (!options.Robust)
            return new Selection(PointsAt(input, order), order, order.Select(GivenWeight), Outliers: []);

        double[] trust = OutlierScreen.Weights(PointsAt(input, order), options.Closed, options.YOfX);
        int[] kept = [.. Enumerable.Range(0, order.Length).Where(i => trust[i] > 0)];
        int[] keptOrder = Array.ConvertAll(kept, i => order[i]);
        return new Selection(
            PointsAt(input, keptOrder),
            keptOrder,
            Weights: kept.Select(i => GivenWeight(order[i]) * trust[i]),
            Outliers: [.. order.Where((_, i) => trust[i] == 0).Order()]
        );
    }

    /// <summary>The vertices, and points between them that take the weight of the vertex before.</summary>
    private static Selection AlongSegments(PointSet input, int[] order, bool closed)
    {
        Double4[] vertices = PointsAt(input, order);
        (int Vertex, double Share)[] places = [.. SegmentFiller.Places(vertices, closed)];
        Double4 PointAt(int vertex, double share) =>
            vertices[vertex] + ((vertices[(vertex + 1) % vertices.Length] - vertices[vertex]) * share);
        return new Selection(
            Points: Array.ConvertAll(places, place => PointAt(place.Vertex, place.Share)),
            Order: Array.ConvertAll(places, place => place.Share == 0 ? order[place.Vertex] : Added),
            Weights: places.Select(place => input.Weights?[order[place.Vertex]] ?? 1),
            Outliers: []
        );
    }

    private static void RefuseConflicts(PointSet input, CurveOptions options)
    {
        bool hasTangent = options.StartTangent is not null || options.EndTangent is not null;
        if (input.Count < 2)
            throw new InputException($"a curve needs at least 2 points, not {input.Count}");
        if (options.YOfX && options.Closed)
            throw new InputException("y-of-x and closed exclude each other, since a function cannot loop");
        if (options.YOfX && input.Dimension == 3)
            throw new InputException("y-of-x needs 2-D points; choose two columns");
        if (options.YOfX && hasTangent)
            throw new InputException("end tangents are for parametric curves; drop them or y-of-x");
        if (options.YOfX && options.Vary == Vary.Parameters)
            throw new InputException("y-of-x has no parameters to vary, since x is the parameter");
        if (options.Polyline && options.YOfX)
            throw new InputException("polyline measures distances both ways, and y-of-x vertically; drop one of them");
        if (options.Polyline && options.Robust)
            throw new InputException("polyline takes every point as exact, and robust drops some; drop one of them");
        if (options.Closed && (hasTangent || options.FreeEnds))
            throw new InputException("a closed curve has no ends, so free-ends and end tangents do not apply");
    }

    private static int[] ByAbscissa(PointSet input) =>
        [.. Enumerable.Range(0, input.Count).OrderBy(i => (input[i].X, input[i].Y))];

    /// <summary>Many files close a loop by repeating its first point, to within rounding.</summary>
    private static int[] WithoutRepeatedStart(PointSet input, bool closed)
    {
        int count = input.Count;
        if (closed)
        {
            double rounding = RepeatRounding * input.Max(point => point.DistanceTo(input[0]));
            while (count > 1 && input[count - 1].DistanceTo(input[0]) <= rounding)
                count--;
        }
        return [.. Enumerable.Range(0, count)];
    }

    private static Double4[] PointsAt(PointSet input, int[] indices) =>
        Array.ConvertAll(indices, index => input[index].Lanes);

    private (double From, double To) RangeOfX()
    {
        double from = Input[Order[0]].X;
        double to = Input[Order[^1]].X;
        if (from == to)
            throw new InputException("all the points have the same x, so y is not a function of x");
        return (from, to);
    }

    private double[] SharesOfX(double from, double to) =>
        Array.ConvertAll(Order, index => (Input[index].X - from) / (to - from));

    private int CountDistinct()
    {
        int distinct = 1;
        for (int i = 1; i < Count; i++)
        {
            bool isRepeat = abscissas is null ? Points[i] == Points[i - 1] : Parameters[i] == Parameters[i - 1];
            if (!isRepeat)
                distinct++;
        }
        return distinct;
    }

    /// <summary>Without the part along the curve, which uneven spacing causes as well as noise.</summary>
    private Double4 FourthDifferenceAcross(int i)
    {
        Double4 difference = Points[i - 2] + Points[i + 2] - (4 * (Points[i - 1] + Points[i + 1])) + (6 * Points[i]);
        if (Dimension == 1)
            return difference;
        Double4 along = (Points[i + 2] - Points[i - 2]).Direction();
        return difference - (along * difference.Dot(along));
    }

    /// <summary>
    /// A pinned end comes back as the very point that was given, so that curves which share it meet exactly.
    /// </summary>
    private Double4 ToData(Double4 point)
    {
        if ((point - Points[0]).Length() < PinnedRounding)
            return Input[Order[0]].Lanes;
        if ((point - Points[^1]).Length() < PinnedRounding && Order[^1] != Added)
            return Input[Order[^1]].Lanes;
        return Frame.ToData(point);
    }

    private CurveEnds EndsFor(CurveOptions options)
    {
        if (options.Closed)
            return CurveEnds.Closed;
        CurveEnds ends = options.FreeEnds || options.YOfX ? CurveEnds.Free : new CurveEnds(Points[0], Points[^1]);
        return ends with { StartTangent = Direction(options.StartTangent), EndTangent = Direction(options.EndTangent) };
    }

    private Double4? Direction(Point? given)
    {
        if (given is not { } tangent)
            return null;
        if (!tangent.IsFinite || tangent.Length == 0)
            throw new InputException($"the tangent {tangent} has no direction");
        if (tangent.Z != 0 && Dimension == 2)
            throw new InputException($"the tangent {tangent} has a z, but the points are 2-D");
        return tangent.Lanes.Direction();
    }

    /// <summary>The points to fit, their indices in the input, their weights, and the indices left out.</summary>
    private sealed record Selection(Double4[] Points, int[] Order, IEnumerable<double> Weights, int[] Outliers);

    private Double4[] ThinnedPolygon(bool closed)
    {
        int stride = 1 + (Count / MostPolygonSides);
        List<Double4> vertices = [];
        for (int i = 0; i < Count - 1; i += stride)
            vertices.Add(Points[i]);
        vertices.Add(Points[^1]);
        if (closed)
            vertices.Add(Points[0]);
        return [.. vertices];
    }
}
