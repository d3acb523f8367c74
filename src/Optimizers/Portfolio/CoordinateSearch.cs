namespace Metaheur.Optimizers;

/// <summary>
/// Searches each variable over its whole range with the others held, which solves a sum of one-variable terms however
/// rugged they are. The search along one variable is <see cref="StepSearch"/>.
/// </summary>
internal sealed record CoordinateSearch : Optimizer
{
    /// <summary>A problem must pass this many probes to seem separable. Empirical.</summary>
    private const int Probes = 3;

    /// <summary>The mismatch that a probe allows, as a share of the difference between its points. Empirical.</summary>
    private const double ProbeTolerance = 1e-6;

    /// <summary>Each trial scans all those before it, so the time for a variable grows as their square.</summary>
    private const int MostTrialsPerVariable = 5000;

    /// <summary>Whether the objective looks like a sum of one-variable terms. It is evidence, not proof.</summary>
    public static bool SeemsSeparable(Search search)
    {
        for (int probe = 0; probe < Probes; probe++)
        {
            if (!SwapKeepsSum(search, probe))
                return false;
        }
        return true;
    }

    public override void Minimize(Search search)
    {
        double[] x = search.StartPoint();
        long trials = Math.Min(search.Remaining / x.Length, MostTrialsPerVariable);
        for (int d = 0; d < x.Length && search.Running; d++)
        {
            if (search.Bounds.Width(d) > 0)
                x[d] = new StepSearch(search, x, d).FindBest(trials);
        }
    }

    /// <summary>
    /// Swaps some variables between two random points. That only reorders the terms of a separable objective, so the
    /// sum of the two values stays the same.
    /// </summary>
    private static bool SwapKeepsSum(Search search, int probe)
    {
        double[] a = search.RandomPoint();
        double[] b = search.RandomPoint();
        double[] mixedA = [.. a];
        double[] mixedB = [.. b];

        // Swapping none of the variables, or all, would keep the sum of any objective.
        int alwaysSwapped = probe % a.Length;
        int neverSwapped = (probe + 1) % a.Length;
        for (int d = 0; d < a.Length; d++)
        {
            bool isSwapped = d == alwaysSwapped || (d != neverSwapped && search.Random.Chance(0.5));
            if (isSwapped)
                (mixedA[d], mixedB[d]) = (mixedB[d], mixedA[d]);
        }

        var costs = new Cost[4];
        search.Evaluate([a, b, mixedA, mixedB], costs);
        double mismatch = costs[0].Value + costs[1].Value - costs[2].Value - costs[3].Value;
        return Math.Abs(mismatch) <= ProbeTolerance * Math.Abs(costs[0].Value - costs[1].Value);
    }
}
