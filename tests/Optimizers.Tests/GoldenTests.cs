using System.Runtime.Intrinsics.X86;

namespace Metaheur.Optimizers.Tests;

public class GoldenTests
{
    private const string Avx2Switch = "DOTNET_EnableAVX2";

    [Fact]
    public void Seeded_results_are_as_recorded()
    {
        Snapshot.RequireRecordingPlatform();
        if (Environment.GetEnvironmentVariable(Avx2Switch) == "0")
            Assert.False(Avx2.IsSupported, "the runtime ignored the switch");
        var lines = new StringBuilder();
        foreach (CatalogEntry entry in Registered.Catalog.All(typeof(Optimizer)))
        {
            var optimizer = (Optimizer)entry.Create();
            foreach (var (name, problem) in ProblemsFor(optimizer))
            {
                if (optimizer.WhyUnsuitable(problem) is not null)
                    continue;
                SearchResult result = optimizer.Solve(problem, new SearchOptions { Evaluations = 400, Seed = 1 });
                lines.Append(
                    CultureInfo.InvariantCulture,
                    $"{entry.Name} on {name}: {result.Value} after {result.Evaluations}\n"
                );
            }
        }
        Snapshot.Matches("tests/Optimizers.Tests/golden.txt", lines.ToString());
    }

    /// <summary>The runtime reads the switch as it starts, so the test above runs in a process of its own.</summary>
    [Fact]
    public void Seeded_results_are_the_same_with_AVX2_off()
    {
        Snapshot.RequireRecordingPlatform();
        Assert.SkipWhen(Snapshot.IsUpdating, "the record is being rewritten");
        string[] arguments =
        [
            typeof(GoldenTests).Assembly.Location,
            "-method",
            $"*.{nameof(Seeded_results_are_as_recorded)}",
        ];
        var (code, output) = Programs.Run("dotnet", arguments, null, (Avx2Switch, "0"));
        Assert.True(code == 0, output);
        Assert.Contains("Total: 1, Errors: 0, Failed: 0, Skipped: 0", output, StringComparison.Ordinal);
    }

    private static IEnumerable<(string Name, Problem Problem)> ProblemsFor(Optimizer optimizer)
    {
        yield return ("bbob", new Bbob { Function = 15, Dimension = 5 }.Create());

        var curve = new CurveOptions { ControlPoints = 14, Vary = optimizer.PreferredVary };
        yield return ("a curve", new CurveProblem(CurveShapes.Generate("face", 80), curve));

        var surface = new SurfaceOptions
        {
            Grid = new GridSize(15, 15),
            ControlPoints = optimizer is SinglePatch ? null : new GridSize(6, 6),
            Vary = optimizer.PreferredVary,
        };
        yield return ("a surface", new SurfaceProblem(SurfaceShapes.Generate("sinc", 225), surface));
    }
}
