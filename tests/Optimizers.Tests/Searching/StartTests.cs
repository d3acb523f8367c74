namespace Metaheur.Optimizers.Tests;

public class StartTests
{
    private static readonly double[] Needle = [4, 4, 4, 4];

    public static TheoryData<string> Recipes =>
        [
            .. "auto cmaes de ga gsa lshade nelder-mead pso random sa".Split(' '),
            "ga encoding=bits",
            "random+cmaes",
            "cmaes restart-after=20",
        ];

    [Theory]
    [MemberData(nameof(Recipes))]
    public void No_result_is_worse_than_a_feasible_start(string recipe)
    {
        foreach (int budget in (int[])[1, 2, 100])
        {
            int calls = 0;
            Problem problem = Problem.From(
                Bounds.Cube(4, -5, 5),
                x =>
                {
                    calls++;
                    return x.ToArray().Sum();
                },
                Needle,
                new Constraints(1, (x, g) => g[0] = x.ToArray().Any(value => Math.Abs(value - 4) > 0.01) ? 1 : 0),
                integers: [0]
            );

            SearchResult result = Registered.Optimizer(recipe).Solve(problem, new() { Evaluations = budget });

            Assert.True(result.Cost <= new Cost(16), $"{result.Cost} on a budget of {budget}");
            Assert.Equal((budget, budget), (calls, result.Evaluations));
        }
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    public void The_start_is_paid_for_once_wherever_it_stands_in_a_generation(int place, bool isCostly)
    {
        List<double> calls = [];
        double Identity(ReadOnlySpan<double> x)
        {
            calls.Add(x[0]);
            return x[0];
        }
        Problem problem = Problem.From(Bounds.Cube(1, 0, 5), Identity, start: [9], isCostly: isCostly);
        List<double[]> generation =
        [
            [1],
            [2],
        ];
        generation.Insert(place, [9]);
        var costs = new Cost[3];

        SearchResult result = new Scripted(search => search.Evaluate([.. generation], costs)).Solve(problem);

        Assert.Equal([5, 1, 2], calls);
        Assert.Equal(3, result.Evaluations);
        Assert.Equal(generation.Select(point => point[0]), costs.Select(cost => cost.Value));
    }

    [Fact]
    public void Ask_and_tell_asks_for_the_start_first()
    {
        using var session = new AskTell(new CmaEs(), Bounds.Cube(4, -5, 5), start: Needle);
        Assert.Equal(Needle, Assert.Single(session.Ask()));
    }

    [Fact]
    public void A_general_optimiser_on_a_fit_is_no_worse_than_the_first_knots()
    {
        var problem = new CurveProblem(Outlines.Of(60, Outlines.Wave), new() { ControlPoints = 14 });
        SearchResult result = new RandomSearch().Solve(problem, new() { Evaluations = 2 });
        Assert.InRange(result.Value, 0, problem.Evaluate([.. problem.Start!]));
    }

    [Fact]
    public void A_start_with_NaN_is_refused() =>
        Expect.Refusal(() => new Auto().Solve(Problem.From(Bounds.Cube(1, 0, 1), _ => 0, start: [double.NaN])), "NaN");
}
