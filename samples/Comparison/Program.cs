using Metaheur.Optimizers;
using Metaheur.Problems;
using Metaheur.Runner;

// Compare three optimisers on your own function.
Problem valley = Problem.From(Bounds.Cube(2, -5, 5), x =>
    Math.Pow(1 - x[0], 2) + (100 * Math.Pow(x[1] - (x[0] * x[0]), 2))
);
Experiment experiment = new Experiment("Valley") { Runs = 15, Evaluations = 1000 }
    .WithProblem("rosenbrock", valley)
    .WithOptimizers(new CmaEs(), new DifferentialEvolution(), new ParticleSwarm());
using Results results = experiment.Run();
Console.WriteLine(results.Verdict);

// Everything is a typed value.
Ranking ranking = results.Rankings[0];
foreach (Standing standing in ranking.Standings)
    Console.WriteLine($"{standing.Optimizer}: median {standing.Median:G3}");
PairwiseTest test = ranking.Test("cmaes", "de");
Console.WriteLine($"p = {test.P:G2}, A12 = {test.A12:F2}, winner {results.Verdict.Winner ?? "none"}");
RunResult best = results.Runs.Where(run => run.Failure is null).MinBy(run => run.Value)!;
Console.WriteLine($"minimum at {best.X[0]:F3}, {best.X[1]:F3}");

// A folder keeps the runs, so that after Ctrl-C, or with more to do, only what is new is computed.
using var stop = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    stop.Cancel();
};
var options = new RunOptions
{
    Folder = "results/valley",
    Progress = new Progress<RunProgress>(progress => Console.Error.WriteLine(progress)),
};
using Results kept = experiment
    .WithProblem(new Bbob { Function = 15, Dimension = 2 })
    .WithOptimizer(new GravitationalSearch().Then(new NelderMead()), label: "hybrid")
    .Run(options, stop.Token);
Console.WriteLine($"{kept.NewRuns} new runs, {kept.FailedRuns} failed, {kept.MissingRuns} missing");
kept.WriteReport("results/valley");
kept.Export(ExportFormat.Latex, "results/valley/table.tex");

// An experiment file gives the same type, and any folder of results opens.
string file = Path.Combine(AppContext.BaseDirectory, "study.toml");
Experiment study = Experiment.Load(file) with { Runs = 10 };
using Results studied = study.WithProblem("rosenbrock", valley).Run();
Console.WriteLine(studied.Verdict);
using Results opened = Results.Open("results/valley");
opened.Export(ExportFormat.Csv, Console.Out);
