namespace Metaheur.Runner;

/// <summary>The comparison across arenas of the optimisers that ran in all of them, by their medians, best mean rank first (Demšar's procedure).</summary>
internal sealed class Overall
{
    private Overall(string[] optimizers, Ranking[] rankings)
    {
        double[][] medians =
        [
            .. rankings.Select(ranking =>
                Array.ConvertAll(optimizers, name =>
                    Quantiles.Of(ranking.Standings[ranking.IndexOf(name)].Compared, 0.5)
                )
            ),
        ];
        (FriedmanP, double[] ranks) = RankTests.Friedman(medians);
        int[] order = [.. Enumerable.Range(0, ranks.Length).OrderBy(i => ranks[i])];
        (Optimizers, MeanRanks, Arenas) = (
            Array.ConvertAll(order, i => optimizers[i]),
            Array.ConvertAll(order, i => ranks[i]),
            rankings.Length
        );
        Duels = new Duels(order.Length, (a, b) =>
        {
            double[] leads = Array.ConvertAll(medians, row => Lead(row[order[a]], row[order[b]])),
                sizes = RankTests.Ranks(Array.ConvertAll(leads, Math.Abs));
            return (
                RankTests.Wilcoxon(leads),
                0.5 + (0.5 * sizes.Select((size, i) => size * Math.Sign(leads[i])).Sum() / sizes.Sum())
            );
        });
    }

    public string[] Optimizers { get; }

    public double[] MeanRanks { get; }

    public int Arenas { get; }

    public double FriedmanP { get; }

    public Duels Duels { get; }

    public bool HasEnoughArenas => Duels.CouldTell(Math.Pow(2, 1 - Arenas));

    /// <summary>Null unless at least two optimisers share at least two arenas.</summary>
    public static Overall? Of(IEnumerable<string> optimizers, Ranking[] rankings) =>
        rankings.Length > 1
        && optimizers.Where(name => rankings.All(ranking => ranking.IndexOf(name) >= 0)).ToArray()
            is { Length: > 1 } common
            ? new Overall(common, rankings)
            : null;

    /// <summary>A pair's difference counts only once Friedman's test has found some difference.</summary>
    public bool Beats(int a, int b) => FriedmanP < Duels.Level && Duels.Beats(a, b);

    /// <summary>How far one score is below another, as a share of their sizes, so that problems of any scale weigh alike.</summary>
    private static double Lead(double a, double b) =>
        a == b ? 0
        : double.IsInfinity(a) || double.IsInfinity(b) ? (a < b ? 1 : -1)
        : (b - a) / (Math.Abs(a) + Math.Abs(b));
}
