namespace Metaheur.Optimizers;

/// <summary>Alhendawi's fit on fixed knots, in "Approximation by Non-Uniform Rational Basis Spline".</summary>
[Named("linear-weights", "Weights and control points from one linear system, by algebraic distance")]
internal sealed record LinearWeights : Optimizer
{
    [Setting("How strongly weights are drawn to 1; it is raised until they are all positive", Min = 1e-12, Max = 1e6)]
    public double Lambda { get; init; } = 1e-2;

    internal override Vary? PreferredVary => Vary.Weights;

    internal override bool ChoosesSize => true;

    public override string? WhyUnsuitable(Problem problem) =>
        problem is SurfaceProblem { Task: var task }
            ? WhyNotVaried(task.KnotsAreFree, task.WeightsAreFree)
            : new OnCurves(Lambda).WhyUnsuitable(problem);

    public override void Minimize(Search search)
    {
        if (search.Problem is SurfaceProblem)
            AlgebraicSurfaces.FitWeights(new SurfaceSearch(search), Lambda);
        else
            new OnCurves(Lambda).Minimize(search);
    }

    /// <summary>Equation 6.</summary>
    internal static Spline Solve(CurveSearch search, double[] knots, double lambda)
    {
        (CurveData data, Spline plain) = (search.Data, search.LeastSquares(knots));
        int unknowns = plain.DistinctCount;
        var system = new AlgebraicFit(unknowns, plain.Degree, data.Dimension, plain.Periodic);
        if (data.Ends is { Start: { } start, End: { } end })
        {
            system.Pin(0, start);
            system.Pin(unknowns - 1, end);
        }

        Span<double> basis = stackalloc double[plain.Degree + 1];
        Span<int> controls = stackalloc int[plain.Degree + 1];
        for (int point = 0; point < data.Count; point++)
        {
            for (int j = 0, first = plain.BasisAt(data.Parameters[point], basis); j < controls.Length; j++)
                controls[j] = (first + j) % unknowns;
            system.Add(data.Points[point], data.Weights[point], controls, basis);
        }

        Double4[] control = system.Solve(lambda, WeightVariables.Smallest / WeightVariables.Largest, plain.Control);
        return plain with { Control = [.. plain.Control.Select((_, i) => control[i % unknowns])] };
    }

    private sealed record OnCurves(double Lambda) : CurveMethod
    {
        internal override Vary? PreferredVary => Vary.Weights;

        protected override bool HoldsTangents => false;

        protected override CurveDraft Fit(CurveSearch search, double[] knots) =>
            search.Submit(LinearWeights.Solve(search, knots, Lambda), search.Data.Parameters);
    }
}
