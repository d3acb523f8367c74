namespace Metaheur.Problems;

/// <summary>
/// Fitting a surface, as a problem for any optimiser. Each evaluation solves for the control points,
/// so only knots and weights are searched. The objective is in the data's units.
/// </summary>
public sealed class SurfaceProblem : LeastSquaresProblem, IShapeProblem
{
    private readonly ScratchPool<SurfaceLeastSquares> solvers;

    /// <exception cref="InputException">The options do not suit the points.</exception>
    public SurfaceProblem(PointSet points, SurfaceOptions options)
        : this(new SurfaceTask(points, options)) { }

    private SurfaceProblem(SurfaceTask task)
        : base(WeightVariables.BoundsAfter(KnotCount(task), WeightCount(task)), task.Data.Count * task.Data.Dimension)
    {
        (Task, solvers) = (task, new(() => new SurfaceLeastSquares(task.Data.Points, task.Data.Weights)));
        var (rows, columns) = task.FirstSize;
        Start = task.Encode(
            new TensorSpline(
                task.Degree,
                task.Degree,
                task.EvenAxis(rows).Knots,
                task.EvenAxis(columns).Knots,
                [.. Enumerable.Repeat(Double4.One, rows * columns)]
            )
        );
    }

    FitGoal IShapeProblem.Goal => Task.Objective.Goal;

    int IShapeProblem.KnotVariables => KnotCount(Task);

    internal SurfaceTask Task { get; }

    public override double Evaluate(ReadOnlySpan<double> x) => Evaluate(x, default);

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> residuals) =>
        Task.Judge(Solve(x), Task.Data.Parameters, 1, residuals).Value;

    /// <summary>The surface that a point of the search stands for.</summary>
    public NurbsSurface SurfaceAt(ReadOnlySpan<double> x) => Task.Data.ToSurface(Solve(x));

    internal SurfaceDraft DraftAt(ReadOnlySpan<double> x) => Task.Judge(Solve(x), Task.Data.Parameters);

    private static int KnotCount(SurfaceTask task) =>
        task is { KnotsAreFree: true, Options.ControlPoints: var (rows, columns) }
            ? rows + columns - (2 * task.Degree) - 2
            : 0;

    private static int WeightCount(SurfaceTask task) =>
        task is { WeightsAreFree: true, Options.ControlPoints: { } size } ? (int)size.Count : 0;

    private TensorSpline Solve(ReadOnlySpan<double> x)
    {
        var (rows, columns) = Task.Options.ControlPoints
            ?? throw new InvalidOperationException(
                "Only a surface problem with a number of control points can be evaluated at a vector."
            );
        using var lease = solvers.Borrow();
        return Task.LeastSquares(
            lease.Item,
            Take(ref x, rows),
            Take(ref x, columns),
            Task.WeightsAreFree ? x.ToArray() : null
        );
    }

    private AxisBasis Take(ref ReadOnlySpan<double> x, int count)
    {
        if (!Task.KnotsAreFree)
            return Task.EvenAxis(count);
        var interior = new double[count - Task.Degree - 1];
        OrderedVariables.Decode(x[..interior.Length], interior);
        x = x[interior.Length..];
        return Task.Axis(interior);
    }
}
