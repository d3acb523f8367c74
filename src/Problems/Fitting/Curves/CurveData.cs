namespace Metaheur.Problems;

/// <summary>
/// Points made ready for fitting: in the unit frame, in order, with parameters.
/// For y of x they are one-dimensional: y is the first coordinate and x has become the parameter.
/// </summary>
internal sealed class CurveData
{
    private readonly UnitFrame frame;
    private readonly Lazy<SampleColumns> columns;
    private readonly (double From, double To)? abscissas;

    public CurveData(PointSet input, CurveOptions options)
    {
        RefuseConflicts(input, options);
        Input = input;
        Order = options.YOfX ? ByAbscissa(input) : WithoutRepeatedStart(input, options.Closed);
        double[]? trust = options.Robust
            ? OutlierScreen.Weights(Array.ConvertAll(Order, index => input[index].Lanes), options.Closed, options.YOfX)
            : null;
        if (trust is not null)
            (Outliers, Order, trust) = (
                [.. Order.Where((_, i) => trust[i] == 0).Order()],
                [.. Order.Where((_, i) => trust[i] > 0)],
                Array.FindAll(trust, weight => weight > 0)
            );
        Double4[] raw = Array.ConvertAll(Order, index => input[index].Lanes);
        frame = UnitFrame.Around(raw);
        Extent = frame.Scale;
        if (Extent == 0 || !double.IsFinite(Extent))
            throw new InputException(
                Extent == 0
                    ? "all the points are the same, so there is no curve to fit"
                    : "the coordinates are too large to subtract"
            );

        if (options.YOfX)
        {
            var (from, to) = (abscissas = (raw[0][0], raw[^1][0])).Value;
            if (from == to)
                throw new InputException("all the points have the same x, so y is not a function of x");
            Parameters = Array.ConvertAll(raw, point => (point[0] - from) / (to - from));
            raw = Array.ConvertAll(raw, point => Vector256.CreateScalar(point[1]));
            frame = UnitFrame.Around(raw) is { Scale: > 0 } heights ? heights : new UnitFrame(raw[0], 1);
        }
        Points = raw;
        foreach (ref Double4 point in raw.AsSpan())
            point = frame.ToUnit(point);
        Parameters ??= options.Parameters.Assign(Points, options.Closed);
        Weights = FitObjective.Normalized(Order.Select((index, i) => (input.Weights?[index] ?? 1) * (trust?[i] ?? 1)));
        Dimension = options.YOfX ? 1 : input.Dimension;
        columns = new Lazy<SampleColumns>(() => new SampleColumns(Points, Dimension, Weights));
        Ends = EndsFor(options);
        DistinctCount =
            1
            + Enumerable
                .Range(1, Count - 1)
                .Count(i => options.YOfX ? Parameters[i] != Parameters[i - 1] : Points[i] != Points[i - 1]);
        if (options.Closed && DistinctCount < 3)
            throw new InputException("a closed curve needs at least 3 distinct points");
    }

    public PointSet Input { get; }

    public int Count => Points.Length;

    /// <summary>The count without repeats of the point before, or for y of x of its x.</summary>
    public int DistinctCount { get; }

    public int Dimension { get; }

    public Double4[] Points { get; }

    /// <summary>Each point's index in the input.</summary>
    public int[] Order { get; }

    /// <summary>The indices in the input of the points that the robust loss leaves out.</summary>
    public int[] Outliers { get; } = [];

    /// <summary>They average 1.</summary>
    public double[] Weights { get; }

    public double[] Parameters { get; }

    public SampleColumns Columns => columns.Value;

    public CurveEnds Ends { get; }

    /// <summary>The largest side of the input's bounding box.</summary>
    public double Extent { get; }

    /// <summary>A distance in the unit frame times this is one in the data's units.</summary>
    public double Scale => frame.Scale;

    public double Resolution => frame.Resolution;

    /// <summary>The widest range of values among points that share their x, for y of x.</summary>
    public double SpreadAtOneParameter
    {
        get
        {
            double spread = 0;
            for (int i = 1, first = 0; i < Count && abscissas is not null; i++)
            {
                first = Parameters[i] == Parameters[first] ? first : i;
                spread = Math.Max(spread, (Points[i] - Points[first]).Length());
            }
            return spread;
        }
    }

    /// <summary>
    /// A robust guess at the noise in the unit frame: how far each point is from the cubic through its two neighbours on each side,
    /// across the curve. It is too high where the points are too few to resolve the shape.
    /// </summary>
    public double NoiseEstimate()
    {
        List<double> misses = [];
        for (int i = 2; i < Count - 2; i += 1 + (Count / 2000))
        {
            Double4 along = (Points[i + 2] - Points[i - 2]).Direction(),
                miss = Points[i - 2] + Points[i + 2] - (4 * (Points[i - 1] + Points[i + 1])) + (6 * Points[i]);
            misses.Add((Dimension == 1 ? miss : miss - (along * miss.Dot(along))).Length() / Math.Sqrt(70));
        }
        misses.Sort();
        return misses.Count < 20 ? 0 : 1.48 * misses[misses.Count / 2];
    }

    /// <summary>For y of x, the points of its graph.</summary>
    public Polyline ToPolyline() =>
        new(
            abscissas is null ? Points : [.. Points.Select((value, i) => value.WithElement(1, Parameters[i]))],
            Parameters,
            Ends.Periodic
        );

    /// <summary>Null unless the fit is y of x.</summary>
    public double? ParameterOfX(double x) =>
        abscissas is var (from, to) ? Math.Clamp((x - from) / (to - from), 0, 1) : null;

    /// <summary>The curve that users get: clamped and in the data's units.</summary>
    public NurbsCurve ToCurve(Spline spline)
    {
        if (abscissas is not var (from, to))
            return NurbsCurve.From(spline.Clamped(), Dimension, ToData);
        return NurbsCurve.From(FunctionGraph.Of(spline), 2, point =>
            Vector256.Create(double.Lerp(from, to, point[0]), (point[1] * frame.Scale) + frame.Centre[0], 0, 0)
        );
    }

    private static void RefuseConflicts(PointSet input, CurveOptions options)
    {
        bool hasTangent = options.StartTangent is not null || options.EndTangent is not null;
        string? conflict = options switch
        {
            _ when input.Count < 2 => $"a curve needs at least 2 points, not {input.Count}",
            { YOfX: true, Closed: true } => "y-of-x and closed exclude each other, since a function cannot loop",
            { YOfX: true } when input.Dimension == 3 => "y-of-x needs 2-D points; choose two columns",
            { YOfX: true } when hasTangent => "end tangents are for parametric curves; drop them or y-of-x",
            { YOfX: true, Vary: Vary.Parameters } => "y-of-x has no parameters to vary, since x is the parameter",
            { Closed: true } when hasTangent || options.FreeEnds =>
                "a closed curve has no ends, so free-ends and end tangents do not apply",
            _ => null,
        };
        if (conflict is not null)
            throw new InputException(conflict);
    }

    private static int[] ByAbscissa(PointSet input) =>
        [.. Enumerable.Range(0, input.Count).OrderBy(i => (input[i].X, input[i].Y))];

    /// <summary>Many files close a loop by repeating its first point, to within rounding.</summary>
    private static int[] WithoutRepeatedStart(PointSet input, bool closed)
    {
        int count = input.Count;
        double rounding = closed ? 1e-12 * input.Max(point => point.DistanceTo(input[0])) : -1;
        while (count > 1 && input[count - 1].DistanceTo(input[0]) <= rounding)
            count--;
        return [.. Enumerable.Range(0, count)];
    }

    /// <summary>A pinned end comes back as the very point that was given, so that curves which share it meet exactly.</summary>
    private Double4 ToData(Double4 point) =>
        (point - Points[0]).Length() < 1e-15 ? Input[Order[0]].Lanes
        : (point - Points[^1]).Length() < 1e-15 ? Input[Order[^1]].Lanes
        : frame.ToData(point);

    private CurveEnds EndsFor(CurveOptions options)
    {
        if (options.Closed)
            return CurveEnds.Closed;
        CurveEnds ends = options.FreeEnds || options.YOfX ? CurveEnds.Free : new CurveEnds(Points[0], Points[^1]);
        return ends with { StartTangent = Direction(options.StartTangent), EndTangent = Direction(options.EndTangent) };
    }

    private Double4? Direction(Point? tangent) =>
        tangent switch
        {
            null => null,
            { IsFinite: false } or { Length: 0 } => throw new InputException($"the tangent {tangent} has no direction"),
            { Z: not 0 } when Dimension == 2 => throw new InputException(
                $"the tangent {tangent} has a z, but the points are 2-D"
            ),
            { } direction => direction.Lanes.Direction(),
        };
}
