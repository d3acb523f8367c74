namespace Metaheur.Optimizers;

/// <summary>
/// BFGS on gradients by differences, projected onto the bounds. Variables are measured in their scales.
/// Each iteration searches along −H·g, and then updates H from the change in the gradient g. It ends when the
/// gradient vanishes, when line searches fail, or when progress is too slow to matter or to catch up an earlier run.
/// </summary>
internal sealed record QuasiNewton : Optimizer
{
    /// <summary>The length of a step down the gradient, while H has no value, in scales. Empirical.</summary>
    private const double FirstStepLength = 0.1;

    /// <summary>The descent ends after this many slow steps in a row. Empirical.</summary>
    private const int MostSlowSteps = 3;

    /// <summary>A step is slow if it lowers the value by less than this share, which is near its rounding.</summary>
    private const double RoundingShare = 1e-14;

    /// <summary>It is also slow if it closes less than this share of the gap to an earlier run. Empirical.</summary>
    private const double HopelessShare = 0.01;

    /// <summary>
    /// H stays positive definite only if sᵀy > 0. Below this cosine between s and y, rounding may decide that sign.
    /// </summary>
    private const double LeastCosine = 1e-12;

    // The line search judges a step by its gain: the fall in value over the fall that the slope predicts.
    // On a parabola that is 1 for a short step, ½ at the minimum and 0 twice as far. The limits are empirical.
    private const double OvershotGain = 0.25;
    private const double UndershotGain = 0.7;
    private const double LeastStepFactor = 0.1;
    private const double MostStepFactor = 4;
    private const int MostLineTrials = 12;

    public override void Minimize(Search search)
    {
        int n = search.Dimension;
        Cost rival = search.BestCost;
        double[] x = search.StartPoint();
        var scales = new double[n];
        for (int d = 0; d < n; d++)
            scales[d] = search.Scale(d, x[d]);

        var differences = new DifferenceGradient(search, scales);
        IInverseHessian inverseHessian =
            n <= DenseMatrices.MostVariables ? new InverseHessian(n) : new LimitedInverseHessian();
        Cost cost = search.EvaluateSomewhereUsable(x);
        double[] gradient = differences.OneSided(x, cost);
        bool usesCentralDifferences = false;
        int slowSteps = 0;
        while (search.Running && slowSteps < MostSlowSteps && GivesDirection(gradient))
        {
            double[] direction = Direction(inverseHessian, gradient);
            double slope = Vectors.Dot(direction, gradient);
            var (next, nextCost) = SearchLine(search, x, cost, direction, slope, scales);
            if (nextCost >= cost)
            {
                // Near the minimum, one-sided differences err by as much as the gradient itself.
                // Central ones get one chance, if this run holds the best point.
                if (usesCentralDifferences || rival < cost)
                    return;
                usesCentralDifferences = true;
                gradient = differences.Central(x);
                continue;
            }

            double[] nextGradient = usesCentralDifferences
                ? differences.Central(next)
                : differences.OneSided(next, nextCost);
            Learn(inverseHessian, s: ScaledStep(x, next, scales), y: Change(gradient, nextGradient));
            slowSteps = IsSlow(cost, nextCost, rival) ? slowSteps + 1 : 0;
            x = next;
            cost = nextCost;
            gradient = nextGradient;
        }
    }

    private static void Learn(IInverseHessian inverseHessian, double[] s, double[] y)
    {
        double curvature = Vectors.Dot(s, y);
        bool curvesUpwards = curvature > LeastCosine * Vectors.Norm(s) * Vectors.Norm(y);
        if (curvesUpwards)
            inverseHessian.Update(s, y, curvature);
    }

    private static bool GivesDirection(double[] gradient) =>
        Vectors.Norm(gradient) is > 0 and < double.PositiveInfinity;

    /// <summary>−H·g, or straight downhill while H has no value. Variables without a slope stay put.</summary>
    private static double[] Direction(IInverseHessian inverseHessian, double[] gradient)
    {
        double steepness = Vectors.Norm(gradient);
        double[]? uphill = inverseHessian.HasValue ? inverseHessian.Times(gradient) : null;
        var direction = new double[gradient.Length];
        for (int d = 0; d < direction.Length; d++)
        {
            if (gradient[d] == 0)
                continue;
            direction[d] = uphill is not null ? -uphill[d] : -FirstStepLength * gradient[d] / steepness;
        }
        return direction;
    }

    /// <summary>
    /// Backtracks along parabolas, or lengthens the step while the descent stays nearly straight. A gradient costs far
    /// more than these trials. Returns the best point on the line, which is x if no trial is better.
    /// </summary>
    private static (double[] X, Cost Cost) SearchLine(
        Search search,
        double[] x,
        Cost cost,
        double[] direction,
        double slope,
        double[] scales
    )
    {
        bool isDownhill = slope < 0;
        if (!isDownhill)
            return (x, cost);

        double[] best = [.. x];
        Cost bestCost = cost;
        var point = new double[x.Length];
        double step = 1;
        for (int trial = 0; trial < MostLineTrials; trial++)
        {
            for (int d = 0; d < x.Length; d++)
                point[d] = x[d] + (step * direction[d] * scales[d]);
            Cost trialCost = search.Evaluate(point);
            double gain = (trialCost.Value - cost.Value) / (step * slope);

            bool hadImproved = bestCost < cost;
            if (trialCost < bestCost)
            {
                point.CopyTo(best, 0);
                bestCost = trialCost;
                bool isNearMinimum = gain > OvershotGain && gain < UndershotGain;
                if (isNearMinimum || (hadImproved && gain <= OvershotGain))
                    break;
            }
            else if (hadImproved)
            {
                break;
            }
            step *= FactorToVertex(gain);
        }
        return (best, bestCost);
    }

    /// <summary>Where the parabola with this gain has its minimum, as a multiple of the step, within limits.</summary>
    private static double FactorToVertex(double gain)
    {
        // Limiting the gain also covers those of 1 and more, at which the parabola has no minimum.
        const double MostGain = 1 - (0.5 / MostStepFactor);
        double vertex = 0.5 / (1 - Math.Min(gain, MostGain));
        return Math.Max(vertex, LeastStepFactor);
    }

    private static double[] ScaledStep(double[] from, double[] to, double[] scales)
    {
        var step = new double[from.Length];
        for (int d = 0; d < step.Length; d++)
            step[d] = scales[d] > 0 ? (to[d] - from[d]) / scales[d] : 0;
        return step;
    }

    private static double[] Change(double[] before, double[] after)
    {
        var change = new double[before.Length];
        for (int d = 0; d < change.Length; d++)
            change[d] = after[d] - before[d];
        return change;
    }

    private static bool IsSlow(Cost before, Cost after, Cost rival)
    {
        double gapToRival = rival < after ? after.Value - rival.Value : 0;
        double negligible = Math.Max(RoundingShare * Math.Abs(before.Value), HopelessShare * gapToRival);
        return before.Value - after.Value < negligible;
    }
}
