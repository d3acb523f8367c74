namespace Metaheur.Optimizers;

/// <summary>Wang and others' Algorithm 2: <see cref="IterativeWeights"/> on each row of a grid, then a fit down each column of the rows' homogeneous control points.</summary>
[Named("skinning", "Fits each row of a grid with ils-weights, then the columns of their control points")]
internal sealed record Skinning : Optimizer
{
    [Setting("Rounds of ils-weights on each row; 0 gives plain least squares", Min = 0)]
    public int Rounds { get; init; } = 20;

    internal override Vary? PreferredVary => Vary.Weights;

    internal override bool ChoosesSize => true;

    public override string? WhyUnsuitable(Problem problem) =>
        (problem as SurfaceProblem)?.Task switch
        {
            null => "it fits surfaces only",
            { Data.Lines: null } or { Options.ZOfXy: true } => "it needs points in rows; give grid, and no z-of-xy",
            var task => WhyNotVaried(task.KnotsAreFree, task.WeightsAreFree),
        };

    public override void Minimize(Search search)
    {
        var surfaces = new SurfaceSearch(search);
        var (rows, columns) = surfaces.Data.Lines!.Value;
        foreach (GridSize size in surfaces.Sizes())
        {
            AxisBasis u = surfaces.Task.EvenAxis(size.Rows),
                v = surfaces.Task.EvenAxis(size.Columns);
            TensorSpline plain = surfaces.LeastSquares(u, v);
            var curves = new Double4[rows.Length][];
            long allowance = (search.Remaining - 1) / rows.Length,
                spent = 0;
            if (Rounds == 0 || allowance == 0 || !search.Running || GridLeastSquares.For(u, rows) is not { } down)
            {
                surfaces.Submit(plain);
                continue;
            }

            Workers.For(rows.Length, search.Threads, i =>
                curves[i] = FitRow(
                    surfaces,
                    surfaces.Data.Points[(i * columns.Length)..((i + 1) * columns.Length)],
                    size.Columns,
                    allowance,
                    ref spent
                )
            );
            search.TrySpend(spent);
            Double4[] control = down.SolveColumns([.. curves.SelectMany(curve => curve)]);
            surfaces.Submit(control.All(point => point.Weight() > 0) ? plain with { Control = control } : plain);
        }
    }

    private Double4[] FitRow(SurfaceSearch search, Double4[] row, int count, long allowance, ref long spent)
    {
        if (row.Distinct().Count() < count)
            return [.. Enumerable.Range(0, count).Select(j => row[j * (row.Length - 1) / (count - 1)].Homogeneous())];
        SurfaceOptions options = search.Task.Options;
        var problem = new CurveProblem(
            new PointSet(row.Select(Point.From)),
            new CurveOptions
            {
                ControlPoints = count,
                Degree = options.Degree,
                Knots = KnotRule.Uniform,
                Parameters = options.Parameters,
                Error = options.Error,
                Vary = Vary.Weights,
                FreeEnds = true,
            }
        );
        SearchResult result = new IterativeWeights { Rounds = Rounds }.Solve(
            problem,
            new SearchOptions { Evaluations = allowance },
            search.Search.Cancellation
        );
        Interlocked.Add(ref spent, result.Evaluations);
        return problem.Task.Data.ToCurve(((CurveDraft)result.Draft!).Spline).Spline.Control;
    }
}
