namespace Metaheur.Optimizers;

/// <summary>How well a segment fits. Distances are in units of <see cref="SegmentRules.DistanceScale"/>.</summary>
/// <param name="Cost">The sum of distance^power, with penalties for straying and bending.</param>
/// <param name="MaxDistance">The largest weighted distance of a sample.</param>
/// <param name="Stray">
/// How near the curve is to a limit on straying or bending: 0 where the penalty begins, and 1 at the limit.
/// </param>
/// <param name="WorstAt">The parameter of the largest distance or straying.</param>
internal readonly record struct SegmentScore(double Cost, double MaxDistance, double Stray, double WorstAt)
{
    /// <summary>The number of loops that the data does not ask for.</summary>
    public int Loops { get; init; }

    /// <summary>The parameter of the last of them.</summary>
    public double LoopAt { get; init; }

    /// <summary>The curve strays and bends no more than it may. Loops are judged apart from this.</summary>
    public bool IsSound => Stray <= 1;

    /// <summary>Has a meaning under a <see cref="ToleranceGoal"/>, whose distance scale is the tolerance.</summary>
    public bool MeetsTolerance => MaxDistance <= 1 && IsSound;

    /// <summary>The score of a curve of which only the cost is known.</summary>
    public static SegmentScore OfCost(double cost) => new(cost, MaxDistance: 0, Stray: 0, WorstAt: 0);

    /// <summary>Soundness comes first, then fewer loops, then cost.</summary>
    public bool Beats(SegmentScore other)
    {
        if (!IsSound || !other.IsSound)
            return Stray < other.Stray;
        return (Loops, Cost).CompareTo((other.Loops, other.Cost)) < 0;
    }
}
