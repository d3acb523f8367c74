namespace Metaheur.Optimizers;

/// <summary>
/// Marquardt's strategy: the damping is multiplied by a factor after each step, here one of four that the gain ratio
/// picks. It takes one factorisation a step, where a <see cref="TrustRegion"/> may take several, so curves and
/// surfaces use it. All of its numbers are empirical.
/// </summary>
/// <param name="floor">The damping never falls below this.</param>
/// <param name="ceiling">The descent ends once the damping reaches this.</param>
internal sealed class DampingSchedule(double floor, double ceiling) : IDampingStrategy
{
    private const double InitialDamping = 1e-3;

    private const double GoodGain = 0.6;
    private const double FairGain = 0.25;

    private const double AfterGoodStep = 0.3;
    private const double AfterFairStep = 0.7;
    private const double AfterPoorStep = 1.5;
    private const double AfterRejectedStep = 5;

    /// <summary>A pure number, which each model scales to its own unknowns.</summary>
    public double Value { get; private set; } = InitialDamping;

    public bool IsExhausted => Value >= ceiling;

    public bool Accepts(double gain) => gain > 0;

    public void StepAccepted(double gain) =>
        Multiply(
            gain switch
            {
                > GoodGain => AfterGoodStep,
                > FairGain => AfterFairStep,
                _ => AfterPoorStep,
            }
        );

    public void StepRejected(CostChange? change) => Multiply(AfterRejectedStep);

    private void Multiply(double factor) => Value = Math.Max(floor, Value * factor);
}
