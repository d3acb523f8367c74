namespace Metaheur.Optimizers;

/// <summary>
/// Lowers the largest distance by Pólya's algorithm: it minimises the sum of distance^power for a power that doubles
/// each time, which trades the mean distance for the largest. The numbers are empirical.
/// </summary>
internal static class Minimax
{
    private const double HighestPower = 128;
    private const int StepsPerPower = 12;

    /// <summary>Over the power, the least gain worth a step: higher powers have less to gain.</summary>
    private const double LeastGainTimesPower = 0.02;

    /// <summary>Over the power, the share of the largest distance that it may still take off. Not a bound.</summary>
    private const double HopedGainTimesPower = 4;

    /// <summary>Goes through all the powers above the one at which the segment is a minimum.</summary>
    public static Segment Approach(Segment segment, SegmentDescent descent, double fromPower)
    {
        for (double power = 2 * fromPower; power <= HighestPower; power *= 2)
            segment = descent.Minimize(segment, PlanAt(power));
        return segment;
    }

    /// <summary>The same, but stops once the tolerance is met, and returns null once it seems out of reach.</summary>
    public static Segment? TryMeetTolerance(Segment segment, SegmentDescent descent, double fromPower)
    {
        for (double power = 2 * fromPower; power <= HighestPower; power *= 2)
        {
            bool isOutOfReach = segment.Score.MaxDistance > 1 + (HopedGainTimesPower / power);
            if (segment.Score.MeetsTolerance || isOutOfReach)
                break;
            segment = descent.Minimize(segment, PlanAt(power) with { StopsAtTolerance = true });
        }

        return segment.Score.MeetsTolerance ? segment : null;
    }

    private static DescentPlan PlanAt(double power) => new(power, StepsPerPower, LeastGainTimesPower / power);
}
