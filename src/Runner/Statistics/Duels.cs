namespace Metaheur.Runner;

/// <summary>A test of every pair of contestants, adjusted for making them all.</summary>
internal sealed class Duels
{
    public const double Level = 0.05;

    private readonly Dictionary<(int, int), (double P, double Advantage)> results = [];

    /// <param name="count">How many contestants there are.</param>
    /// <param name="test">The p-value of two, and the first one's advantage, which is a half if neither has any.</param>
    public Duels(int count, Func<int, int, (double P, double Advantage)> test)
    {
        (int A, int B)[] pairs =
        [
            .. from a in Enumerable.Range(0, count) from b in Enumerable.Range(a + 1, count - a - 1) select (a, b),
        ];
        (double P, double Advantage)[] raw = Array.ConvertAll(pairs, pair => test(pair.A, pair.B));
        foreach (var (i, p) in RankTests.Holm(Array.ConvertAll(raw, result => result.P)).Index())
            (results[pairs[i]], results[(pairs[i].B, pairs[i].A)]) = ((p, raw[i].Advantage), (p, 1 - raw[i].Advantage));
    }

    public (double P, double Advantage) this[int a, int b] => a == b ? (1, 0.5) : results[(a, b)];

    public bool Beats(int a, int b) => this[a, b] is { P: < Level, Advantage: > 0.5 };

    /// <summary>Whether a test whose smallest possible p-value is this could still be significant among them all.</summary>
    public bool CouldTell(double smallestP) => smallestP * results.Count / 2 < Level;
}
