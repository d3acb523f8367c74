namespace Metaheur.Runner;

/// <summary>
/// The optimisers that ran on every problem, ranked across problems by their medians. The procedure is Demšar's, in
/// "Statistical Comparisons of Classifiers over Multiple Data Sets": Friedman's test, and then a test of each pair.
/// </summary>
public sealed class OverallRanking
{
    /// <summary>A row for each problem, and in it a column for each of <see cref="Optimizers"/>.</summary>
    private readonly double[][] medians;

    private OverallRanking(string[] optimizers, Ranking[] rankings)
    {
        double[][] unordered = Array.ConvertAll(rankings, ranking => MediansOf(optimizers, ranking));
        (FriedmanP, double[] meanRanks) = RankTests.Friedman(unordered);
        int[] order = [.. Enumerable.Range(0, optimizers.Length).OrderBy(i => meanRanks[i])];
        T[] InOrder<T>(T[] values) => Array.ConvertAll(order, i => values[i]);

        Optimizers = Array.AsReadOnly(InOrder(optimizers));
        MeanRanks = Array.AsReadOnly(InOrder(meanRanks));
        medians = Array.ConvertAll(unordered, InOrder);
        Pairwise = new PairwiseTests(optimizers.Length, SignedRankTest);
    }

    /// <summary>Their labels, best mean rank first.</summary>
    public IReadOnlyList<string> Optimizers { get; }

    /// <summary>The mean rank of each of <see cref="Optimizers"/>, 1 being the best possible.</summary>
    public IReadOnlyList<double> MeanRanks { get; }

    /// <summary>How many problems they are ranked across. The instances of a BBOB function count as one.</summary>
    public int ProblemCount => medians.Length;

    /// <summary>The p-value of Friedman's test of whether any of them differ. Unless so, no pair does.</summary>
    public double FriedmanP { get; }

    /// <summary>The test of each pair, with the better placed first.</summary>
    public IEnumerable<PairwiseTest> Tests =>
        PairwiseTests.Pairs(Optimizers.Count).Select(pair => TestOf(pair.A, pair.B));

    internal PairwiseTests Pairwise { get; }

    /// <summary>Whether winning on every problem would be significant. Its p-value is 2 / 2ⁿ.</summary>
    internal bool HasEnoughProblems => Pairwise.CouldTell(Portable.Pow(2, 1 - ProblemCount));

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

    private static double[] MediansOf(string[] optimizers, Ranking ranking) =>
        Array.ConvertAll(optimizers, name => Quantiles.Of(ranking.Standings[ranking.IndexOf(name)].Compared, 0.5));

    /// <summary>How far a is below b, as a share of their sizes, so that problems of any scale weigh alike.</summary>
    private static double Lead(double a, double b)
    {
        if (a == b)
            return 0;
        if (double.IsInfinity(a) || double.IsInfinity(b))
            return a < b ? 1 : -1;
        return (b - a) / (Math.Abs(a) + Math.Abs(b));
    }

    private double[] Leads(int a, int b) => Array.ConvertAll(medians, row => Lead(row[a], row[b]));

    /// <summary>The advantage is a's share of the ranks of the leads, with those of ties split evenly.</summary>
    private (double P, double Advantage) SignedRankTest(int a, int b)
    {
        double[] leads = Leads(a, b);
        double[] ranks = RankTests.Ranks(Array.ConvertAll(leads, Math.Abs));
        double signedSum = ranks.Select((rank, i) => rank * Math.Sign(leads[i])).Sum();
        return (RankTests.Wilcoxon(leads), 0.5 + (0.5 * signedSum / ranks.Sum()));
    }

    private int PlaceOf(string optimizer)
    {
        int place = IndexOf(optimizer);
        return place >= 0 ? place : throw Spelling.Unknown("optimizer", optimizer, Optimizers);
    }

    private PairwiseTest TestOf(int a, int b)
    {
        double a12 = 0.5 + (0.5 * Leads(a, b).Average(lead => Math.Sign(lead)));
        return new PairwiseTest(Optimizers[a], Optimizers[b], Pairwise[a, b].P, a12, Beats(a, b), Beats(b, a));
    }
}
