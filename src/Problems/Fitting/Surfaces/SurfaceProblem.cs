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
        : this(SurfaceTask.For(points, options)) { }

    private SurfaceProblem(SurfaceTask task)
        : base(task.Variables.Bounds, task.Data.Count * task.Data.Dimension)
    {
        Task = task;
        Start = Array.AsReadOnly(task.Variables.Start);
        solvers = new ScratchPool<SurfaceLeastSquares>(task.NewSolver);
    }

    FitTask IShapeProblem.Task => Task;

    int IShapeProblem.KnotVariables => Task.Variables.KnotCount;

    internal SurfaceTask Task { get; }

    internal override string Noun => "surface";

    internal override string WhyNoVariables => Task.WhyNoVariables ?? base.WhyNoVariables;

    public override double Evaluate(ReadOnlySpan<double> x) => Evaluate(x, default);

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> residuals) =>
        Task.Judge(Solve(x), Task.Data.Parameters, residuals: residuals).Value;

    /// <summary>The surface that a point of the search stands for.</summary>
    public NurbsSurface SurfaceAt(ReadOnlySpan<double> x) => Task.Data.ToSurface(Solve(x));

    Draft IShapeProblem.DraftAt(ReadOnlySpan<double> x) => DraftAt(x);

    internal SurfaceDraft DraftAt(ReadOnlySpan<double> x) => Task.Judge(Solve(x), Task.Data.Parameters);

    private TensorSpline Solve(ReadOnlySpan<double> x)
    {
        var (u, v, weights) = Task.Variables.Decode(x);
        using var lease = solvers.Borrow();
        return Task.LeastSquares(lease.Item, u, v, weights);
    }
}
