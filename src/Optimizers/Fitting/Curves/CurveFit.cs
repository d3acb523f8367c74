using static System.FormattableString;

namespace Metaheur.Optimizers;

/// <summary>A fitted curve and its errors.</summary>
public sealed record CurveFit : ShapeFit
{
    /// <summary>Points nearer than this in parameter leave no room for the knots that would part them.</summary>
    private const double Crowded = 8 * KnotSpacing.SmallestGap;

    /// <summary>An end's direction is read over one in so many of the points, so that noise does not turn it.</summary>
    private const int StepsToReadDirection = 50;

    /// <summary>Among fewer points, <see cref="CurveNoise"/> cannot tell noise from detail.</summary>
    private const int FewPoints = 40;

    private readonly CurveTask task;

    internal CurveFit(CurveProblem problem, SearchResult result)
        : base(result)
    {
        task = problem.Task;
        CurveData data = task.Data;
        CurveDraft draft = BestOf<CurveDraft>(problem, result);
        Curve = data.ToCurve(Padded(draft.Spline));
        double[] parameters = ParametersInInputOrder(draft);
        double[] distances = DistancesAt(parameters);
        Parameters = Array.AsReadOnly(parameters);
        Distances = Array.AsReadOnly(distances);
        Outliers = Array.AsReadOnly(data.Outliers);

        double[] counted = data.Outliers.Length == 0 ? distances : Array.ConvertAll(data.Order, i => distances[i]);
        Deviation = data.Scale * new CurveDeviation(data, PiecewiseCurve.Of(draft.Spline), draft.Parameters).Largest();
        MaxError = task.Options.Polyline ? Math.Max(counted.Max(), Deviation) : counted.Max();
        RmsError = RootMeanSquare(task.Options.Polyline ? [.. draft.Distances.Select(d => d * data.Scale)] : counted);
        ToleranceMet = MeetsTolerance(draft, task);
        Shortfall = ToleranceMet == false ? WhyShort(result) : null;
        Warnings = [.. WarningsAbout(draft)];
    }

    public NurbsCurve Curve { get; }

    /// <summary>Where each point lies on the curve, in the order of the input.</summary>
    public IReadOnlyList<double> Parameters { get; }

    /// <summary>The indices of the points that the robust loss gave no weight.</summary>
    public IReadOnlyList<int> Outliers { get; }

    internal override int ControlPointCount => Curve.ControlPoints.Count;

    internal bool IsFunction => task.Options.YOfX;

    internal override PointSet Points => task.Data.Input;

    /// <summary>This fit of a curve's samples, with its largest error taken both ways and between them.</summary>
    /// <param name="source">The curve.</param>
    /// <param name="sampledAt">The samples' parameters on it.</param>
    /// <param name="points">More of its points.</param>
    /// <param name="step">Every so many of those is a sample.</param>
    internal CurveFit CheckedAgainst(NurbsCurve source, double[] sampledAt, Point[] points, int step)
    {
        if (IsFunction)
            return this;
        double apart = Math.Max(LargestDistance(points, step), LargestDistanceBack(source, sampledAt, step));
        return (CurveFit)Including(apart, task.Objective) with { Deviation = apart };
    }

    /// <summary>From this curve to the source, at so many steps between each two samples.</summary>
    private double LargestDistanceBack(NurbsCurve source, double[] sampledAt, int steps)
    {
        var pieces = PiecewiseCurve.Of(source.Spline);
        double largest = MaxError;
        int span = 0;
        for (int i = 0; i + 1 < sampledAt.Length; i++)
        {
            double from = Parameters[i];
            double width = Parameters[i + 1] - from;
            width -= task.Closed ? Seam.PeriodsIn(width) : 0;
            for (int k = 1; k < steps; k++)
            {
                double u = from + (width * k / steps);
                Point point = Curve.PointAt(task.Closed ? u - Math.Floor(u) : u);
                Foot foot = pieces.Descend(
                    point.Lanes,
                    Interpolation.Lerp(sampledAt[i], sampledAt[i + 1], (double)k / steps),
                    span
                );
                span = foot.Span;
                if (foot.Offset.Length() > largest)
                    largest = Math.Max(largest, source.ClosestTo(point).Distance);
            }
        }
        return largest;
    }

    private double LargestDistance(Point[] points, int step)
    {
        var pieces = PiecewiseCurve.Of(Curve.Spline);
        double largest = MaxError;
        int span = 0;
        for (int i = 0; i < points.Length; i++)
        {
            // Descents from the fitted points on either side are cheap, and rule out all but a few.
            Foot before = pieces.Descend(points[i].Lanes, Parameters[i / step], span);
            span = before.Span;
            Foot after = pieces.Descend(points[i].Lanes, Parameters[(i + step - 1) / step], span);
            if (Math.Min(before.Offset.Length(), after.Offset.Length()) > largest)
                largest = Math.Max(largest, Curve.ClosestTo(points[i]).Distance);
        }
        return largest;
    }

    /// <summary>A method that stopped short of the size asked for still gives that size, with the same shape.</summary>
    private Spline Padded(Spline spline)
    {
        while (spline.Count < task.Options.ControlPoints)
        {
            int widest = spline.WidestSpan(0, 1);
            spline = spline.WithKnot(0.5 * (spline.Knots[widest] + spline.Knots[widest + 1]));
        }
        return spline;
    }

    private double[] ParametersInInputOrder(CurveDraft draft)
    {
        CurveData data = task.Data;
        var parameters = new double[data.Input.Count];

        // Points left out of the fit are repeats of the first, or outliers.
        Array.Fill(parameters, draft.Parameters[0]);
        for (int i = 0; i < data.Count; i++)
        {
            if (data.Order[i] != CurveData.Added)
                parameters[data.Order[i]] = draft.Parameters[i];
        }
        foreach (int outlier in data.Outliers)
        {
            Point point = data.Input[outlier];
            parameters[outlier] = data.ParameterOfX(point.X) ?? Curve.ClosestTo(point).Parameter;
        }
        return parameters;
    }

    private double[] DistancesAt(double[] parameters)
    {
        var pieces = PiecewiseCurve.Of(Curve.Spline);
        var distances = new double[parameters.Length];
        int span = 0;
        for (int i = 0; i < distances.Length; i++)
        {
            span = pieces.SpanOf(parameters[i], span);
            Double4 offset = Points[i].Lanes - pieces.PointAt(span, parameters[i]);
            distances[i] = IsFunction ? Math.Abs(offset[1]) : offset.Length();
        }
        return distances;
    }

    private IEnumerable<string> WarningsAbout(CurveDraft draft)
    {
        if (ToleranceMet == true && NoiseRemark() is { } remark)
            yield return $"the curve follows noise, since {remark}";
        if (!IsFunction && IsGlaring(Deviation / task.Data.Scale, MaxError / task.Data.Scale))
        {
            yield return Invariant($"the points are so far apart that the curve swings {Deviation:G3} from the ")
                + "segments between them; if those are meant to be straight, use the option polyline";
        }
        if (task.Objective.Goal == FitGoal.Noise && draft.Distances.Max() > CoarseError && task.Data.Count < FewPoints)
            yield return "the curve is coarse, since so few points cannot be told from noise; give a tolerance";
        if (HasBackwardTangent())
            yield return "a tangent points against the order of the points; give both in the direction of travel";
        if (draft.Caveat is not null)
            yield return draft.Caveat;
        foreach (string fault in draft.IsKnownSound ? [] : CurveInspection.Faults(task, draft, PlaceAt))
            yield return fault;
    }

    private bool HasBackwardTangent()
    {
        CurveEnds ends = task.Data.Ends;
        Double4[] points = task.Data.Points;
        int reach = 1 + (points.Length / StepsToReadDirection);
        return ends.StartTangent?.Dot(points[reach] - points[0]) < 0
            || ends.EndTangent?.Dot(points[^1] - points[^(reach + 1)]) < 0;
    }

    private string PlaceAt(double u)
    {
        Point point = Curve.PointAt(Math.Clamp(u, 0, 1));
        string z = Curve.Dimension == 3 ? Invariant($", {point.Z:G6}") : "";
        return Invariant($"({point.X:G6}, {point.Y:G6}{z})");
    }

    /// <summary>Null unless the tolerance is inside the points' noise.</summary>
    private string? NoiseRemark()
    {
        FitObjective objective = task.Objective;
        if (objective.Goal != FitGoal.Tolerance || task.Data.Noise is not { } noise || !noise.Exceeds(objective))
            return null;
        double suitable = noise.SuitableTolerance(objective.Measure) * objective.Scale;
        return Invariant($"the tolerance is inside the points' noise of about {noise.Deviation * objective.Scale:G2}; ")
            + Invariant($"a tolerance of {suitable:G2} would suit");
    }

    private bool IsCrowdedAtWorst()
    {
        double[] x = task.Data.Parameters;
        int worst = Enumerable.Range(0, x.Length).MaxBy(i => Distances[task.Data.Order[i]]);
        double betweenNeighbours = x[Math.Min(worst + 1, x.Length - 1)] - x[Math.Max(worst - 1, 0)];
        return betweenNeighbours is > 0 and < Crowded;
    }

    private string WhyShort(SearchResult result)
    {
        double spread = task.Data.SpreadAtOneParameter;
        if (task.Objective.Tolerance < spread / 2)
        {
            return Invariant($"points with the same x differ in y by {spread * task.Data.Scale:G4}, ")
                + "so no function comes within less than half that of both; raise the tolerance, or drop y-of-x";
        }
        if (IsFunction && IsCrowdedAtWorst())
        {
            return "some points are so near in x that CAD programs would merge the knots between them; "
                + "fit against the logarithm of x, or drop y-of-x";
        }
        if (!result.WasCutShort && task.Objective.Tolerance > task.Data.Resolution && NoiseRemark() is { } remark)
            return remark;
        return WhyShort(result, task, "or use the robust loss, if some points are outliers");
    }
}
