namespace Metaheur.Runner;

/// <summary>Who beats whom, on one problem or across all. Optimisers are known by their places, from 0.</summary>
/// <param name="Names">Best first.</param>
/// <param name="Beats">Whether the first of two is significantly better, by more than is negligible.</param>
/// <param name="MediansAreLevel">Whether the usual results of two are level.</param>
/// <param name="Pace">The tests of how soon two that are level got there.</param>
internal sealed record Contest(
    IReadOnlyList<string> Names,
    Func<int, int, bool> Beats,
    Func<int, int, bool> MediansAreLevel,
    PairwiseTests Pace
)
{
    public bool HasWinner => Rivals.All(rival => Beats(0, rival));

    /// <summary>The first, and those that are level with it.</summary>
    public int[] Leaders => [0, .. Rivals.Where(rival => AreLevel(0, rival))];

    /// <summary>The one of several leaders that got there significantly sooner than each other; or null.</summary>
    public int? Quickest
    {
        get
        {
            int[] leaders = Leaders;
            int[] quickest = [.. leaders.Where(a => leaders.All(b => a == b || IsQuicker(a, b)))];
            return leaders.Length > 1 && quickest.Length == 1 ? quickest[0] : null;
        }
    }

    /// <summary>The places after the first.</summary>
    public IEnumerable<int> Rivals => Enumerable.Range(1, Names.Count - 1);

    public bool AreLevel(int a, int b) => MediansAreLevel(a, b) && !Beats(a, b) && !Beats(b, a);

    public bool IsQuicker(int a, int b) => AreLevel(a, b) && Pace.Beats(a, b);

    public PairwiseTest Test(int a, int b, double p, double a12)
    {
        string? WhichOne(Func<int, int, bool> leads) =>
            (leads(a, b), leads(b, a)) switch
            {
                (true, _) => Names[a],
                (_, true) => Names[b],
                _ => null,
            };

        return new PairwiseTest(Names[a], Names[b], p, a12)
        {
            Winner = WhichOne(Beats),
            IsLevel = AreLevel(a, b),
            Quicker = WhichOne(IsQuicker),
        };
    }
}
