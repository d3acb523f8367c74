namespace Metaheur.Runner;

/// <summary>
/// The optimisers that ran on every problem, ranked across problems by their medians. The procedure is Demšar's, in
/// "Statistical Comparisons of Classifiers over Multiple Data Sets": Friedman's test, and then a test of each pair.
/// </summary>
public sealed class OverallRanking
{
    private readonly Ranking[] rankings;

    /// <summary>For each problem, the place there of each of <see cref="Optimizers"/>.</summary>
    private readonly int[][] places;

    private OverallRanking(string[] optimizers, Ranking[] rankings)
    {
        double[] RanksOn(Ranking ranking) =>
            ranking.Yardstick.Ranks(Array.ConvertAll(optimizers, name => ranking[name].MedianMark));

        this.rankings = rankings;
        (FriedmanP, double[] meanRanks) = RankTests.Friedman(Array.ConvertAll(rankings, RanksOn));
        int[] order = [.. Enumerable.Range(0, optimizers.Length).OrderBy(i => meanRanks[i])];
        T[] InOrder<T>(T[] values) => Array.ConvertAll(order, i => values[i]);

        Optimizers = Array.AsReadOnly(InOrder(optimizers));
        MeanRanks = Array.AsReadOnly(InOrder(meanRanks));
        places = Array.ConvertAll(rankings, ranking => Optimizers.Select(ranking.IndexOf).ToArray());
        Pairwise = new PairwiseTests(optimizers.Length, (a, b) => Comparison.OfLeads(Leads(a, b)));
        Contest = new Contest(Optimizers, Beats, AreLevelOnAll, new PairwiseTests(optimizers.Length, ComparePace));
    }

    /// <summary>Their labels, best mean rank first.</summary>
    public IReadOnlyList<string> Optimizers { get; }

    /// <summary>The mean rank of each of <see cref="Optimizers"/>, 1 being the best possible.</summary>
    public IReadOnlyList<double> MeanRanks { get; }

    /// <summary>How many problems they are ranked across. The instances of a BBOB function count as one.</summary>
    public int ProblemCount => rankings.Length;

    /// <summary>The p-value of Friedman's test of whether any of them differ. Unless so, no pair does.</summary>
    public double FriedmanP { get; }

    /// <summary>The test of each pair, with the better placed first.</summary>
    public IEnumerable<PairwiseTest> Tests =>
        PairwiseTests.Pairs(Optimizers.Count).Select(pair => TestOf(pair.A, pair.B));

    internal PairwiseTests Pairwise { get; }

    internal Contest Contest { get; }

    /// <summary>Whether winning on every problem would be significant.</summary>
    internal bool HasEnoughProblems => Pairwise.CouldTell(0, 1);

    /// <summary>The test of two optimisers, by their labels.</summary>
    /// <exception cref="InputException">One is not among <see cref="Optimizers"/>.</exception>
    public PairwiseTest Test(string first, string second) => TestOf(PlaceOf(first), PlaceOf(second));

    /// <summary>Null unless at least two optimisers share at least two problems.</summary>
    internal static OverallRanking? Of(IEnumerable<string> optimizers, Ranking[] rankings)
    {
        if (rankings.Length < 2)
            return null;
        string[] common = [.. optimizers.Where(name => rankings.All(ranking => ranking.IndexOf(name) >= 0))];
        return common.Length < 2 ? null : new OverallRanking(common, rankings);
    }

    /// <summary>An optimiser's place, from 0; or -1 if it did not run on every problem.</summary>
    internal int IndexOf(string optimizer) => Optimizers.ToList().IndexOf(optimizer);

    /// <summary>A pair's difference counts only once Friedman's test has found some difference.</summary>
    internal bool Beats(int a, int b) => FriedmanP < PairwiseTests.Level && Pairwise.Beats(a, b);

    /// <summary>How far the median of one is ahead of another's, on each problem.</summary>
    internal double[] Leads(int a, int b) =>
        OnEach(a, b, (ranking, first, second) =>
            ranking.Yardstick.Lead(ranking.Standings[first].MedianMark, ranking.Standings[second].MedianMark)
        );

    /// <summary>Asks something of two optimisers on each problem, by their places there.</summary>
    private T[] OnEach<T>(int a, int b, Func<Ranking, int, int, T> ask) =>
        [.. rankings.Zip(places, (ranking, there) => ask(ranking, there[a], there[b]))];

    private bool AreLevelOnAll(int a, int b) => Leads(a, b).All(lead => lead == 0);

    private Comparison ComparePace(int a, int b)
    {
        static double Lead(Ranking ranking, int first, int second) =>
            ranking.Yardstick.Lead(ranking.Arrival(first, second), ranking.Arrival(second, first));

        return AreLevelOnAll(a, b) ? Comparison.OfLeads(OnEach(a, b, Lead)) : Comparison.None;
    }

    private int PlaceOf(string optimizer)
    {
        int place = IndexOf(optimizer);
        return place >= 0 ? place : throw Spelling.Unknown("optimizer", optimizer, Optimizers);
    }

    private PairwiseTest TestOf(int a, int b)
    {
        double a12 = 0.5 + (0.5 * Leads(a, b).Average(lead => Math.Sign(lead)));
        return Contest.Test(a, b, Pairwise[a, b].P, a12);
    }
}
