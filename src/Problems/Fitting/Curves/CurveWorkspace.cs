namespace Metaheur.Problems;

/// <summary>What one thread needs to evaluate a <see cref="CurveProblem"/> without allocating.</summary>
/// <param name="task">The fit.</param>
/// <param name="moments">The points' precomputed moments, if the task can use them.</param>
internal sealed class CurveWorkspace(CurveTask task, MomentTable? moments)
{
    private readonly double[] knots = [.. task.Variables.InitialKnots];
    private readonly double[] weights = new double[task.WeightsAreFree ? task.Variables.ControlCount : 0];
    private readonly double[] measuredAt = new double[task.Data.Count];
    private readonly PiecewiseCurve curve = new(task.Degree);
    private readonly MomentSolver? momentSolver = moments is null
        ? null
        : new MomentSolver(moments, task.Data.Ends, task.Variables.ControlCount);

    public CurveLeastSquares Solver { get; } = task.NewSolver();

    public double[] Distances { get; } = new double[task.Data.Count];

    public Double4[] Offsets { get; } = new Double4[task.Data.Count];

    /// <summary>Leaves the curve in <see cref="Solver"/>, and returns its sum of squares.</summary>
    public double Solve(ReadOnlySpan<double> x)
    {
        Decode(x);
        return Solver.Solve(knots, weights);
    }

    /// <summary>The sum of squares alone, from moments where they give it accurately.</summary>
    public double SumOfSquares(ReadOnlySpan<double> x)
    {
        Decode(x);
        return momentSolver?.SumOfSquares(knots) ?? Solver.Solve(knots, weights);
    }

    /// <summary>Writes <see cref="Distances"/> and <see cref="Offsets"/> for the last <see cref="Solve"/>.</summary>
    public void Measure()
    {
        Solver.Parameters.CopyTo(measuredAt);
        task.Measure(curve.Load(knots, Solver.Control(), task.Closed), measuredAt, Distances, Offsets);
    }

    private void Decode(ReadOnlySpan<double> x)
    {
        if (knots.Length == 0)
        {
            throw new InvalidOperationException(
                "Only a curve problem with a number of control points can be evaluated at a vector."
            );
        }
        task.Variables.Decode(x, knots, weights, Solver.Parameters);
    }
}
