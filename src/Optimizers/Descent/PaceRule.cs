namespace Metaheur.Optimizers;

/// <summary>
/// Stops a descent that has become too slow. The progress of an accepted step is the fall in the logarithm of the
/// norm, cost^(1 / power), which is about the share of the error that it removes. The pace is an exponential moving
/// average of the progress, so that one short step does not end a descent.
/// </summary>
/// <param name="Power">The cost is a sum of distances to this power.</param>
/// <param name="Least">The pace that is still worth another step.</param>
/// <param name="Smoothing">The newest step's share in the average.</param>
internal readonly record struct PaceRule(double Power, double Least, double Smoothing)
{
    /// <summary>The pace starts at no less than this many times the least, which buys a few steps. Empirical.</summary>
    private const double HeadStart = 8;

    /// <summary>A descent gives up if this many more steps at its pace would not reach its rival. Empirical.</summary>
    private const double StepsOfHope = 15;

    /// <summary>No descent is given up for a rival's sake within this many steps. Empirical.</summary>
    private const int StepsOfGrace = 4;

    /// <summary>Whether the average starts at the first step's progress, if that is more than the head start.</summary>
    public bool StartsAtFirstStep { get; init; }

    /// <summary>A cost to beat, without which the descent is of no use.</summary>
    public double Rival { get; init; } = double.PositiveInfinity;

    /// <summary>The pace before any step; infinite stands for unknown.</summary>
    public double Initial => StartsAtFirstStep ? double.PositiveInfinity : HeadStart * Least;

    /// <summary>The pace after one more accepted step.</summary>
    public double After(double pace, CostChange change)
    {
        double progress = Progress(change.Before, change.After);
        if (StartsAtFirstStep && double.IsInfinity(pace))
            return Math.Max(progress, HeadStart * Least);
        return ((1 - Smoothing) * pace) + (Smoothing * progress);
    }

    public bool IsTooSlow(double pace) => !(pace >= Least);

    public bool IsHopeless(double pace, double cost, int steps) =>
        steps > StepsOfGrace && Progress(cost, Rival) > StepsOfHope * pace;

    private double Progress(double fromCost, double toCost) => Portable.Log(fromCost / toCost) / Power;
}
