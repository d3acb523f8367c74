namespace Metaheur.Optimizers.Tests;

public class WideBoundsTests
{
    private static readonly (double Lower, double Upper)[] Ranges =
    [
        (-1e6, 1e6),
        (-1e12, 1e12),
        (0, 1e12),
        (-1e12, 3),
        (-1e12, double.PositiveInfinity),
        (-1e300, 1e300),
        (-double.MaxValue, double.MaxValue),
        (double.NegativeInfinity, double.PositiveInfinity),
    ];

    [Theory]
    [InlineData("auto", 1e-10)]
    [InlineData("cmaes", 1e-10)]
    [InlineData("nelder-mead", 1e-10)]
    [InlineData("sa+nelder-mead", 1e-10)]
    [InlineData("sa", 2)]
    public void Rosenbrock_from_3_is_solved_within_any_wide_bounds(string recipe, double wanted)
    {
        foreach (var (lower, upper) in Ranges)
        {
            Problem problem = Problem.From(Bounds.Cube(3, lower, upper), Rosenbrock, start: [3, 3, 3]);
            SearchResult result = Registered.Optimizer(recipe).Solve(problem, new() { Evaluations = 4000 });
            Assert.True(
                result is { RepairedPoints: 0 } && result.Value < wanted,
                $"{result.Value} within {lower} to {upper}"
            );
        }
    }

    [Theory]
    [InlineData("de")]
    [InlineData("lshade")]
    [InlineData("pso")]
    public void Populations_make_progress_from_a_start_in_a_vast_box(string recipe)
    {
        Problem problem = Problem.From(Bounds.Cube(3, -1e300, 1e300), Rosenbrock, start: [3, 3, 3]);
        Assert.InRange(Registered.Optimizer(recipe).Solve(problem).Value, 0, 1);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("cmaes")]
    public void A_vast_box_is_no_obstacle_without_a_start(string recipe)
    {
        Problem problem = Problem.From(Bounds.Cube(3, -1e12, 1e12), x => x.ToArray().Sum(value => Math.Abs(value - 1)));
        Assert.InRange(Registered.Optimizer(recipe).Solve(problem).Value, 0, 1e-8);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("cmaes")]
    [InlineData("nelder-mead")]
    [InlineData("lshade")]
    public void A_minimum_far_from_a_small_start_is_still_found(string recipe)
    {
        Problem problem = Problem.From(
            Bounds.Cube(3, 0, 1e9),
            x => x.ToArray().Sum(value => (value - 7e8) * (value - 7e8)),
            start: [0, 1, 5e8]
        );
        Assert.All(Registered.Optimizer(recipe).Solve(problem).X, value => Assert.Equal(7e8, value, 1.0));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("cmaes")]
    public void Constraints_integers_and_a_minimum_on_a_bound_work_in_a_vast_box(string recipe)
    {
        Problem problem = Problem.From(
            new Bounds([-1e12, -1e12, 0], [1e12, 1e12, 1e12]),
            x => (x[0] * x[0]) + Math.Abs(x[1] - 7.2) + x[2],
            start: [3, 0, 3],
            new Constraints(1, (x, g) => g[0] = 1 - x[0]),
            integers: [1]
        );
        Assert.Equal(1.2, Registered.Optimizer(recipe).Solve(problem).Value, 1e-7);
    }

    [Fact]
    public void Bounds_whose_range_overflows_are_not_called_infinite()
    {
        Problem problem = Problem.From(Bounds.Cube(2, -double.MaxValue, double.MaxValue), Rosenbrock);
        Expect.Refusal(() => new ParticleSwarm().Solve(problem), "less than 1.8e308 apart");
        Expect.Refusal(() => new CmaEs().Solve(problem), "or a start");
    }

    private static double Rosenbrock(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int i = 1; i < x.Length; i++)
        {
            double valley = x[i] - (x[i - 1] * x[i - 1]);
            sum += (100 * valley * valley) + ((1 - x[i - 1]) * (1 - x[i - 1]));
        }
        return sum;
    }
}
