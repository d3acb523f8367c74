using static Metaheur.Runner.Tests.Experiments;

namespace Metaheur.Runner.Tests;

/// <summary>Experiments that are built in C#.</summary>
public sealed class ExperimentTests : IDisposable
{
    private readonly TempFolder folder = new();

    private static Experiment OnSphere => Small.WithProblem("sphere", OnSquare(Sphere));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Code_and_a_file_that_say_the_same_share_their_runs()
    {
        const string Bbob = "[[problem]]\ntype = 'bbob'\nfunction = 3\ndimension = 2\ninstance = [1, 2]\n";
        string[] tables = ["'de'\nweight = 0.7", "'gsa+nelder-mead'\nshare = 0.5", "'cmaes'\nrestart = true"];
        Assert.Equal(36, Run(Parse(With(tables) + Bbob), folder.Root));
        string[] fromFile = Outcome(folder.Root);

        var options = new CurveOptions
        {
            ControlPoints = 9,
            YOfX = true,
            Error = ErrorKind.Parametric,
        };
        Experiment experiment = Small
            .WithProblem("titanium", new CurveProblem(CurveShapes.Generate("titanium", null), options))
            .WithProblem(new Bbob { Function = 3, Dimension = 2 })
            .WithProblem(
                new Bbob
                {
                    Function = 3,
                    Dimension = 2,
                    Instance = 2,
                }
            )
            .WithOptimizer(Optimizer.FromName("de", ("weight", "0.7")))
            .WithOptimizer(new GravitationalSearch().Then(new NelderMead()) with { Share = 0.5 })
            .WithOptimizer(new Restarts(new CmaEs()));
        Assert.Equal(0, Run(experiment, folder.Root));
        using Results results = experiment.Run();
        Assert.Equal(fromFile, Outcome(results));
        Assert.Equal(["titanium", "bbob-f3-d2 (2 instances)"], results.Rankings.Select(ranking => ranking.Problem));
    }

    [Fact]
    public void Every_built_in_optimiser_is_described_whole_by_its_settings() =>
        Assert.All(Plugins.CatalogOf().All(typeof(Optimizer)), entry =>
            Assert.False(OptimizerDefinition.OfObject(null, (Optimizer)entry.Create(), null).Entry.NeedsProgram)
        );

    [Fact]
    public void Each_run_is_what_its_optimiser_gives_alone_with_that_seed()
    {
        // The two chains have one name and the same settings, but share out the budget differently.
        Optimizer random = new RandomSearch();
        Dictionary<string, Optimizer> optimizers = new()
        {
            ["left"] = random.Then(new ParticleSwarm()).Then(new NelderMead()),
            ["right"] = random.Then(new ParticleSwarm().Then(new NelderMead())),
        };
        using Results results = OnSphere
            .WithOptimizer(optimizers["left"], "left")
            .WithOptimizer(optimizers["right"], "right")
            .Run(new RunOptions { Folder = folder.Root });
        Assert.Equal(8, results.Runs.DistinctBy(run => run.Value).Count());
        Assert.All(results.Runs, run =>
        {
            var options = new SearchOptions { Evaluations = 200, Seed = run.Seed };
            SearchResult alone = optimizers[run.Optimizer].Solve(OnSquare(Sphere), options);
            Assert.Equal(alone.X, run.X);
            Assert.Equal(alone.Value, run.Trace[^1].Value);
        });
    }

    [Fact]
    public void Namesakes_are_labelled_by_their_settings_or_refused()
    {
        ExperimentPlan plan = OnSphere.WithOptimizers(new Mine(1), new Mine(1) { Tries = 2 }).Plan();
        Assert.Equal(["Mine tries=1", "Mine tries=2"], plan.Optimizers.Select(entry => entry.Label));
        Expect.Refusal(() => OnSphere.WithOptimizers(new Mine(1), new Mine(2)).Run(), "labelled 'Mine'");
        Expect.Refusal(() => OnSphere.WithOptimizers(new CmaEs(), new CmaEs()).Run(), "repeats");
        Expect.Refusal(() => OnSphere.WithOptimizer(new CmaEs(), "a").WithOptimizer(new Mine(1), "a"), "labelled 'a'");
        Expect.Refusal(() => OnSphere.WithProblem("sphere", OnSquare(x => x[0])), "labelled 'sphere'");
    }

    [Fact]
    public void Mistakes_are_refused_before_the_folder_is_made()
    {
        var options = new RunOptions { Folder = folder["out"] };
        Experiment sound = OnSphere.WithOptimizer(new CmaEs());
        Problem badStart = Problem.From(Bounds.Cube(2, 0, 1), Sphere, start: [1]);
        Expect.Refusal(() => Small.WithOptimizer(new CmaEs()).Run(options), "no problem");
        Expect.Refusal(() => OnSphere.Run(options), "no optimizer");
        Expect.Refusal(() => (sound with { Runs = 0 }).Run(options), "runs must be at least 1");
        Expect.Refusal(() => (sound with { Runs = int.MaxValue }).Run(options), "the limit is");
        Expect.Refusal(() => (sound with { Evaluations = 0 }).Run(options), "evaluations must be at least 1");
        Expect.Refusal(() => (sound with { Target = double.NaN }).Run(options), "target must be a finite number");
        Expect.Refusal(() => sound.Run(options with { Threads = 0 }), "threads must be");
        Expect.Refusal(() => sound.Run(options with { Shard = 2 }), "shard must be");
        Expect.Refusal(() => sound.WithOptimizer(new LevenbergMarquardt()).Run(options), "lm does not apply to sphere");
        Expect.Refusal(() => sound.WithOptimizer(new Mine(1) { Tries = 0 }), "Mine: tries must be at least 1");
        Expect.Refusal(() => sound.WithOptimizer(new Mine(1), " "), "one line of text");
        Expect.Refusal(() => sound.WithProblem(new Bbob { Function = 25 }), "function must be from 1 to 24");
        Expect.Refusal(() => sound.WithProblem("short", badStart).Run(options), "short: the start point has 1");
        Assert.False(Directory.Exists(folder["out"]));
    }

    [Fact]
    public void A_file_that_code_has_changed_is_not_given_as_the_way_to_repeat_it()
    {
        Experiment loaded = Experiment.Load(folder.Write("e.toml", With("'random'")));
        Assert.Equal(("e", 4, 200), (loaded.Name, loaded.Runs, loaded.Evaluations));
        Assert.Equal(With("'random'"), loaded.Plan().Toml);
        Assert.Equal("", (loaded with { Runs = 5 }).Plan().Toml);
        Assert.Equal("", loaded.WithOptimizer(new CmaEs()).Plan().Toml);
    }

    private sealed record Mine(double Hidden) : Optimizer
    {
        [Setting("How many points to try", Min = 1)]
        public int Tries { get; init; } = 1;

        public override void Minimize(Search search) => search.Evaluate([Hidden, Tries]);
    }
}
