namespace Metaheur.Problems;

/// <summary>
/// The vector that general optimisers search: interior knots, then weights, or else the points' parameters.
/// Every vector within the bounds decodes to a valid curve. A task that chooses its size has no variables.
/// </summary>
internal sealed class CurveVariables
{
    private readonly int degree,
        parameterCount;
    private readonly bool closed;

    public CurveVariables(CurveTask task)
    {
        (degree, closed) = (task.Degree, task.Closed);
        if (task.Options.ControlPoints is { } count)
        {
            ControlCount = count;
            InitialKnots = task.KnotsBy(task.Options.Knots, count);
            KnotCount = task.KnotsAreFree ? count - degree - 1 : 0;
            WeightCount = task.WeightsAreFree ? count - (closed ? degree : 0) : 0;
            parameterCount = task.Vary == Vary.Parameters ? task.Data.Count - (closed ? 1 : 2) : 0;
        }
        Bounds = WeightVariables.BoundsAfter(KnotCount + parameterCount, WeightCount);
        Start = Encode(InitialKnots, [.. Enumerable.Repeat(1.0, WeightCount)], task.Data.Parameters);
    }

    public int ControlCount { get; }

    public int KnotCount { get; }

    public int WeightCount { get; }

    public double[] InitialKnots { get; } = [];

    public Bounds Bounds { get; }

    public double[] Start { get; }

    /// <summary>Overwrites what is searched, and leaves the rest of each span as it is.</summary>
    public void Decode(ReadOnlySpan<double> x, Span<double> knots, Span<double> weights, Span<double> parameters)
    {
        if (KnotCount > 0)
        {
            OrderedVariables.Decode(x[..KnotCount], knots.Slice(degree + 1, KnotCount));
            KnotVector.FillEnds(knots, degree, closed);
        }
        if (parameterCount > 0)
            OrderedVariables.Decode(x, parameters.Slice(1, parameterCount));
        for (int i = 0; i < weights.Length; i++)
            weights[i] = x[KnotCount + (i < WeightCount ? i : i % WeightCount)];
    }

    public double[] Encode(Spline spline, double[] parameters) =>
        spline.Count == ControlCount ? Encode(spline.Knots, spline.Weights()[..WeightCount], parameters) : [];

    private double[] Encode(double[] knots, double[] weights, double[] parameters) =>
        [
            .. KnotCount > 0 ? OrderedVariables.Encode(KnotVector.Interior(knots, degree)) : [],
            .. OrderedVariables.Encode(parameters.AsSpan(1, parameterCount)),
            .. WeightCount > 0 ? WeightVariables.Encode(weights) : [],
        ];
}
