namespace Metaheur.Runner;

/// <summary>A test of every pair of optimisers, known by their places, with Holm's adjustment for them all.</summary>
internal sealed class PairwiseTests
{
    /// <summary>The significance level, which is the conventional 5%.</summary>
    public const double Level = 0.05;

    private readonly Dictionary<(int, int), (double P, double Advantage)> results = [];
    private readonly int pairCount;

    /// <param name="count">How many optimisers there are.</param>
    /// <param name="test">The p-value of two, and the first one's advantage: a half if neither has any.</param>
    public PairwiseTests(int count, Func<int, int, (double P, double Advantage)> test)
    {
        (int A, int B)[] pairs = [.. Pairs(count)];
        pairCount = pairs.Length;
        (double P, double Advantage)[] unadjusted = Array.ConvertAll(pairs, pair => test(pair.A, pair.B));
        double[] adjusted = RankTests.Holm(Array.ConvertAll(unadjusted, result => result.P));
        for (int i = 0; i < pairs.Length; i++)
        {
            var (a, b) = pairs[i];
            results[(a, b)] = (adjusted[i], unadjusted[i].Advantage);
            results[(b, a)] = (adjusted[i], 1 - unadjusted[i].Advantage);
        }
    }

    public (double P, double Advantage) this[int a, int b] => a == b ? (1, 0.5) : results[(a, b)];

    /// <summary>Each pair of places once, the earlier first.</summary>
    public static IEnumerable<(int A, int B)> Pairs(int count)
    {
        for (int a = 0; a < count; a++)
        {
            for (int b = a + 1; b < count; b++)
                yield return (a, b);
        }
    }

    public bool Beats(int a, int b) => this[a, b] is { P: < Level, Advantage: > 0.5 };

    /// <summary>Whether a test whose smallest possible p-value is this could be significant among them all.</summary>
    public bool CouldTell(double smallestP) => smallestP * pairCount < Level;
}
