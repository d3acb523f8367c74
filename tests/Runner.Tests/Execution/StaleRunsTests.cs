using static Metaheur.Runner.Tests.Experiments;

namespace Metaheur.Runner.Tests;

/// <summary>A user edits their program, and runs it again into the same folder.</summary>
public sealed class StaleRunsTests : IDisposable
{
    private readonly TempFolder folder = new();

    private interface IScaling
    {
        double[] Scaled(double[] x);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void More_runs_or_another_optimiser_computes_only_what_is_new()
    {
        Experiment Anew() => Small.WithProblem("f", OnSquare(x => Sphere(x))).WithOptimizer(new Stepper([0.5]));
        Assert.Equal(4, Run(Anew(), folder.Root));
        Assert.Equal(0, Run(Anew(), folder.Root));
        Assert.Equal(1, Run(Anew() with { Runs = 5 }, folder.Root));
        Assert.Equal(4, Run(Anew().WithOptimizer(new Stepper([0.1]), "finer"), folder.Root));
    }

    [Fact]
    public void Each_edit_of_a_problem_starts_afresh_and_undoing_it_brings_the_runs_back()
    {
        Bounds square = Bounds.Cube(2, -5, 5);
        Problem[] edits =
        [
            Problem.From(square, Sphere),
            Problem.From(square, x => 2 * Sphere(x)),
            Problem.From(Bounds.Cube(2, -5, 6), Sphere),
            Problem.From(square, Sphere, start: [1, 1]),
            Problem.From(square, Sphere, integers: [0]),
            Problem.From(square, Sphere, constraints: new Constraints(1, (x, g) => g[0] = x[0] - 1)),
            Problem.From(square, Sphere, constraints: new Constraints(1, (x, g) => g[0] = x[0] - 2)),
            Problem.FromResiduals(square, 2, (x, residuals) => x.CopyTo(residuals)),
        ];
        Assert.All(edits, problem => Assert.Equal(4, RunOn(problem)));
        Assert.Equal(4, RunOn(edits[0], version: "2"));
        Assert.All(edits, problem => Assert.Equal(0, RunOn(problem)));
    }

    [Fact]
    public void A_captured_value_counts_as_it_is_when_the_experiment_runs()
    {
        double shift = 1;
        Experiment experiment = Small.WithProblem("f", OnSquare(x => Sphere(x) + shift)).WithOptimizer(new CmaEs());
        Run(experiment, folder.Root);
        shift = 2;
        List<string> log = [];
        using Results results = experiment.Run(new RunOptions { Folder = folder.Root, Log = log.Add });
        Assert.All(results.Runs, run => Assert.InRange(run.Value!.Value, 2, 3));
        Assert.Contains("4 runs of other settings", Assert.Single(log));
    }

    [Fact]
    public void An_edit_that_shows_only_at_the_best_points_is_refused_until_it_has_a_version()
    {
        Problem dented = OnSquare(x => Sphere(x) < 0.01 ? -1 : Sphere(x));
        RunOn(OnSquare(Sphere));
        Expect.Refusal(() => RunOn(dented), "'f' has changed", "version");
        Assert.Equal(4, RunOn(dented, version: "dented"));
    }

    [Fact]
    public void A_noisy_objective_resumes_only_on_the_word_of_a_version()
    {
        int calls = 0;
        Problem noisy = OnSquare(x => Sphere(x) + (1e-9 * Interlocked.Increment(ref calls)));
        Expect.Refusal(() => RunOn(noisy), "two values at one point", "version");
        Assert.Equal(4, RunOn(noisy, version: "1"));
        Assert.Equal(0, RunOn(noisy, version: "1"));
    }

    [Fact]
    public void Problems_that_agree_at_the_probes_do_not_share_runs()
    {
        Experiment experiment = Small
            .WithProblem("plain", OnSquare(Sphere))
            .WithProblem("dented", OnSquare(x => Sphere(x) < 0.01 ? -1 : Sphere(x)))
            .WithOptimizer(new CmaEs());
        using Results results = experiment.Run(new RunOptions { Folder = folder.Root });
        Assert.InRange(results.Rankings[0]["cmaes"].Best, 0, 1);
        Assert.Equal(-1, results.Rankings[1]["cmaes"].Best);
    }

    [Fact]
    public void Each_edit_of_an_optimiser_starts_afresh()
    {
        Optimizer[] edits =
        [
            new Stepper([0.5]),
            new Stepper([0.25]),
            new Stepper([0.5]) { Shrink = step => step / 2 },
            new Stepper([0.5]) { Shrink = step => step / 3 },
            new Restarts(new Stepper([0.5])),
            new Stepper([0.5]).Then(new NelderMead()),
            new Stepper([0.25]).Then(new NelderMead()),
            new Before.Sampler(),
            new After.Sampler(),
        ];
        long RunWith(Optimizer optimizer, string? version = null) =>
            Run(Small.WithProblem(new Bbob()).WithOptimizer(optimizer, "mine", version), folder.Root);
        Assert.All(edits, optimizer => Assert.Equal(4, RunWith(optimizer)));
        Assert.Equal(4, RunWith(edits[0], version: "2"));
        Assert.All(edits, optimizer => Assert.Equal(0, RunWith(optimizer)));
    }

    [Fact]
    public void Only_the_captured_variables_that_an_optimiser_reads_count()
    {
        double used = 2;
        int unused = 0;
        Action count = () => unused++;
        var optimizer = new Stepper([0.5]) { Shrink = step => step / used };
        string first = CodeHash.Of(optimizer);
        count();
        Assert.Equal(first, CodeHash.Of(optimizer));
        used = 3;
        Assert.NotEqual(first, CodeHash.Of(optimizer));
    }

    [Fact]
    public void The_same_code_elsewhere_in_the_assembly_has_the_same_hash() =>
        Assert.Equal(CodeHash.Of(new Before.Helper()), CodeHash.Of(new Moved.Helper()));

    private long RunOn(Problem problem, string? version = null) =>
        Run(Small.WithProblem("f", problem, version).WithOptimizer(new CmaEs()), folder.Root);

    /// <summary>An optimiser without a name, whose properties are not settings.</summary>
    private sealed record Stepper(double[] FirstStep) : Optimizer
    {
        public Func<double, double> Shrink { get; init; } = step => step;

        public override void Minimize(Search search)
        {
            double[] x = search.StartPoint();
            for (double step = FirstStep[0]; search.Running; step = Shrink(step))
            {
                x[0] += step;
                search.Evaluate(x);
            }
        }
    }

    /// <summary>These stand for one file in several builds.</summary>
    private static class Before
    {
        public sealed record Sampler : Optimizer
        {
            public override void Minimize(Search search) => search.Evaluate(new Helper().Scaled(search.RandomPoint()));
        }

        public sealed class Helper : IScaling
        {
            public double[] Scaled(double[] x) => Array.ConvertAll(x, value => 0.5 * value);
        }
    }

    private static class After
    {
        public sealed record Sampler : Optimizer
        {
            public override void Minimize(Search search) => search.Evaluate(new Helper().Scaled(search.RandomPoint()));
        }

        public sealed class Helper : IScaling
        {
            public double[] Scaled(double[] x) => Array.ConvertAll(x, value => 0.6 * value);
        }
    }

    private static class Moved
    {
        public sealed class Helper : IScaling
        {
            public static Func<int> Unrelated => () => 1;

            public double[] Scaled(double[] x) => Array.ConvertAll(x, value => 0.5 * value);
        }
    }
}
