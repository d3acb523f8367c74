namespace Metaheur.Optimizers.Tests;

public class StopRuleTests
{
    [Theory]
    [InlineData("random")]
    [InlineData("auto")]
    [InlineData("de+cmaes")]
    [InlineData("nelder-mead restart=true")]
    public void Patience_ends_the_whole_run_so_long_after_the_last_gain(string recipe)
    {
        SearchResult result = Registered.Optimizer(recipe).Solve(Registered.Sphere(3), new() { Patience = 40 });
        Assert.Equal(SearchStopReason.NoProgress, result.StopReason);
        Assert.Equal(result.Trace[^1].Evaluations + 40, result.Evaluations);
    }

    [Fact]
    public void A_callback_can_stop_a_run_that_makes_no_progress()
    {
        Problem flat = Problem.From(Bounds.Cube(2, 0, 1), _ => 1);
        SearchResult result = new Auto().Solve(flat, new() { StopWhen = now => now.Evaluations == 77 });
        Assert.Equal((SearchStopReason.Callback, 77), (result.StopReason, result.Evaluations));
    }

    [Fact]
    public void Each_improvement_comes_with_a_point_of_its_own()
    {
        List<SearchProgress> seen = [];
        Problem sphere = Registered.Sphere(3);
        SearchResult result = new CmaEs().Solve(sphere, new() { Evaluations = 200, OnImprovement = seen.Add });
        Assert.Equal(result.Trace.Select(step => step.Evaluations), seen.Select(step => step.Evaluations));
        Assert.All(seen, step => Assert.Equal(sphere.Evaluate([.. step.X]), step.Value));
    }

    [Fact]
    public void Each_way_to_end_has_its_reason()
    {
        Problem sphere = Registered.Sphere(2);
        Optimizer chain = Registered.Optimizer("de+nelder-mead");
        Assert.Equal(SearchStopReason.Converged, chain.Solve(sphere).StopReason);
        Assert.Equal(SearchStopReason.Budget, chain.Solve(sphere, new() { Evaluations = 20 }).StopReason);
        Assert.Equal(SearchStopReason.Target, chain.Solve(sphere, new() { Target = 0.1 }).StopReason);
        Assert.Equal(SearchStopReason.Time, chain.Solve(sphere, new() { Seconds = 1, Clock = () => 2 }).StopReason);
        Assert.Equal(SearchStopReason.Cancelled, chain.Solve(sphere, null, new(canceled: true)).StopReason);
    }

    [Fact]
    public void A_step_that_the_budget_cannot_cover_is_no_convergence()
    {
        var problem = new CurveProblem(
            CurveShapes.Generate("titanium", null),
            new() { YOfX = true, ControlPoints = 9 }
        );
        SearchResult result = new LevenbergMarquardt().Solve(problem, new() { Evaluations = 4 });
        Assert.Equal((SearchStopReason.Budget, 1), (result.StopReason, result.Evaluations));
    }

    [Theory]
    [InlineData(1, SearchStopReason.Cancelled)]
    [InlineData(100, SearchStopReason.NoProgress)]
    public void Ask_and_tell_gives_the_reason(int mostBatches, SearchStopReason reason)
    {
        using var session = new AskTell(new ParticleSwarm(), Bounds.Cube(2, 0, 1), new() { Patience = 100 });
        for (int told = 0; told < mostBatches && session.Ask().Count > 0; told++)
            session.Tell([.. session.Ask().Select(_ => 1.0)]);
        Assert.Equal(reason, session.Finish().StopReason);
    }
}
