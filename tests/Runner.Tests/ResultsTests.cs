using static Metaheur.Runner.Tests.Experiments;

namespace Metaheur.Runner.Tests;

public sealed class ResultsTests : IDisposable
{
    private readonly TempFolder folder = new();

    private static Experiment Rivals =>
        (Small with { Runs = 6, Evaluations = 600 }).WithOptimizers(new RandomSearch(), new CmaEs());

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Rankings_and_tests_agree_with_the_runs()
    {
        using Results results = Rivals.WithProblem("sphere", OnSquare(Sphere)).Run();
        Assert.Equal((VerdictKind.Winner, "cmaes"), (results.Verdict.Kind, results.Verdict.Winner));
        Assert.Equal("On sphere, cmaes is best: it beats random.", results.Verdict.ToString());
        Assert.Null(results.Overall);
        Assert.Null(results.Folder);

        Ranking ranking = Assert.Single(results.Rankings);
        Assert.Equal(["cmaes", "random"], ranking.Standings.Select(standing => standing.Optimizer));
        IEnumerable<RunResult> random = results.Runs.Where(run => run.Optimizer == "random");
        Assert.Equal(random.Select(run => run.Value!.Value).Order(), ranking["random"].Scores);

        // A clean sweep is 2 of the 924 ways to interleave two samples of six.
        PairwiseTest test = Assert.Single(ranking.Tests);
        Assert.Equal(("cmaes", "random", 1, "cmaes"), (test.First, test.Second, test.A12, test.Winner));
        Assert.Equal(2.0 / 924, test.P, 1e-15);
        PairwiseTest reversed = ranking.Test("random", "cmaes");
        Assert.Equal((test.P, 0, "cmaes"), (reversed.P, reversed.A12, reversed.Winner));
        Expect.Refusal(() => ranking.Test("cmaes", "randon"), "did you mean 'random'");
    }

    [Fact]
    public void The_kind_says_why_there_is_no_winner()
    {
        static VerdictKind KindOf(Experiment experiment, int shards = 1)
        {
            using Results results = experiment.Run(new RunOptions { ShardCount = shards });
            Assert.Null(results.Verdict.Winner);
            return results.Verdict.Kind;
        }

        Experiment one = Rivals.WithProblem("sphere", OnSquare(Sphere));
        Assert.Equal(VerdictKind.TooFewRuns, KindOf(one with { Runs = 3 }));
        Assert.Equal(VerdictKind.Incomplete, KindOf(one with { Runs = 20 }, shards: 2));
        Assert.Equal(VerdictKind.TooFewProblems, KindOf(one.WithProblem("again", OnSquare(Sphere))));
        Assert.Equal(VerdictKind.NoWinner, KindOf(Rivals.WithProblem("flat", OnSquare(_ => 1))));
        Assert.Equal(VerdictKind.NoRivals, KindOf(Small.WithProblem(new Bbob()).WithOptimizer(new CmaEs())));
    }

    [Fact]
    public void Many_problems_are_ranked_overall()
    {
        Experiment experiment = Rivals with { Runs = 1 };
        for (int i = 0; i < 7; i++)
            experiment = experiment.WithProblem($"sphere {i}", OnSquare(Sphere));
        using Results results = experiment.Run();
        OverallRanking overall = results.Overall!;
        Assert.Equal("cmaes", results.Verdict.Winner);
        Assert.Equal(["cmaes", "random"], overall.Optimizers);
        Assert.Equal([1, 2], overall.MeanRanks);
        PairwiseTest test = overall.Test("random", "cmaes");
        Assert.Equal((2.0 / 128, 0, "cmaes"), (test.P, test.A12, test.Winner));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.0)]
    public void A_fit_keeps_its_curve_and_is_drawn_whatever_else_is_set_on_it(double? optimum)
    {
        var problem = new CurveProblem(CurveShapes.Generate("wave", 40), new CurveOptions { Tolerance = 0.05 })
        {
            KnownOptimum = optimum,
        };
        Experiment experiment = Small.WithProblem("wave", problem).WithOptimizer(Optimizer.FromName("iki"));
        Run(experiment, folder.Root);
        using Results results = experiment.Run(new RunOptions { Folder = folder.Root });
        Assert.Equal(0, results.NewRuns);
        Assert.Equal(FitGoal.Tolerance, results.Rankings[0].Group.Aim);
        Assert.All(results.Runs, run => Assert.Equal(run.Curve!.ControlPoints.Count, (int)run.Value!));
        results.WriteReport(folder.Root);
        Assert.True(File.Exists(folder["figures/001-wave-best-fits.svg"]));
    }

    [Fact]
    public void A_surface_is_drawn_from_memory()
    {
        var options = new SurfaceOptions { ControlPoints = new GridSize(5, 5), ZOfXy = true };
        using Results results = (Small with { Runs = 1, Evaluations = 5 })
            .WithProblem("sinc", new SurfaceProblem(SurfaceShapes.Generate("sinc", 400), options))
            .WithOptimizer(new RandomSearch())
            .Run();
        RunResult run = Assert.Single(results.Runs);
        Assert.Null(run.Curve);
        Assert.Equal(25, run.Surface!.ControlPoints.Count);
        Assert.Contains("The best surface of random", File.ReadAllText(results.WriteReport(folder["r.html"])));
        Assert.Equal([folder["r.html"]], Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void Neither_stored_runs_nor_files_depend_on_the_culture()
    {
        Experiment Anew() => Rivals.WithProblem("f", OnSquare(x => Sphere(x) - 0.5)) with { Target = -0.25 };
        string[] Files(string name)
        {
            using Results results = Anew().Run(new RunOptions { Folder = folder["store"] });
            results.WriteReport(folder[name]);
            foreach (ExportFormat format in Enum.GetValues<ExportFormat>())
                results.Export(format, folder[$"{name}/{format}"]);
            File.WriteAllText(folder[$"{name}/verdict"], results.Verdict.Text);
            string[] paths = Directory.GetFiles(folder[name], "*", SearchOption.AllDirectories);
            return [.. paths.Order(StringComparer.Ordinal).Select(File.ReadAllText)];
        }

        string[] usual = Files("usual");
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        odd.NumberFormat.NumberDecimalSeparator = ",";
        odd.NumberFormat.NegativeSign = "−";
        CultureInfo.CurrentCulture = odd;
        Assert.Equal(usual, Files("odd"));
    }

    [Fact]
    public void Open_results_neither_lock_their_folder_nor_follow_a_later_experiment()
    {
        var options = new RunOptions { Folder = folder.Root };
        using Results first = Rivals.WithProblem("first", OnSquare(Sphere)).Run(options);
        using Results second = Rivals.WithProblem("second", OnSquare(x => x[0])).Run(options);
        Assert.Equal("first", Assert.Single(first.Rankings).Problem);
        Expect.Refusal(
            () =>
            {
                second.Export(ExportFormat.Csv, folder["results.db"]);
                return null;
            },
            "overwritten"
        );

        first.Dispose();
        Assert.Equal("cmaes", first.Verdict.Winner);
        Assert.Throws<ObjectDisposedException>(() => first.Runs.Count());
    }
}
