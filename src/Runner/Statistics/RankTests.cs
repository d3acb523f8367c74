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

    /// <summary>Counting grows with the fourth power of the size, and up to here takes milliseconds.</summary>
    private const int MostForExactWithTies = 100;

    private const double ContinuityCorrection = 0.5;

    /// <summary>From 1, with ties sharing their mean rank.</summary>
    public static double[] Ranks(IReadOnlyList<double> values) => Ranks(values, (a, b) => a < b);

    /// <summary>
    /// A value's rank is 1, plus the number that are better, plus half the number that are level with it. Being level
    /// need not be transitive: these are the scores of Mantel's form of Gehan's test, and the tests here hold for them
    /// as for ordinary ranks, since they do not depend on which sample a value is from.
    /// </summary>
    /// <param name="values">What to rank.</param>
    /// <param name="isBetter">Whether the first of two is lower by enough to count.</param>
    public static double[] Ranks<T>(IReadOnlyList<T> values, Func<T, T, bool> isBetter)
        where T : IComparable<T>
    {
        int[] order = [.. Enumerable.Range(0, values.Count).OrderBy(i => values[i])];
        var ranks = new double[order.Length];
        int better = 0;
        int notWorse = 0;
        foreach (int i in order)
        {
            while (isBetter(values[order[better]], values[i]))
                better++;
            while (notWorse < order.Length && !isBetter(values[i], values[order[notWorse]]))
                notWorse++;
            ranks[i] = (better + 1 + notWorse) / 2.0;
        }

        return ranks;
    }

    /// <summary>
    /// Mann and Whitney's p, and Vargha and Delaney's A12: the chance that a value of the first sample is below one
    /// of the second, ties counting half.
    /// </summary>
    /// <param name="ranks">Of both samples together, the first one's first.</param>
    /// <param name="firstCount">The size of the first sample.</param>
    public static (double P, double A12) MannWhitney(double[] ranks, int firstCount)
    {
        double m = firstCount;
        double n = ranks.Length - firstCount;
        double rankSum = ranks[..firstCount].Sum();
        double u = rankSum - (m * (m + 1) / 2);
        double a12 = 1 - (u / (m * n));
        if (ranks.Length <= MostForExactMannWhitney || IsMostlyOneTie(ranks))
            return (ExactP(SubsetsBySum(ranks, firstCount), rankSum), a12);

        // Taking the variance from the ranks themselves corrects it for ties.
        double variance = m * n * SquaresAboutMean(ranks) / ((m + n) * (m + n - 1));
        double deviation = Math.Abs(u - (m * n / 2)) - ContinuityCorrection;
        return (NormalP(deviation, variance), a12);
    }

    /// <summary>The sign test, which is exact: twice the smaller tail of a fair coin's tosses.</summary>
    public static double Sign(int wins, int losses)
    {
        if (wins == losses)
            return 1;
        double tail = Tails.Binomial(Math.Max(wins, losses), wins + losses, 0.5);
        return Math.Min(1, 2 * tail);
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
    /// <param name="ranks">The ranks on each problem.</param>
    public static (double P, double[] MeanRanks) Friedman(double[][] ranks)
    {
        var meanRanks = new double[ranks[0].Length];
        for (int column = 0; column < meanRanks.Length; column++)
            meanRanks[column] = ranks.Average(row => row[column]);

        double spreadWithinRows = ranks.Sum(SquaresAboutMean);
        if (spreadWithinRows == 0)
            return (1, meanRanks);
        double freedoms = meanRanks.Length - 1.0;
        double chiSquared = freedoms * ranks.Length * ranks.Length * SquaresAboutMean(meanRanks) / spreadWithinRows;
        return (Tails.ChiSquared(meanRanks.Length - 1, chiSquared), meanRanks);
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

    /// <summary>
    /// Where half the values tie, as solved runs do, the normal approximation is too bold: with two samples of 12 that
    /// are each solved or not by a coin's toss, it finds a difference 6.4% of the time.
    /// </summary>
    private static bool IsMostlyOneTie(double[] ranks)
    {
        int largestTie = ranks.CountBy(rank => rank).Max(tie => tie.Value);
        return ranks.Length <= MostForExactWithTies && 2 * largestTie >= ranks.Length && largestTie < ranks.Length;
    }

    private static double SquaresAboutMean(double[] values)
    {
        double mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean));
    }

    private static double NormalP(double deviation, double variance) =>
        variance > 0 && deviation > 0 ? Tails.ChiSquared(1, deviation * deviation / variance) : 1;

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
