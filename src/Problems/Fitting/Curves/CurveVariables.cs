namespace Metaheur.Problems;

/// <summary>
/// The vector that general optimisers search: interior knots, then weights, or else the points' parameters.
/// Every vector within the bounds decodes to a valid curve. A task that chooses its size has no variables.
/// </summary>
internal sealed class CurveVariables
{
    private readonly int degree;
    private readonly int parameterCount;
    private readonly bool closed;

    public CurveVariables(CurveTask task)
    {
        degree = task.Degree;
        closed = task.Closed;
        if (task.Options.ControlPoints is { } count)
        {
            ControlCount = count;
            InitialKnots = task.KnotsBy(task.Options.Knots, count);
            KnotCount = task.KnotsAreFree ? count - degree - 1 : 0;
            int distinct = closed ? count - degree : count;
            WeightCount = task.WeightsAreFree ? distinct : 0;

            // The first point stays at 0, and on an open curve the last stays at 1.
            int heldParameters = closed ? 1 : 2;
            parameterCount = task.Vary == Vary.Parameters ? task.Data.Count - heldParameters : 0;
        }
        Bounds = WeightVariables.BoundsAfter(KnotCount + parameterCount, WeightCount);
        Start = Encode(InitialKnots, [.. Enumerable.Repeat(1.0, WeightCount)], task.Data.Parameters);
    }

    public int ControlCount { get; }

    public int KnotCount { get; }

    public int WeightCount { get; }

    /// <summary>The whole knot vector.</summary>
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
        x.Slice(KnotCount, WeightCount).CopyTo(weights);

        // A closed curve repeats its first weights at its end.
        for (int i = WeightCount; i < weights.Length; i++)
            weights[i] = weights[i - WeightCount];
    }

    /// <summary>Empty for a curve of another size.</summary>
    public double[] Encode(Spline spline, double[] parameters) =>
        spline.Count == ControlCount ? Encode(spline.Knots, spline.Weights()[..WeightCount], parameters) : [];

    private double[] Encode(double[] knots, double[] weights, double[] parameters) =>
        [
            .. KnotCount > 0 ? OrderedVariables.Encode(KnotVector.Interior(knots, degree)) : [],
            .. OrderedVariables.Encode(parameters.AsSpan(1, parameterCount)),
            .. WeightCount > 0 ? WeightVariables.Encode(weights) : [],
        ];
}
