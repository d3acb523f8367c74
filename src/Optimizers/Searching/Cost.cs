using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

/// <summary>How good a point is, lower being better. Feasible points beat infeasible ones, and those beat unusable ones.</summary>
/// <param name="Value">The objective; never NaN.</param>
/// <param name="Violation">The sum of the amounts by which constraints are broken.</param>
public readonly record struct Cost(double Value, double Violation = 0) : IComparable<Cost>
{
    /// <summary>The cost of a point where the objective is NaN or +∞, and of any point once the search has stopped.</summary>
    public static Cost Worst => new(double.PositiveInfinity, double.PositiveInfinity);

    public bool IsUsable => Value < double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator <(Cost a, Cost b) =>
        a.Violation == b.Violation ? a.Value < b.Value : a.Violation < b.Violation;

    public static bool operator >(Cost a, Cost b) => b < a;

    public static bool operator <=(Cost a, Cost b) => !(b < a);

    public static bool operator >=(Cost a, Cost b) => !(a < b);

    /// <summary>
    /// Writes 1 for the best cost and 0 for the worst, or 1 for all if they tie, for methods that need more than an order.
    /// An infeasible point counts as the worst feasible value plus its violation (Deb's rule), and an unusable one gets 0.
    /// </summary>
    public static void ToFitness(ReadOnlySpan<Cost> costs, Span<double> fitness)
    {
        const double Huge = double.MaxValue / 8;
        double worstFeasible = -Huge,
            best = Huge,
            worst = -Huge;
        foreach (Cost cost in costs)
            worstFeasible = cost.Violation == 0 && cost.Value > worstFeasible ? cost.Value : worstFeasible;
        for (int i = 0; i < costs.Length; i++)
        {
            if (!costs[i].IsUsable)
                continue;
            double value =
                costs[i].Violation == 0
                    ? costs[i].Value
                    : (worstFeasible > -Huge ? worstFeasible : 0) + costs[i].Violation;
            fitness[i] = value = Math.Clamp(value, -Huge, Huge);
            (best, worst) = (Math.Min(best, value), Math.Max(worst, value));
        }
        for (int i = 0; i < costs.Length; i++)
            fitness[i] =
                !costs[i].IsUsable ? (best > worst ? 1 : 0)
                : best == worst ? 1
                : (worst - fitness[i]) / (worst - best);
    }

    /// <summary>Writes the indices of the best costs, as many as fit, best first. Ties go by index.</summary>
    public static void Rank(ReadOnlySpan<Cost> costs, Span<int> order)
    {
        for (int index = 0, filled = 0; index < costs.Length && !order.IsEmpty; index++)
        {
            Cost cost = costs[index];
            if (filled == order.Length && cost >= costs[order[^1]])
                continue;
            int place = filled < order.Length ? filled++ : filled - 1;
            for (; place > 0 && cost < costs[order[place - 1]]; place--)
                order[place] = order[place - 1];
            order[place] = index;
        }
    }

    /// <summary>By how much this is worse than another: in violation if they differ in that, else in value.</summary>
    internal double Excess(Cost other) =>
        Violation == other.Violation ? Value - other.Value : Violation - other.Violation;

    public int CompareTo(Cost other) =>
        this < other ? -1
        : other < this ? 1
        : 0;
}
