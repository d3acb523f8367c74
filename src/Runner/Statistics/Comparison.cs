namespace Metaheur.Runner;

/// <summary>The evidence that one optimiser is better than another.</summary>
/// <param name="P">Two-sided. It is NaN where nothing is left to chance.</param>
/// <param name="Advantage">The first one's, from 0 to 1: a half if neither has any.</param>
/// <param name="SmallestP">What a clean sweep would have given.</param>
internal readonly record struct Comparison(double P, double Advantage, double SmallestP)
{
    /// <summary>So many runs are enough for any number of optimisers, and more would overflow a binomial.</summary>
    private const int PlentyOfRuns = 30;

    /// <summary>No evidence either way.</summary>
    public static Comparison None => new(1, 0.5, 1);

    /// <summary>Whether the difference is negligible, however sure it may be.</summary>
    public bool IsNegligible { get; private init; }

    public bool HasP => !double.IsNaN(P);

    public Comparison Reversed => this with { Advantage = 1 - Advantage };

    /// <summary>
    /// Two fixed results need no test. Runs are held against one by the sign test, and against other runs by Mann and
    /// Whitney's.
    /// </summary>
    public static Comparison Of(Yardstick yardstick, Mark[] first, bool firstIsFixed, Mark[] second, bool secondIsFixed)
    {
        Comparison tested = (firstIsFixed, secondIsFixed) switch
        {
            (true, true) => WithFixed(yardstick, first[0], second) with { P = double.NaN, SmallestP = 0 },
            (true, false) => WithFixed(yardstick, first[0], second),
            (false, true) => WithFixed(yardstick, second[0], first).Reversed,
            (false, false) => OfRuns(yardstick, first, second),
        };
        bool matters = tested.Advantage > 0.5 ? Matters(yardstick, first, second) : Matters(yardstick, second, first);
        return tested with { IsNegligible = !matters };
    }

    /// <summary>Wilcoxon's test of one's leads over another, a lead for each problem.</summary>
    public static Comparison OfLeads(double[] leads)
    {
        // The advantage is the first one's share of the ranks of the leads, with those of ties split evenly.
        double[] ranks = RankTests.Ranks(Array.ConvertAll(leads, Math.Abs));
        double signedSum = ranks.Select((rank, i) => rank * Math.Sign(leads[i])).Sum();
        double advantage = 0.5 + (0.5 * signedSum / ranks.Sum());
        return new Comparison(RankTests.Wilcoxon(leads), advantage, RankTests.Sign(leads.Length, 0));
    }

    private static Comparison WithFixed(Yardstick yardstick, Mark result, Mark[] runs)
    {
        int wins = runs.Count(run => yardstick.IsBetter(result, run));
        int losses = runs.Count(run => yardstick.IsBetter(run, result));
        double advantage = 0.5 + (0.5 * (wins - losses) / runs.Length);
        return new Comparison(RankTests.Sign(wins, losses), advantage, RankTests.Sign(runs.Length, 0));
    }

    private static Comparison OfRuns(Yardstick yardstick, Mark[] first, Mark[] second)
    {
        var (p, a12) = RankTests.MannWhitney(yardstick.Ranks([.. first, .. second]), first.Length);

        // Of all the ways to interleave two samples, two put one wholly before the other.
        int m = Math.Min(first.Length, PlentyOfRuns);
        int n = Math.Min(second.Length, PlentyOfRuns);
        return new Comparison(p, a12, 2 / SpanBasis.Binomial(m + n, m));
    }

    /// <summary>
    /// Enough runs make any shift significant, so a win must also show in the median or the mean. The mean is for two
    /// that both solve a problem in most runs, but one more often. Across tiers there is none, and the test decides.
    /// </summary>
    private static bool Matters(Yardstick yardstick, Mark[] better, Mark[] worse)
    {
        static Mark Mean(Mark[] marks) => marks[0] with { Value = marks.Average(mark => mark.Value) };

        return yardstick.IsBetter(Mark.Median(better), Mark.Median(worse))
            || better.Concat(worse).Any(mark => mark.Tier != better[0].Tier)
            || yardstick.IsBetter(Mean(better), Mean(worse));
    }
}
