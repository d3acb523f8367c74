namespace Metaheur.Optimizers;

/// <summary>
/// Descents whose results are offered to the <see cref="SurfaceGate"/>. One that is refused, and would have been the
/// best, is repaired by stricter descents. The constants are empirical.
/// </summary>
internal sealed class GatedDescent(
    SurfaceSearch search,
    SurfaceSampleChooser samples,
    SurfaceDescent descent,
    SurfaceGate gate
)
{
    /// <summary>The strictness of the last descent that tries to repair a surface.</summary>
    public const int MostStrictness = 3;

    /// <summary>
    /// A power p is tried only while the error exceeds the tolerance by at most this share of it, over p.
    /// </summary>
    private const double ReachOfOnePower = 12;

    private readonly SurfaceTask task = search.Task;

    private static ReadOnlySpan<double> HighPowers => [4, 8, 16, 32, 64];

    /// <summary>Descends, and again more strictly while the result is unsound but would be the best.</summary>
    public GatedSurface Descend(SampledSurface start, SurfaceDescentPlan plan, Uv[] earlierParameters)
    {
        SampledSurface reached = descent.Minimize(start, plan).Point;
        GatedSurface result = Offer(reached, earlierParameters);
        if (!IsWorthRepairing(result) || plan.Strictness == MostStrictness || !search.CanSolve)
            return result;
        return Descend(reached, SurfaceSchedule.Repair(plan), earlierParameters);
    }

    /// <summary>
    /// Raises the power step by step, which trades the mean distance for the largest. The farthest of all the points
    /// join the samples each time. A tolerance of 0 asks for the least distance that it can find.
    /// </summary>
    public GatedSurface LowerLargestDistance(GatedSurface result, SurfaceDescentPlan leastSquares, double tolerance)
    {
        foreach (double power in HighPowers)
        {
            SurfaceDraft draft = result.Draft;
            bool isOutOfReach = tolerance > 0 && draft.Error > tolerance * (1 + (ReachOfOnePower / power));
            if (result.Meets(tolerance) || isOutOfReach || !search.CanSolve)
                break;
            SampledSurface start = samples.Some(draft.Spline, draft.Parameters, draft.Distances);
            SurfaceDescentPlan plan = SurfaceSchedule.AtHighPower(leastSquares, power, tolerance);
            result = Descend(start, plan, draft.Parameters);
        }
        return result;
    }

    /// <summary>
    /// Has a descent's result measured on all the points. Unless all were its samples, their projections start from
    /// the parameters that they had before the descent.
    /// </summary>
    public GatedSurface Offer(SampledSurface result, Uv[] earlierParameters)
    {
        bool hasAllPoints = result.Points.Length == task.Data.Count;
        GatedSurface offered = gate.Offer(result.Spline, hasAllPoints ? result.Parameters : earlierParameters);

        // A repair may fail or be out of budget, so the descent's progress until it went wrong is secured first.
        if (IsWorthRepairing(offered))
            gate.OfferEarlier(result, offered.Draft.Parameters);
        return offered;
    }

    /// <summary>
    /// A repair raises the error, so it is wasted on a surface that misses its tolerance or is not the best.
    /// </summary>
    private bool IsWorthRepairing(GatedSurface result)
    {
        bool missesTolerance =
            task.Objective.Goal == FitGoal.Tolerance && result.Draft.Error > task.Objective.Tolerance;
        return !result.IsSound && !missesTolerance && result.Draft.Value < gate.BestValue;
    }
}
