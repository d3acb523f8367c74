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
        Assert.StartsWith("On sphere, cmaes is best: it beats random. Its median is ", results.Verdict.ToString());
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
        Assert.Contains("The best of random. The surface", File.ReadAllText(results.WriteReport(folder["r.html"])));
        Assert.Equal([folder["r.html"]], Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void Two_exact_fits_are_level_in_any_units()
    {
        foreach (double unit in new[] { 1e-9, 1, 1e9 })
        {
            var line = new PointSet(Enumerable.Range(0, 30).Select(i => new Point(unit * i, unit * i * i / 30, 0)), 2);
            using Results results = (Small with { Runs = 8 })
                .WithProblem("parabola", new CurveProblem(line, new CurveOptions { ControlPoints = 6, YOfX = true }))
                .WithOptimizers(new RandomSearch(), Optimizer.FromName("lm"))
                .Run();
            Assert.True(results.Rankings[0].Test("lm", "random").IsLevel);
            Assert.Contains("exact", results.Verdict.Text);
        }
    }

    [Fact]
    public void Every_evaluation_of_a_costly_problem_is_exported()
    {
        using Results results = (Small with { Runs = 2, Evaluations = 30 })
            .WithProblem("costly, slow", Problem.From(Bounds.Cube(2, -5, 5), Sphere, isCostly: true))
            .WithOptimizer(new RandomSearch())
            .Run();
        using var writer = new StringWriter { NewLine = "\n" };
        results.Export(ExportFormat.Evaluations, writer);
        string[] rows = writer.ToString().TrimEnd().Split('\n');
        Assert.Equal(("problem,optimizer,run,evaluation,value,violation,x", 61), (rows[0], rows.Length));
        Assert.All(results.Runs, run =>
        {
            string start = $"\"costly, slow\",random,{run.Number},{run.Trace[^1].Evaluations}";
            Assert.Contains(FormattableString.Invariant($"{start},{run.Value},0,{run.X[0]} {run.X[1]}"), rows);
        });
    }

    [Fact]
    public void The_ioh_export_dates_the_first_feasible_value_truly()
    {
        using Results results = Small
            .WithProblem(new Design { Function = DesignFunction.Spring })
            .WithOptimizer(new CmaEs())
            .Run();
        results.Export(ExportFormat.Ioh, folder.Root);
        string data = File.ReadAllText(Directory.GetFiles(folder.Root, "*.dat", SearchOption.AllDirectories).Single());
        long[] dates = [.. results.Runs.Where(run => run.Failure is null).Select(run => run.Trace[0].Evaluations)];
        Assert.Contains(dates, date => date > 1);
        Assert.Equal(
            dates.Select(date => $"{date}"),
            data.Split("evaluations raw_y\n")[1..].Select(trace => trace.Split(' ')[0])
        );
    }

    [Fact]
    public void A_second_ioh_export_removes_the_first_and_nothing_else()
    {
        void Export(Experiment experiment, string name)
        {
            using Results results = experiment.Run();
            results.Export(ExportFormat.Ioh, folder[name]);
        }
        string[] Tree(string name) =>
            [
                .. Directory
                    .GetFileSystemEntries(folder[name], "*", SearchOption.AllDirectories)
                    .Select(path => Path.GetRelativePath(folder[name], path).Replace('\\', '/'))
                    .Order(StringComparer.Ordinal),
            ];

        Experiment second = Small.WithProblem("second", OnSquare(Sphere)).WithOptimizer(new CmaEs());
        Export(Rivals.WithProblem("first", OnSquare(Sphere)), "twice");
        File.WriteAllText(folder["twice/cmaes/notes.txt"], "mine");
        File.WriteAllText(folder["twice/cmaes/IOHprofiler_f7_theirs.json"], """{"suite": "BBOB"}""");
        Export(second, "twice");
        Export(second, "once");
        Assert.Equal(["cmaes/IOHprofiler_f7_theirs.json", "cmaes/notes.txt"], Tree("twice").Except(Tree("once")));
        Assert.Empty(Tree("once").Except(Tree("twice")));

        File.WriteAllText(folder["once/cmaes/IOHprofiler_f101_second.json"], "mine");
        Assert.Contains("overwritten", Assert.Throws<InputException>(() => Export(second, "once")).Message);
        Assert.Equal("mine", File.ReadAllText(folder["once/cmaes/IOHprofiler_f101_second.json"]));
    }

    [Fact]
    public void Latex_with_any_label_compiles()
    {
        string pdflatex = Programs.Find("pdflatex");
        using Results results = new Experiment("Güneş & Wałęsa: ω ≤ 10⁻³") { Runs = 1, Evaluations = 50 }
            .WithProblem("[1] 中 ж 😀 e\u0301 5°", OnSquare(Sphere))
            .WithOptimizer(new CmaEs(), label: "μ+λ")
            .WithOptimizer(new RandomSearch(), label: "x₁² ~_^\\{")
            .Run();
        results.Export(ExportFormat.Latex, folder["table.tex"]);
        Assert.Contains(@"\ensuremath{\mu}+\ensuremath{\lambda}", File.ReadAllText(folder["table.tex"]));
        folder.Write(
            "paper.tex",
            @"\documentclass{article}\usepackage{booktabs}\begin{document}\input{table}\listoftables\end{document}"
        );
        var (code, output) = Programs.Run(pdflatex, ["-interaction=nonstopmode", "paper.tex"], folder.Root);
        Assert.True(code == 0, output);
    }

    [Fact]
    public void Neither_stored_runs_nor_files_depend_on_the_culture()
    {
        Experiment Anew() => Rivals.WithProblem("f", OnSquare(x => Sphere(x) - 0.5)) with { Target = -0.25 };
        string[] Files(string name)
        {
            using Results results = Anew().Run(new RunOptions { Folder = folder["store"] });
            results.WriteReport(folder[name]);
            foreach (ExportFormat format in Enum.GetValues<ExportFormat>().Except([ExportFormat.Evaluations]))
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
