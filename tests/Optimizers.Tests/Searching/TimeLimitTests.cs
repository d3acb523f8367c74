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

    [Theory]
    [InlineData("auto", 1_000_000_000)]
    [InlineData("auto", long.MaxValue)]
    [InlineData("auto restart=true", 1_000_000_000)]
    [InlineData("de+auto share=0.3", 1_000_000_000)]
    [InlineData("cmaes restart-after=8000", 1_000_000_000)]
    [InlineData("lshade+nelder-mead", long.MaxValue)]
    public void A_huge_budget_under_a_time_limit_is_used_to_the_end_and_well(string recipe, long evaluations)
    {
        const int CallsInTime = 12_000;
        Problem ellipsoid = new Bbob { Function = 10, Dimension = 5 }.Create();
        long calls = 0;
        Problem counted = Problem.From(ellipsoid.Bounds, x =>
        {
            calls++;
            return ellipsoid.Evaluate(x) - ellipsoid.KnownOptimum!.Value;
        });
        var options = new SearchOptions
        {
            Evaluations = evaluations,
            Seconds = CallsInTime,
            Clock = () => calls,
        };

        SearchResult result = Registered.Optimizer(recipe).Solve(counted, options);

        Assert.InRange(result.Value, 0, 1e-8);
        Assert.InRange(result.Evaluations, 0.75 * CallsInTime, CallsInTime);
    }

    [Fact]
    public void A_slow_beginning_does_not_lower_what_seems_affordable()
    {
        long calls = 0;
        long affordable = 0;
        var watcher = new Scripted(search =>
        {
            search.RunFor(new RandomSearch(), 100);
            affordable = search.Affordable;
        });

        // The first call takes 500 seconds, and each other takes one.
        var options = new SearchOptions { Seconds = 1000, Clock = () => calls == 0 ? 0 : 499 + calls };
        watcher.Solve(Problem.From(Bounds.Cube(1, 0, 1), _ => ++calls), options);
        Assert.Equal(401, affordable);
    }

    [Fact]
    public void Values_that_were_told_after_the_time_limit_still_count()
    {
        double now = 0;
        var options = new SearchOptions { Seconds = 1, Clock = () => now };
        using var session = new AskTell(new ParticleSwarm { Population = 3 }, Bounds.Cube(1, 0, 1), options);
        session.Ask();
        now = 2;
        session.Tell([3, 2, 1]);
        SearchResult result = session.Finish();
        Assert.Equal((1, 3, SearchStopReason.Time), (result.Value, result.Evaluations, result.StopReason));
    }

    [Fact]
    public void A_parallel_first_generation_ends_with_the_time()
    {
        int calls = 0;
        var options = new SearchOptions
        {
            Seconds = 5,
            Threads = 2,
            Clock = () => Volatile.Read(ref calls),
        };
        Problem costly = new CountedProblem(() => Interlocked.Increment(ref calls)) { IsCostly = true };
        SearchResult result = new ParticleSwarm { Population = 100 }.Solve(costly, options);
        Assert.InRange(calls, 5, 6);
        Assert.Equal(SearchStopReason.Time, result.StopReason);
    }

    private static double AfterSleeping(int milliseconds, double value)
    {
        Thread.Sleep(milliseconds);
        return value;
    }

    private sealed class CountedProblem(Func<int> count) : Problem(Bounds.Cube(1, 0, 1))
    {
        public override double Evaluate(ReadOnlySpan<double> x) => count();
    }
}
