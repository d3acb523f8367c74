using System.Runtime.Intrinsics.X86;

namespace Metaheur.Optimizers.Tests;

public class GoldenTests
{
    [Fact]
    public void Seeded_results_are_as_recorded()
    {
        if (Environment.GetEnvironmentVariable("DOTNET_EnableAVX2") == "0")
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

    [Fact]
    public void Seeded_results_are_the_same_with_AVX2_off()
    {
        Assert.SkipWhen(Snapshot.IsUpdating, "the record is being rewritten");
        Programs.PassesWithout("AVX2", nameof(Seeded_results_are_as_recorded));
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
