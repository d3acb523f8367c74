namespace Metaheur.Runner;

/// <summary>A test of every pair of optimisers, known by their places, with Holm's adjustment for them all.</summary>
internal sealed class PairwiseTests
{
    /// <summary>The significance level, which is the conventional 5%.</summary>
    public const double Level = 0.05;

    private readonly Dictionary<(int, int), Comparison> results;
    private readonly int testCount;

    /// <param name="count">How many optimisers there are.</param>
    /// <param name="compare">Compares two. A pair without a p-value takes no part in the adjustment.</param>
    public PairwiseTests(int count, Func<int, int, Comparison> compare)
    {
        results = Pairs(count).ToDictionary(pair => pair, pair => compare(pair.A, pair.B));
        (int, int)[] tested = [.. Pairs(count).Where(pair => results[pair].HasP)];
        testCount = tested.Length;
        double[] adjusted = RankTests.Holm(Array.ConvertAll(tested, pair => results[pair].P));
        foreach (var (pair, p) in tested.Zip(adjusted))
            results[pair] = results[pair] with { P = p };
    }

    public Comparison this[int a, int b] =>
        a.CompareTo(b) switch
        {
            < 0 => results[(a, b)],
            > 0 => results[(b, a)].Reversed,
            0 => Comparison.None,
        };

    /// <summary>Each pair of places once, the earlier first.</summary>
    public static IEnumerable<(int A, int B)> Pairs(int count)
    {
        for (int a = 0; a < count; a++)
        {
            for (int b = a + 1; b < count; b++)
                yield return (a, b);
        }
    }

    public bool Beats(int a, int b) =>
        this[a, b] is { Advantage: > 0.5, IsNegligible: false } and ({ HasP: false } or { P: < Level });

    /// <summary>Whether a clean sweep by one of the two would be significant, whatever the other pairs show.</summary>
    public bool CouldTell(int a, int b) => this[a, b].SmallestP * testCount < Level;
}
