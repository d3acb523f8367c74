using MathNet.Numerics;

namespace Metaheur.Runner;

/// <summary>
/// Two-sided tests that need only the order of the values. Small samples get exact p-values, with ties, and larger
/// ones the normal approximation.
/// </summary>
internal static class RankTests
{
    // Where counting gives way to the approximation. Both are conventional sizes, and moving one changes p-values.
    private const int MostForExactMannWhitney = 20;
    private const int MostForExactWilcoxon = 50;

    private const double ContinuityCorrection = 0.5;

    /// <summary>From 1, with ties sharing their mean rank.</summary>
    public static double[] Ranks(IReadOnlyList<double> values)
    {
        int[] order = [.. Enumerable.Range(0, values.Count).OrderBy(i => values[i])];
        var ranks = new double[order.Length];
        int first = 0;
        while (first < order.Length)
        {
            int end = first + 1;
            while (end < order.Length && values[order[end]] == values[order[first]])
                end++;
            double meanRank = (first + 1 + end) / 2.0;
            for (int i = first; i < end; i++)
                ranks[order[i]] = meanRank;
            first = end;
        }

        return ranks;
    }

    /// <summary>
    /// Mann and Whitney's p, and Vargha and Delaney's A12: the chance that a value of the first sample is below one
    /// of the second, ties counting half.
    /// </summary>
    public static (double P, double A12) MannWhitney(double[] first, double[] second)
    {
        double[] ranks = Ranks([.. first, .. second]);
        double m = first.Length;
        double n = second.Length;
        double rankSum = ranks[..first.Length].Sum();
        double u = rankSum - (m * (m + 1) / 2);
        double a12 = 1 - (u / (m * n));
        if (ranks.Length <= MostForExactMannWhitney)
            return (ExactP(SubsetsBySum(ranks, first.Length), rankSum), a12);

        // Taking the variance from the ranks themselves corrects it for ties.
        double variance = m * n * SquaresAboutMean(ranks) / ((m + n) * (m + n - 1));
        double deviation = Math.Abs(u - (m * n / 2)) - ContinuityCorrection;
        return (NormalP(deviation, variance), a12);
    }

    /// <summary>Wilcoxon's signed-rank test. Differences of zero are left out.</summary>
    public static double Wilcoxon(IEnumerable<double> differences)
    {
        double[] signed = [.. differences.Where(difference => difference != 0)];
        double[] ranks = Ranks(Array.ConvertAll(signed, Math.Abs));
        double positiveSum = ranks.Where((_, i) => signed[i] > 0).Sum();
        if (ranks.Length <= MostForExactWilcoxon)
            return ExactP(SubsetsBySum(ranks), positiveSum);

        double variance = Vectors.Dot(ranks, ranks) / 4;
        return NormalP(Math.Abs(positiveSum - (ranks.Sum() / 2)), variance);
    }

    /// <summary>Friedman's test with the correction for ties, and each column's mean rank.</summary>
    /// <param name="rows">The values on each problem.</param>
    public static (double P, double[] MeanRanks) Friedman(double[][] rows)
    {
        double[][] ranks = Array.ConvertAll(rows, Ranks);
        var meanRanks = new double[ranks[0].Length];
        for (int column = 0; column < meanRanks.Length; column++)
            meanRanks[column] = ranks.Average(row => row[column]);

        double spreadWithinRows = ranks.Sum(SquaresAboutMean);
        if (spreadWithinRows == 0)
            return (1, meanRanks);
        double freedoms = meanRanks.Length - 1.0;
        double chiSquared = freedoms * rows.Length * rows.Length * SquaresAboutMean(meanRanks) / spreadWithinRows;
        return (SpecialFunctions.GammaUpperRegularized(freedoms / 2, chiSquared / 2), meanRanks);
    }

    /// <summary>Holm's step-down adjustment for making all these tests.</summary>
    public static double[] Holm(double[] p)
    {
        var adjusted = new double[p.Length];
        int testsLeft = p.Length;
        double largestSoFar = 0;
        foreach (int i in Enumerable.Range(0, p.Length).OrderBy(i => p[i]))
        {
            largestSoFar = Math.Max(largestSoFar, Math.Min(1, testsLeft * p[i]));
            adjusted[i] = largestSoFar;
            testsLeft--;
        }

        return adjusted;
    }

    private static double SquaresAboutMean(double[] values)
    {
        double mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean));
    }

    private static double NormalP(double deviation, double variance) =>
        variance > 0 ? Math.Min(1, SpecialFunctions.Erfc(deviation / Math.Sqrt(2 * variance))) : 1;

    /// <summary>Twice the smaller tail of a distribution that <c>SubsetsBySum</c> has counted.</summary>
    private static double ExactP(double[] counts, double observedSum)
    {
        int observed = Doubled(observedSum);
        double atMost = counts[..(observed + 1)].Sum();
        double atLeast = counts[observed..].Sum();
        return Math.Min(1, 2 * Math.Min(atMost, atLeast) / counts.Sum());
    }

    /// <summary>How many subsets of the ranks have each doubled sum.</summary>
    private static double[] SubsetsBySum(double[] ranks)
    {
        var counts = new double[Doubled(ranks.Sum()) + 1];
        counts[0] = 1;
        foreach (double rank in ranks)
            AddShifted(counts, [.. counts], Doubled(rank));
        return counts;
    }

    /// <summary>How many subsets of one size have each doubled sum.</summary>
    private static double[] SubsetsBySum(double[] ranks, int size)
    {
        int sums = Doubled(ranks.Sum()) + 1;
        double[][] countsBySize = [.. Enumerable.Range(0, size + 1).Select(_ => new double[sums])];
        countsBySize[0][0] = 1;
        foreach (double rank in ranks)
        {
            // From the largest size down, so that no subset takes this rank twice.
            for (int taken = size; taken > 0; taken--)
                AddShifted(countsBySize[taken], countsBySize[taken - 1], Doubled(rank));
        }

        return countsBySize[size];
    }

    /// <summary>Counts the subsets that arise when those of <paramref name="without"/> take one more rank.</summary>
    private static void AddShifted(double[] counts, double[] without, int doubledRank) =>
        Vectors.AddScaled(counts.AsSpan(doubledRank), 1, without);

    /// <summary>Tied ranks may end in a half, so only doubled ones can index an array.</summary>
    private static int Doubled(double rank) => (int)(2 * rank);
}
