namespace Metaheur.Optimizers;

/// <summary>Nelder and Mead, "A Simplex Method for Function Minimization", with Gao and Han's coefficients for many variables.</summary>
[Named("nelder-mead", "Downhill simplex: local descent without derivatives")]
public sealed record NelderMead : Optimizer
{
    [Setting(
        "The first simplex's size, as a share of each variable's range, or of its size if unbounded",
        Min = 1e-12,
        Max = 0.5
    )]
    public double Step { get; init; } = 0.1;

    [Setting("A simplex ends when it has shrunk to this share of its first size", Min = 1e-15, Max = 1)]
    public double StepTolerance { get; init; } = 1e-11;

    public override string? WhyUnsuitable(Problem problem) => WhyNoVariables(problem);

    public override void Minimize(Search search)
    {
        double[] x = search.StartPoint();
        Cost cost = search.EvaluateSomewhereUsable(x),
            before;

        // A simplex can flatten, above all against a bound, so a fresh one follows until that gains nothing.
        do (before, (x, cost)) = (cost, Descend(search, x));
        while (search.Running && cost < before && before.Excess(cost) > 1e-12 * Math.Abs(cost.Value));
    }

    private (double[] X, Cost Cost) Descend(Search search, double[] start)
    {
        int n = start.Length;
        double m = Math.Max(n, 2),
            expansion = 1 + (2 / m),
            contraction = 0.75 - (1 / (2 * m)),
            shrinkage = 1 - (1 / m);
        double[] steps = [.. start.Select((value, d) => Step * search.Bounds.Scale(d, value))],
            centre = new double[n],
            reflected = new double[n],
            other = new double[n];
        double[][] simplex =
        [
            start,
            .. steps.Select(
                (step, d) =>
                    start
                        .Select(
                            (value, i) =>
                                i != d ? value
                                : search.Bounds.Contains(d, value + step) ? value + step
                                : value - step
                        )
                        .ToArray()
            ),
        ];
        var (costs, order) = (new Cost[n + 1], new int[n + 1]);
        search.Evaluate(simplex, costs);
        while (true)
        {
            Cost.Rank(costs, order);
            (int best, int worst, bool isSmall) = (order[0], order[n], true);
            for (int d = 0; d < n; d++)
                isSmall &=
                    Math.Abs(simplex[worst][d] - simplex[best][d])
                    <= Math.Max(StepTolerance * steps[d], 1e-15 * n * Math.Abs(simplex[best][d]));
            if (isSmall || !search.Running)
                return (simplex[best], costs[best]);
            Array.Clear(centre);
            for (int rank = 0; rank < n; rank++)
                Vectors.AddScaled(centre, 1.0 / n, simplex[order[rank]]);

            Cost Try(double[] point, double factor)
            {
                Vectors.AddDifference(point, centre, factor, centre, simplex[worst]);
                return search.Evaluate(point);
            }

            Cost reflection = Try(reflected, 1);
            bool isMiddling = reflection >= costs[best] && reflection < costs[order[n - 1]];
            Cost second = isMiddling
                ? Cost.Worst
                : Try(
                    other,
                    reflection < costs[best] ? expansion
                        : reflection < costs[worst] ? contraction
                        : -contraction
                );
            if (second < reflection && second < costs[worst])
                (simplex[worst], other, costs[worst]) = (other, simplex[worst], second);
            else if (reflection < costs[order[n - 1]])
                (simplex[worst], reflected, costs[worst]) = (reflected, simplex[worst], reflection);
            else
                Shrink(search, simplex, costs, best, shrinkage);
        }
    }

    private static void Shrink(Search search, double[][] simplex, Cost[] costs, int best, double factor)
    {
        (simplex[0], simplex[best], costs[0]) = (simplex[best], simplex[0], costs[best]);
        foreach (double[] vertex in simplex.AsSpan(1))
            Vectors.AddDifference(vertex, simplex[0], factor, vertex, simplex[0]);
        search.Evaluate(simplex.AsSpan(1), costs.AsSpan(1));
    }
}
