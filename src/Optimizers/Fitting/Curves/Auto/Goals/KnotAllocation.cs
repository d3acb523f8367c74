namespace Metaheur.Optimizers;

/// <summary>
/// Shares out the knots among the segments, greedily. It moves a knot from the segment that misses it least to the one
/// that gains most by it, if that lowers the cost. Otherwise it removes or inserts one, if that lowers the objective.
/// A segment changes by at most one knot.
/// </summary>
internal sealed class KnotAllocation
{
    private readonly int mostControlPoints;
    private readonly Func<double, int, double> objective;
    private readonly Segment[] chosen;
    private readonly bool[] hasChanged;
    private readonly Queue<Change> removals;
    private readonly Queue<Change> insertions;
    private double cost;
    private int controlPoints;

    /// <param name="versions">Of each segment of a curve.</param>
    /// <param name="mostControlPoints">The curve does not grow beyond this.</param>
    /// <param name="objective">What is to be lowered, from the whole curve's cost and count of control points.</param>
    public KnotAllocation(SegmentVersions[] versions, int mostControlPoints, Func<double, int, double> objective)
    {
        this.mostControlPoints = mostControlPoints;
        this.objective = objective;
        chosen = Array.ConvertAll(versions, version => version.Best);
        hasChanged = new bool[chosen.Length];
        removals = CheapestFirst(Array.ConvertAll(versions, version => version.Smaller), knots: -1);
        insertions = CheapestFirst(Array.ConvertAll(versions, version => version.Larger), knots: +1);
        cost = chosen.Sum(segment => segment.Score.Cost);
        controlPoints = chosen.Sum(segment => segment.Spans) + chosen[0].Degree;
    }

    /// <summary>A version of each segment.</summary>
    public Segment[] Choose()
    {
        while (true)
        {
            Change? removal = Next(removals);
            Change? insertion = Next(insertions);
            if (removal is not null && insertion is not null && IsWorthMoving(removal, insertion))
            {
                Apply(removal);
                Apply(insertion);
            }
            else if (removal is not null && LowersObjective(removal))
            {
                Apply(removal);
            }
            else if (insertion is not null && controlPoints < mostControlPoints && LowersObjective(insertion))
            {
                Apply(insertion);
            }
            else
            {
                return chosen;
            }
        }
    }

    /// <summary>The changes to the given versions, without those that are unsound or add a loop.</summary>
    private Queue<Change> CheapestFirst(Segment?[] versions, int knots)
    {
        List<Change> changes = [];
        for (int i = 0; i < versions.Length; i++)
        {
            SegmentScore present = chosen[i].Score;
            if (versions[i] is { Score.IsSound: true } version && version.Score.Loops <= present.Loops)
                changes.Add(new Change(i, version, knots, version.Score.Cost - present.Cost));
        }

        return new Queue<Change>(changes.OrderBy(change => change.CostRise));
    }

    /// <summary>The cheapest change to a segment that has not changed yet.</summary>
    private Change? Next(Queue<Change> changes)
    {
        while (changes.Count > 0 && hasChanged[changes.Peek().Index])
            changes.Dequeue();
        return changes.Count > 0 ? changes.Peek() : null;
    }

    private static bool IsWorthMoving(Change removal, Change insertion) =>
        removal.Index != insertion.Index && removal.CostRise + insertion.CostRise < 0;

    private bool LowersObjective(Change change) =>
        objective(cost + change.CostRise, controlPoints + change.Knots) < objective(cost, controlPoints);

    private void Apply(Change change)
    {
        chosen[change.Index] = change.Version;
        hasChanged[change.Index] = true;
        cost += change.CostRise;
        controlPoints += change.Knots;
    }

    /// <summary>Another version for the segment at an index, and what it adds in knots and in cost.</summary>
    private sealed record Change(int Index, Segment Version, int Knots, double CostRise);
}
