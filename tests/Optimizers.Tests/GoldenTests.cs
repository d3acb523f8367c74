namespace Metaheur.Optimizers.Tests;

public class GoldenTests
{
    [Fact]
    public void Seeded_results_are_as_recorded()
    {
        Snapshot.RequireRecordingPlatform();
        var lines =
            from entry in Registered.Catalog.All(typeof(Optimizer))
            let optimizer = (Optimizer)entry.Create()
            from problem in ProblemsFor(optimizer)
            where optimizer.WhyUnsuitable(problem.Problem) is null
            let result = optimizer.Solve(problem.Problem, new SearchOptions { Evaluations = 400, Seed = 1 })
            select FormattableString.Invariant(
                $"{entry.Name} on {problem.Name}: {result.Value} after {result.Evaluations}\n"
            );
        Snapshot.Matches("tests/Optimizers.Tests/golden.txt", string.Concat(lines));
    }

    private static (string Name, Problem Problem)[] ProblemsFor(Optimizer optimizer) =>
        [
            ("bbob", new Bbob { Function = 15, Dimension = 5 }.Create()),
            (
                "a curve",
                new CurveProblem(
                    CurveShapes.Generate("face", 80),
                    new() { ControlPoints = 14, Vary = optimizer.PreferredVary }
                )
            ),
            (
                "a surface",
                new SurfaceProblem(
                    SurfaceShapes.Generate("sinc", 225),
                    new()
                    {
                        Grid = new GridSize(15, 15),
                        ControlPoints = optimizer is SinglePatch ? null : new GridSize(6, 6),
                        Vary = optimizer.PreferredVary,
                    }
                )
            ),
        ];
}
