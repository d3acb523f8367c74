namespace Metaheur.Optimizers;

/// <summary>What one <see cref="SegmentDescent"/> lowers, and when it stops.</summary>
/// <param name="Power">Of the distances: from 2 for least squares to 128 for nearly the largest distance.</param>
/// <param name="MostSteps">Rejected steps count too.</param>
/// <param name="LeastGain">The share of the error that a step must remove, on average, to be worth another.</param>
internal readonly record struct DescentPlan(double Power, int MostSteps, double LeastGain)
{
    /// <summary>The descent gives up once its pace makes it hopeless to get below this.</summary>
    public double CostToBeat { get; init; } = double.PositiveInfinity;

    public bool StopsAtTolerance { get; init; }

    /// <summary>Rejects a step that makes a loop. Looking for loops at every step is slower.</summary>
    public bool RefusesNewLoops { get; init; }
}
