namespace Metaheur.Runner.Tests;

/// <summary>
/// The expected values are SciPy's: its exact permutation test for small samples, and its normal approximations for
/// large ones.
/// </summary>
public class StatisticsTests
{
    [Theory]
    [InlineData(
        "2.04 -2.56 0.42 -0.57 -0.45",
        "0.58 -1.22 0.57 -0.07 4.12 1.03 0.45",
        0.2676767676767677,
        0.7142857142857143
    )]
    [InlineData("-0 -1 -1 -0 0 -0", "2 1 1 2 1 0", 0.010822510822510822, 0.9444444444444444)]
    [InlineData(
        "-0.18 0.54 1.94 -0.27 -0.24 1 -0.89 -0.29 0.88 0.58 0.09 0.67 -2.83 1.02 -0.96 -1.67 0.28 0.7 -0.44 "
            + "-1.08 0.03 -0.05 1.41 0.75 0.19",
        "1.91 0.59 -0.13 1.38 1.38 0.59 0.02 1.03 -1.69 1.49 1.29 -0.84 0.86 -0.16 1.56 -1.23 -0.11 1.51 1.96 "
            + "-1.36 0.3 1.13 0.19 2.39 -0.39 1.15 -0.25 2.21 0.78 0.43",
        0.049894892009481724,
        0.6553333333333333
    )]
    [InlineData(
        "-2 2 1 1 1 0 -1 -1 -1 1 -1 -1 -0 0",
        "1 -0 -1 1 2 2 1 0 1 1 2 0 1 1 1",
        0.024962910015176327,
        0.7357142857142858
    )]
    public void Mann_whitney_and_a12(string first, string second, double p, double a12)
    {
        double[] ranks = RankTests.Ranks(Numbers($"{first} {second}"));
        (double P, double A12) test = RankTests.MannWhitney(ranks, Numbers(first).Length);
        Assert.Equal(p, test.P, 1e-12);
        Assert.Equal(a12, test.A12, 1e-12);
    }

    [Fact]
    public void Runs_that_are_solved_by_a_coins_toss_differ_at_most_5_times_in_100()
    {
        const int Runs = 12;
        static IEnumerable<double> Scores(int solved) => Enumerable.Range(0, Runs).Select(i => i < solved ? 0.0 : 1);
        static double Chance(int solved) => SpanBasis.Binomial(Runs, solved) / (1 << Runs);

        IEnumerable<double> falseAlarms =
            from a in Enumerable.Range(0, Runs + 1)
            from b in Enumerable.Range(0, Runs + 1)
            where RankTests.MannWhitney(RankTests.Ranks([.. Scores(a), .. Scores(b)]), Runs).P < 0.05
            select Chance(a) * Chance(b);
        Assert.InRange(falseAlarms.Sum(), 0.01, 0.05);
    }

    [Fact]
    public void Wilcoxon()
    {
        Assert.Equal(0.12939453125, RankTests.Wilcoxon([1, -2, 3, 4, 5, -6, 7, 8, 9, 10, -11, 12]), 1e-12);
        Assert.Equal(0.0625, RankTests.Wilcoxon([0, 1, 1, 2, -2, 3, 3, 3, -1, 4]), 1e-12);
        Assert.Equal(
            0.013722202501732042,
            RankTests.Wilcoxon(Enumerable.Range(0, 70).Select(i => (i * 7 % 11) - 4.0)),
            1e-12
        );
    }

    [Fact]
    public void Friedman()
    {
        double[][] rows =
        [
            [1, 2, 3],
            [1, 3, 2],
            [1, 1, 2],
            [2, 1, 3],
            [1, 2, 2],
            [1, 2, 3],
        ];
        Assert.Equal(0.025177156546593128, RankTests.Friedman(Array.ConvertAll(rows, RankTests.Ranks)).P, 1e-12);
    }

    [Fact]
    public void Ranks_count_those_that_are_level_as_ties_without_chaining_them() =>
        Assert.Equal([2, 1.5, 4, 2.5], RankTests.Ranks<double>([11, 10, 20, 12], (a, b) => b - a > 1.5));

    [Fact]
    public void Bootstrap_interval() =>
        Assert.Equal(
            (-0.98, 1.17),
            Quantiles.MedianInterval(
                Numbers("-2.28 -2.04 -1.3 -0.98 -0.8 -0.61 -0.34 0.04 0.22 0.53 1.07 1.17 1.5 1.5 2.55")
            )
        );

    [Fact]
    public void Holm() =>
        Assert.Equal([0.03, 0.06, 0.06, 0.02], RankTests.Holm([0.01, 0.04, 0.03, 0.005]), (a, b) =>
            Math.Abs(a - b) < 1e-15
        );

    [Fact]
    public void Equal_samples_never_differ() =>
        Assert.Equal((1, 0.5), RankTests.MannWhitney(RankTests.Ranks(new double[60]), 30));

    [Fact]
    public void Failed_runs_rank_last_and_their_evaluations_count()
    {
        var problem = new ProblemEntry("p", "t", [], null, "", "", KnownOptimum: 1);
        var failed = new RunRecord("", 1, 0, "broke", Best: null, Evaluations: 100, 0, [], [], null);
        RunRecord Found(double best, long at) =>
            failed with
            {
                Failure = null,
                Best = best,
                Trace = [new(1, 0, 9), new(at, 0, best)],
            };
        RunRecord[] records = [failed, Found(1, at: 30), Found(2, at: 10), Found(1, at: 50)];
        var runs = records.GroupBy(_ => "o", record => new ScoredRun(problem, record)).Single();
        var yardstick = new Yardstick(new ScoreScale(0, 1e-8), share: 0);
        var standing = new Standing(new Sample(runs, yardstick, isPure: true), goal: 1e-8);
        Assert.Equal([0, 0, 1, double.PositiveInfinity], standing.Scores);
        Assert.Equal((0.5, (100 + 30 + 100 + 50) / 2.0), (standing.SuccessRate, standing.ExpectedRunningTime));
    }

    private static double[] Numbers(string text) =>
        Array.ConvertAll(text.Split(' '), number => double.Parse(number, CultureInfo.InvariantCulture));
}
