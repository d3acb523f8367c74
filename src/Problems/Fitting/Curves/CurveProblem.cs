namespace Metaheur.Problems;

/// <summary>
/// Fitting a curve, as a problem for any optimiser. Each evaluation solves for the control points
/// (variable projection), so only knots, weights or parameters are searched. The objective is in the data's units.
/// </summary>
public sealed class CurveProblem : LeastSquaresProblem, IShapeProblem
{
    private readonly ScratchPool<Workspace> workspaces;

    /// <exception cref="InputException">The options do not suit the points.</exception>
    public CurveProblem(PointSet points, CurveOptions options)
        : this(new CurveTask(points, options)) { }

    internal CurveProblem(CurveTask task)
        : base(task.Variables.Bounds, task.Data.Count * task.Data.Dimension)
    {
        Task = task;
        Start = Array.AsReadOnly(task.Variables.Start);
        bool hasFixedMoments =
            task
                is {
                    Degree: 3,
                    Closed: false,
                    Vary: Vary.Knots,
                    Options.ControlPoints: not null,
                    Data: { Ends.HasTangent: false, Count: <= MomentTable.MostPoints }
                }
            && KernelGivesObjective;
        var moments = new Lazy<MomentTable?>(() =>
            hasFixedMoments
                ? new MomentTable(
                    task.Data.Points,
                    task.Data.Parameters,
                    task.Data.Weights,
                    task.Variables.KnotCount + 1
                )
                : null
        );
        workspaces = new ScratchPool<Workspace>(() => new Workspace(task, moments.Value));
    }

    public override bool HasJacobian =>
        KernelGivesObjective && Task.Vary != Vary.Parameters && !Task.Data.Ends.HasTangent;

    FitGoal IShapeProblem.Goal => Task.Objective.Goal;

    int IShapeProblem.KnotVariables => Task.Variables.KnotCount;

    internal CurveTask Task { get; }

    private bool KernelGivesObjective => Task.Objective.IsPlainRms && !Task.MeasuresClosest;

    public override double Evaluate(ReadOnlySpan<double> x) => Evaluate(x, default);

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> residuals)
    {
        using var lease = workspaces.Borrow();
        Workspace work = lease.Item;
        double sumOfSquares = work.Solve(x, sumOnly: residuals.IsEmpty);
        if (!KernelGivesObjective || !residuals.IsEmpty)
            work.Measure();
        if (!residuals.IsEmpty)
            Flatten(work.Offsets, residuals, Task.Objective.Power == 2 ? default : work.Distances);
        return Task.Data.Scale
            * (
                KernelGivesObjective
                    ? Math.Sqrt(sumOfSquares / Task.Data.Count)
                    : Task.Objective.Error(work.Distances, Task.Data.Weights)
            );
    }

    public override void Jacobian(ReadOnlySpan<double> x, Span<double> columns)
    {
        if (!HasJacobian)
            base.Jacobian(x, columns);
        using var lease = workspaces.Borrow();
        lease.Item.Solve(x);
        var derivatives = new ResidualDerivatives(lease.Item.Solver, Task.Degree, Task.Data.Points, Task.Data.Weights);
        Span<Double4> column = lease.Item.Offsets;
        int knots = Task.Variables.KnotCount;
        for (int j = 0; j < Dimension; j++)
        {
            if (j < knots)
                derivatives.ForKnot(Task.Degree + 1 + OrderedVariables.Rank(x[..knots], j), column);
            else
                derivatives.ForWeight(j - knots, column);
            Flatten(column, columns.Slice(j * ResidualCount, ResidualCount), default);
        }
        Vectors.Scale(columns[..(knots * ResidualCount)], OrderedVariables.Slope(knots));
    }

    /// <summary>The curve that a point of the search stands for.</summary>
    public NurbsCurve CurveAt(ReadOnlySpan<double> x) => Task.Data.ToCurve(DraftAt(x).Spline);

    internal CurveDraft DraftAt(ReadOnlySpan<double> x)
    {
        using var lease = workspaces.Borrow();
        lease.Item.Solve(x);
        return Task.Judge(lease.Item.Solver.ToSpline(), lease.Item.Solver.Parameters);
    }

    /// <summary>Scales offsets so that their squares add up to the weighted sum of distance^power.</summary>
    private void Flatten(ReadOnlySpan<Double4> offsets, Span<double> residuals, ReadOnlySpan<double> distancesToRaise)
    {
        int dimension = Task.Data.Dimension;
        for (int i = 0; i < offsets.Length; i++)
        {
            double factor = Math.Sqrt(Task.Data.Weights[i]);
            if (!distancesToRaise.IsEmpty && distancesToRaise[i] > 0)
                factor *= Math.Pow(distancesToRaise[i], (Task.Objective.Power / 2) - 1);
            for (int axis = 0; axis < dimension; axis++)
                residuals[(i * dimension) + axis] = factor * offsets[i][axis];
        }
    }

    private sealed class Workspace(CurveTask task, MomentTable? moments)
    {
        private readonly double[] knots = [.. task.Variables.InitialKnots],
            feet = new double[task.Data.Count];
        private readonly double[] weights = new double[task.WeightsAreFree ? task.Variables.ControlCount : 0];
        private readonly PiecewiseCurve curve = new(task.Degree);
        private readonly MomentSolver? shortcut = moments is null
            ? null
            : new MomentSolver(moments, task.Data.Ends, task.Variables.ControlCount);

        public CurveLeastSquares Solver { get; } = task.NewSolver();

        public double[] Distances { get; } = new double[task.Data.Count];

        public Double4[] Offsets { get; } = new Double4[task.Data.Count];

        /// <summary>Returns the sum of squares. Unless that alone is wanted, <see cref="Solver"/> then holds the curve.</summary>
        public double Solve(ReadOnlySpan<double> x, bool sumOnly = false)
        {
            if (knots.Length == 0)
                throw new InvalidOperationException(
                    "Only a curve problem with a number of control points can be evaluated at a vector."
                );
            task.Variables.Decode(x, knots, weights, Solver.Parameters);
            return (sumOnly ? shortcut?.SumOfSquares(knots) : null) ?? Solver.Solve(knots, weights);
        }

        public void Measure()
        {
            Solver.Parameters.CopyTo(feet);
            task.Measure(curve.Load(knots, Solver.Control(), task.Closed), feet, Distances, Offsets);
        }
    }
}
