namespace Metaheur.Optimizers.Tests;

public class ConvergenceTests
{
    [Theory]
    [InlineData("gsa", 1e-12)]
    [InlineData("gsa scale-to-box=false", 1e-12)]
    [InlineData("ga", 1e-3)]
    [InlineData("ga encoding=bits", 0.1)]
    [InlineData("ga selection=roulette crossover=blend mutation=gaussian", 1e-2)]
    [InlineData("de", 1e-12)]
    [InlineData("de strategy=rand2exp", 1e-6)]
    [InlineData("de strategy=best2bin", 1e-12)]
    [InlineData("de strategy=current-to-best1exp weight=0.7", 1e-12)]
    [InlineData("de strategy=rand-to-best1bin weight=0.7", 1e-12)]
    [InlineData("lshade", 1e-12)]
    [InlineData("pso", 1e-12)]
    [InlineData("pso topology=ring", 1e-8)]
    [InlineData("sa", 1e-6)]
    [InlineData("nelder-mead", 1e-12)]
    [InlineData("cmaes", 1e-20)]
    [InlineData("auto", 1e-20)]
    public void Each_method_descends_a_bowl_far_below_random_sampling(string recipe, double reached)
    {
        var options = new SearchOptions { Evaluations = 20_000 };
        Assert.InRange(Registered.Optimizer(recipe).Solve(Registered.Sphere(8), options).Value, 0, reached);
        Assert.InRange(new RandomSearch().Solve(Registered.Sphere(8), options).Value, 1, 100);
    }

    [Theory]
    [InlineData("cmaes", 5)]
    [InlineData("cmaes", 10)]
    [InlineData("cmaes restart-policy=bipop active=false", 12)]
    [InlineData("auto", 4)]
    [InlineData("auto", 9)]
    [InlineData("auto", 13)]
    [InlineData("auto", 21)]
    public void The_strong_methods_solve_hard_bbob_functions(string recipe, int function)
    {
        Problem problem = new Bbob { Function = function, Dimension = 5 }.Create();
        var options = new SearchOptions { Evaluations = 30_000, Target = 1e-8 };
        SearchResult result = Registered.Optimizer(recipe).Solve(problem, options);
        Assert.InRange(result.Evaluations, 1, 29_999);
    }

    [Theory]
    [InlineData(DesignFunction.PressureVessel)]
    [InlineData(DesignFunction.Spring)]
    [InlineData(DesignFunction.WeldedBeam)]
    public void Designs_reach_their_best_known_values_and_no_lower(DesignFunction function)
    {
        Problem problem = new Design { Function = function }.Create();
        SearchResult result = new Auto().Solve(problem, new() { Evaluations = 60_000 });
        Assert.Equal(0, result.Violation);
        Assert.InRange(result.Value / problem.KnownOptimum!.Value, 1 - 1e-9, 1 + 1e-6);
    }

    [Fact]
    public void Auto_needs_no_bounds()
    {
        Problem problem = Problem.From(Bounds.Unbounded(2), x => Math.Abs(x[0] - 300) + Math.Abs(x[1] + 0.01));
        Assert.InRange(new Auto().Solve(problem).Value, 0, 1e-6);
    }
}
