namespace Metaheur.Problems;

/// <summary>
/// The vector that general optimisers search: the interior knots in u, those in v, and the weights.
/// Every vector within the bounds decodes to a valid surface. A task that chooses its size has no variables.
/// </summary>
internal sealed class SurfaceVariables
{
    private readonly SurfaceTask task;
    private readonly int knotCountU;
    private readonly int knotCountV;
    private readonly int weightCount;

    public SurfaceVariables(SurfaceTask task)
    {
        this.task = task;
        if (task.Options.ControlPoints is { } size)
        {
            knotCountU = task.KnotsAreFree ? size.Rows - task.Degree - 1 : 0;
            knotCountV = task.KnotsAreFree ? size.Columns - task.Degree - 1 : 0;
            weightCount = task.WeightsAreFree ? (int)size.Count : 0;
            double[] equalWeights = [.. Enumerable.Repeat(1.0, weightCount)];
            Start = Encode(task.EvenKnots(size.Rows), task.EvenKnots(size.Columns), equalWeights);
        }
        Bounds = WeightVariables.BoundsAfter(KnotCount, weightCount);
    }

    public int KnotCount => knotCountU + knotCountV;

    public Bounds Bounds { get; }

    public double[] Start { get; } = [];

    /// <summary>Knots that are not searched are equidistant, and weights that are not searched are null.</summary>
    public (AxisBasis U, AxisBasis V, double[]? Weights) Decode(ReadOnlySpan<double> x)
    {
        if (task.Options.ControlPoints is not { } size)
        {
            throw new InvalidOperationException(
                "Only a surface problem with a number of control points can be evaluated at a vector."
            );
        }
        AxisBasis u = DecodeAxis(x[..knotCountU], size.Rows);
        AxisBasis v = DecodeAxis(x[knotCountU..KnotCount], size.Columns);
        return (u, v, task.WeightsAreFree ? x[KnotCount..].ToArray() : null);
    }

    /// <summary>Empty for a surface of another size or degree.</summary>
    public double[] Encode(TensorSpline spline)
    {
        int degree = task.Degree;
        if (task.Options.ControlPoints != new GridSize(spline.CountU, spline.CountV) || spline.DegreeU != degree)
            return [];
        ReadOnlySpan<double> knotsU = KnotVector.Interior(spline.KnotsU, degree);
        ReadOnlySpan<double> knotsV = KnotVector.Interior(spline.KnotsV, degree);
        return Encode(knotsU, knotsV, spline.Weights());
    }

    private double[] Encode(ReadOnlySpan<double> knotsU, ReadOnlySpan<double> knotsV, double[] weights) =>
        [
            .. task.KnotsAreFree ? OrderedVariables.Encode(knotsU) : [],
            .. task.KnotsAreFree ? OrderedVariables.Encode(knotsV) : [],
            .. task.WeightsAreFree ? WeightVariables.Encode(weights) : [],
        ];

    private AxisBasis DecodeAxis(ReadOnlySpan<double> variables, int count)
    {
        if (!task.KnotsAreFree)
            return task.EvenAxis(count);
        var interior = new double[variables.Length];
        OrderedVariables.Decode(variables, interior);
        return task.Axis(interior);
    }
}
