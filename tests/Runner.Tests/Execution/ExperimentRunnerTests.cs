using static Metaheur.Runner.Tests.Experiments;

namespace Metaheur.Runner.Tests;

public sealed class ExperimentRunnerTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Results_are_the_same_at_any_thread_count_in_memory_or_on_disk()
    {
        Experiment experiment = Parse(With("['gsa', 'ga', 'auto']")).WithProblem("sphere", OnSquare(Sphere));
        Run(experiment, folder["one"], threads: 1);
        Run(experiment, folder["many"], threads: 40);
        Assert.Equal(24, Outcome(folder["one"]).Length);
        Assert.Equal(Outcome(folder["one"]), Outcome(folder["many"]));
        Assert.Equal(Outcome(folder["one"]), Outcome(experiment));
    }

    [Fact]
    public void Only_what_is_new_is_computed_and_changed_settings_never_mix()
    {
        Assert.Equal(4, Run(Parse(With("'gsa'")), folder.Root));
        string[] first = Outcome(folder.Root);
        Assert.Equal(0, Run(Parse(With("'gsa'\nlabel = 'renamed'")), folder.Root));
        Assert.Equal(6, Run(Parse(With("'ga'", "'gsa'")) with { Runs = 5 }, folder.Root));
        Assert.Equal(4, Run(Parse(With("'gsa'\nalpha = 5")), folder.Root));
        Assert.Empty(Outcome(folder.Root).Intersect(first));
        Assert.Equal(0, Run(Parse(With("'gsa'")), folder.Root));
        Assert.Equal(first, Outcome(folder.Root));
    }

    [Fact]
    public void A_failing_run_does_not_stop_the_others_and_the_verdict_tells_of_it()
    {
        using Results results = Parse(With("'random'")).WithOptimizer(new Faulty()).Run();
        Assert.Equal(4, results.Runs.Count(run => run is { Optimizer: "random", Failure: null }));
        Assert.Equal(4, results.Runs.Count(run => run.Failure == "InvalidOperationException: no luck"));
        Assert.Equal(4, results.FailedRuns);
        Assert.EndsWith(
            "4 of 8 runs failed; the first was Faulty on titanium, run 1: InvalidOperationException: no luck",
            results.Verdict.Text
        );
    }

    [Fact]
    public void An_objective_that_always_throws_has_no_winner_in_memory_or_on_disk()
    {
        Experiment experiment = Small
            .WithProblem("broken", OnSquare(x => x[2]))
            .WithOptimizers(new CmaEs(), new RandomSearch());
        foreach (string? place in new[] { null, folder.Root })
        {
            using Results results = experiment.Run(new RunOptions { Folder = place });
            Assert.Equal(VerdictKind.AllFailed, results.Verdict.Kind);
            Assert.Contains("IndexOutOfRangeException", results.Verdict.Text);
            Assert.Contains("8 runs failed", File.ReadAllText(results.WriteReport(folder["r.html"])));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Cancelling_keeps_finished_runs_and_a_folder_finishes_with_identical_results(bool onDisk)
    {
        // More runs than the queues hold, so that some are left however fast they are.
        Experiment experiment = Small.WithProblem("sphere", OnSquare(Sphere)).WithOptimizer(new RandomSearch()) with
        {
            Runs = 20_000,
            Evaluations = 20,
        };
        using var stop = new CancellationTokenSource();
        List<RunProgress> heard = [];
        var listener = new Listener(progress =>
        {
            heard.Add(progress);
            if (progress.Done > 0)
                stop.Cancel();
        });
        var options = new RunOptions { Folder = onDisk ? folder.Root : null, Progress = listener };
        using Results results = experiment.Run(options, stop.Token);

        Assert.True(results.WasCancelled);
        Assert.Equal((0, 20_000), (heard[0].Done, heard[0].Total));
        Assert.Equal(heard[^1].Done, results.Runs.Count());
        Assert.Equal(20_000 - heard[^1].Done, results.MissingRuns);
        Assert.Equal(VerdictKind.Incomplete, results.Verdict.Kind);
        string[] whole = Outcome(experiment);
        Assert.Empty(Outcome(results).Except(whole));
        if (!onDisk)
            return;
        Assert.Equal(results.MissingRuns, Run(experiment, folder.Root));
        Assert.Equal(whole, Outcome(folder.Root));
    }

    [Fact]
    public void A_costly_objective_resumes_in_mid_run()
    {
        int calls = 0;
        int mostCalls = 103;
        double Counted(ReadOnlySpan<double> x) => ++calls > mostCalls ? throw new IOException("down") : Sphere(x);
        Experiment experiment = (Small with { Runs = 1 })
            .WithProblem("costly", Problem.From(Bounds.Cube(2, -5, 5), Counted, isCostly: true))
            .WithOptimizer(new RandomSearch());
        Run(experiment, folder.Root, threads: 1);

        // Each call spends three on its probes, so 100 of the 200 are in the journal.
        calls = 0;
        Run(experiment, folder.Root, threads: 1);
        Assert.Equal(103, calls);
        mostCalls = int.MaxValue;
        Assert.Equal(Outcome(experiment), Outcome(folder.Root));
    }

    [Fact]
    public void A_crash_keeps_the_best_point_and_ranks_last_unless_errors_are_skipped()
    {
        Experiment experiment = Small
            .WithProblem("fragile", OnSquare(x => x[0] > 4.8 ? throw new IOException("down") : Sphere(x)))
            .WithOptimizer(new RandomSearch());
        Run(experiment, folder.Root);
        using (Results crashed = Results.Open(folder.Root))
        {
            RunResult run = crashed.Runs.First(each => each.Failure is not null);
            Assert.Equal((SearchStopReason.Failed, Sphere([.. run.X])), (run.StopReason, run.Value));
            Assert.Contains(
                nameof(A_crash_keeps_the_best_point_and_ranks_last_unless_errors_are_skipped),
                run.StackTrace
            );
            Assert.Equal(double.PositiveInfinity, crashed.Rankings[0]["random"].Median);
        }

        using Results skipped = (experiment with { SkipErrors = true }).Run(new RunOptions { Folder = folder.Root });
        Assert.Equal((4, 0), (skipped.NewRuns, skipped.FailedRuns));
        Assert.All(skipped.Runs, run =>
            Assert.Equal((SearchStopReason.Budget, 200), (run.StopReason, run.Evaluations))
        );
        Assert.Contains(skipped.Runs, run =>
            run.Warning?.EndsWith("IOException: down", StringComparison.Ordinal) ?? false
        );
    }

    [Fact]
    public void Patience_makes_other_runs_and_the_negligible_share_does_not()
    {
        Experiment experiment = Parse(With("'random'"));
        Run(experiment, folder.Root);
        Assert.Equal(0, Run(Parse("negligible = 0.05\n" + With("'random'")), folder.Root));
        Assert.Equal(4, Run(Parse("patience = 10\n" + With("'random'")), folder.Root));
        using Results results = (experiment with { Patience = 10 }).Run(new RunOptions { Folder = folder.Root });
        Assert.Equal(0, results.NewRuns);
        Assert.All(results.Runs, run =>
            Assert.Equal(
                (SearchStopReason.NoProgress, run.Trace[^1].Evaluations + 10),
                (run.StopReason, run.Evaluations)
            )
        );
    }

    [Fact]
    public void The_users_problem_is_not_disposed_but_those_that_a_source_makes_are()
    {
        using var own = new Disposable();
        var source = new Disposables();
        Run(Small.WithProblem("own", own).WithProblem(source).WithOptimizer(new RandomSearch()), folder.Root);
        Assert.False(own.IsDisposed);
        Assert.InRange(source.Made.Count, 4, 10);
        Assert.All(source.Made, problem => Assert.True(problem.IsDisposed));
    }

    [Fact]
    public void Merged_shards_equal_the_whole_but_those_of_another_objective_are_refused()
    {
        static Experiment On(Objective objective) =>
            Small.WithProblem("f", OnSquare(objective)).WithOptimizer(new CmaEs());
        On(Sphere)
            .Run(
                new RunOptions
                {
                    Folder = folder["1"],
                    Shard = 1,
                    ShardCount = 2,
                }
            )
            .Dispose();
        On(Sphere)
            .Run(
                new RunOptions
                {
                    Folder = folder["2"],
                    Shard = 2,
                    ShardCount = 2,
                }
            )
            .Dispose();
        On(x => x[0])
            .Run(
                new RunOptions
                {
                    Folder = folder["other"],
                    Shard = 2,
                    ShardCount = 2,
                }
            )
            .Dispose();

        using Results half = Results.Merge([folder["1"]], folder["all"]);
        Assert.Equal(2, half.MissingRuns);
        Expect.Refusal(() => Results.Merge([folder["other"]], folder["all"]), "another experiment");
        using Results whole = Results.Merge([folder["1"], folder["2"]], folder["all"]);
        Assert.Equal(Outcome(On(Sphere)), Outcome(whole));
    }

    private sealed record Faulty : Optimizer
    {
        public override void Minimize(Search search) => throw new InvalidOperationException("no luck");
    }

    private sealed class Disposable() : Problem(Bounds.Cube(2, -5, 5)), IDisposable
    {
        public bool IsDisposed { get; private set; }

        public override double Evaluate(ReadOnlySpan<double> x) => Sphere(x);

        public void Dispose() => IsDisposed = true;
    }

    private sealed record Disposables : ProblemSource
    {
        public List<Disposable> Made { get; } = [];

        public override Problem Create()
        {
            Made.Add(new Disposable());
            return Made[^1];
        }
    }
}
