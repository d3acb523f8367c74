namespace Metaheur.Optimizers.Tests;

/// <summary>The objectives here sleep past the limit, so no test depends on how fast the machine is.</summary>
public class TimeLimitTests
{
    [Fact]
    public void A_search_stops_at_its_time_limit_and_keeps_its_best()
    {
        int calls = 0;
        Problem slow = Problem.From(Bounds.Cube(1, 0, 1), _ => AfterSleeping(30, ++calls));
        SearchResult result = new RandomSearch().Solve(slow, new() { Evaluations = 50, Seconds = 0.02 });
        Assert.Equal((1, 1, 1), (calls, result.Evaluations, result.Value));
    }

    [Fact]
    public void Progress_follows_the_time_when_that_runs_out_first()
    {
        double progress = 0;
        var watcher = new Scripted(search =>
        {
            search.Evaluate(search.RandomPoint());
            progress = search.Progress;
        });
        Problem slow = Problem.From(Bounds.Cube(1, 0, 1), _ => AfterSleeping(30, 0));
        watcher.Solve(slow, new() { Evaluations = 1_000_000, Seconds = 0.02 });
        Assert.Equal(1, progress);
    }

    [Fact]
    public void A_stage_has_only_its_share_of_the_time()
    {
        List<bool> running = [];
        var stage = new Scripted(search =>
        {
            search.Evaluate(search.RandomPoint());
            running.Add(search.Running);
        });
        var outer = new Scripted(search =>
        {
            // A millionth of 1e4 seconds is 10 ms, and of the evaluations still a thousand.
            search.Run(stage, share: 1e-6);
            running.Add(search.Running);
        });
        Problem slow = Problem.From(Bounds.Cube(1, 0, 1), _ => AfterSleeping(30, 0));
        outer.Solve(slow, new() { Evaluations = 1_000_000_000, Seconds = 1e4 });
        Assert.Equal([false, true], running);
    }

    [Fact]
    public void A_fitting_method_stops_at_the_time_limit_with_a_curve()
    {
        var problem = new CurveProblem(Outlines.Of(60, Outlines.Wave), new() { Tolerance = 1e-9 });
        SearchResult result = new IterativeKnotInsertion().Solve(problem, new() { Seconds = 1e-6 });
        Assert.Equal(1, result.Evaluations);
    }

    private static double AfterSleeping(int milliseconds, double value)
    {
        Thread.Sleep(milliseconds);
        return value;
    }
}
