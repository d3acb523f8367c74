using MathNet.Numerics;

namespace Metaheur.Runner;

/// <summary>Two-sided tests that need only the order of the values. Small samples get exact p-values, with ties.</summary>
internal static class RankTests
{
    private const int MostForExactMannWhitney = 20,
        MostForExactWilcoxon = 50;

    /// <summary>From 1, with ties sharing their mean rank.</summary>
    public static double[] Ranks(IReadOnlyList<double> values)
    {
        int[] order = [.. Enumerable.Range(0, values.Count).OrderBy(i => values[i])];
        var ranks = new double[order.Length];
        for (int first = 0, end = 0; first < order.Length; first = end)
        {
            while (end < order.Length && values[order[end]] == values[order[first]])
                end++;
            for (int i = first; i < end; i++)
                ranks[order[i]] = (first + end + 1) / 2.0;
        }

        return ranks;
    }

    /// <summary>Mann and Whitney's p, and Vargha and Delaney's A12: the chance that a value of the first sample is below one of the second, ties counting half.</summary>
    public static (double P, double A12) MannWhitney(double[] first, double[] second)
    {
        double[] ranks = Ranks([.. first, .. second]);
        double m = first.Length,
            n = second.Length,
            sum = ranks[..first.Length].Sum(),
            u = sum - (m * (m + 1) / 2);
        double variance = m * n * SquaresAboutMean(ranks) / ((m + n) * (m + n - 1));
        double p =
            ranks.Length <= MostForExactMannWhitney
                ? Exact(ranks, sum, first.Length)
                : Normal(Math.Abs(u - (m * n / 2)) - 0.5, variance);
        return (p, 1 - (u / (m * n)));
    }

    /// <summary>Wilcoxon's signed-rank test. Differences of zero are left out.</summary>
    public static double Wilcoxon(IEnumerable<double> differences)
    {
        double[] signed = [.. differences.Where(difference => difference != 0)],
            ranks = Ranks(Array.ConvertAll(signed, Math.Abs));
        double positive = ranks.Where((_, i) => signed[i] > 0).Sum();
        return ranks.Length <= MostForExactWilcoxon
            ? Exact(ranks, positive, null)
            : Normal(Math.Abs(positive - (ranks.Sum() / 2)), Vectors.Dot(ranks, ranks) / 4);
    }

    /// <summary>Friedman's test with the correction for ties, on a row of values for each problem, and each column's mean rank.</summary>
    public static (double P, double[] MeanRanks) Friedman(double[][] rows)
    {
        double[][] ranks = Array.ConvertAll(rows, Ranks);
        double[] means = [.. ranks[0].Select((_, column) => ranks.Average(row => row[column]))];
        double spread = ranks.Sum(SquaresAboutMean),
            chiSquared = (means.Length - 1.0) * rows.Length * rows.Length * SquaresAboutMean(means) / spread;
        return (
            spread > 0 ? SpecialFunctions.GammaUpperRegularized((means.Length - 1) / 2.0, chiSquared / 2) : 1,
            means
        );
    }

    /// <summary>Holm's step-down adjustment for making all these tests.</summary>
    public static double[] Holm(double[] p)
    {
        var (adjusted, running) = (new double[p.Length], 0.0);
        foreach (var (smaller, i) in Enumerable.Range(0, p.Length).OrderBy(i => p[i]).Index())
            adjusted[i] = running = Math.Max(running, Math.Min(1, (p.Length - smaller) * p[i]));
        return adjusted;
    }

    private static double SquaresAboutMean(double[] values) =>
        values.Average() is var mean ? values.Sum(value => (value - mean) * (value - mean)) : 0;

    private static double Normal(double excess, double variance) =>
        variance > 0 ? Math.Min(1, SpecialFunctions.Erfc(excess / Math.Sqrt(2 * variance))) : 1;

    /// <summary>Counts the subsets of the ranks, of one size or of any, by their sum. Doubled ranks are whole numbers.</summary>
    private static double Exact(double[] ranks, double observed, int? size)
    {
        int total = (int)(2 * ranks.Sum());
        double[][] ways = [.. Enumerable.Range(0, (size ?? 0) + 1).Select(_ => new double[total + 1])];
        ways[0][0] = 1;
        foreach (int rank in ranks.Select(rank => (int)(2 * rank)))
        {
            if (size is null)
                Vectors.AddScaled(ways[0].AsSpan(rank), 1, [.. ways[0]]);
            for (int taken = ways.Length - 1; taken > 0; taken--)
                Vectors.AddScaled(ways[taken].AsSpan(rank), 1, ways[taken - 1]);
        }

        int at = (int)(2 * observed);
        return Math.Min(1, 2 * Math.Min(ways[^1][..(at + 1)].Sum(), ways[^1][at..].Sum()) / ways[^1].Sum());
    }
}
