using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

/// <summary>
/// How good a point is, lower being better. Feasible points beat infeasible ones, and those beat unusable ones.
/// </summary>
/// <param name="Value">The objective; never NaN.</param>
/// <param name="Violation">The sum of the amounts by which constraints are broken.</param>
public readonly record struct Cost(double Value, double Violation = 0) : IComparable<Cost>
{
    /// <summary>Values are held within this, so that their differences cannot overflow.</summary>
    private const double Huge = double.MaxValue / 8;

    /// <summary>
    /// The cost of a point where the objective is NaN or +∞, and of any point once the search has stopped.
    /// </summary>
    public static Cost Worst => new(double.PositiveInfinity, double.PositiveInfinity);

    public bool IsUsable => Value < double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator <(Cost a, Cost b) =>
        a.Violation == b.Violation ? a.Value < b.Value : a.Violation < b.Violation;

    public static bool operator >(Cost a, Cost b) => b < a;

    public static bool operator <=(Cost a, Cost b) => !(b < a);

    public static bool operator >=(Cost a, Cost b) => !(a < b);

    /// <summary>
    /// Writes 1 for the best cost and 0 for the worst, or 1 for all if they tie, for methods that need more than an
    /// order. An infeasible point counts as the worst feasible value plus its violation (Deb's rule), and an unusable
    /// one gets 0.
    /// </summary>
    public static void ToFitness(ReadOnlySpan<Cost> costs, Span<double> fitness)
    {
        double worstFeasible = WorstFeasibleValue(costs) ?? 0;
        double best = Huge;
        double worst = -Huge;
        for (int i = 0; i < costs.Length; i++)
        {
            if (!costs[i].IsUsable)
                continue;
            double penalised = costs[i].Violation == 0 ? costs[i].Value : worstFeasible + costs[i].Violation;
            fitness[i] = Math.Clamp(penalised, -Huge, Huge);
            best = Math.Min(best, fitness[i]);
            worst = Math.Max(worst, fitness[i]);
        }

        bool noneIsUsable = best > worst;
        for (int i = 0; i < costs.Length; i++)
        {
            if (costs[i].IsUsable)
                fitness[i] = best == worst ? 1 : (worst - fitness[i]) / (worst - best);
            else
                fitness[i] = noneIsUsable ? 1 : 0;
        }
    }

    /// <summary>Writes the indices of the best costs, as many as fit, best first. Ties go by index.</summary>
    public static void Rank(ReadOnlySpan<Cost> costs, Span<int> order)
    {
        if (order.IsEmpty)
            return;

        // An insertion sort, in which the last index drops out once the order is full.
        int filled = 0;
        for (int index = 0; index < costs.Length; index++)
        {
            Cost cost = costs[index];
            if (filled < order.Length)
                filled++;
            else if (cost >= costs[order[^1]])
                continue;
            int place = filled - 1;
            while (place > 0 && cost < costs[order[place - 1]])
            {
                order[place] = order[place - 1];
                place--;
            }
            order[place] = index;
        }
    }

    public int CompareTo(Cost other)
    {
        if (this < other)
            return -1;
        return other < this ? 1 : 0;
    }

    /// <summary>By how much this is worse than another: in violation if they differ in that, else in value.</summary>
    internal double Excess(Cost other) =>
        Violation == other.Violation ? Value - other.Value : Violation - other.Violation;

    private static double? WorstFeasibleValue(ReadOnlySpan<Cost> costs)
    {
        double worst = -Huge;
        foreach (Cost cost in costs)
        {
            if (cost.Violation == 0 && cost.Value > worst)
                worst = cost.Value;
        }
        return worst > -Huge ? worst : null;
    }
}
