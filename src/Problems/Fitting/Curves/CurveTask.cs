namespace Metaheur.Problems;

/// <summary>
/// The rules of a curve fit. Sizes count the control points that a file stores, which for a closed curve is the degree
/// more than are distinct.
/// </summary>
internal sealed class CurveTask : FitTask
{
    /// <summary>The power of curvature that <see cref="KnotRule.Curvature"/> shares out.</summary>
    private const double CurvaturePower = 1 / 3.0;

    /// <summary>Fewer spans would enclose no area.</summary>
    private const int FewestClosedSpans = 3;

    private CurveTask(CurveData data, FitObjective objective, CurveOptions options)
        : base(
            data,
            objective,
            VaryFor(options.Vary, options.Rational),
            options.Degree,
            measuresClosest: options.Error == ErrorKind.Closest && !options.YOfX
        )
    {
        Data = data;
        Options = options;
        int tangents = (options.StartTangent is null ? 0 : 1) + (options.EndTangent is null ? 0 : 1);
        int determined = data.DistinctCount + tangents + (Closed ? Degree : 0);
        SmallestCount = Math.Max(Degree + (Closed ? FewestClosedSpans : 1), 2 + tangents);
        LargestCount = Math.Max(SmallestCount, determined);
        if (options.ControlPoints is { } count)
            CheckSize(count, determined);
        Variables = new CurveVariables(this);
    }

    public override CurveData Data { get; }

    public CurveOptions Options { get; }

    public CurveVariables Variables { get; }

    public bool Closed => Options.Closed;

    public int SmallestCount { get; }

    /// <summary>Enough to pass through every point.</summary>
    public int LargestCount { get; }

    public bool ParametersAreFree => MeasuresClosest || Vary == Vary.Parameters;

    /// <summary>
    /// No curve has a smaller largest distance: rounding forbids it, or for y of x the spread of y at a single x.
    /// </summary>
    public double AttainableError => Math.Max(Data.Resolution, Data.SpreadAtOneParameter / 2);

    /// <exception cref="InputException">The options do not suit the points.</exception>
    public static CurveTask For(PointSet points, CurveOptions options)
    {
        Setting.CheckRanges(options);
        var data = new CurveData(points, options);
        bool hasSize = options.ControlPoints is not null;
        var objective = FitObjective.For(data, hasSize, options.Tolerance, options.Measure, options.Power);
        return new CurveTask(data, objective, options);
    }

    /// <summary>Whether more control points are pointless: the error is within the tolerance, or cannot fall.</summary>
    public bool IsNearEnough(double error) =>
        error <= Math.Max(Objective.Tolerance, FitObjective.AttainableMargin * AttainableError);

    /// <summary>A solver that is set to the data's initial parameters.</summary>
    public CurveLeastSquares NewSolver()
    {
        var solver = new CurveLeastSquares(Data.Columns, Degree, Data.Ends);
        Data.Parameters.CopyTo(solver.Parameters);
        return solver;
    }

    /// <summary>The interior knots that a rule gives for this many control points.</summary>
    public double[] InteriorKnotsBy(KnotRule rule, int count)
    {
        if (rule == KnotRule.Curvature)
            return Data.ToPolyline().CurvatureIntegral(CurvaturePower).Divide(count - Degree);
        double[] parameters = Closed ? [.. Data.Parameters, 1] : Data.Parameters;
        return KnotPlacement.Interior(rule, parameters, Degree, count);
    }

    /// <summary>The whole knot vector that a rule gives for this many control points.</summary>
    public double[] KnotsBy(KnotRule rule, int count) => KnotsAround(InteriorKnotsBy(rule, count));

    /// <summary>The whole knot vector with these ascending interior knots.</summary>
    public double[] KnotsAround(ReadOnlySpan<double> interior) => KnotVector.Around(interior, Degree, Closed);

    /// <summary>
    /// Measures a curve. The parameters only say where to look for each point, and are ignored if the task fixes them,
    /// so they cannot make a curve seem better than it is.
    /// </summary>
    public CurveDraft Judge(Spline spline, ReadOnlySpan<double> parameters)
    {
        double[] measuredAt = ParametersAreFree ? [.. parameters] : [.. Data.Parameters];
        var distances = new double[Data.Count];
        Measure(PiecewiseCurve.Of(spline), measuredAt, distances);
        double error = Objective.Error(distances, Data.Weights);
        double[] variables = Variables.Encode(spline, measuredAt);
        return new CurveDraft(spline, measuredAt, distances, error, ValueOf(error, spline), variables);
    }

    public double ValueOf(double error, Spline spline) =>
        ValueOf(error, spline.Count, spline.Periodic, spline.IsRational);

    public double ValueOf(double error, int count, bool periodic, bool rational)
    {
        int distinct = count - (periodic ? Degree : 0);
        int perControlPoint = Data.Dimension + (rational ? 1 : 0);

        // A point that slides along the curve gives up one of its residuals, and takes over the work of the knots.
        int residualsPerPoint = Math.Max(1, Data.Dimension - (ParametersAreFree ? 1 : 0));
        int knots = ParametersAreFree ? 0 : count - Degree - 1;
        return Objective.Value(error, count, (distinct * perControlPoint) + knots, Data.Count * residualsPerPoint);
    }

    /// <summary>
    /// Writes each point's distance, and optionally its offset, moving parameters to the closest points if those count.
    /// </summary>
    public void Measure(
        PiecewiseCurve curve,
        Span<double> parameters,
        Span<double> distances,
        Span<Double4> offsets = default
    )
    {
        Double4[] points = Data.Points;
        int span = 0;
        for (int i = 0; i < points.Length; i++)
        {
            Double4 offset;
            if (MeasuresClosest)
            {
                (parameters[i], span, offset, _) = curve.Descend(points[i], parameters[i], span);
            }
            else
            {
                span = curve.SpanOf(parameters[i], span);
                offset = points[i] - curve.PointAt(span, parameters[i]);
            }
            distances[i] = offset.Length();
            if (!offsets.IsEmpty)
                offsets[i] = offset;
        }
        if (Options.Polyline)
            new CurveDeviation(Data, curve, parameters).RaiseDistances(distances);
    }

    /// <summary>Each point less the curve at its parameter, axis by axis, times the root of its weight.</summary>
    public double[] Residuals(Spline spline, double[] parameters)
    {
        var residuals = new double[Data.Count * Data.Dimension];
        for (int i = 0; i < Data.Count; i++)
            WriteResidual(i, Data.Points[i] - spline.PointAt(parameters[i]), residuals);
        return residuals;
    }

    private void CheckSize(int count, int determined)
    {
        if (count < SmallestCount)
        {
            string curve = Closed ? "closed curve" : "curve";
            throw new InputException(
                $"a {curve} of degree {Degree} needs at least {SmallestCount} control points, not {count}; "
                    + "ask for more or lower the degree"
            );
        }
        if (count > determined)
        {
            string remedy =
                determined >= SmallestCount
                    ? $"ask for {determined} or fewer"
                    : "lower the degree, or give a tolerance instead";
            throw new InputException(
                $"{count} control points are more than {Data.DistinctCount} distinct points can determine; {remedy}"
            );
        }
    }
}
