namespace Metaheur.Optimizers.Tests;

public class LevenbergMarquardtTests
{
    [Fact]
    public void It_matches_NISTs_certified_parameters_to_4_digits_from_all_54_starts()
    {
        List<(string Name, double Miss)> outcomes = [];
        foreach (string path in Directory.GetFiles(Repository.Shared("data/nist")))
        {
            var nist = new NistProblem(path);
            for (int start = 0; start < 2; start++)
            {
                SearchResult result = new LevenbergMarquardt().Solve(nist.From(start));
                double miss = result.X.Zip(nist.Certified, (x, certified) => Math.Abs((x / certified) - 1)).Max();
                outcomes.Add(($"{Path.GetFileName(path)} start {start + 1}", miss));
            }
        }

        Assert.Equal(54, outcomes.Count);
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

        Problem problem = Problem.FromResiduals(Bounds.Cube(251, -9, 9), 250, Chain, new double[251]);
        Assert.InRange(new LevenbergMarquardt().Solve(problem).Value, 0, 1e-15);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-200)]
    [InlineData(0)]
    [InlineData(-10)]
    [InlineData(10)]
    public void It_solves_x_minus_3_from_awkward_starts(double start) =>
        Assert.Equal(3, new LevenbergMarquardt().Solve(XMinus(3, start)).X[0], 1e-12);

    [Theory]
    [InlineData(1)]
    [InlineData(1e-12)]
    [InlineData(1e12)]
    public void It_finds_a_minimum_on_a_bound_at_any_scale(double unit)
    {
        SearchResult result = new LevenbergMarquardt().Solve(BoundedRosenbrock(unit));
        Assert.Equal(0.5 * unit, result.X[0]);
        Assert.Equal(0.25, result.X[1], 1e-8);
    }

    [Fact]
    public void It_says_why_it_stopped()
    {
        var usual = new LevenbergMarquardt();
        Assert.Equal(StopReason.SmallStep, ReasonOf(usual, XMinus(3, start: 1)));
        Assert.Equal(StopReason.NoFreeVariable, ReasonOf(usual, XMinus(11, start: 1)));
        Assert.Equal(StopReason.OutOfBudget, ReasonOf(usual, BoundedRosenbrock(1), evaluations: 5));
        Assert.Equal(StopReason.SmallReduction, ReasonOf(usual with { ReductionTolerance = 1 }, BoundedRosenbrock(1)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void Both_solvers_give_the_damped_step_and_the_slope_of_its_length(double damping)
    {
        // JᵀJ = [1 0.6; 0.6 1] and Jᵀr = (1, 2.2).
        static Memory<double>[] Columns() => [new[] { 1.0, 0, 0 }, new[] { 0.6, 0.8, 0 }, new[] { 1.0, 2, 3 }];
        IDampedSystem[] systems = [new SingularSystem(Columns()), new NormalSystem(Columns(), () => true)];
        Assert.All(systems, system =>
        {
            var step = new double[2];
            (double length, double slope) = system.Solve(damping, step);
            Assert.Equal(1, ((1 + damping) * step[0]) + (0.6 * step[1]), 1e-11);
            Assert.Equal(2.2, (0.6 * step[0]) + ((1 + damping) * step[1]), 1e-11);
            Assert.Equal(double.Hypot(step[0], step[1]), length, 1e-12);

            double shorter = system.Solve(damping + 1e-7, step).Length;
            Assert.Equal(Math.Log(length / shorter) / 1e-7, slope, 1e-5);
        });
    }

    private static LeastSquaresProblem XMinus(double root, double start) =>
        Problem.FromResiduals(Bounds.Cube(1, -10, 10), 1, (x, r) => r[0] = x[0] - root, [start]);

    /// <summary>Its first variable is in this unit, and is bounded half way to the free minimum.</summary>
    private static LeastSquaresProblem BoundedRosenbrock(double unit)
    {
        void Residuals(ReadOnlySpan<double> x, Span<double> residuals)
        {
            residuals[0] = 10 * (x[1] - Math.Pow(x[0] / unit, 2));
            residuals[1] = 1 - (x[0] / unit);
        }

        return Problem.FromResiduals(new Bounds([-2 * unit, -2], [0.5 * unit, 2]), 2, Residuals, [-1.2 * unit, 1]);
    }

    private static StopReason ReasonOf(LevenbergMarquardt method, Problem problem, long evaluations = 1000)
    {
        var search = new Search(problem, new SearchOptions { Evaluations = evaluations }, CancellationToken.None);
        return method.Descend(search).Reason;
    }
}
