namespace Metaheur.Problems;

/// <summary>The rules of a surface fit.</summary>
internal sealed class SurfaceTask : FitTask
{
    public const int MaxDegree = 15;

    /// <summary>The banded equations of a net cost the fourth power of its side.</summary>
    public const int MostPerSide = 200;

    private readonly Lazy<SurfaceLayout> layout;

    private SurfaceTask(SurfaceData data, FitObjective objective, SurfaceOptions options)
        : base(
            data,
            objective,
            VaryFor(options.Vary, options.Rational),
            options.Degree,
            measuresClosest: options.Error == ErrorKind.Closest && !options.ZOfXy
        )
    {
        Data = data;
        Options = options;
        CheckSize();
        Variables = new SurfaceVariables(this);
        layout = new Lazy<SurfaceLayout>(() => new SurfaceLayout(this));
    }

    public override SurfaceData Data { get; }

    public SurfaceOptions Options { get; }

    public SurfaceVariables Variables { get; }

    /// <summary>Found when first asked for, and then shared by all runs.</summary>
    public SurfaceLayout Layout => layout.Value;

    /// <summary>The size asked for, or else the smallest.</summary>
    public GridSize FirstSize => Options.ControlPoints ?? SmallestSize;

    private GridSize SmallestSize => new(Degree + 1, Degree + 1);

    /// <exception cref="InputException">The options do not suit the points.</exception>
    public static SurfaceTask For(PointSet points, SurfaceOptions options)
    {
        Setting.CheckRanges(options);
        if (options.Vary == Vary.Parameters)
            throw new InputException("a surface's parameters are too many to search; vary knots, weights or both");
        var data = new SurfaceData(points, options);
        var objective = FitObjective.For(data, options.ControlPoints is not null, options.Tolerance, options.Measure);
        return new SurfaceTask(data, objective, options);
    }

    /// <summary>Null if the points can determine a net of this size.</summary>
    public string? WhyTooLarge(GridSize size)
    {
        if (Math.Max(size.Rows, size.Columns) > MostPerSide)
            return $"{size} control points are beyond the limit of {MostPerSide} each way";
        if (size.Count > Data.Count)
            return $"{size} control points are more than {Data.Count} points can determine";
        if (Data.Lines is var (u, v) && (size.Rows > u.Length || size.Columns > v.Length))
            return $"{size} control points are more than a grid of {u.Length}x{v.Length} can determine";
        return null;
    }

    /// <summary>Equidistant interior knots for so many control points.</summary>
    public double[] EvenKnots(int count) => KnotPlacement.Interior(KnotRule.Uniform, [], Degree, count);

    public AxisBasis EvenAxis(int count) => Axis(EvenKnots(count));

    public AxisBasis Axis(ReadOnlySpan<double> interior) => new(Degree, KnotVector.Around(interior, Degree));

    public SurfaceLeastSquares NewSolver() => new(Data.Points, Data.Weights);

    /// <summary>
    /// The best control points at the data's own parameters. A plain grid's equations separate, which is far faster.
    /// </summary>
    public TensorSpline LeastSquares(
        SurfaceLeastSquares solver,
        AxisBasis u,
        AxisBasis v,
        double[]? weights = null,
        int threads = 1
    )
    {
        bool isUnweighted = weights is null && Data.Input.Weights is null;
        TensorSpline? separated = null;
        if (isUnweighted && Data.Lines is var (rows, columns))
            separated = GridLeastSquares.Surface(u, v, rows, columns, Data.Points);
        return separated ?? solver.Solve(u, v, Data.Parameters, weights, threads);
    }

    /// <summary>
    /// Measures a surface, and optionally writes its weighted residuals. The parameters only say where to look for
    /// each point, and are ignored if the task fixes them. Those that are held stay as given.
    /// </summary>
    public SurfaceDraft Judge(
        TensorSpline spline,
        Uv[] parameters,
        int threads = 1,
        Span<double> residuals = default,
        Held[]? held = null
    )
    {
        var surface = new PiecewiseSurface(spline);
        Uv[] measuredAt = MeasuresClosest ? [.. parameters] : Data.Parameters;
        double[] distances = Measure(surface, measuredAt, held, threads);
        if (!residuals.IsEmpty)
            WriteResiduals(surface, measuredAt, residuals);
        double error = Objective.Error(distances, Data.Weights);
        return new SurfaceDraft(spline, measuredAt, distances, error, ValueOf(error, spline), Variables.Encode(spline));
    }

    /// <summary>Each point less the surface at its parameters, axis by axis, times the root of its weight.</summary>
    public double[] Residuals(TensorSpline spline, Uv[] parameters)
    {
        var residuals = new double[Data.Count * Data.Dimension];
        WriteResiduals(new PiecewiseSurface(spline), parameters, residuals);
        return residuals;
    }

    private void WriteResiduals(PiecewiseSurface surface, Uv[] parameters, Span<double> residuals)
    {
        for (int i = 0; i < Data.Count; i++)
            WriteResidual(i, Data.Points[i] - surface.JetAt(parameters[i]).Point, residuals);
    }

    /// <summary>Each point's distance, moving parameters to the closest points if those count.</summary>
    private double[] Measure(PiecewiseSurface surface, Uv[] parameters, Held[]? held, int threads)
    {
        Double4[] points = Data.Points;
        var distances = new double[points.Length];
        Workers.ForChunks(points.Length, threads, MeasureChunk);
        return distances;

        void MeasureChunk(int first, int end)
        {
            for (int i = first; i < end; i++)
            {
                Double4 offset = MeasuresClosest
                    ? surface.Descend(points[i], ref parameters[i], held: held?[i] ?? Held.None)
                    : points[i] - surface.JetAt(parameters[i]).Point;
                distances[i] = offset.Length();
            }
        }
    }

    private double ValueOf(double error, TensorSpline spline)
    {
        // A point that slides over the surface keeps one residual of its three, and takes over some of the net's work.
        int residualsPerPoint = MeasuresClosest ? 1 : Data.Dimension;
        int coordinates = MeasuresClosest ? 2 : Data.Dimension;
        int count = spline.Control.Length;
        int freedoms = count * (coordinates + (spline.IsRational ? 1 : 0));
        return Objective.Value(error, count, freedoms, Data.Count * residualsPerPoint);
    }

    private void CheckSize()
    {
        if (WhyTooLarge(FirstSize) is { } reason)
            throw new InputException($"{reason}; {(FirstSize == SmallestSize ? "lower the degree" : "ask for fewer")}");
        if (Math.Min(FirstSize.Rows, FirstSize.Columns) <= Degree)
        {
            throw new InputException(
                $"a surface of degree {Degree} needs at least {Degree + 1} control points each way, not {FirstSize}; "
                    + "ask for more or lower the degree"
            );
        }
    }
}
