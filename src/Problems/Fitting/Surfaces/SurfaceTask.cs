namespace Metaheur.Problems;

/// <summary>A measured surface in the unit frame. <paramref name="Error"/> is by the task's measure.</summary>
internal sealed record SurfaceDraft(
    TensorSpline Spline,
    Uv[] Parameters,
    double[] Distances,
    double Error,
    double Value,
    double[] Variables
) : Draft(Value, Variables);

/// <summary>The rules of one surface fit, the same for every method: the data, what may change, and how a surface is scored.</summary>
internal sealed class SurfaceTask
{
    public const int MaxDegree = 15;

    /// <summary>The banded equations of a net cost the fourth power of its side.</summary>
    public const int MostPerSide = 200;

    public SurfaceTask(PointSet points, SurfaceOptions options)
    {
        Setting.CheckRanges(options);
        if (options.Vary == Vary.Parameters)
            throw new InputException("a surface's parameters are too many to search; vary knots, weights or both");
        (Options, Data) = (options, new SurfaceData(points, options));
        Objective = FitObjective.For(
            options.ControlPoints is not null,
            options.Tolerance,
            options.Measure,
            2,
            Data.Extent,
            Data.Scale
        );
        Vary = options.Vary ?? (options.Rational ? Vary.Both : Vary.Knots);
        if (WhyTooLarge(FirstSize) is { } reason)
            throw new InputException(
                $"{reason}; {(FirstSize == new GridSize(Degree + 1, Degree + 1) ? "lower the degree" : "ask for fewer")}"
            );
        if (Math.Min(FirstSize.Rows, FirstSize.Columns) <= Degree)
            throw new InputException(
                $"a surface of degree {Degree} needs at least {Degree + 1} control points each way, not {FirstSize}; ask for more or lower the degree"
            );
    }

    public SurfaceOptions Options { get; }

    public SurfaceData Data { get; }

    public FitObjective Objective { get; }

    public Vary Vary { get; }

    public int Degree => Options.Degree;

    /// <summary>The size asked for, or else the smallest.</summary>
    public GridSize FirstSize => Options.ControlPoints ?? new GridSize(Degree + 1, Degree + 1);

    public bool KnotsAreFree => Vary is Vary.Knots or Vary.Both || Objective.Goal != FitGoal.Size;

    public bool WeightsAreFree => Vary is Vary.Weights or Vary.Both;

    public bool MeasuresClosest => Options.Error == ErrorKind.Closest && !Options.ZOfXy;

    public string? WhyTooLarge(GridSize size) =>
        Math.Max(size.Rows, size.Columns) > MostPerSide
            ? $"{size} control points are beyond the limit of {MostPerSide} each way"
        : size.Count > Data.Count ? $"{size} control points are more than {Data.Count} points can determine"
        : Data.Lines is var (u, v) && (size.Rows > u.Length || size.Columns > v.Length)
            ? $"{size} control points are more than a grid of {u.Length}x{v.Length} can determine"
        : null;

    /// <summary>Equidistant knots for so many control points.</summary>
    public AxisBasis EvenAxis(int count, int? degree = null) =>
        Axis(KnotPlacement.Interior(KnotRule.Uniform, [], degree ?? Degree, count), degree);

    public AxisBasis Axis(ReadOnlySpan<double> interior, int? degree = null) =>
        new(degree ?? Degree, KnotVector.Around(interior, degree ?? Degree));

    /// <summary>The best control points at the data's own parameters. A plain grid's equations separate, which is far faster.</summary>
    public TensorSpline LeastSquares(
        SurfaceLeastSquares solver,
        AxisBasis u,
        AxisBasis v,
        double[]? weights = null,
        int threads = 1
    ) =>
        (
            weights is null && Data is { Input.Weights: null, Lines: var (rows, columns) }
                ? GridLeastSquares.Surface(u, v, rows, columns, Data.Points)
                : null
        ) ?? solver.Solve(u, v, Data.Parameters, weights, threads);

    /// <summary>Measures a surface. The parameters only say where to look for each point, and are ignored if the task fixes them.</summary>
    public SurfaceDraft Judge(TensorSpline spline, Uv[] parameters, int threads = 1, Span<double> residuals = default)
    {
        var (surface, distances) = (new PiecewiseSurface(spline), new double[Data.Count]);
        Uv[] feet = MeasuresClosest ? [.. parameters] : Data.Parameters;
        Workers.ForChunks(Data.Count, threads, (first, end) =>
        {
            for (int i = first; i < end; i++)
                distances[i] = (
                    MeasuresClosest
                        ? surface.Descend(Data.Points[i], ref feet[i])
                        : Data.Points[i] - surface.JetAt(feet[i]).Point
                ).Length();
        });
        for (int i = 0; i < Data.Count && !residuals.IsEmpty; i++)
        {
            Double4 offset = (Data.Points[i] - surface.JetAt(feet[i]).Point) * Math.Sqrt(Data.Weights[i]);
            for (int axis = 0; axis < Data.Dimension; axis++)
                residuals[(i * Data.Dimension) + axis] = offset[axis];
        }

        // A point that slides over the surface keeps one residual of its three.
        double error = Objective.Error(distances, Data.Weights);
        int count = spline.Control.Length,
            freedoms = count * ((MeasuresClosest ? 2 : Data.Dimension) + (spline.IsRational ? 1 : 0));
        return new SurfaceDraft(
            spline,
            feet,
            distances,
            error,
            Objective.Value(error, count, freedoms, Data.Count * (MeasuresClosest ? 1 : Data.Dimension)),
            Encode(spline)
        );
    }

    /// <summary>The vector that general optimisers search: the interior knots in u, those in v, and the weights.</summary>
    public double[] Encode(TensorSpline spline) =>
        Options.ControlPoints != new GridSize(spline.CountU, spline.CountV) || spline.DegreeU != Degree
            ? []
            :
            [
                .. KnotsAreFree ? OrderedVariables.Encode(KnotVector.Interior(spline.KnotsU, Degree)) : [],
                .. KnotsAreFree ? OrderedVariables.Encode(KnotVector.Interior(spline.KnotsV, Degree)) : [],
                .. WeightsAreFree ? WeightVariables.Encode(spline.Weights()) : [],
            ];
}
