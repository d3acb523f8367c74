namespace Metaheur.Optimizers;

/// <summary>
/// Levenberg–Marquardt as a trust-region method, after Moré. Variables are scaled by their Jacobian columns and every
/// test is relative, so the units of variables and residuals do not matter. A variable held against a bound sits out the step.
/// </summary>
[Named("lm", "Levenberg-Marquardt: fast local descent on least-squares problems")]
public sealed record LevenbergMarquardt : Optimizer
{
    [Setting("Stop when a step changes the scaled variables by less than this share", Min = 0, Max = 1)]
    public double StepTolerance { get; init; } = 1e-13;

    [Setting("Stop when a good step lowers the squares that it can change by less than this share", Min = 0, Max = 1)]
    public double ReductionTolerance { get; init; } = 1e-15;

    public override string? WhyUnsuitable(Problem problem) =>
        WhyNoVariables(problem)
        ?? problem switch
        {
            not LeastSquaresProblem => "it needs a least-squares problem, with residuals",
            { IsConstrained: true } or { Integers.Count: > 0 } => "it cannot handle constraints or integer variables",
            _ => null,
        };

    public override void Minimize(Search search)
    {
        int n = search.Dimension,
            m = search.ResidualCount;
        double[] x = search.StartPoint(),
            residuals = new double[m],
            trial = new double[n],
            trialResiduals = new double[m];
        while (!search.Evaluate(x, residuals).IsUsable && search.Running)
            search.Randomize(x);

        var model = new LinearModel(search);
        double radius = double.NaN;
        while (search.TryJacobian(x, residuals, model.Jacobian) && model.TryFactor(x, residuals))
        {
            double size = model.ScaledLength(x);
            if (double.IsNaN(radius))
                radius = Math.Max(size, 0.01 * Vectors.Norm(residuals));
            for (double gain = 0; gain < 1e-4; )
            {
                var (length, predicted, isNewton) = model.Step(x, residuals, radius, trial);
                if (!search.Running || !(length > StepTolerance * size))
                    return;
                var (actual, changeable) = search.Evaluate(trial, trialResiduals).IsUsable
                    ? Reduction(residuals, trialResiduals)
                    : (double.NaN, 0);
                gain = predicted > 0 && actual > 0 ? actual / predicted : 0;
                radius =
                    gain < 0.25 ? (actual < -changeable ? 0.25 : 0.5) * Math.Min(radius, length)
                    : gain > 0.75 || isNewton ? 2 * length
                    : radius;
                if (
                    Math.Abs(actual) <= ReductionTolerance * changeable
                    && Math.Abs(predicted) <= ReductionTolerance * changeable
                )
                    return;
            }
            (x, trial, residuals, trialResiduals) = (trial, x, trialResiduals, residuals);
        }
    }

    /// <summary>The fall in the sum of squares, and the part of that sum that moved, so that a constant residual cannot drown it.</summary>
    private static (double Actual, double Changeable) Reduction(double[] before, double[] after)
    {
        double actual = 0,
            changeable = 0;
        for (int i = 0; i < before.Length; i++)
        {
            actual += (before[i] - after[i]) * (before[i] + after[i]);
            changeable += before[i] == after[i] ? 0 : before[i] * before[i];
        }
        return (actual, changeable);
    }
}
