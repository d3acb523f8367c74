using static System.FormattableString;

namespace Metaheur.Optimizers;

/// <summary>A fitted curve and its errors.</summary>
public sealed record CurveFit : ShapeFit
{
    /// <summary>Points nearer than this in parameter leave no room for the knots that would part them.</summary>
    private const double Crowded = 8 * KnotSpacing.SmallestGap;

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
        MaxError = counted.Max();
        RmsError = RootMeanSquare(counted);
        ToleranceMet = MeetsTolerance(draft, task);
        Shortfall = ToleranceMet == false ? WhyShort(result) : null;
    }

    public NurbsCurve Curve { get; }

    /// <summary>Where each point lies on the curve, in the order of the input.</summary>
    public IReadOnlyList<double> Parameters { get; }

    /// <summary>The indices of the points that the robust loss gave no weight.</summary>
    public IReadOnlyList<int> Outliers { get; }

    internal override int ControlPointCount => Curve.ControlPoints.Count;

    internal bool IsFunction => task.Options.YOfX;

    internal override PointSet Points => task.Data.Input;

    /// <summary>
    /// This fit with its largest error taken over more points, of which every <paramref name="step"/>-th is one of its
    /// own.
    /// </summary>
    internal CurveFit CheckedBetween(Point[] points, int step) =>
        (CurveFit)Including(IsFunction ? MaxError : LargestDistance(points, step), task.Objective);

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
            parameters[data.Order[i]] = draft.Parameters[i];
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
        return WhyShort(result, task, "or use the robust loss, if some points are outliers");
    }
}
