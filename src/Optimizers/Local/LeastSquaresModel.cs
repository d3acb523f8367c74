namespace Metaheur.Optimizers;

/// <summary>
/// Moré's algorithm, as the steps of a <see cref="DampedDescent{TPoint}"/>. With residuals r, their Jacobian J and a
/// diagonal scaling D, each step p minimises ‖r + J·p‖ subject to ‖D·p‖ ≤ Δ. The <see cref="LinearModel"/>
/// holds J and D, and the <see cref="TrustRegion"/> holds Δ.
/// </summary>
internal sealed class LeastSquaresModel : IDescentModel<double[]>
{
    /// <summary>
    /// The first radius is ‖D·x‖, which says nothing if x is near zero. So it is at least this share of ‖r‖,
    /// which has the same units. Empirical.
    /// </summary>
    private const double LeastFirstRadius = 0.01;

    private readonly Search search;
    private readonly double stepTolerance;
    private readonly LinearModel linear;
    private readonly TrustRegion region;
    private double[] x;
    private double[] residuals;
    private double[] trial;
    private double[] trialResiduals;
    private double scaledLengthOfX;
    private double predictedReduction;

    /// <summary>Evaluates the search's start point, or random ones until one is usable.</summary>
    public LeastSquaresModel(Search search, double stepTolerance)
    {
        this.search = search;
        this.stepTolerance = stepTolerance;
        x = search.StartPoint();
        residuals = new double[search.ResidualCount];
        while (!search.Evaluate(x, residuals).IsUsable && search.Running)
            x = search.FreshPoint();

        trial = new double[x.Length];
        trialResiduals = new double[residuals.Length];
        linear = new LinearModel(search);
        region = new TrustRegion(() => search.Running);
    }

    public double[] Current => x;

    public double Cost => Vectors.Dot(residuals, residuals);

    public IDampingStrategy Damping => region;

    public StopReason? ReasonToStop(int steps) => search.Running ? null : StopReason.OutOfBudget;

    public StopReason? Linearize()
    {
        if (!search.TryJacobian(x, residuals, linear.Jacobian))
            return StopReason.OutOfBudget;
        if (!linear.TryFactor(x, residuals))
            return search.Running ? StopReason.NoFreeVariable : StopReason.OutOfBudget;

        scaledLengthOfX = linear.ScaledLength(x);
        if (double.IsNaN(region.Radius))
            region.Radius = Math.Max(scaledLengthOfX, LeastFirstRadius * Vectors.Norm(residuals));
        return null;
    }

    public Proposal? Propose()
    {
        var step = new double[linear.FreeCount];
        double length = region.Solve(linear.System, step);
        if (!search.Running)
            return null;
        linear.Move(x, step, trial);
        predictedReduction = linear.PredictedReduction(x, residuals, trial);
        return new Proposal(predictedReduction, IsNegligible: !(length > stepTolerance * scaledLengthOfX));
    }

    /// <summary>Only the residuals that changed count in the cost, so that a constant one cannot drown them.</summary>
    public CostChange MeasureTrial()
    {
        if (!search.Evaluate(trial, trialResiduals).IsUsable)
            return new CostChange(Before: 0, After: double.NaN);

        double changeable = 0;
        double reduction = 0;
        for (int i = 0; i < residuals.Length; i++)
        {
            double before = residuals[i];
            double after = trialResiduals[i];
            reduction += (before - after) * (before + after);
            if (before != after)
                changeable += before * before;
        }
        return new CostChange(changeable, changeable - reduction) { Reduction = reduction };
    }

    /// <summary>A step that the bounds have cut may predict a rise. Its gain ratio then means nothing.</summary>
    public bool IsTrialAllowed() => predictedReduction > 0;

    public void AcceptTrial()
    {
        (x, trial) = (trial, x);
        (residuals, trialResiduals) = (trialResiduals, residuals);
    }
}
