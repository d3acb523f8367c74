namespace Metaheur.Optimizers;

/// <summary>BFGS on gradients by differences, projected onto the bounds. Variables are measured in their ranges.</summary>
internal sealed record QuasiNewton : Optimizer
{
    public override void Minimize(Search search)
    {
        int n = search.Dimension;
        Cost rival = search.BestCost;
        double[] x = search.StartPoint(),
            scales = [.. x.Select((value, d) => search.Bounds.Scale(d, value))],
            direction = new double[n],
            trial = new double[n];
        Cost cost = search.EvaluateSomewhereUsable(x);
        double[] gradient = Gradient(search, x, cost, scales, central: false);
        double[][]? inverse = null;
        for (
            int slow = 0, failures = 0;
            search.Running && slow < 3 && Vectors.Norm(gradient) is > 0 and < double.PositiveInfinity and var slope;

        )
        {
            for (int d = 0; d < n; d++)
                direction[d] =
                    gradient[d] == 0 ? 0
                    : inverse is null ? -0.1 * gradient[d] / slope
                    : -Vectors.Dot(inverse[d], gradient);
            Cost reached = LineSearch(search, x, cost, direction, Vectors.Dot(direction, gradient), scales, trial);
            if (reached >= cost)
            {
                // Near the minimum, one-sided differences err by as much as the gradient itself.
                if (++failures > 1 || rival < cost)
                    return;
                gradient = Gradient(search, x, cost, scales, central: true);
                continue;
            }

            double[] next = Gradient(search, trial, reached, scales, central: failures > 0);
            Update(
                ref inverse,
                [.. trial.Select((value, d) => scales[d] > 0 ? (value - x[d]) / scales[d] : 0)],
                [.. next.Zip(gradient, (a, b) => a - b)]
            );
            slow =
                cost.Value - reached.Value
                < Math.Max(1e-14 * Math.Abs(cost.Value), rival < reached ? 0.01 * (reached.Value - rival.Value) : 0)
                    ? slow + 1
                    : 0;
            (x, trial, cost, gradient) = (trial, x, reached, next);
        }
    }

    /// <summary>Zero for a variable that a bound holds.</summary>
    private static double[] Gradient(Search search, double[] x, Cost cost, double[] scales, bool central)
    {
        int n = x.Length;
        double[] Probe(int d, double step) =>
            [
                .. x[..d],
                x[d] + (scales[d] * (central || search.Bounds.Contains(d, x[d] + (step * scales[d])) ? step : -step)),
                .. x[(d + 1)..],
            ];
        double[][] probes =
        [
            .. Enumerable
                .Range(0, central ? 2 * n : n)
                .Select(k =>
                    Probe(
                        k % n,
                        !central ? 1e-8
                            : k < n ? 1e-7
                            : -1e-7
                    )
                ),
        ];
        var costs = new Cost[probes.Length];
        search.Evaluate(probes, costs);
        return
        [
            .. Enumerable
                .Range(0, n)
                .Select(d =>
                {
                    double slope =
                        (costs[d].Value - (central ? costs[n + d] : cost).Value)
                        * scales[d]
                        / (probes[d][d] - (central ? probes[n + d] : x)[d]);
                    return
                        double.IsFinite(slope)
                        && (slope > 0 ? x[d] > search.Bounds.Lower[d] : x[d] < search.Bounds.Upper[d])
                        ? slope
                        : 0;
                }),
        ];
    }

    /// <summary>Backtracks along parabolas, or doubles the step while the descent stays nearly straight. A gradient costs far more than these trials.</summary>
    private static Cost LineSearch(
        Search search,
        double[] x,
        Cost cost,
        double[] direction,
        double slope,
        double[] scales,
        double[] best
    )
    {
        var (least, point) = (cost, new double[x.Length]);
        for (double step = 1, tries = 0; tries < 12 && slope < 0; tries++)
        {
            for (int d = 0; d < x.Length; d++)
                point[d] = x[d] + (step * direction[d] * scales[d]);
            Cost trial = search.Evaluate(point);
            double gain = (trial.Value - cost.Value) / (step * slope),
                vertex = 0.5 / (1 - Math.Min(gain, 0.875));
            if (trial < least)
                point.CopyTo(best, 0);
            if (trial < least ? gain is > 0.25 and < 0.7 || (gain <= 0.25 && least < cost) : least < cost)
                return trial < least ? trial : least;
            (least, step) = (trial < least ? trial : least, step * Math.Max(vertex, 0.1));
        }

        return least;
    }

    private static void Update(ref double[][]? inverse, double[] s, double[] y)
    {
        double curvature = Vectors.Dot(s, y);
        if (!(curvature > 1e-12 * Vectors.Norm(s) * Vectors.Norm(y)))
            return;
        inverse ??= [.. s.Select((_, i) => s.Select((_, j) => i == j ? Vectors.Dot(s, s) / curvature : 0).ToArray())];
        double[] hy = [.. inverse.Select(row => Vectors.Dot(row, y))];
        double along = 1 + (Vectors.Dot(y, hy) / curvature);
        for (int i = 0; i < s.Length; i++)
        {
            Vectors.AddScaled(inverse[i], ((along * s[i]) - hy[i]) / curvature, s);
            Vectors.AddScaled(inverse[i], -s[i] / curvature, hy);
        }
    }
}
