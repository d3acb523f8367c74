namespace Metaheur.Optimizers.Tests;

public class LevenbergMarquardtTests
{
    [Fact]
    public void It_matches_NISTs_certified_parameters_to_4_digits_from_all_54_starts()
    {
        var outcomes = (
            from path in Directory.GetFiles(Repository.Shared("data/nist"))
            let nist = new NistProblem(path)
            from start in Enumerable.Range(0, 2)
            let result = new LevenbergMarquardt().Solve(nist.From(start))
            select (
                Name: $"{Path.GetFileName(path)} start {start + 1}",
                Miss: result.X.Zip(nist.Certified, (x, certified) => Math.Abs((x / certified) - 1)).Max()
            )
        ).ToArray();
        Assert.Equal(54, outcomes.Length);
        Assert.DoesNotContain(outcomes, outcome => !(outcome.Miss < 1e-4));
    }

    [Fact]
    public void It_solves_hundreds_of_variables_of_which_one_is_redundant()
    {
        static void Chain(ReadOnlySpan<double> x, Span<double> residuals)
        {
            for (int i = 0; i < 250; i++)
                residuals[i] = Math.Exp(x[i] + x[i + 1]) - 2 - Math.Sin(i);
        }

        Assert.InRange(
            new LevenbergMarquardt()
                .Solve(Problem.FromResiduals(Bounds.Cube(251, -9, 9), 250, Chain, new double[251]))
                .Value,
            0,
            1e-15
        );
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-200)]
    [InlineData(0)]
    [InlineData(-10)]
    [InlineData(10)]
    public void It_solves_x_minus_3_from_awkward_starts(double start) =>
        Assert.Equal(
            3,
            new LevenbergMarquardt()
                .Solve(Problem.FromResiduals(Bounds.Cube(1, -10, 10), 1, (x, r) => r[0] = x[0] - 3, [start]))
                .X[0],
            1e-12
        );

    [Theory]
    [InlineData(1)]
    [InlineData(1e-12)]
    [InlineData(1e12)]
    public void It_finds_a_minimum_on_a_bound_at_any_scale(double unit)
    {
        Problem rosenbrock = Problem.FromResiduals(
            new Bounds([-2 * unit, -2], [0.5 * unit, 2]),
            2,
            (x, r) => (r[0], r[1]) = (10 * (x[1] - Math.Pow(x[0] / unit, 2)), 1 - (x[0] / unit)),
            [-1.2 * unit, 1]
        );
        SearchResult result = new LevenbergMarquardt().Solve(rosenbrock);
        Assert.Equal(0.5 * unit, result.X[0]);
        Assert.Equal(0.25, result.X[1], 1e-8);
    }
}
