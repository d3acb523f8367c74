using static Metaheur.Runner.Tests.Synthetic;

namespace Metaheur.Runner.Tests;

/// <summary>What counts as a difference, and what the verdict then says.</summary>
public class DifferenceTests
{
    private static Synthetic Usual => new();

    [Theory]
    [InlineData(1, 1e-30, 1e-14, null)] // Both are exact.
    [InlineData(1, -1e-30, 1e-14, null)]
    [InlineData(1e-20, 1e-50, 1e-34, null)] // The same in small units,
    [InlineData(1e-20, 1e-26, 1e-23, "a")] // where a real difference is far below 1e-8.
    [InlineData(1, 1e-12, 1e-5, "a")]
    [InlineData(1, 1, 1.0005, null)]
    [InlineData(1, 1, 1.002, "a")]
    [InlineData(1, -1.0005, -1, null)]
    [InlineData(1, -1.002, -1, "a")]
    [InlineData(1e48, 1e-12, 1e-2, "a")] // Wide bounds make first values huge, and nothing else.
    public void A_difference_is_judged_in_the_units_of_its_problem(double unit, double a, double b, string? winner)
    {
        Synthetic problem = Usual with { First = 40 * unit, Scatter = unit };
        Ranking ranking = problem.Rank(Near(a, 1e-6 * Math.Abs(a)), Near(b, 1e-6 * Math.Abs(b)));
        Assert.Equal(winner, ranking.Verdict.Winner);
        Assert.Equal(winner is null, ranking.Test("a", "b").IsLevel);
        Assert.Equal(winner is null ? 1 : 2, ranking.RankAt(1));
    }

    [Fact]
    public void In_large_units_rounding_shows_by_the_same_point()
    {
        Synthetic problem = Usual with { First = 4e13, Ends = [0, 1e-7] };
        Assert.True(problem.Rank(Near(1e-18, 1e-20), Near(1e-2, 1e-4)).Test("a", "b").IsLevel);
    }

    [Theory]
    [InlineData(1e6, 1, 1e-3, "a")]
    [InlineData(-1e9, 1, 1e-3, "a")]
    [InlineData(1e6, 1, 1e-9, null)]
    [InlineData(1e6, 0, 1, "a")] // From one start, a difference is a share of the progress.
    [InlineData(1e6, 0, 1e-3, null)]
    public void An_offset_hides_no_difference(double offset, double scatter, double gap, string? winner)
    {
        Synthetic problem = Usual with { First = offset + 40, Scatter = scatter };
        Ranking ranking = problem.Rank(Near(offset, 0), Near(offset + gap, 0));
        Assert.Equal(winner, ranking.Verdict.Winner);
        if (winner is not null)
            Assert.NotEqual(ScoreText.Of(ranking, offset), ScoreText.Of(ranking, offset + gap));
    }

    [Theory]
    [InlineData(1000, 1e30)]
    [InlineData(1000, 1e6)]
    [InlineData(-1000, 0)]
    public void A_penalty_among_the_first_values_hides_no_difference(double offset, double penalty)
    {
        Synthetic problem = Usual with { First = offset + 40, Penalty = penalty };
        Assert.Equal("a", problem.Rank(Near(offset, 1e-6), Near(offset + 0.2, 0.01)).Verdict.Winner);
    }

    [Fact]
    public void A_penalty_at_every_start_does_not_make_the_best_value_rounding()
    {
        Synthetic problem = Usual with { First = 1e30, Scatter = 0 };
        Assert.Equal("a", problem.Rank(Near(1000, 1e-6), Near(1500, 1)).Verdict.Winner);
    }

    [Fact]
    public void A_known_optimum_and_a_target_set_the_scale()
    {
        Synthetic known = Usual with { Optimum = 5 };
        Assert.Equal("a", known.Rank(Near(5 + 1e-7, 0), Near(5 + 1e-6, 0)).Verdict.Winner);
        Assert.Null(known.Rank(Near(5 - 9e-9, 0), Near(5 + 9e-9, 0)).Verdict.Winner);
        Assert.Equal("a", known.Rank(Near(2, 0), Near(3, 0)).Verdict.Winner);
        Assert.Equal("a", (Usual with { Target = 1e-40 }).Rank(Near(1e-30, 0), Near(1e-14, 0)).Verdict.Winner);
    }

    [Theory]
    [InlineData("control-points", 1, 6.3e-16, 6.4e-16, null)]
    [InlineData("control-points", 1e-12, 1e-16, 1e-15, "a")]
    [InlineData("control-points", 1e9, 1e-7, 1e-5, null)]
    [InlineData("tolerance", 1, 20, 21, "a")]
    [InlineData("tolerance", 1, 1e9 + 2, 1e9 + 3, "a")] // Both miss it, by 2 and by 3 times.
    [InlineData("noise", 1, -90_000, -89_990, "a")] // Schwarz's criterion has no true zero.
    [InlineData("noise", 1, 0.01, 0.02, null)]
    public void A_fit_is_judged_by_its_data(string setting, double extent, double a, double b, string? winner)
    {
        var points = new PointSet(Enumerable.Range(0, 101).Select(i => new Point(extent * i / 100, 0, 0)), 2);
        Synthetic fit = Usual with { Points = points, Setting = setting, First = 2e9 };
        Assert.Equal(winner, fit.Rank(Copies(a), Copies(b)).Verdict.Winner);
    }

    [Fact]
    public void Of_two_that_are_exact_the_verdict_names_the_quicker()
    {
        Ranking ranking = Usual.Rank(Near(6.3e-16, 0, after: 900), Near(6.4e-16, 0, after: 100), Near(1, 0.1));
        Assert.Equal((VerdictKind.NoWinner, "b"), (ranking.Verdict.Kind, ranking.Verdict.Quickest));
        Assert.Equal(
            (1, 0.5, "b"),
            (ranking.Test("a", "b").P, ranking.Test("a", "b").A12, ranking.Test("a", "b").Quicker)
        );
        Assert.Contains("b is level with a; it beats c", ranking.Verdict.Text);
        Assert.Contains("b got there sooner, after 107 evaluations against 907 for a", ranking.Verdict.Text);
        Assert.Null(Usual.Rank(Near(0, 0, after: 100), Near(0, 0, after: 101)).Verdict.Quickest);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(25)]
    public void Methods_without_randomness_have_one_result_each_and_no_p(int runs)
    {
        Find[][] Apart(double gap) => [Copies(1, count: runs), Copies(1 + gap, count: runs)];

        Ranking ranking = Usual.Rank(Apart(0.05));
        Assert.True(double.IsNaN(ranking.Test("a", "b").P));
        Assert.Equal("a", ranking.Verdict.Winner);
        Assert.EndsWith("which is 5.0% more (one result each).", ranking.Verdict.Text);
        Assert.True(Usual.Rank(Apart(0.0009)).Test("a", "b").IsLevel);
        Assert.Equal("a", (Usual with { Negligible = 0 }).Rank(Apart(0.0009)).Verdict.Winner);
        Assert.Null((Usual with { Negligible = 0.1 }).Rank(Apart(0.05)).Verdict.Winner);
    }

    [Fact]
    public void Random_runs_meet_a_fixed_result_in_the_sign_test()
    {
        // 11 of 15 are worse. SciPy's binomtest gives this, where Mann and Whitney on copies would give 0.02.
        PairwiseTest test = Usual.Rank(Copies(1.35), Near(1, 0.1)).Test("a", "b");
        Assert.Equal(0.11846923828125, test.P, 1e-12);
        Assert.Null(test.Winner);
    }

    [Fact]
    public void A_few_copies_from_a_random_method_prove_nothing()
    {
        Find[] stuck = [new(2, 10), new(2, 10)];
        Ranking ranking = (Usual with { Scatter = 0 }).Rank(Copies(1, count: 2), stuck);
        Assert.Equal(VerdictKind.TooFewRuns, ranking.Verdict.Kind);
    }

    [Fact]
    public void A_sure_but_negligible_shift_is_no_win_and_solving_more_often_is_one()
    {
        PairwiseTest hair = Usual.Rank(Near(1, 1e-5, count: 100), Near(1.0008, 1e-5, count: 100)).Test("a", "b");
        Assert.InRange(hair.P, 0, 1e-3);
        Assert.Equal((null, true), (hair.Winner, hair.IsLevel));

        Ranking often = Usual.Rank(Near(0, 0, count: 50), [.. Near(0, 0, count: 35), .. Near(1, 0.1)]);
        Assert.Equal("a", often.Verdict.Winner);
        Assert.Contains("the win lies in the other runs", often.Verdict.Text);
    }

    [Fact]
    public void Zero_is_not_called_exact_where_a_run_went_below_it()
    {
        Ranking ranking = Usual.Rank(Near(0, 0), [.. Near(0, 0), new(-1, 500)]);
        Assert.True(ranking.Test("a", "b").IsLevel);
        Assert.DoesNotContain("exact", ranking.Verdict.Text);
    }

    [Fact]
    public void A_failed_run_ranks_last_and_keeps_its_point()
    {
        Find[] crashed = Array.ConvertAll(Near(0, 0.01), run => run with { Failure = "crashed" });
        Ranking ranking = Usual.Rank(crashed, Near(1, 0.1));
        Assert.Equal(("b", 0), (ranking.Verdict.Winner, ranking["a"].SuccessRate));
        Assert.Equal("Best point (b, run 1): 1 at (1).", PointText.OfBest(ranking));
        Assert.Equal("Best point of a run that then failed (a, run 1): 0 at (0).", PointText.OfRescued(ranking));
    }

    [Fact]
    public void Across_problems_hairs_are_level_too_and_the_quicker_is_named()
    {
        Ranking[] rankings =
        [
            .. Enumerable.Range(1, 8).Select(k => Usual.Rank(Copies(k, 500), Copies(k * 1.0001, 50))),
        ];
        OverallRanking overall = OverallRanking.Of(["a", "b"], rankings)!;
        Assert.Equal([1.5, 1.5], overall.MeanRanks);
        PairwiseTest test = overall.Test("a", "b");
        Assert.Equal((1, null, true, "b"), (test.P, test.Winner, test.IsLevel, test.Quicker));
    }

    /// <summary>Alike optimisers, whose runs spread by so much and are otherwise exact or stuck at 1.</summary>
    [Theory]
    [InlineData(0.5, 0.0)]
    [InlineData(0.002, 0.0)]
    [InlineData(0.0005, 0.0)]
    [InlineData(0.0, 0.8)]
    public void Alike_optimisers_seldom_get_a_winner_or_a_quickest(double spread, double solved)
    {
        const int Trials = 1000;
        var random = new Rng(1);
        Find Draw() => new(random.Chance(solved) ? 0 : 1 + (spread * random.NextDouble()), 2 + random.Next(900));
        Find[] Runs() => [.. Enumerable.Range(0, 15).Select(_ => Draw())];

        Verdict[] verdicts = [.. Enumerable.Range(0, Trials).Select(_ => Usual.Rank(Runs(), Runs()).Verdict)];

        // 5%, and two standard errors of so many trials.
        Assert.InRange(verdicts.Count(verdict => verdict.Winner is not null), 0, 64);
        Assert.InRange(verdicts.Count(verdict => verdict.Quickest is not null), 0, 64);
    }
}
