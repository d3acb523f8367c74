namespace Metaheur.Problems;

/// <summary>A measured curve in the unit frame. <paramref name="Error"/> is by the task's measure.</summary>
internal sealed record CurveDraft(
    Spline Spline,
    double[] Parameters,
    double[] Distances,
    double Error,
    double Value,
    double[] Variables
) : Draft(Value, Variables);

/// <summary>The rules of one curve fit, the same for every method: the data, what may change, and how a curve is scored.</summary>
internal sealed class CurveTask
{
    public CurveTask(PointSet points, CurveOptions options)
    {
        Setting.CheckRanges(options);
        Options = options;
        Data = new CurveData(points, options);
        Objective = FitObjective.For(
            options.ControlPoints is not null,
            options.Tolerance,
            options.Measure,
            options.Power,
            Data.Extent,
            Data.Scale
        );
        Vary = options.Vary ?? (options.Rational ? Vary.Both : Vary.Knots);
        int tangents = (options.StartTangent is null ? 0 : 1) + (options.EndTangent is null ? 0 : 1);
        SmallestCount = Math.Max(Degree + (options.Closed ? 3 : 1), 2 + tangents);
        LargestCount = Math.Max(SmallestCount, Data.DistinctCount + tangents + (options.Closed ? Degree : 0));
        if (options.ControlPoints is { } count)
            CheckSize(count, tangents);
        Variables = new CurveVariables(this);
    }

    public CurveOptions Options { get; }

    public CurveData Data { get; }

    public FitObjective Objective { get; }

    public CurveVariables Variables { get; }

    public Vary Vary { get; }

    public int Degree => Options.Degree;

    public bool Closed => Options.Closed;

    /// <summary>Sizes count the control points that a file stores, which for a closed curve is the degree more than are distinct.</summary>
    public int SmallestCount { get; }

    /// <summary>Enough to pass through every point.</summary>
    public int LargestCount { get; }

    /// <summary>A fit that chooses its size must move knots.</summary>
    public bool KnotsAreFree => Vary is Vary.Knots or Vary.Both || Objective.Goal != FitGoal.Size;

    public bool WeightsAreFree => Vary is Vary.Weights or Vary.Both;

    public bool MeasuresClosest => Options.Error == ErrorKind.Closest && !Options.YOfX;

    public bool ParametersAreFree => MeasuresClosest || Vary == Vary.Parameters;

    /// <summary>No curve has a smaller largest distance: rounding forbids it, or for y of x the spread of y at a single x.</summary>
    public double AttainableError => Math.Max(Data.Resolution, Data.SpreadAtOneParameter / 2);

    public CurveLeastSquares NewSolver()
    {
        var solver = new CurveLeastSquares(Data.Columns, Degree, Data.Ends);
        Data.Parameters.CopyTo(solver.Parameters);
        return solver;
    }

    /// <summary>The whole knot vector that a rule gives for this many control points.</summary>
    public double[] KnotsBy(KnotRule rule, int count) =>
        KnotVector.Around(
            rule == KnotRule.Curvature
                ? Data.ToPolyline().CurvatureIntegral(1 / 3.0).Divide(count - Degree)
                : KnotPlacement.Interior(rule, Closed ? [.. Data.Parameters, 1] : Data.Parameters, Degree, count),
            Degree,
            Closed
        );

    /// <summary>
    /// Measures a curve. The parameters only say where to look for each point, and are ignored if the task fixes them,
    /// so they cannot make a curve seem better than it is.
    /// </summary>
    public CurveDraft Judge(Spline spline, ReadOnlySpan<double> parameters)
    {
        double[] feet = ParametersAreFree ? parameters.ToArray() : [.. Data.Parameters],
            distances = new double[Data.Count];
        Measure(PiecewiseCurve.Of(spline), feet, distances);
        double error = Objective.Error(distances, Data.Weights);
        return new CurveDraft(spline, feet, distances, error, ValueOf(error, spline), Variables.Encode(spline, feet));
    }

    public double ValueOf(double error, Spline spline) =>
        ValueOf(error, spline.Count, spline.Periodic, spline.IsRational);

    public double ValueOf(double error, int count, bool periodic, bool rational)
    {
        // A point that slides along the curve gives up one of its residuals, and takes over the work of the knots.
        int across = Math.Max(1, Data.Dimension - (ParametersAreFree ? 1 : 0));
        int freedoms =
            ((count - (periodic ? Degree : 0)) * (Data.Dimension + (rational ? 1 : 0)))
            + (ParametersAreFree ? 0 : count - Degree - 1);
        return Objective.Value(error, count, freedoms, Data.Count * across);
    }

    /// <summary>Writes each point's distance, and optionally its offset, moving parameters to the closest points if those count.</summary>
    public void Measure(
        PiecewiseCurve curve,
        Span<double> parameters,
        Span<double> distances,
        Span<Double4> offsets = default
    )
    {
        for (int i = 0, span = 0; i < Data.Count; i++)
        {
            Double4 offset;
            if (MeasuresClosest)
                (parameters[i], span, offset, _) = curve.Descend(Data.Points[i], parameters[i], span);
            else
                offset = Data.Points[i] - curve.PointAt(span = curve.SpanOf(parameters[i], span), parameters[i]);
            distances[i] = offset.Length();
            if (!offsets.IsEmpty)
                offsets[i] = offset;
        }
    }

    private void CheckSize(int count, int tangents)
    {
        if (count < SmallestCount)
            throw new InputException(
                $"a{(Closed ? " closed" : "")} curve of degree {Degree} needs at least {SmallestCount} control points, not {count}; ask for more or lower the degree"
            );
        int most = Data.DistinctCount + tangents + (Closed ? Degree : 0);
        if (count > most)
            throw new InputException(
                $"{count} control points are more than {Data.DistinctCount} distinct points can determine; "
                    + (
                        most >= SmallestCount
                            ? $"ask for {most} or fewer"
                            : "lower the degree, or give a tolerance instead"
                    )
            );
    }
}
