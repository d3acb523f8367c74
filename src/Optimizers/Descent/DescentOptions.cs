namespace Metaheur.Optimizers;

/// <summary>When a descent corrects a step, and when it stops. A rule that is not set does not apply.</summary>
internal sealed record DescentOptions
{
    /// <summary>Rejected steps count too.</summary>
    public int MostSteps { get; init; } = int.MaxValue;

    /// <summary>Stop when a step's actual and predicted reductions are both within this share of the cost.</summary>
    public double? ReductionTolerance { get; init; }

    /// <summary>
    /// Stop when a rejected step had predicted a fall of less than this share of the cost. More damping could only
    /// promise less.
    /// </summary>
    public double? LeastPromise { get; init; }

    public PaceRule? Pace { get; init; }

    public CorrectionRule? Correction { get; init; }
}

/// <summary>
/// When a trial gets a second-order correction. The cost of a shape has narrow curved valleys, in which a long step
/// lands on the wall. A cheap second solve drops it back to the floor, and so allows far longer steps.
/// </summary>
/// <param name="BelowGain">A trial with at least this gain ratio needs no correction.</param>
/// <param name="MostGrowth">A trial that multiplies the cost by this much is past saving.</param>
internal readonly record struct CorrectionRule(double BelowGain, double MostGrowth)
{
    public bool IsWorthTrying(CostChange change, double predictedReduction) =>
        change.Reduction < BelowGain * predictedReduction && change.After < MostGrowth * change.Before;
}
