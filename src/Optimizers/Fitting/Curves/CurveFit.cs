using static System.FormattableString;

namespace Metaheur.Optimizers;

/// <summary>A fitted curve and its errors.</summary>
public sealed record CurveFit : ShapeFit
{
    private readonly CurveTask task;

    internal CurveFit(CurveProblem problem, SearchResult result)
        : base(result)
    {
        (task, CurveData data) = (problem.Task, problem.Task.Data);
        CurveDraft draft = result.Draft as CurveDraft ?? problem.DraftAt([.. result.X]);
        Curve = data.ToCurve(Padded(draft.Spline));

        // Points left out of the fit are outliers, or repeats of the first.
        double[] parameters = new double[data.Input.Count],
            distances = new double[data.Input.Count];
        Array.Fill(parameters, draft.Parameters[0]);
        for (int i = 0; i < data.Count; i++)
            parameters[data.Order[i]] = draft.Parameters[i];
        foreach (int outlier in data.Outliers)
            parameters[outlier] = data.ParameterOfX(data.Input[outlier].X)
                ?? Curve.ClosestTo(data.Input[outlier]).Parameter;
        var pieces = PiecewiseCurve.Of(Curve.Spline);
        for (int i = 0, span = 0; i < distances.Length; i++)
        {
            Double4 offset =
                data.Input[i].Lanes - pieces.PointAt(span = pieces.SpanOf(parameters[i], span), parameters[i]);
            distances[i] = task.Options.YOfX ? Math.Abs(offset[1]) : offset.Length();
        }

        (Parameters, Distances, Outliers) = (
            Array.AsReadOnly(parameters),
            Array.AsReadOnly(distances),
            Array.AsReadOnly(data.Outliers)
        );
        (MaxError, RmsError) = Errors(
            data.Outliers.Length == 0 ? distances : Array.ConvertAll(data.Order, i => distances[i])
        );
        ToleranceMet = task.Objective.Goal == FitGoal.Tolerance ? draft.Error <= task.Objective.Tolerance : null;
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

    /// <summary>This fit with its largest error taken over more points, of which every <paramref name="step"/>-th is one of its own.</summary>
    internal CurveFit CheckedBetween(Point[] points, int step)
    {
        var (pieces, worst) = (PiecewiseCurve.Of(Curve.Spline), MaxError);
        for (int i = 0, span = 0; i < points.Length && !task.Options.YOfX; i++)
        {
            Foot before = pieces.Descend(points[i].Lanes, Parameters[i / step], span),
                after = pieces.Descend(points[i].Lanes, Parameters[(i + step - 1) / step], span = before.Span);
            if (Math.Min(before.Offset.Length(), after.Offset.Length()) > worst)
                worst = Math.Max(worst, Curve.ClosestTo(points[i]).Distance);
        }

        return (CurveFit)Including(worst, task.Objective);
    }

    /// <summary>A method that stopped short of the size asked for still gives that size, with the same shape.</summary>
    private Spline Padded(Spline spline)
    {
        while (spline.Count < task.Options.ControlPoints && spline.WidestSpan(0, 1) is var widest)
            spline = spline.WithKnot(0.5 * (spline.Knots[widest] + spline.Knots[widest + 1]));
        return spline;
    }

    private bool IsCrowdedAtWorst()
    {
        double[] x = task.Data.Parameters;
        int worst = Enumerable.Range(0, x.Length).MaxBy(i => Distances[task.Data.Order[i]]);
        return IsFunction
            && x[Math.Min(worst + 1, x.Length - 1)] - x[Math.Max(worst - 1, 0)]
                is > 0
                    and < 8 * KnotSpacing.SmallestGap;
    }

    private string WhyShort(SearchResult result) =>
        task.Objective.Tolerance < task.Data.SpreadAtOneParameter / 2
            ? Invariant(
                $"points with the same x differ in y by {task.Data.SpreadAtOneParameter * task.Data.Scale:G4}, so no function comes within less than half that of both; raise the tolerance, or drop y-of-x"
            )
        : IsCrowdedAtWorst()
            ? "some points are so near in x that CAD programs would merge the knots between them; fit against the logarithm of x, or drop y-of-x"
        : WhyShort(result, task.Objective, task.Data.Resolution, "or use the robust loss, if some points are outliers");
}
