namespace Metaheur.Optimizers.Tests;

public class ChainTests
{
    [Fact]
    public void The_second_stage_starts_at_the_firsts_best_with_what_is_left()
    {
        var seen = (Remaining: 0L, Progress: -1.0, StartsAtBest: false);
        var second = new Scripted(search =>
            seen = (search.Remaining, search.Progress, search.Best.SequenceEqual(search.StartPoint()))
        );
        new RandomSearch().Then(second).Solve(Registered.Sphere(3), new() { Evaluations = 100 });
        Assert.Equal((25, 0, true), seen);
    }

    [Fact]
    public void A_plain_key_reaches_every_stage_and_a_qualified_key_only_one()
    {
        var expected = new Chain(
            new GravitationalSearch { Population = 9 },
            new GeneticAlgorithm
            {
                Population = 7,
                Selection = new TournamentSelection { Size = 4 },
            }
        )
        {
            Share = 0.5,
        };
        Assert.Equal(expected, Registered.Optimizer("gsa+ga population=7 gsa.population=9 selection.size=4 share=0.5"));
    }

    [Fact]
    public void Restarts_spend_the_whole_budget_and_escape_a_local_minimum()
    {
        Problem bumpy = Problem.FromResiduals(
            Bounds.Cube(1, -10, 10),
            2,
            (x, r) => (r[0], r[1]) = (3 * Math.Sin(x[0]), 0.2 * x[0]),
            start: [9]
        );
        Assert.InRange(new LevenbergMarquardt().Solve(bumpy).Value, 1, 10);
        SearchResult restarted = new Restarts(new LevenbergMarquardt()).Solve(bumpy, new() { Evaluations = 1000 });
        Assert.InRange(restarted.Value, 0, 1e-20);
        Assert.Equal(1000, restarted.Evaluations);
    }
}
