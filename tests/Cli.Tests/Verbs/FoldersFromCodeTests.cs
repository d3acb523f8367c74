using Metaheur.Optimizers;
using Metaheur.Problems;
using Metaheur.Runner;

namespace Metaheur.Cli.Tests;

/// <summary>The command on folders that a C# program wrote.</summary>
public class FoldersFromCodeTests : CommandTest
{
    private static Experiment Mixed =>
        new Experiment("mixed") { Runs = 4, Evaluations = 200 }
            .WithProblem("bowl", Problem.From(Bounds.Cube(2, -1, 1), x => (x[0] * x[0]) + (x[1] * x[1])))
            .WithProblem("wave", new CurveProblem(CurveShapes.Generate("wave", 40), new() { ControlPoints = 7 }))
            .WithOptimizers(new CmaEs().Then(new NelderMead()), new OneShot());

    [Fact]
    public void They_report_export_and_merge()
    {
        using Results whole = Mixed.Run(new RunOptions { Folder = Folder["whole"] });
        Assert.StartsWith(whole.Verdict.Text, Succeed("report @whole"));
        Assert.Contains("A C# program defined this experiment", File.ReadAllText(Folder["whole/report.html"]));
        using var json = new StringWriter();
        whole.Export(ExportFormat.Json, json);
        Assert.Equal(json.ToString(), Succeed("export @whole --format json"));
        Succeed("export @whole --format ioh");

        foreach (int shard in new[] { 1, 2 })
            Mixed
                .Run(
                    new RunOptions
                    {
                        Folder = Folder[$"s{shard}"],
                        Shard = shard,
                        ShardCount = 2,
                    }
                )
                .Dispose();
        Succeed("merge @s1 @s2 --out @merged");
        Assert.Equal(Outcomes("whole"), Outcomes("merged"));
    }

    [Fact]
    public void They_replay_unless_only_the_program_can_rebuild_the_run()
    {
        Mixed.Run(new RunOptions { Folder = Folder["out"] }).Dispose();
        Assert.StartsWith("Identical", Succeed("replay @out --problem wave --optimizer cmaes+nelder-mead"));
        Refuse("replay @out --problem bowl --optimizer cmaes+nelder-mead", "problem 'bowl' was made by a C# program");
        Refuse("replay @out --problem wave --optimizer OneShot", "optimizer 'OneShot' was made by a C#", "Seed = ");
    }

    [Fact]
    public void The_comparison_sample_runs_and_then_resumes()
    {
        string[] sample = [Programs.Built("samples/Comparison", "Comparison")];
        var (code, output) = Programs.Run("dotnet", sample, Folder.Root);
        Assert.True(code == 0, output);
        Assert.StartsWith("On rosenbrock, cmaes is best", output);
        Assert.Contains("120 new runs, 0 failed, 0 missing", output);
        Assert.Contains("\n0 new runs", Programs.Run("dotnet", sample, Folder.Root).Output);
    }

    private sealed record OneShot : Optimizer
    {
        public override void Minimize(Search search) => search.Evaluate(search.RandomPoint());
    }
}
