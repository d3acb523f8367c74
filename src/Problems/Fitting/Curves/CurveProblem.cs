namespace Metaheur.Problems;

/// <summary>
/// Fitting a curve, as a problem for any optimiser. Each evaluation solves for the control points
/// (variable projection), so only knots, weights or parameters are searched. The objective is in the data's units.
/// </summary>
public sealed class CurveProblem : LeastSquaresProblem, IShapeProblem
{
    private readonly ScratchPool<CurveWorkspace> workspaces;

    /// <summary>The solver's own sum of squares gives the objective, so no point need be measured.</summary>
    private readonly bool solverGivesObjective;

    /// <exception cref="InputException">The options do not suit the points.</exception>
    public CurveProblem(PointSet points, CurveOptions options)
        : this(CurveTask.For(points, options)) { }

    private CurveProblem(CurveTask task)
        : base(task.Variables.Bounds, task.Data.Count * task.Data.Dimension)
    {
        Task = task;
        Start = Array.AsReadOnly(task.Variables.Start);
        solverGivesObjective = task.Objective.IsPlainRms && !task.MeasuresClosest && !task.Options.Polyline;
        var moments = new Lazy<MomentTable?>(MomentsIfUsable);
        workspaces = new ScratchPool<CurveWorkspace>(() => new CurveWorkspace(task, moments.Value));
    }

    public override bool HasJacobian =>
        solverGivesObjective && Task.Vary != Vary.Parameters && !Task.Data.Ends.HasTangent;

    FitTask IShapeProblem.Task => Task;

    int IShapeProblem.KnotVariables => Task.Variables.KnotCount;

    internal CurveTask Task { get; }

    internal override string Noun => "curve";

    internal override string WhyNoVariables => Task.WhyNoVariables ?? base.WhyNoVariables;

    public override double Evaluate(ReadOnlySpan<double> x) => Evaluate(x, default);

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> residuals)
    {
        using var lease = workspaces.Borrow();
        CurveWorkspace work = lease.Item;
        if (solverGivesObjective && residuals.IsEmpty)
            return RmsOf(work.SumOfSquares(x));

        double sumOfSquares = work.Solve(x);
        work.Measure();
        if (!residuals.IsEmpty)
            WriteResiduals(work.Offsets, residuals, Task.Objective.Power == 2 ? default : work.Distances);
        if (solverGivesObjective)
            return RmsOf(sumOfSquares);
        return Task.Data.Scale * Task.Objective.Error(work.Distances, Task.Data.Weights);
    }

    public override void Jacobian(ReadOnlySpan<double> x, Span<double> columns)
    {
        if (!HasJacobian)
            base.Jacobian(x, columns);
        using var lease = workspaces.Borrow();
        CurveWorkspace work = lease.Item;
        work.Solve(x);
        var derivatives = new ResidualDerivatives(work.Solver, Task.Degree, Task.Data.Points, Task.Data.Weights);
        Span<Double4> column = work.Offsets;
        int knots = Task.Variables.KnotCount;
        for (int j = 0; j < Dimension; j++)
        {
            if (j < knots)
                derivatives.ForKnot(Task.Degree + 1 + OrderedVariables.Rank(x[..knots], j), column);
            else
                derivatives.ForWeight(j - knots, column);
            WriteResiduals(column, columns.Slice(j * ResidualCount, ResidualCount), default);
        }

        // The chain rule, from knots to their variables.
        Vectors.Scale(columns[..(knots * ResidualCount)], OrderedVariables.Slope(knots));
    }

    /// <summary>The curve that a point of the search stands for.</summary>
    public NurbsCurve CurveAt(ReadOnlySpan<double> x) => Task.Data.ToCurve(DraftAt(x).Spline);

    Draft IShapeProblem.DraftAt(ReadOnlySpan<double> x) => DraftAt(x);

    internal CurveDraft DraftAt(ReadOnlySpan<double> x)
    {
        using var lease = workspaces.Borrow();
        CurveWorkspace work = lease.Item;
        work.Solve(x);
        return Task.Judge(work.Solver.ToSpline(), work.Solver.Parameters);
    }

    private double RmsOf(double sumOfSquares) => Task.Data.Scale * Math.Sqrt(sumOfSquares / Task.Data.Count);

    /// <summary>Moments serve an open cubic of which only the knots move.</summary>
    private MomentTable? MomentsIfUsable()
    {
        CurveData data = Task.Data;
        bool isPlainCubic = Task.Degree == 3 && !Task.Closed && !data.Ends.HasTangent;
        bool movesKnotsOnly = Task.Vary == Vary.Knots && Task.Objective.Goal == FitGoal.Size;
        if (!solverGivesObjective || !isPlainCubic || !movesKnotsOnly || data.Count > MomentTable.MostPoints)
            return null;
        return new MomentTable(data.Points, data.Parameters, data.Weights, Task.Variables.KnotCount + 1);
    }

    /// <summary>
    /// Scales offsets so that their squares add up to the weighted sum of distance^power. Distances are given only if
    /// that power is not 2.
    /// </summary>
    private void WriteResiduals(ReadOnlySpan<Double4> offsets, Span<double> residuals, ReadOnlySpan<double> distances)
    {
        int dimension = Task.Data.Dimension;
        double[] weights = Task.Data.Weights;
        for (int i = 0; i < offsets.Length; i++)
        {
            double factor = Math.Sqrt(weights[i]);
            if (!distances.IsEmpty && distances[i] > 0)
                factor *= Portable.Pow(distances[i], (Task.Objective.Power / 2) - 1);
            for (int axis = 0; axis < dimension; axis++)
                residuals[(i * dimension) + axis] = factor * offsets[i][axis];
        }
    }
}
